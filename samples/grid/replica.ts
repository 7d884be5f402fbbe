// Keeps a value the same on every node, through a topic whose history is bounded.

import { randomUUID } from 'node:crypto';
import type { App, Page } from 'domcast';

type Entry<Change> = { id: string; change: Change };
/** The value as it stood just after the entry that `after` names. */
type Checkpoint<Value> = { after: string; value: Value };

const CHECKPOINT_EVERY = 50;
export const HISTORY = 4 * CHECKPOINT_EVERY;

export interface Replica<Value, Change> {
  readonly value: Value;
  /** Resolves once this node has applied the change, and rejects if it could not be stored. */
  propose(change: Change): Promise<void>;
  /** Resolves once all that this node has proposed is applied or has failed. */
  settled(): Promise<void>;
  onChange?: (change?: Change) => void;
}

/** `apply` must be pure, must accept any change on any value, and must give the same result on every node. */
export async function replicate<Value, Change>(
  app: App,
  { signal, log }: Pick<Page, 'signal' | 'log'>,
  { name, initial, apply }: { name: string; initial: Value; apply(value: Value, change: Change): Value },
): Promise<Replica<Value, Change>> {
  const topic = app.topic<Entry<Change> | Checkpoint<Value>>(name, { history: HISTORY });
  let value = initial;
  /** The entries since the last checkpoint. */
  let recent: Entry<Change>[] = [];
  let queue = Promise.resolve();

  function receive(message: Entry<Change> | Checkpoint<Value>): void {
    if ('change' in message) {
      recent.push(message);
      value = apply(value, message.change);
      replica.onChange?.(message.change);
      return;
    }
    // Other nodes' entries may have come between the making of a checkpoint and its turn in the topic.
    const index = recent.findIndex(({ id }) => id === message.after);
    if (index < 0) return;
    recent = recent.slice(index + 1);
    value = recent.reduce((before, { change }) => apply(before, change), message.value);
    replica.onChange?.();
  }

  async function checkpoint(): Promise<void> {
    if (recent.length < CHECKPOINT_EVERY) return;
    await topic
      .publish({ after: recent.at(-1)!.id, value })
      .catch((error) => log.warn({ err: error }, 'A checkpoint was not stored. The next change tries again.'));
  }

  const replica: Replica<Value, Change> = {
    get value() {
      return value;
    },
    propose(change) {
      // One at a time, or a burst could push a checkpoint's entry out of the history before the checkpoint is in it.
      const published = queue.then(() => topic.publish({ id: randomUUID(), change }));
      queue = published.then(checkpoint, () => {});
      return published;
    },
    settled: () => queue,
  };
  await topic.subscribe(receive, { signal, replay: true });
  return replica;
}
