// A mount that awaits `flush()` waits for a browser that is waiting for the mount. One that only starts it is sound.
// The call is the same in both, so they are told apart by V8's async stack, which lists the functions that await.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { DomcastError } from '../errors.ts';

export const notReady = (what: string): DomcastError =>
  new DomcastError(
    'BROWSER_NOT_READY',
    `${what} needs the browser, which has no page until the mount has finished. Call it in a listener, such as on('connect').`,
  );

/** Runs application code that the first page waits for, so that this function's name is on its async stack. */
export async function beforeFirstPage(code: () => unknown): Promise<void> {
  await code();
}

/** Settles as `applied` does, unless the first page waits for it. A wait that the stack hides ends at `mountMs`. */
export function unlessDeadlocked(applied: Promise<void>, call = 'flush()'): Promise<void> {
  const result = nextTurn().then(() => {
    const isAwaited = new Error().stack?.includes(` ${beforeFirstPage.name} (`);
    // No sooner, since the stack ends at a promise that has two handlers.
    result.catch(() => {});
    if (isAwaited) throw notReady(`An awaited ${call}`);
    return applied;
  });
  return result;
}
