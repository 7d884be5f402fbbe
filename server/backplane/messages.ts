import { DomcastError } from '../errors.ts';
import type { Access } from './access.ts';
import type { Connection, Entry, Guard, Retention } from './backplane.ts';
import { decodeData, encodeData } from './data.ts';
import { guarded } from './listeners.ts';
import { checkListener, type Topic } from './topic.ts';

/** Redis cuts off a subscriber that has 8 MiB waiting for a minute. One limit keeps all backplanes alike. */
const LARGEST_MESSAGE = 4 * 1024 * 1024;

/** Subscribers share one decoded copy of a message. */
const decoded = new WeakMap<Entry, unknown>();

function messageOf(entry: Entry): unknown {
  if (!decoded.has(entry)) decoded.set(entry, decodeData(entry.bytes));
  return decoded.get(entry);
}

export function encodeMessage(value: unknown, rootName: string): Uint8Array {
  const bytes = encodeData(value, rootName);
  if (bytes.length <= LARGEST_MESSAGE) return bytes;
  throw new DomcastError(
    'DATA_TOO_LARGE',
    `This ${rootName} takes ${bytes.length} bytes, and a topic carries at most ${LARGEST_MESSAGE}. ` +
      'Store the data elsewhere and send a reference to it.',
  );
}

/** Gives the lease that a message depends on, if any. A rejection is passed on to its publisher. */
export type BeforePublish = () => Promise<Guard | undefined> | Guard | undefined;

type Messages = Pick<Topic<unknown>, 'publish' | 'history' | 'subscribe'>;

/** The message half of a topic. It holds nothing, so a topic that nobody uses costs nothing. */
export function messagesOf(
  access: Access,
  topic: string,
  retention: Retention | undefined,
  beforePublish: BeforePublish,
): Messages {
  async function readKept(connection: Connection): Promise<Entry[]> {
    const entries = await connection.history(topic);
    return entries.slice(Math.max(0, entries.length - (retention?.count ?? Infinity)));
  }

  return {
    async publish(message) {
      const bytes = encodeMessage(message, 'message');
      const check = beforePublish();
      const lease = check instanceof Promise ? await check : check;
      await access.use((connection) => connection.publish(topic, bytes, retention, lease));
    },
    history: async () => (await access.use(readKept)).map(messageOf),
    async subscribe(listener, options) {
      checkListener(listener);
      const signal = options?.signal;
      if (signal?.aborted) return;
      let last = -Infinity;
      let heldBack: Entry[] | undefined = options?.replay ? [] : undefined;
      const receive = (entry: Entry) => {
        if (heldBack) heldBack.push(entry);
        else if (entry.position > last && !signal?.aborted) {
          last = entry.position;
          guarded(access.log, topic, () => listener(messageOf(entry)));
        }
      };

      await access.use(async (connection) => {
        // Following first and reading second leaves no gap. Positions take out the overlap.
        const stop = access.hold(signal, await connection.follow(topic, receive));
        if (!heldBack) return;
        try {
          const kept = await readKept(connection);
          // Live messages older than the history are left out: the ones between may not have arrived yet.
          const entries = kept.concat(heldBack);
          heldBack = undefined;
          for (const entry of entries) receive(entry);
        } catch (error) {
          stop();
          throw error;
        }
      });
    },
  };
}
