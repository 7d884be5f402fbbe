import { DomcastError } from '../errors.ts';
import type { Access } from './access.ts';
import type { Connection, Entry, Retention } from './backplane.ts';
import { decodeData, encodeData } from './data.ts';
import { guarded } from './listeners.ts';
import { checkListener } from './topic.ts';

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

/** The message half of a topic. It holds nothing, so a topic that nobody uses costs nothing. */
export class Messages {
  readonly #access: Access;
  readonly #topic: string;
  readonly #retention: Retention | undefined;

  constructor(access: Access, topic: string, retention: Retention | undefined) {
    this.#access = access;
    this.#topic = topic;
    this.#retention = retention;
  }

  async publish(message: unknown): Promise<void> {
    const bytes = encodeMessage(message, 'message');
    await this.#access.use((connection) => connection.publish(this.#topic, bytes, this.#retention));
  }

  async history(): Promise<unknown[]> {
    return (await this.#access.use((connection) => this.#kept(connection))).map(messageOf);
  }

  async subscribe(listener: (message: unknown) => void, signal?: AbortSignal, replay = false): Promise<void> {
    checkListener(listener);
    if (signal?.aborted) return;
    let last = -Infinity;
    let heldBack: Entry[] | undefined = replay ? [] : undefined;
    const receive = (entry: Entry) => {
      if (heldBack) heldBack.push(entry);
      else if (entry.position > last && !signal?.aborted) {
        last = entry.position;
        guarded(this.#access.log, this.#topic, () => listener(messageOf(entry)));
      }
    };

    await this.#access.use(async (connection) => {
      // Following first and reading second leaves no gap. Positions take out the overlap.
      const stop = this.#access.hold(signal, await connection.follow(this.#topic, receive));
      if (!heldBack) return;
      try {
        const kept = await this.#kept(connection);
        // Live messages older than the history are left out: the ones between may not have arrived yet.
        const entries = kept.concat(heldBack);
        heldBack = undefined;
        for (const entry of entries) receive(entry);
      } catch (error) {
        stop();
        throw error;
      }
    });
  }

  async #kept(connection: Connection): Promise<Entry[]> {
    const entries = await connection.history(this.#topic);
    return entries.slice(Math.max(0, entries.length - (this.#retention?.count ?? Infinity)));
  }
}
