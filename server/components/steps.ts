// Work that waits only if it has to. With a synchronous model all is done before the call returns, so the result goes
// out in the frame that answers the event, and the application's listeners run inside the visitor's own event.

import { setImmediate } from 'node:timers/promises';
import { hasMethod } from './checks.ts';

export type Awaitable<T> = T | PromiseLike<T>;
/** Yields promises that never reject, and goes on when each has resolved. */
export type Steps<Result = void> = Generator<Promise<unknown>, Result, void>;

export const isThenable = <T>(value: Awaitable<T>): value is PromiseLike<T> => hasMethod(value, 'then');

/** `yield* wait(value)` is the `await` of steps. */
export function* wait<T>(value: Awaitable<T>): Steps<T> {
  if (!isThenable(value)) return value;
  let outcome: { value: T } | { error: unknown } | undefined;
  yield Promise.resolve(value).then(
    (result) => (outcome = { value: result }),
    (error) => (outcome = { error }),
  );
  if (outcome && 'value' in outcome) return outcome.value;
  throw outcome?.error;
}

export function run<Result>(steps: Steps<Result>): Result | Promise<Result> {
  const step = steps.next();
  return step.done ? step.value : step.value.then(() => run(steps));
}

/** Maps a list, and lets other sessions have their turn after each hundred items. */
export function* inBatches<Item, Result>(items: Item[], each: (item: Item) => Steps<Result>): Steps<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    if (results.length > 0 && results.length % 100 === 0) yield setImmediate();
    results.push(yield* each(item));
  }
  return results;
}

/** Leaves the steps unfinished if, after a wait, they are no longer wanted. */
export function* asLongAs(isWanted: () => boolean, steps: Steps): Steps {
  for (const work of steps) {
    yield work;
    if (!isWanted()) return;
  }
}

/** More than anyone types ahead. */
const QUEUE_LIMIT = 1000;

/** Runs tasks one after another, so that a key acts on what the keys before it have done. */
export class Queue {
  #last: Promise<unknown> | undefined;
  #length = 0;

  add(task: Steps): void | Promise<void> {
    if (this.#length >= QUEUE_LIMIT) return;
    const work = this.#last ? this.#last.then(() => run(task)) : run(task);
    if (!work) return;
    const finish = (): void => {
      if (--this.#length === 0) this.#last = undefined;
    };
    this.#length++;
    this.#last = work.then(finish, finish);
    return work;
  }
}
