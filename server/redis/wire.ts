import { isIP } from 'node:net';
import type * as Redis from 'redis';
import { Queues } from '../backplane/queues.ts';
import type { Address } from './options.ts';

export type Client = Pick<typeof Redis, 'createClient' | 'RESP_TYPES'>;
export type Argument = string | number | Uint8Array;

/** Node sends no server name unless it is told to, and an address may not be one. */
const serverNameOf = ({ hostname }: URL): { servername?: string } =>
  isIP(hostname) || hostname.startsWith('[') ? {} : { servername: hostname };

export const createSocket = (client: Client, { url, tls }: Address, fail: (error: Error) => void) =>
  client
    .createClient({
      url: url.href,
      // Every proxy and hosted Redis speaks the older protocol, and its replies have one shape.
      RESP: 2,
      // The client would resubscribe and replay commands by itself, at moments that catching up cannot know.
      socket: tls
        ? { ...serverNameOf(url), ...tls, tls: true, reconnectStrategy: false }
        : { reconnectStrategy: false },
      disableOfflineQueue: true,
      // The link's heartbeat stands in for a timer on each command.
      commandOptions: { timeout: 0 },
    })
    .on('error', fail);

export function destroySocket(socket: { destroy(): void }): void {
  try {
    socket.destroy();
  } catch {
    // The client throws if its socket has closed already, though only after it has rejected its commands.
  }
}

/** A pair of sockets, for commands and for subscriptions, that live and die together. It never reconnects. */
export class Wire {
  readonly #commands;
  readonly #subscriber;
  readonly #asBytes;
  readonly #receive: (message: Buffer, channel: Buffer) => void;
  readonly #subscribed = new Set<string>();
  readonly #turns = new Queues();
  /** Which sockets have brought anything since `wasHeard` was last true. */
  #heard = { commands: false, subscriber: false };
  #hasInfo = true;

  constructor(
    client: Client,
    address: Address,
    receive: (channel: string, message: Buffer) => void,
    fail: (e: Error) => void,
  ) {
    this.#commands = createSocket(client, address, fail);
    this.#subscriber = createSocket(client, address, fail);
    this.#asBytes = { typeMapping: { [client.RESP_TYPES.BLOB_STRING]: Buffer } };
    this.#receive = (message, channel) => {
      this.#heard.subscriber = true;
      receive(channel.toString(), message);
    };
  }

  async connect(): Promise<void> {
    await Promise.all([this.#commands.connect(), this.#subscriber.connect()]);
  }

  /** Commands run in the order of these calls. Strings in the reply are buffers. */
  async call<Reply>(args: Argument[]): Promise<Reply> {
    const encoded = args.map((arg) =>
      typeof arg === 'object' ? Buffer.from(arg.buffer, arg.byteOffset, arg.byteLength) : String(arg),
    );
    const reply = await this.#commands.sendCommand<Reply>(encoded, this.#asBytes);
    this.#heard.commands = true;
    return reply;
  }

  /** A section of INFO. It is empty where an ACL or a proxy withholds that. */
  async info(section: string): Promise<Map<string, string>> {
    const reply = this.#hasInfo && (await this.call(['INFO', section]).catch(() => undefined));
    this.#hasInfo = Boolean(reply);
    return new Map([...`${reply}`.matchAll(/^(\w+):(.*)$/gm)].map(([, name, value]) => [name!, value!]));
  }

  /** On a slow link a heartbeat waits behind other traffic, so anything that arrives is a sign of life. */
  wasHeard(): boolean {
    if (!this.#heard.commands || !this.#heard.subscriber) return false;
    this.#heard = { commands: false, subscriber: false };
    return true;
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

  /** Resolves after every message that Redis had published by the time of this call. */
  async pingSubscriber(): Promise<void> {
    await this.#subscriber.ping();
    this.#heard.subscriber = true;
  }

  /** Rejects every command under way. */
  destroy(): void {
    destroySocket(this.#commands);
    destroySocket(this.#subscriber);
  }
}
