import type { Logger } from 'pino';
import type { Entry, Stop } from '../backplane/backplane.ts';
import type { Keys } from './keys.ts';
import type { Link } from './link.ts';
import type { Linked, Streams } from './streams.ts';

/** One topic's messages on this node, in order and once each: live from its channel, or later from its stream. */
export class Feed {
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #streams: Streams;
  readonly #log: Logger;
  readonly #topic: string;
  readonly #channel: string;
  readonly #stop: Stop;
  readonly #listeners = new Set<(entry: Entry) => void>();
  readonly #waiters = new Map<number, () => void>();
  #users = 0;
  #last: number | undefined;
  /** Live messages that came while a page of the stream was being read. */
  #heldBack: Linked[] | undefined;
  #current: Promise<void>;

  constructor(link: Link, keys: Keys, streams: Streams, log: Logger, topic: string) {
    this.#link = link;
    this.#keys = keys;
    this.#streams = streams;
    this.#log = log;
    this.#topic = topic;
    this.#channel = keys.channel('messages', topic);
    this.#stop = link.listen(this.#channel, (message) => this.#receive(message));
    this.#current = this.#start();
  }

  /** `onUnused` runs when the feed ends with its last listener. */
  async add(listener: (entry: Entry) => void, onUnused: () => void): Promise<Stop> {
    const stop = () => {
      this.#listeners.delete(listener);
      if (--this.#users > 0) return;
      this.#stop();
      this.releaseWaiters();
      onUnused();
    };
    this.#users++;
    try {
      await this.#current;
      await this.#link.subscribed(this.#channel);
    } catch (error) {
      stop();
      throw error;
    }
    this.#listeners.add(listener);
    return stop;
  }

  /** Resolves once the listeners have had the message at this position, or the link is lost. */
  async reached(position: number): Promise<void> {
    if (this.#last === undefined || this.#last >= position || !this.#link.connected) return;
    await new Promise<void>((resolve) => this.#waiters.set(position, resolve));
  }

  releaseWaiters(): void {
    for (const resolve of this.#waiters.values()) resolve();
    this.#waiters.clear();
  }

  catchUp(): Promise<void> {
    this.#current = this.#last === undefined ? this.#start() : this.#readMissed();
    return this.#current;
  }

  async #start(): Promise<void> {
    await this.#link.subscribed(this.#channel);
    const last = await this.#link.call<Buffer | null>('HGET', this.#keys.topic(this.#topic), 'last');
    this.#last ??= Number(last);
  }

  async #readMissed(): Promise<void> {
    this.#heldBack = [];
    await this.#link.subscribed(this.#channel);
    while (this.#users > 0) {
      // What came live before this page was asked for is in the stream too, so it need not pile up here.
      const heldBack: Linked[] = [];
      this.#heldBack = heldBack;
      const { entries, more, last } = await this.#streams.after(this.#topic, this.#last!);
      for (const entry of entries) this.#deliver(entry);
      if (more) continue;
      this.#heldBack = undefined;
      for (const entry of heldBack) this.#deliver(entry);
      if (last <= this.#last!) return;
      this.#reportGap();
      return this.#advance(last);
    }
  }

  #receive(message: Buffer): void {
    const [head, position, previous] = /^(\d+) (\d+) /.exec(message.toString('latin1', 0, 40)) ?? [];
    if (!head) return;
    const entry = { position: Number(position), previous: Number(previous), bytes: message.subarray(head.length) };
    if (this.#heldBack) this.#heldBack.push(entry);
    else this.#deliver(entry);
  }

  #deliver(entry: Linked): void {
    const last = this.#last;
    if (last !== undefined && entry.position <= last) return;
    if (last !== undefined && entry.previous > last) this.#reportGap();
    this.#advance(entry.position);
    for (const listener of this.#listeners) listener(entry);
  }

  #advance(last: number): void {
    this.#last = last;
    for (const [position, resolve] of this.#waiters) {
      if (position > last) break;
      this.#waiters.delete(position);
      resolve();
    }
  }

  #reportGap(): void {
    this.#log.error(
      { topic: this.#topic },
      'Subscribers missed messages: this node fell further behind Redis than the topic keeps them.',
    );
  }
}
