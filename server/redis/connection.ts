import type { Logger } from 'pino';
import type { Connection, Entry, Guard, Retention, StateStore, Stop } from '../backplane/backplane.ts';
import { Budget } from '../backplane/budget.ts';
import { DomcastError } from '../errors.ts';
import { Feed } from './feed.ts';
import { rehearse } from './fitness.ts';
import { FORMAT, type Keys } from './keys.ts';
import type { Link, Tenant } from './link.ts';
import { Members } from './members.ts';
import { Streams } from './streams.ts';
import type { Wire } from './wire.ts';

/** More on its way at once would hold up this node's other commands, and could fill Redis's buffer for its feeds. */
const SENDING_BYTES = 1024 * 1024;
/** About what a message costs however small it is: its script, and its keys. */
const COMMAND_BYTES = 2048;

const SAVE_GUARDED = `
local found = redis.call('GET', KEYS[2])
if found and redis.sha1hex(found) ~= ARGV[3] then return 0 end
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1`;

export class RedisConnection implements Connection, Tenant {
  readonly states: StateStore;
  readonly #link: Link;
  readonly #keys: Keys;
  readonly #streams: Streams;
  readonly #members: Members;
  readonly #log: Logger;
  readonly #feeds = new Map<string, Feed>();
  readonly #sending = new Budget(SENDING_BYTES);

  constructor(link: Link, keys: Keys, log: Logger) {
    this.#link = link;
    this.#keys = keys;
    this.#streams = new Streams(link, keys);
    this.#log = log;
    this.#members = new Members(link, keys);
    this.states = {
      load: async (key) => (await link.call<Buffer | null>('GET', keys.state(key))) ?? undefined,
      save: (key, bytes, ttlMs) => link.call('SET', keys.state(key), bytes, 'PX', Math.ceil(ttlMs)).then(() => {}),
      renew: async (key, ttlMs) => (await link.call('PEXPIRE', keys.state(key), Math.ceil(ttlMs))) === 1,
      delete: (key) => link.call('DEL', keys.state(key)).then(() => {}),
    };
  }

  get outages(): number {
    return this.#link.outages;
  }

  async saveGuarded(key: string, bytes: Uint8Array, ttlMs: number, guard: Guard): Promise<boolean> {
    const keys = [this.#keys.state(key), this.#keys.state(guard.key)];
    return (await this.#link.call('EVAL', SAVE_GUARDED, 2, ...keys, bytes, Math.ceil(ttlMs), guard.digest)) === 1;
  }

  publish(topic: string, bytes: Uint8Array, retention: Retention | undefined, lease?: Guard): Promise<void> {
    return this.#sending.run(bytes.length + COMMAND_BYTES, async () => {
      const position = await this.#streams.append(topic, bytes, retention, lease);
      // As on the other backplanes, the publisher's own page shows the message by the time that this resolves.
      await this.#feeds.get(topic)?.reached(position);
    });
  }

  /** It waits in line, so that it has the messages of earlier calls. */
  history(topic: string): Promise<Entry[]> {
    return this.#sending.run(0, () => this.#streams.history(topic));
  }

  follow(topic: string, listener: (entry: Entry) => void): Promise<Stop> {
    const feed = this.#feeds.get(topic) ?? new Feed(this.#link, this.#keys, this.#streams, this.#log, topic);
    this.#feeds.set(topic, feed);
    return feed.add(listener, () => this.#feeds.delete(topic));
  }

  setMember(topic: string, id: string, bytes: Uint8Array | undefined): Promise<void> {
    return this.#members.set(topic, id, bytes);
  }

  members(topic: string, ids?: string[]): Promise<Map<string, Uint8Array>> {
    return this.#members.list(topic, ids);
  }

  heardMembers(): Promise<void> {
    return this.#link.drained();
  }

  watchMembers(topic: string, listener: (id: string | undefined) => void): Promise<Stop> {
    return this.#members.watch(topic, listener);
  }

  async send(channel: string, bytes: Uint8Array): Promise<boolean> {
    return (await this.#link.call<number>('PUBLISH', this.#keys.channel('notes', channel), bytes)) > 0;
  }

  async listen(name: string, listener: (bytes: Uint8Array) => void): Promise<Stop> {
    const channel = this.#keys.channel('notes', name);
    const stop = this.#link.listen(channel, listener);
    // In an outage, the next wire subscribes.
    await this.#link.subscribed(channel).catch(() => {});
    return stop;
  }

  async close(): Promise<void> {
    await this.#members.retire();
    this.#link.close();
  }

  async admit(wire: Wire): Promise<void> {
    const key = this.#keys.format();
    this.#checkFormat(String((await wire.call(['GET', key])) ?? FORMAT));
    await rehearse(wire, this.#keys).catch(async (error) => {
      // Spare messages must not be what keeps a full Redis full.
      if (!/\bOOM\b/.test(`${error}`)) throw error;
      await this.#streams.dropSpare(wire);
      await rehearse(wire, this.#keys);
    });
    await wire.call(['SET', key, FORMAT, 'NX']);
    this.#checkFormat(String(await wire.call(['GET', key])));
    await this.#streams.sweep(wire);
  }

  #checkFormat(found: string): void {
    if (found === String(FORMAT)) return;
    throw new DomcastError(
      'BACKPLANE_FORMAT',
      `The Redis data under "${this.#keys.prefix}" has ${/^\d+$/.test(found) ? `format ${found}` : 'an unknown format'}, ` +
        `and this version of domcast reads format ${FORMAT}. It was left as it is. Upgrade domcast, or use another prefix.`,
    );
  }

  async restore(subscribed: Promise<unknown>): Promise<void> {
    const caughtUp = [...this.#feeds.values()].map((feed) => feed.catchUp());
    await Promise.all([...caughtUp, subscribed.then(() => this.#members.restore())]);
  }

  async beat(wire: Wire): Promise<void> {
    await this.#streams.sweep(wire);
    await this.#members.beat();
  }

  interrupt(): void {
    for (const feed of this.#feeds.values()) feed.releaseWaiters();
  }
}
