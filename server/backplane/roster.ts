import { setImmediate, setTimeout } from 'node:timers/promises';
import type { Access } from './access.ts';
import type { Stop } from './backplane.ts';
import { decodeData } from './data.ts';
import { guarded } from './listeners.ts';

/** Each notice gives every listener the whole list, so it waits until no further member has changed for this long. */
const QUIET_MS = 25;
/** A burst that does not end has a notice this often, or once in a millisecond for each listener if that is rarer. */
const LONGEST_MS = 1000;
/** Past this many changes, the whole list is read. */
const MOST_IDS = 1000;

export interface Watcher {
  listener: (members: unknown[]) => void;
  /** The version of the list that it was last given. */
  seen: number | undefined;
}

/** One topic's members, for all its watchers on this node. Only those that have changed are read again. */
export class Roster {
  readonly watchers = new Set<Watcher>();
  readonly #access: Access;
  readonly #topic: string;
  readonly #watching: Promise<Stop>;
  /** Both by id, in order of joining. */
  readonly #bytes = new Map<string, Uint8Array>();
  readonly #members = new Map<string, unknown>();
  #version = 0;
  /** The members to be read again, or undefined for all. */
  #stale: Set<string> | undefined;
  /** The members that have changed while a notice waits. */
  #burst: Set<string | undefined> | undefined;
  #previous: Promise<unknown> = Promise.resolve();
  #next: Promise<void> | undefined;

  constructor(access: Access, topic: string) {
    this.#access = access;
    this.#topic = topic;
    this.#watching = access.use((connection) => connection.watchMembers(topic, (id) => this.#changed(id)));
  }

  /** Gives a new watcher the members as they are now. The others wait for their notice. */
  async greet(watcher: Watcher): Promise<void> {
    await this.#refresh();
    this.#tell(watcher);
  }

  close(): void {
    this.#watching.then((stop) => stop()).catch(() => {});
  }

  #changed(id: string | undefined): void {
    if (id === undefined || this.#stale?.size === MOST_IDS) this.#stale = undefined;
    else this.#stale?.add(id);
    if (this.#burst) this.#burst.add(id);
    // A read fails in an outage, which the backplane logs. It reports a change again once it is back.
    else this.#notify(new Set([id])).catch(() => {});
  }

  async #notify(burst: Set<string | undefined>): Promise<void> {
    this.#burst = burst;
    const started = performance.now();
    let size: number;
    do {
      size = burst.size;
      await setTimeout(QUIET_MS);
      // After a stall of this process, timers run before the changes that came meanwhile are read.
      await setImmediate();
    } while (burst.size > size && performance.now() - started < Math.max(LONGEST_MS, this.watchers.size));
    this.#burst = undefined;
    await this.#refresh();
    for (const watcher of this.watchers) if (watcher.seen !== undefined) this.#tell(watcher);
  }

  #tell(watcher: Watcher): void {
    if (watcher.seen === this.#version || !this.watchers.has(watcher)) return;
    watcher.seen = this.#version;
    // Each listener has an array of its own, to sort or filter in place.
    guarded(this.#access.log, this.#topic, () => watcher.listener([...this.#members.values()]));
  }

  /** Resolves once the list has every change from before this call. Reads never overlap. */
  #refresh(): Promise<void> {
    if (!this.#next) {
      this.#next = Promise.all([this.#watching, this.#previous]).then(() => this.#read());
      this.#previous = this.#next.catch(() => {});
    }
    return this.#next;
  }

  async #read(): Promise<void> {
    await setImmediate();
    this.#next = undefined;
    if (this.watchers.size === 0) return;
    await this.#access.use(async (connection) => {
      if (this.#stale) await connection.heardMembers();
      const ids = this.#stale && [...this.#stale];
      if (ids?.length === 0) return;
      this.#stale = new Set();
      try {
        const found = await connection.members(this.#topic, ids);
        if (ids) this.#update(ids, found);
        else this.#replace(found);
      } catch (error) {
        this.#stale = undefined;
        throw error;
      }
    });
  }

  #update(ids: string[], found: Map<string, Uint8Array>): void {
    for (const id of ids) {
      if (found.has(id) || !this.#bytes.delete(id)) continue;
      this.#members.delete(id);
      this.#version++;
    }
    for (const [id, bytes] of found) {
      if (same(bytes, this.#bytes.get(id))) continue;
      this.#members.set(id, decodeData(bytes));
      // A view would hold on to the whole reply that it came in.
      this.#bytes.set(id, new Uint8Array(bytes));
      this.#version++;
    }
  }

  #replace(found: Map<string, Uint8Array>): void {
    const [before, version] = [[...this.#bytes.values()], this.#version];
    this.#bytes.clear();
    this.#members.clear();
    this.#update([], found);
    const isSame = before.length === found.size && [...found.values()].every((bytes, at) => same(bytes, before[at]));
    this.#version = isSame ? version : version + 1;
  }
}

const same = (a: Uint8Array, b: Uint8Array | undefined): boolean => b !== undefined && Buffer.compare(a, b) === 0;
