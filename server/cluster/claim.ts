// The backplane has one record for each room of the cluster: its owner, and a fencing token that only grows. The record
// changes only if it is still as it was read, and the room's state is saved only while the record is the saver's own.

import { decodeData, digestOf, encodeData, type Fence, holderOf, Queues } from '../backplane/index.ts';
import type { AppContext } from '../session/context.ts';
import type { Lease } from './lease.ts';

const RECORD_MS = 24 * 60 * 60_000;
const REWRITE_MS = RECORD_MS / 24;

export interface Deed {
  /** Null once the room has been given up. */
  owner: string | null;
  token: number;
  digest: string;
}

/** Whose room it is, or undefined if it never had an owner. */
export async function readDeed({ hub }: AppContext, key: string): Promise<Deed | undefined> {
  const bytes = await hub.loadState(holderOf(key));
  if (!bytes) return undefined;
  const [owner, token] = decodeData(bytes) as [Deed['owner'], number];
  return { owner, token, digest: digestOf(bytes) };
}

/** One node's hold on one room. */
export class Claim implements Fence {
  /** Set by the room: what to do when the claim is in doubt, and when it has passed on. */
  onDoubt = (): void => {};
  onLoss = (): void => {};
  readonly #context: AppContext;
  readonly #lease: Lease;
  readonly #key: string;
  /** A save that crossed a change of the token would be refused. */
  readonly #turns = new Queues();
  #deed: Deed | undefined;
  /** The lease's term in which the record was last written. */
  #term: number | undefined;
  #writtenAt = 0;
  #confirming: Promise<boolean> | undefined;

  constructor(context: AppContext, lease: Lease, key: string) {
    this.#context = context;
    this.#lease = lease;
    this.#key = key;
  }

  /** The lease has had a gap, in which another node may have taken the room. */
  get isInDoubt(): boolean {
    return this.#term === undefined || this.#term !== this.#lease.term;
  }

  /** Puts this node's name in the place of `found`. Resolves to false if another node was quicker. */
  async stake(found: Deed | undefined): Promise<boolean> {
    const term = await this.#lease.hold();
    this.#deed = await this.#write(found, this.#context.node);
    // Browsers that came meanwhile were sent nothing.
    if (this.isInDoubt) this.onDoubt();
    this.#term = this.#deed && term;
    this.#writtenAt = Date.now();
    return this.#deed !== undefined;
  }

  /** Resolves to whether the room is still this node's. Rejects in an outage. */
  async confirm(): Promise<boolean> {
    if (!this.isInDoubt && Date.now() - this.#writtenAt < REWRITE_MS) return true;
    this.#confirming ??= this.#inTurn(() => this.#restake()).finally(() => {
      this.#confirming = undefined;
    });
    return this.#confirming;
  }

  async save(bytes: Uint8Array, ttlMs: number): Promise<boolean> {
    const key = this.#key;
    await this.confirm();
    return this.#inTurn(async () => {
      const guard = this.#deed && { key: holderOf(key), digest: this.#deed.digest };
      return guard !== undefined && this.#context.hub.saveGuarded(key, bytes, ttlMs, guard);
    });
  }

  /** The record stays, to keep out an earlier owner that has yet to wake. */
  release(): Promise<void> {
    return this.#inTurn(async () => {
      const deed = this.#deed;
      this.#deed = this.#term = undefined;
      if (deed) await this.#write(deed, null);
    });
  }

  /** A new token foils a node that has seen the lease gone, and is about to take the room. */
  async #restake(): Promise<boolean> {
    if (!this.#deed) return false;
    const found = await readDeed(this.#context, this.#key);
    // A failover may have undone this node's own write, and a restart may have emptied the store.
    const isStillOurs = found
      ? found.owner === this.#context.node || found.token < this.#deed.token
      : Date.now() - this.#writtenAt < RECORD_MS;
    if (isStillOurs && (await this.stake(found))) return true;
    this.#deed = this.#term = undefined;
    this.onLoss();
    return false;
  }

  async #write(found: Deed | undefined, owner: Deed['owner']): Promise<Deed | undefined> {
    // The clock keeps tokens growing across a loss of the store's data.
    const token = Math.max((found?.token ?? 0) + 1, Date.now());
    const bytes = encodeData([owner, token]);
    const key = holderOf(this.#key);
    const isWritten = await this.#context.hub.saveGuarded(key, bytes, RECORD_MS, { key, digest: found?.digest ?? '' });
    return isWritten ? { owner, token, digest: digestOf(bytes) } : undefined;
  }

  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    return this.#turns.run('', task);
  }
}
