import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { type Logger, levels, pino } from 'pino';
import { type Backplane, diskBackplane, memoryBackplane } from '../backplane/index.ts';

/** One line for a terminal, and then the error's stack. */
function write(line: string): void {
  const { level, time, msg = '', err, ...fields } = JSON.parse(line);
  if (!err?.stack) fields.err = err;
  const clock = new Date(time).toTimeString().slice(0, 8);
  const details = JSON.stringify(fields).replace(/^\{\}$/, '');
  const text = `[${clock}] ${levels.labels[level]?.toUpperCase()}: ${msg} ${details}\n${err?.stack ?? ''}`;
  process.stdout.write(`${text.trimEnd()}\n`);
}

export const devLogger = (): Logger => pino({ base: null }, { write });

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
