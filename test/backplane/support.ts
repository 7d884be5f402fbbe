import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import { type Backplane, Hub, SavedState } from '../../server/backplane/index.ts';
import { resolveLimits } from '../../server/limits.ts';

export const HOUR = 3_600_000;
export const bytes = (text: string) => new TextEncoder().encode(text);
export const text = (value?: Uint8Array) => value && Buffer.from(value).toString();
export const range = (length: number, from = 0) => Array.from({ length }, (_, index) => from + index);

/** A hub that closes with the test, and what it logs. */
export function node(backplane: Backplane) {
  const logs = [];
  const log = pino({ level: 'trace' }, { write: (line) => logs.push(JSON.parse(line)) });
  const hub = new Hub(backplane, log);
  onTestFinished(() => hub.close());
  const context = (limits = {}) => ({ limits: resolveLimits(limits), log, name: 'session s1' });
  return {
    hub,
    logs,
    context,
    errors: () => logs.filter(({ level }) => level >= 50),
    load: (key: string, limits = {}) => SavedState.load(hub, key, context(limits)),
  };
}

export async function collect(topic, options = {}) {
  const seen = [];
  await topic.subscribe((message) => seen.push(message), options);
  return seen;
}

/** Runs a job of worker.ts in a process of its own. `fileBlocks` is the `ulimit -f` that stands for a full disk. */
export function worker(job: string, place: string, { fileBlocks = 'unlimited', flags = [] } = {}) {
  const script = fileURLToPath(new URL('./worker.ts', import.meta.url));
  const command = [process.execPath, '--expose-gc', '--import', 'tsx', ...flags, script, job, place];
  const child = spawn('sh', ['-c', `ulimit -f ${fileBlocks} && exec "$@"`, 'sh', ...command], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: fileBlocks === 'unlimited' ? process.env : { ...process.env, TSX_DISABLE_CACHE: '1' },
  });
  const reports = [];
  createInterface(child.stdout).on('line', (line) => reports.push(JSON.parse(line)));
  const ended = once(child, 'close');
  const kill = async () => {
    child.kill('SIGKILL');
    await ended;
  };
  onTestFinished(kill);
  const reported = (count: number) =>
    expect.poll(() => reports.length, { timeout: 40_000, interval: 3 }).toBeGreaterThanOrEqual(count);
  return { reports, ended, kill, reported };
}

/** What the stored samples of each format hold. */
export const sample = {
  messages: [
    { from: 'Ada', text: 'héllo 🌍', at: new Date('2024-05-06T07:08:09.010Z') },
    { from: 'Alan', text: 'again', at: new Date(0) },
    [new Map([[1, new Set(['a'])]]), 2n ** 70n, new Uint8Array([0, 255]), undefined, null, -1.5],
  ],
  state: { cart: [{ item: 'tea', count: 2 }], seen: new Set([1, 2]) },
};
