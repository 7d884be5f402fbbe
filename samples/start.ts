import { parseArgs } from 'node:util';
import { type Backplane, DomcastError, diskBackplane } from 'domcast';
import { createSamples } from './app.ts';

const { PORT, HOST, DATA_DIR, REDIS_URL } = process.env;
const { dev, latency } = parseArgs({ options: { dev: { type: 'boolean' }, latency: { type: 'string' } } }).values;

async function backplane(): Promise<Backplane> {
  if (!REDIS_URL) return diskBackplane(DATA_DIR || '.data');
  const { redisBackplane } = await import('domcast/redis');
  return redisBackplane({ url: REDIS_URL });
}

try {
  const app = await createSamples({
    backplane: await backplane(),
    dev: latency ? { latencyMs: Number(latency) } : dev,
  });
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
