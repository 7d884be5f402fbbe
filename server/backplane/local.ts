import type { Logger } from 'pino';
import type { Backplane, Connection, Entry, Guard, Retention, StateStore, Stop } from './backplane.ts';
import { digestOf } from './data.ts';
import { Listeners } from './listeners.ts';
import { Queues } from './queues.ts';

/** Calls for one topic never overlap. */
export interface HistoryStore {
  append(topic: string, messages: Uint8Array[], retention: Retention | undefined): Promise<void>;
  read(topic: string): Promise<Uint8Array[]>;
}

export interface Storage {
  histories: HistoryStore;
  states: StateStore;
  close(): Promise<void>;
}

/** A backplane within one process. Apps that are given the same one share it, and the last to leave closes it. */
export function localBackplane(openStorage: (log: Logger) => Promise<Storage>): Backplane {
  const turns = new Queues();
  let connection: LocalConnection | undefined;
  let users = 0;
  /** An app that has left may have saved what the others have yet to see. */
  let shared = false;

  const release = (storage: Storage) =>
    turns.run('', async () => {
      if (--users > 0) return;
      connection = undefined;
      shared = false;
      await storage.close();
    });

  return {
    get shared() {
      return shared;
    },
    open: (log) =>
      turns.run('', async () => {
        connection ??= new LocalConnection(await openStorage(log), release);
        if (++users > 1) shared = true;
        return connection;
      }),
  };
}

interface Batch {
  messages: Uint8Array[];
  retention: Retention | undefined;
  done: Promise<void>;
}

class LocalConnection implements Connection {
  readonly outages = 0;
  readonly states: StateStore;
  readonly close: () => Promise<void>;
  readonly #histories: HistoryStore;
  readonly #turns = new Queues();
  readonly #saves = new Queues();
  readonly #stored: StateStore;
  /** Messages that wait for their topic's turn share one write. */
  readonly #batches = new Map<string, Batch>();
  readonly #followers = new Listeners<Entry>();
  /** The position of the last message, for followed topics only. */
  readonly #positions = new Map<string, number>();
  readonly #members = new Map<string, Map<string, Uint8Array>>();
  readonly #watchers = new Listeners<string>();
  readonly #channels = new Listeners<Uint8Array>();

  constructor(storage: Storage, release: (storage: Storage) => Promise<void>) {
    this.#stored = storage.states;
    this.states = {
      ...storage.states,
      save: (key, bytes, ttlMs) => this.#saves.run(key, () => storage.states.save(key, bytes, ttlMs)),
    };
    this.#histories = storage.histories;
    this.close = () => release(storage);
  }

  saveGuarded(key: string, bytes: Uint8Array, ttlMs: number, guard: Guard): Promise<boolean> {
    return this.#saves.run(key, async () => {
      const found = await this.#stored.load(guard.key);
      if (found && digestOf(found) !== guard.digest) return false;
      await this.#stored.save(key, bytes, ttlMs);
      return true;
    });
  }

  publish(topic: string, bytes: Uint8Array, retention: Retention | undefined): Promise<void> {
    const waiting = this.#batches.get(topic);
    if (
      waiting &&
      waiting.retention?.count === retention?.count &&
      waiting.retention?.expireMs === retention?.expireMs
    ) {
      waiting.messages.push(bytes);
      return waiting.done;
    }
    const batch: Batch = {
      messages: [bytes],
      retention,
      done: this.#turns.run(topic, () => this.#write(topic, batch)),
    };
    this.#batches.set(topic, batch);
    return batch.done;
  }

  async #write(topic: string, batch: Batch): Promise<void> {
    if (this.#batches.get(topic) === batch) this.#batches.delete(topic);
    await this.#histories.append(topic, batch.messages, batch.retention);
    for (const bytes of batch.messages) {
      if (!this.#followers.has(topic)) return;
      const position = (this.#positions.get(topic) ?? 0) + 1;
      this.#positions.set(topic, position);
      this.#followers.emit(topic, { position, bytes });
    }
  }

  history(topic: string): Promise<Entry[]> {
    return this.#turns.run(topic, async () => {
      const messages = await this.#histories.read(topic);
      const first = (this.#positions.get(topic) ?? 0) - messages.length + 1;
      return messages.map((bytes, index) => ({ position: first + index, bytes }));
    });
  }

  async follow(topic: string, listener: (entry: Entry) => void): Promise<Stop> {
    const stop = this.#followers.add(topic, listener);
    return () => {
      stop();
      if (!this.#followers.has(topic)) this.#positions.delete(topic);
    };
  }

  async setMember(topic: string, id: string, bytes: Uint8Array | undefined): Promise<void> {
    const members = this.#members.get(topic) ?? new Map<string, Uint8Array>();
    if (bytes) members.set(id, bytes);
    else members.delete(id);
    if (members.size > 0) this.#members.set(topic, members);
    else this.#members.delete(topic);
    this.#watchers.emit(topic, id);
  }

  async members(topic: string, ids?: string[]): Promise<Map<string, Uint8Array>> {
    const members = this.#members.get(topic);
    return new Map(ids?.flatMap((id) => (members?.has(id) ? [[id, members.get(id)!] as const] : [])) ?? members);
  }

  async heardMembers(): Promise<void> {}

  async watchMembers(topic: string, listener: (id: string) => void): Promise<Stop> {
    return this.#watchers.add(topic, listener);
  }

  async send(channel: string, bytes: Uint8Array): Promise<boolean> {
    const isHeard = this.#channels.has(channel);
    this.#channels.emit(channel, bytes);
    return isHeard;
  }

  async listen(channel: string, listener: (bytes: Uint8Array) => void): Promise<Stop> {
    return this.#channels.add(channel, listener);
  }
}
