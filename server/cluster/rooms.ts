// A shared page with `scope: 'cluster'` is one room, on the node that has claimed it.

import { setTimeout as sleep } from 'node:timers/promises';
import { TRY_LATER } from '../../protocol/close-codes.ts';
import { type Guard, Queues } from '../backplane/index.ts';
import { DomcastError } from '../errors.ts';
import type { AppContext } from '../session/context.ts';
import type { RoomHooks, SharedRoom } from '../session/room.ts';
import { Claim, readDeed } from './claim.ts';
import type { Lease } from './lease.ts';

const RETRY_MS = 100;

interface Holding {
  claim: Claim;
  /** A claim is given up then, unless a room has opened on it. */
  deadline: number;
  /** Set once the room is ending, and resolves when the claim has been given up. */
  released?: Promise<void>;
}

/** The rooms that this node owns, and the way to the owners of the rest. */
export class ClusterRooms {
  readonly #context: AppContext;
  readonly #lease: Lease;
  readonly #holdings = new Map<string, Holding>();
  readonly #turns = new Queues();
  /** The last term of the lease in which every claim has been confirmed. */
  #sureIn = 0;
  #makingSure: Promise<Guard | undefined> | undefined;

  constructor(context: AppContext, lease: Lease) {
    this.#context = context;
    this.#lease = lease;
    lease.onTick = () => this.#tend();
    context.hub.beforePublish = () => this.#beforePublish();
  }

  /** Resolves to the node that owns a room, or to undefined for this one, which takes a room that has no owner. */
  ownerOf(key: string): Promise<string | undefined> {
    return this.#turns.run(key, async () => {
      const holding = this.#holdings.get(key);
      if (holding && (await holding.claim.confirm()) && !holding.released) return undefined;
      if (holding) await this.#release(key, holding);
      return this.#contend(key);
    });
  }

  async #contend(key: string): Promise<string | undefined> {
    const context = this.#context;
    await context.hub.requireGuards();
    while (!context.closing) {
      await this.#lease.hold();
      const deed = await readDeed(context, key);
      if (deed?.owner && (await this.#lease.isRunning(deed.owner))) return deed.owner;
      const claim = new Claim(context, this.#lease, key);
      // If the store has come back empty, the room's owner is about to say so again.
      if (!deed && this.#lease.isPatient) await sleep(RETRY_MS);
      else if (await claim.stake(deed)) {
        this.#holdings.set(key, { claim, deadline: performance.now() + context.limits.mountMs });
        break;
      }
    }
    return undefined;
  }

  hooksFor(room: SharedRoom): RoomHooks {
    let holding: Holding | undefined;
    const lose = (): void => {
      if (room.lifetime.ended) return;
      room.log.warn('Another node has taken this room, since this one was paused or cut off from the backplane.');
      room.end(TRY_LATER, 'abandon');
    };
    return {
      opening: async () => {
        const owner = await this.ownerOf(room.key);
        if (room.lifetime.ended) return;
        holding = this.#holdings.get(room.key);
        if (owner || !holding) throw new DomcastError('ROOM_MOVED', 'The room has just moved to another node.');
        holding.deadline = Infinity;
        holding.claim.onLoss = lose;
        holding.claim.onDoubt = () => room.hangUp(TRY_LATER);
        room.fence = holding.claim;
      },
      overtaken: lose,
      ending: (stored) => holding && this.#release(room.key, holding, stored),
    };
  }

  /** Resolves once every claim has been given up. The rooms have ended by now. */
  async close(): Promise<void> {
    await Promise.all([...this.#holdings].map(([key, holding]) => this.#release(key, holding)));
  }

  /** Nothing says which room a message is from, so after a gap in the lease all of them wait for the claims. */
  #beforePublish(): Promise<Guard | undefined> | Guard | undefined {
    if (this.#makingSure || this.#holdings.size === 0) return this.#makingSure;
    if (this.#lease.term === this.#sureIn) return this.#lease.guard;
    const done = (): void => {
      this.#makingSure = undefined;
    };
    this.#makingSure = this.#confirmAll();
    this.#makingSure.then(done, done);
    return this.#makingSure;
  }

  async #confirmAll(): Promise<Guard | undefined> {
    const claims = [...this.#holdings.values()].flatMap(({ claim, released }) => (released ? [] : claim));
    const term = await this.#lease.hold();
    const { guard } = this.#lease;
    const kept = await Promise.all(claims.map((claim) => claim.confirm()));
    this.#sureIn = term;
    if (!kept.includes(false)) return guard;
    throw new DomcastError(
      'BACKPLANE_UNAVAILABLE',
      'The message was not published, since this node has just lost a room that may have sent it.',
    );
  }

  #release(key: string, holding: Holding, stored?: Promise<void>): Promise<void> {
    holding.released ??= Promise.resolve(stored)
      .then(() => holding.claim.release())
      // The record then still names this node, which takes the room again if it is asked for it.
      .catch(() => {})
      .then(() => void this.#holdings.delete(key));
    return holding.released;
  }

  #tend(): void {
    for (const [key, holding] of this.#holdings) {
      const { claim, deadline, released } = holding;
      if (released) continue;
      if (claim.isInDoubt) claim.onDoubt();
      if (performance.now() > deadline) this.#release(key, holding);
      // In an outage the doubt stays, and the next tick tries again.
      else if (this.#lease.term !== undefined) claim.confirm().catch(() => {});
    }
  }
}
