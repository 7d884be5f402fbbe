import { randomUUID } from 'node:crypto';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Access } from './access.ts';
import type { Stop } from './backplane.ts';
import { decodeData } from './data.ts';
import { guarded } from './listeners.ts';
import { encodeMessage } from './messages.ts';
import { checkListener, type Presence } from './topic.ts';

/** Each change sends every listener the whole list, so a crowd's changes are gathered for this long. */
const GATHER_MS = 25;

/** The presence half of all an app's topics. */
export class Presences {
  readonly #access: Access;
  readonly #rosters = new Map<string, Roster>();

  constructor(access: Access) {
    this.#access = access;
  }

  async join(topic: string, member: unknown, signal?: AbortSignal): Promise<Presence<unknown>> {
    const access = this.#access;
    const id = randomUUID();
    const set = (bytes?: Uint8Array) => access.use((connection) => connection.setMember(topic, id, bytes));
    const first = encodeMessage(member, 'member');
    if (signal?.aborted) return { update: async () => {}, leave: async () => {} };

    const joined = set(first);
    let left: Promise<void> | undefined;
    const release = access.hold(signal, () => {
      // Leaving fails only where joining did, which its caller has heard about.
      left = set().catch(() => {});
    });
    await joined.catch((error) => {
      release();
      throw error;
    });
    return {
      async update(next) {
        if (!left) await set(encodeMessage(next, 'member'));
      },
      async leave() {
        release();
        await left;
      },
    };
  }

  async members(topic: string): Promise<unknown[]> {
    return (await this.#access.use((connection) => connection.members(topic))).map(decodeData);
  }

  async watch(topic: string, listener: (members: unknown[]) => void, signal?: AbortSignal): Promise<void> {
    checkListener(listener);
    if (signal?.aborted) return;
    const roster = this.#rosters.get(topic) ?? new Roster(this.#access, topic);
    this.#rosters.set(topic, roster);
    const watcher: Watcher = { listener, seen: undefined };
    roster.watchers.add(watcher);
    const release = this.#access.hold(signal, () => {
      roster.watchers.delete(watcher);
      if (roster.watchers.size > 0) return;
      this.#rosters.delete(topic);
      roster.close();
    });
    await roster.refresh().catch((error) => {
      release();
      throw error;
    });
  }
}

interface Watcher {
  listener: (members: unknown[]) => void;
  seen: Uint8Array[] | undefined;
}

/** Reads one topic's members once for all its watchers on this node. */
class Roster {
  readonly watchers = new Set<Watcher>();
  readonly #access: Access;
  readonly #topic: string;
  readonly #watching: Promise<Stop>;
  #members: Uint8Array[] | undefined;
  #previous: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | undefined;
  #gathering = false;

  constructor(access: Access, topic: string) {
    this.#access = access;
    this.#topic = topic;
    this.#watching = access.use((connection) => connection.watchMembers(topic, () => this.#changed()));
  }

  /** Resolves once all watchers have seen a list that was read after this call. Reads never overlap. */
  refresh(): Promise<void> {
    if (!this.#next) {
      this.#next = Promise.all([this.#watching, this.#previous]).then(() => this.#read());
      this.#previous = this.#next.catch(() => {});
    }
    return this.#next;
  }

  close(): void {
    this.#watching.then((stop) => stop()).catch(() => {});
  }

  async #changed(): Promise<void> {
    if (this.#gathering) return;
    this.#gathering = true;
    await setTimeout(GATHER_MS);
    this.#gathering = false;
    // A read fails in an outage, which the backplane logs. It reports a change again once it is back.
    if (this.watchers.size > 0) await this.refresh().catch(() => {});
  }

  async #read(): Promise<void> {
    await setImmediate();
    this.#next = undefined;
    if (this.watchers.size === 0) return;
    const watchers = [...this.watchers];
    const read = await this.#access.use((connection) => connection.members(this.#topic));
    if (!this.#members || !same(this.#members, read)) this.#members = read;
    const members = read.map(decodeData);
    for (const watcher of watchers) {
      if (watcher.seen === this.#members || !this.watchers.has(watcher)) continue;
      watcher.seen = this.#members;
      // Each listener has an array of its own, to sort or filter in place.
      guarded(this.#access.log, this.#topic, () => watcher.listener([...members]));
    }
  }
}

function same(a: Uint8Array[], b: Uint8Array[]): boolean {
  return a.length === b.length && a.every((bytes, index) => Buffer.compare(bytes, b[index]!) === 0);
}
