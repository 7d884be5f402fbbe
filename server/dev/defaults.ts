import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Logger, pino } from 'pino';
import type { PinoPretty } from 'pino-pretty';
import { type Backplane, diskBackplane, memoryBackplane } from '../backplane/index.ts';

export function devLogger(): Logger {
  // Loaded here, so that production does not pay for it.
  const pretty: typeof PinoPretty = createRequire(import.meta.url)('pino-pretty');
  return pino({ base: null }, pretty({ sync: true, singleLine: true, translateTime: 'SYS:HH:MM:ss' }));
}

let apps = 0;

/**
 * State must outlast a restart by `tsx watch` or `node --watch`, so it goes on disk. The folder is named after the
 * watcher's process, which stays the same across those restarts and differs between two runs side by side.
 */
export function devBackplane(): Backplane {
  // A test runner's workers share one parent and one script.
  if (process.env.NODE_ENV === 'test') return memoryBackplane();
  const name = createHash('sha256').update(`${process.ppid} ${process.argv[1]} ${apps++}`).digest('hex').slice(0, 12);
  return diskBackplane(join('node_modules', '.cache', 'domcast', name));
}
