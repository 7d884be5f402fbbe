import type { Logger } from 'pino';

/** Where an app keeps its topics and saved state: in the process, on disk or on Redis. */
export interface Backplane {
  /** Whether other nodes may be using it too. */
  readonly shared: boolean;
  /** @internal */
  open(log: Logger): Promise<Connection>;
}

/** How much of a topic's past is kept. */
export interface Retention {
  count: number;
  /** How long the history outlasts its last message, or 0 for ever. */
  expireMs: number;
}

export interface Entry {
  /** Grows with each message. While a topic is followed, its history and its feed agree on it. */
  position: number;
  bytes: Uint8Array;
}

export type Stop = () => void;

/** Forbids a save if something is stored under `key`, and has another digest. */
export interface Guard {
  key: string;
  digest: string;
}

export interface StateStore {
  load(key: string): Promise<Uint8Array | undefined>;
  save(key: string, bytes: Uint8Array, ttlMs: number): Promise<void>;
  /** Gives a saved state a new lifetime. Resolves to false if there is none. */
  renew(key: string, ttlMs: number): Promise<boolean>;
  delete(key: string): Promise<void>;
}

/** What each kind of backplane supplies. It deals in bytes only, and its listeners never throw. */
export interface Connection {
  readonly states: StateStore;
  /** Checks and saves in one step. Resolves to false if the guard forbade it. */
  saveGuarded(key: string, bytes: Uint8Array, ttlMs: number, guard: Guard): Promise<boolean>;
  /** Set if `saveGuarded` takes two steps after all. */
  readonly guardsLoosely?: boolean;
  /** How often the store has been out of reach. It may have lost its data each time. */
  readonly outages: number;

  /** Without a retention, the topic keeps the one that it has. With a lease, it rejects unless just that is stored. */
  publish(topic: string, bytes: Uint8Array, retention: Retention | undefined, lease?: Guard): Promise<void>;
  history(topic: string): Promise<Entry[]>;
  follow(topic: string, listener: (entry: Entry) => void): Promise<Stop>;

  /** Adds, changes or, without bytes, removes a member. */
  setMember(topic: string, id: string, bytes: Uint8Array | undefined): Promise<void>;
  /** All members, or those of `ids` that are still there, by id and in order of joining. */
  members(topic: string, ids?: string[]): Promise<Map<string, Uint8Array>>;
  /** The listener gets the id of each member that changes, or none if any may have. */
  watchMembers(topic: string, listener: (id: string | undefined) => void): Promise<Stop>;
  /** Resolves once the listeners have been told of every change that was made before this call. */
  heardMembers(): Promise<void>;

  /** Resolves to whether any node was listening. */
  send(channel: string, bytes: Uint8Array): Promise<boolean>;
  listen(channel: string, listener: (bytes: Uint8Array) => void): Promise<Stop>;

  close(): Promise<void>;
}
