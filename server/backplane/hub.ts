import { randomBytes } from 'node:crypto';
import type { Logger } from 'pino';
import { DomcastError } from '../errors.ts';
import { Access } from './access.ts';
import type { Backplane, Connection, Guard, Retention } from './backplane.ts';
import { decodeData, encodeData } from './data.ts';
import { guarded } from './listeners.ts';
import { type BeforePublish, messagesOf } from './messages.ts';
import { Presences } from './presence.ts';
import { Queues } from './queues.ts';
import { Sweeper } from './sweeper.ts';
import { checkName, retentionOf, type Topic, type TopicOptions } from './topic.ts';

const REMEMBERED_TOPICS = 1000;

/** One app's use of a backplane. It opens in the background, and calls wait for that. */
export class Hub {
  readonly sweeper: Sweeper;
  /** What this app stores to say that a session has moved to it. */
  readonly mark: Uint8Array = randomBytes(12);
  beforePublish: BeforePublish = () => undefined;
  readonly #backplane: Backplane;
  readonly #access: Access;
  readonly #presences: Presences;
  readonly #stateTurns = new Queues();
  /** A store learns a topic's retention with its first message, which may come from a call that names none. */
  readonly #retentions = new Map<string, Retention>();
  #closing: Promise<void> | undefined;

  constructor(backplane: Backplane, log: Logger) {
    if (typeof backplane?.open !== 'function') {
      throw new DomcastError('OPTION_INVALID', 'The backplane must come from diskBackplane() or redisBackplane().');
    }
    this.sweeper = new Sweeper(log);
    this.#backplane = backplane;
    this.#access = new Access(backplane, log);
    this.#presences = new Presences(this.#access);
  }

  /** Whether other nodes may exist. */
  get shared(): boolean {
    return this.#backplane.shared;
  }

  get outages(): number {
    return this.#access.outages;
  }

  /** Rejects if the backplane can never work as it is set up. An unreachable Redis is logged and retried instead. */
  ready(): Promise<void> {
    return this.#access.ready();
  }

  /** Rejects unless the backplane checks a guard and saves in one step, as a room of the cluster needs. */
  async requireGuards(): Promise<void> {
    if (!(await this.#access.use(async ({ guardsLoosely }) => guardsLoosely))) return;
    throw new DomcastError(
      'BACKPLANE_UNUSABLE',
      "This backplane has no saveGuarded(), so it cannot keep a room to one node. Use redisBackplane(), or leave out scope: 'cluster'.",
    );
  }

  topic<T, Member = unknown>(name: string, options?: TopicOptions): Topic<T, Member>;
  topic(name: string, options: TopicOptions = {}): Topic<unknown> {
    checkName(name);
    return {
      ...messagesOf(this.#access, name, this.#remember(name, retentionOf(options)), () => this.beforePublish()),
      join: (member, options) => this.#presences.join(name, member, options?.signal),
      members: () => this.#presences.members(name),
      onPresence: (listener, options) => this.#presences.watch(name, listener, options?.signal),
    };
  }

  /**
   * Sends a note to a channel's listeners on every node, this one too. Notes keep their sender's order.
   * Resolves to whether any node was listening.
   */
  async send(channel: string, message: unknown): Promise<boolean> {
    const bytes = encodeData(message, 'message');
    return this.#access.use((connection) => connection.send(channel, bytes));
  }

  /**
   * Works in an outage too, and hears what is sent after it. Notes are not stored. It never rejects: a backplane that
   * cannot be opened is reported once, and not by each listener.
   */
  async listen(channel: string, listener: (message: unknown) => void, signal: AbortSignal): Promise<void> {
    const access = this.#access;
    const receive = (bytes: Uint8Array) => {
      if (!signal.aborted) guarded(access.log, undefined, () => listener(decodeData(bytes)));
    };
    await access
      .use(async (connection) => access.hold(signal, await connection.listen(channel, receive)))
      .catch(() => {});
  }

  loadState(key: string): Promise<Uint8Array | undefined> {
    return this.#inTurn(key, ({ states }) => states.load(key));
  }

  saveState(key: string, bytes: Uint8Array, ttlMs: number): Promise<void> {
    return this.#inTurn(key, ({ states }) => states.save(key, bytes, ttlMs));
  }

  /** Resolves to false if the guard forbade it. */
  saveGuarded(key: string, bytes: Uint8Array, ttlMs: number, guard: Guard): Promise<boolean> {
    return this.#inTurn(key, (connection) => connection.saveGuarded(key, bytes, ttlMs, guard));
  }

  /** Resolves to false if nothing is saved under the key. */
  renewState(key: string, ttlMs: number): Promise<boolean> {
    return this.#inTurn(key, ({ states }) => states.renew(key, ttlMs));
  }

  deleteState(key: string): Promise<void> {
    return this.#inTurn(key, ({ states }) => states.delete(key));
  }

  /** Saves the states that are still open, finishes the calls under way, and takes this node's members away. */
  close(): Promise<void> {
    this.#closing ??= this.sweeper
      .close()
      .then(() => this.#stateTurns.drain())
      .then(() => this.#access.close());
    return this.#closing;
  }

  #inTurn<Result>(key: string, call: (connection: Connection) => Promise<Result>): Promise<Result> {
    return this.#access.use((connection) => this.#stateTurns.run(key, () => call(connection)));
  }

  #remember(name: string, given: Retention | undefined): Retention | undefined {
    const retention = given ?? this.#retentions.get(name);
    if (!retention) return undefined;
    this.#retentions.delete(name);
    this.#retentions.set(name, retention);
    if (this.#retentions.size > REMEMBERED_TOPICS) this.#retentions.delete(this.#retentions.keys().next().value!);
    return retention;
  }
}
