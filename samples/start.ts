import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Backplane, DomcastError, diskBackplane } from 'domcast';
import { createSamples } from './app.ts';

const { PORT, HOST, DATA_DIR, REDIS_URL } = process.env;
const { dev, latency } = parseArgs({ options: { dev: { type: 'boolean' }, latency: { type: 'string' } } }).values;

const dataDir = DATA_DIR || '.data';

async function backplane(): Promise<Backplane> {
  if (!REDIS_URL) return diskBackplane(dataDir);
  const { redisBackplane } = await import('domcast/redis');
  return redisBackplane({ url: REDIS_URL });
}

try {
  mkdirSync(dataDir, { recursive: true });
  const options = { backplane: await backplane(), dev: latency ? { latencyMs: Number(latency) } : dev };
  const app = await createSamples(options, join(dataDir, 'desk.sqlite'));
  const url = await app.listen(Number(PORT || 3000), HOST || undefined).catch(async (error) => {
    await app.close();
    throw error;
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.close().then(() => process.exit()));
  console.log(`The samples are at ${url}`);
} catch (error) {
  if (!(error instanceof DomcastError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
