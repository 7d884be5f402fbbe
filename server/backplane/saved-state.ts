import type { Logger } from 'pino';
import { DomcastError } from '../errors.ts';
import type { Limits } from '../limits.ts';
import type { Guard } from './backplane.ts';
import { decodeData, digestOf, encodeData, isPlainObject } from './data.ts';
import type { Hub } from './hub.ts';
import { matches, type Outline, outlineOf } from './outline.ts';

/** A room's hold on its state, which one node has at a time. */
export interface Fence {
  /** Another node may have taken over. */
  readonly isInDoubt: boolean;
  /** Resolves to false, and saves nothing, if one has. */
  save(bytes: Uint8Array, ttlMs: number): Promise<boolean>;
}

/** The page that a state belongs to, which decides what happens when another node has the same state. */
export interface Keeper {
  /** A room's. With visitors, its changes replace whatever is saved. Without, only what it has seen. */
  readonly attended?: boolean;
  /** For a room of the cluster. It alone then decides. */
  readonly fence?: Fence | undefined;
  /** A change made here has been saved for the first time. */
  firstSaved?(): void;
  /** A save was refused: the session has moved to another node, or another node's room has saved. */
  overtaken(): void;
}

export interface StateContext {
  readonly limits: Limits;
  readonly log: Logger;
  /** Names the session or room in errors. */
  readonly name: string;
  readonly keeper?: Keeper;
}

const EMPTY = outlineOf({}, Infinity);

/** Says which node a session last moved to, or which node owns a room. */
export const holderOf = (key: string): string => `holder:${key}`;

/** The state of one session or room. Applications just assign to `value`, at any depth. */
export class SavedState {
  /** Whether a change made here has been saved. */
  hasWritten = false;
  readonly #hub: Hub;
  readonly #context: StateContext;
  #value: Record<string, unknown> | undefined;
  #key: string | undefined;
  /** The value as it was last saved or refused. Without an outline, it is due to be saved. */
  #outline: Outline | undefined = EMPTY;
  /** When the stored copy's lifetime must be extended. Undefined while nothing is stored. */
  #renewAt: number | undefined;
  /** For a room, the digest of what it last loaded or saved. */
  #digest: string | undefined;
  #outages: number;
  /** Why the value as it was last seen is not stored, if it is not. */
  #fault: unknown;
  #refused = false;
  #writing: Promise<void> | undefined;
  #ended = false;
  /** Abandoned or discarded: nothing more may be written. */
  #dropped = false;

  /** An empty state. Nothing is saved until it has a key. */
  constructor(hub: Hub, context: StateContext) {
    this.#hub = hub;
    this.#context = context;
    this.#outages = hub.outages;
  }

  /** The state saved under `key`, and attached to it. Rejects in an outage: an empty start would overwrite it. */
  static async load(hub: Hub, key: string, context: StateContext): Promise<SavedState> {
    const { resumeMs, heartbeatMs } = context.limits;
    // The session's old node may not have heard that it must let go. The mark outlasts the session there.
    const isSession = context.keeper && context.keeper.attended === undefined;
    const marking = hub.shared && isSession && hub.saveState(holderOf(key), hub.mark, resumeMs + 4 * heartbeatMs);
    const [, bytes] = await Promise.all([marking, hub.loadState(key)]);
    const state = new SavedState(hub, context);
    state.attach(key);
    if (bytes) state.#restore(bytes);
    return state;
  }

  get value(): Record<string, unknown> {
    this.#value ??= {};
    return this.#value;
  }

  /** From now on, the state is saved under `key` within a second of any change. */
  attach(key: string): void {
    if (this.#ended || key === this.#key) return;
    if (this.#key === undefined) this.#hub.sweeper.add(this);
    else this.#outline = undefined;
    this.#key = key;
  }

  /** Saves any change now, for another node that is about to load it. A failure is only logged. */
  async saveAtOnce(): Promise<void> {
    if (!this.#ended && this.#key !== undefined && this.#changed()) this.#start(this.#key, false);
    await this.#writing;
  }

  /** Resolves once the value as it is now has been stored. Calls that come during one write share the next. */
  async save(): Promise<void> {
    await this.#writing;
    await (this.#writing ?? this.saveAtOnce());
    if (this.#dropped) throw new DomcastError('SESSION_CLOSED', 'The page ended before its state was stored.');
    if (this.#fault) throw this.#fault;
  }

  /** For a room: whether another node has saved or discarded the state since this one last loaded or saved it. */
  async isOutdated(): Promise<boolean> {
    const known = this.#digest;
    const bytes = await this.#hub.loadState(this.#key!);
    const attended = this.#context.keeper?.attended;
    if (this.#ended || known !== this.#digest || (attended && this.#changed())) return false;
    if (bytes) return digestOf(bytes) !== known;
    return known !== undefined && !attended && this.#outages === this.#hub.outages;
  }

  /** Saves for the last time. `limits.stateMs` counts from now. */
  async close(): Promise<void> {
    const key = this.#end();
    if (key === undefined) return;
    // Not waiting for a write under way keeps this one ahead of a load that follows at once.
    if (this.#writing) this.#outline = undefined;
    this.#writing = this.#write(key, this.#context.limits.stateMs, true).catch((err) => {
      this.#context.log.error({ err }, `The last state of ${this.#context.name} could not be saved`);
    });
    await this.#writing;
  }

  /** Stops without saving, for when another node has taken over. */
  abandon(): void {
    this.#dropped = true;
    this.#end();
  }

  /** Stops, and deletes what was saved, even after `close`. */
  async discard(): Promise<void> {
    this.abandon();
    const key = this.#key;
    if (key === undefined) return;
    const fence = this.#context.keeper?.fence;
    // Only a save can be fenced, so a room of the cluster saves an empty state that expires at once.
    const remove = async () => void (await (fence ? fence.save(encodeData({}), 1) : this.#hub.deleteState(key)));
    try {
      await remove();
    } catch (err) {
      this.#context.log.error({ err }, `The saved state of ${this.#context.name} could not be deleted yet`);
      this.#hub.sweeper.retry(remove);
    }
  }

  /** The sweeper's visit. */
  sweep(now: number): void {
    if (this.#writing || this.#key === undefined) return;
    const renew = this.#renewAt !== undefined && (now >= this.#renewAt || this.#isDueBack());
    if (renew || this.#changed()) this.#start(this.#key, renew);
  }

  /** Redis may have come back empty. A room that may be behind lets the others put the state back first. */
  #isDueBack(): boolean {
    if (this.#outages === this.#hub.outages) return false;
    const { attended, fence } = this.#context.keeper ?? {};
    return attended === undefined || fence !== undefined || (attended && this.hasWritten) || this.#ended;
  }

  #start(key: string, renew: boolean): void {
    const isRenewalAlone = renew && !this.#changed();
    // The stored copy outlives its renewal by `stateMs`, so it lasts at least that long after a crash too.
    const writing = this.#write(key, this.#context.limits.stateMs + 2 * this.#renewMs(), renew)
      .catch((error) => {
        // A room that has changed nothing must not come to save what it once loaded.
        if (isRenewalAlone && !this.hasWritten) this.#renewAt = 0;
        else this.#outline = undefined;
        this.#hub.sweeper.failed(error);
      })
      .then(() => {
        if (this.#writing === writing) this.#writing = undefined;
      });
    this.#writing = writing;
  }

  #restore(bytes: Uint8Array): void {
    this.#note(bytes);
    try {
      const value = decodeData(bytes);
      if (!isPlainObject(value)) throw new DomcastError('DATA_DAMAGED', 'The stored data is not an object.');
      this.#value = value;
      this.#outline = outlineOf(value, Infinity);
      this.#renewAt = 0;
    } catch (err) {
      this.#context.log.error({ err }, `The saved state of ${this.#context.name} cannot be read, so it starts empty`);
    }
  }

  #end(): string | undefined {
    if (this.#ended) return undefined;
    this.#ended = true;
    this.#hub.sweeper.delete(this);
    return this.#key;
  }

  #changed(): boolean {
    try {
      return this.#value !== undefined && !(this.#outline && matches(this.#value, this.#outline));
    } catch {
      // A getter threw. Encoding will meet it too, and report it.
      return true;
    }
  }

  #renewMs(): number {
    return Math.ceil(Math.min(Math.max(this.#context.limits.stateMs / 24, 2000), 60 * 60_000));
  }

  async #write(key: string, ttlMs: number, renew: boolean): Promise<void> {
    // After a failover, Redis may hold an older copy.
    const mayBeOld = this.hasWritten && this.#isDueBack();
    const bytes = mayBeOld || this.#changed() ? this.#encode() : undefined;
    if (!bytes && !(renew && this.#renewAt !== undefined)) return;
    this.#renewAt = Date.now() + this.#renewMs();
    // With other nodes about, a state that vanishes with no outage was discarded by one of them, and must stay gone.
    const mayBeLost = !this.#hub.shared || this.#isDueBack();
    if (bytes || mayBeLost) this.#outages = this.#hub.outages;
    if (bytes) {
      if (!(await this.#store(key, bytes, ttlMs)) || this.hasWritten) return;
      this.hasWritten = true;
      this.#context.keeper?.firstSaved?.();
      return;
    }
    if (await this.#hub.renewState(key, ttlMs)) return;
    // The store has lost it: it was evicted, or Redis came back empty.
    const again = mayBeLost && !this.#dropped ? this.#encode() : undefined;
    if (again) await this.#store(key, again, ttlMs);
  }

  async #store(key: string, bytes: Uint8Array, ttlMs: number): Promise<boolean> {
    const before = this.#digest;
    // The next write may start before this one has ended.
    this.#note(bytes);
    const noted = this.#digest;
    const saved = await this.#send(key, bytes, ttlMs).catch((error) => {
      if (this.#digest === noted) this.#digest = before;
      this.#fault = error;
      throw error;
    });
    if (!saved) {
      this.#fault = new DomcastError(
        'STATE_OVERTAKEN',
        'The state was not stored, since another node has taken it over.',
      );
      this.#context.keeper?.overtaken();
    } else if (!this.#refused) this.#fault = undefined;
    return saved;
  }

  #send(key: string, bytes: Uint8Array, ttlMs: number): Promise<boolean> {
    const fence = this.#context.keeper?.fence;
    if (fence) return fence.save(bytes, ttlMs);
    const guard = this.#guard(key);
    if (guard) return this.#hub.saveGuarded(key, bytes, ttlMs, guard);
    return this.#hub.saveState(key, bytes, ttlMs).then(() => true);
  }

  #guard(key: string): Guard | undefined {
    const { keeper } = this.#context;
    if (!keeper || !this.#hub.shared || keeper.attended) return undefined;
    return keeper.attended === undefined
      ? { key: holderOf(key), digest: digestOf(this.#hub.mark) }
      : { key, digest: this.#digest ?? '' };
  }

  #note(bytes: Uint8Array): void {
    if (this.#context.keeper?.attended !== undefined) this.#digest = digestOf(bytes);
  }

  /** Returns nothing for a value that cannot be saved, and logs that once until it can be again. */
  #encode(): Uint8Array | undefined {
    const { limits, log, name } = this.#context;
    try {
      // A byte of the encoding stands for three items at most: a key, and the two ends of an empty object.
      const mostItems = 4 * limits.stateBytes + 4;
      this.#outline = outlineOf(this.#value, mostItems);
      const bytes = this.#outline.length < mostItems ? encodeData(this.#value, 'state') : undefined;
      if (!bytes || bytes.length > limits.stateBytes) {
        throw new DomcastError(
          'STATE_TOO_LARGE',
          `The state is larger than limits.stateBytes (${limits.stateBytes}). Keep less in it, or raise the limit.`,
        );
      }
      this.#refused = false;
      return bytes;
    } catch (err) {
      if (!this.#refused) log.error({ err }, `The state of ${name} cannot be saved. Its last good state stays.`);
      this.#refused = true;
      this.#fault = err;
      return undefined;
    }
  }
}
