import type { Logger } from 'pino';
import type { Backplane, Retention, StateStore } from './backplane.ts';
import { type HistoryStore, localBackplane } from './local.ts';

/** The room for saved states, and as much again for histories. */
const CAPACITY = 64 * 1024 * 1024;
/** About what V8 spends on a byte array and its place in a list, so that tiny values count too. */
const OVERHEAD = 256;
const MINUTE = 60_000;

/** The default backplane. What it holds ends with the process. */
export function memoryBackplane(): Backplane {
  const histories = new Shelves('topic history');
  const states = new Shelves('saved state');
  return localBackplane(async (log) => {
    const sweeper = setInterval(() => {
      histories.dropExpired();
      states.dropExpired();
    }, MINUTE).unref();
    return {
      histories: historyStore(histories, log),
      states: stateStore(states, log),
      close: async () => clearInterval(sweeper),
    };
  });
}

function historyStore(shelves: Shelves, log: Logger): HistoryStore {
  return {
    async append(topic, messages, given) {
      const retention = given ?? shelves.use(topic)?.retention;
      if (retention) shelves.add(topic, messages, retention, log);
    },
    read: async (topic) => [...(shelves.use(topic)?.items ?? [])],
  };
}

/** A state is a history of one. */
function stateStore(shelves: Shelves, log: Logger): StateStore {
  return {
    load: async (key) => shelves.use(key)?.items[0],
    save: async (key, bytes, expireMs) => shelves.add(key, [new Uint8Array(bytes)], { count: 1, expireMs }, log),
    async renew(key, ttlMs) {
      const shelf = shelves.use(key);
      if (shelf) shelf.expires = Date.now() + ttlMs;
      return shelf !== undefined;
    },
    delete: async (key) => shelves.delete(key),
  };
}

interface Shelf {
  items: Uint8Array[];
  retention: Retention;
  expires: number;
}

/** Named lists of byte arrays within a fixed total size, in order of last use. */
class Shelves {
  readonly #contents: string;
  readonly #shelves = new Map<string, Shelf>();
  #bytes = 0;
  #warned = -Infinity;

  constructor(contents: string) {
    this.#contents = contents;
  }

  use(name: string): Shelf | undefined {
    const shelf = this.#shelves.get(name);
    if (!shelf) return undefined;
    if (shelf.expires <= Date.now()) {
      this.delete(name);
      return undefined;
    }
    this.#shelves.delete(name);
    this.#shelves.set(name, shelf);
    return shelf;
  }

  add(name: string, items: Uint8Array[], retention: Retention, log: Logger): void {
    let shelf = this.use(name);
    if (!shelf) {
      shelf = { items: [], retention, expires: 0 };
      this.#shelves.set(name, shelf);
      this.#bytes += OVERHEAD + 2 * name.length;
    }
    shelf.retention = retention;
    shelf.expires = Date.now() + (retention.expireMs || Infinity);
    // Pushing reserves room for sixteen more, which is much for a shelf of one.
    if (shelf.items.length < 2) shelf.items = shelf.items.concat(items);
    else for (const item of items) shelf.items.push(item);
    for (const item of items) this.#bytes += OVERHEAD + item.length;
    while (shelf.items.length > retention.count) this.#dropFirst(name, shelf);
    if (this.#bytes > CAPACITY) this.#makeRoom(log);
  }

  delete(name: string): void {
    const shelf = this.#shelves.get(name);
    while (shelf?.items.length) this.#dropFirst(name, shelf);
  }

  dropExpired(): void {
    const now = Date.now();
    for (const [name, { expires }] of this.#shelves) if (expires <= now) this.delete(name);
  }

  #dropFirst(name: string, shelf: Shelf): void {
    this.#bytes -= OVERHEAD + shelf.items.shift()!.length;
    if (shelf.items.length > 0) return;
    this.#shelves.delete(name);
    this.#bytes -= OVERHEAD + 2 * name.length;
  }

  #makeRoom(log: Logger): void {
    this.dropExpired();
    if (this.#bytes <= CAPACITY) return;
    // Freeing a little extra spares the next additions this search.
    const target = CAPACITY * 0.95;
    for (const [name, shelf] of this.#shelves) {
      while (this.#bytes > target && shelf.items.length > 0) this.#dropFirst(name, shelf);
      if (this.#bytes <= target) break;
    }
    if (Date.now() - this.#warned < MINUTE) return;
    this.#warned = Date.now();
    log.warn(
      `The in-process backplane is full, with ${CAPACITY / 2 ** 20} MiB of ${this.#contents}, and is dropping what ` +
        'was used least recently. Use diskBackplane or redisBackplane to keep more.',
    );
  }
}
