import type * as Redis from 'redis';
import { Queues } from '../backplane/queues.ts';

export type Client = Pick<typeof Redis, 'createClient' | 'RESP_TYPES'>;
export type Argument = string | number | Uint8Array;

/** A pair of sockets, for commands and for subscriptions, that live and die together. It never reconnects. */
export class Wire {
  readonly #commands;
  readonly #subscriber;
  readonly #asBytes;
  readonly #receive: (message: Buffer, channel: Buffer) => void;
  readonly #subscribed = new Set<string>();
  readonly #turns = new Queues();

  constructor(client: Client, url: URL, receive: (channel: string, message: Buffer) => void, fail: (e: Error) => void) {
    const create = () =>
      client
        .createClient({
          url: url.href,
          // Every proxy and hosted Redis speaks the older protocol, and its replies have one shape.
          RESP: 2,
          // The client would resubscribe and replay commands by itself, at moments that catching up cannot know.
          socket: { reconnectStrategy: false },
          disableOfflineQueue: true,
          // The link's heartbeat stands in for a timer on each command.
          commandOptions: { timeout: 0 },
        })
        .on('error', fail);
    this.#commands = create();
    this.#subscriber = create();
    this.#asBytes = { typeMapping: { [client.RESP_TYPES.BLOB_STRING]: Buffer } };
    this.#receive = (message, channel) => receive(channel.toString(), message);
  }

  async connect(): Promise<void> {
    await Promise.all([this.#commands.connect(), this.#subscriber.connect()]);
  }

  /** Commands run in the order of these calls. Strings in the reply are buffers. */
  call<Reply>(args: Argument[]): Promise<Reply> {
    const encoded = args.map((arg) =>
      typeof arg === 'object' ? Buffer.from(arg.buffer, arg.byteOffset, arg.byteLength) : String(arg),
    );
    return this.#commands.sendCommand<Reply>(encoded, this.#asBytes);
  }

  /** Subscribes or unsubscribes, by what `wanted` says once the channel's earlier changes are done. */
  tune(channel: string, wanted: () => boolean): Promise<void> {
    return this.#turns.run(channel, async () => {
      if (wanted() === this.#subscribed.has(channel)) return;
      if (this.#subscribed.delete(channel)) return this.#subscriber.unsubscribe(channel);
      await this.#subscriber.subscribe(channel, this.#receive, true);
      this.#subscribed.add(channel);
    });
  }

  async pingSubscriber(): Promise<void> {
    await this.#subscriber.ping();
  }

  /** Rejects every command under way. */
  destroy(): void {
    for (const client of [this.#commands, this.#subscriber]) {
      try {
        client.destroy();
      } catch {
        // The client throws if its socket has closed already, though only after it has rejected its commands.
      }
    }
  }
}
