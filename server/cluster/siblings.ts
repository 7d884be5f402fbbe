// Each node has a room of its own for a shared page. One that has fallen behind the saved state makes way for a new one.

import { RESTARTING } from '../../protocol/close-codes.ts';
import type { Route } from '../pages/routes.ts';
import { deferred, finishesWithin } from '../session/promises.ts';
import type { RoomHooks, SharedRoom } from '../session/room.ts';

/** A room that has not answered by then is taken for gone. */
const ANSWER_MS = 750;

/**
 * `left`: the sender's visitors have gone, and its state is saved. `ask` is answered by `busy`, or not at all. `saved`:
 * the sender has saved for the first time.
 */
type Kind = 'left' | 'ask' | 'busy' | 'saved';

const warnedOf = new WeakSet<Route>();

/** A room's dealings with the rooms that other nodes have for the same page. */
export class Siblings implements RoomHooks {
  readonly #room: SharedRoom;
  readonly #channel: string;
  #previous = Promise.resolve();
  #next: Promise<void> | undefined;
  #onBusy: (() => void) | undefined;
  #isPutOff = false;

  constructor(room: SharedRoom) {
    this.#room = room;
    this.#channel = `room:${room.key}`;
    room.context.hub.listen(this.#channel, (note) => this.#receive(note), room.signal);
  }

  /** A silent backplane must not keep visitors from a room that is open. */
  entering(): Promise<unknown> {
    return finishesWithin(2 * ANSWER_MS, this.overtaken());
  }

  /** Ends the room if a newer state has been saved. In an outage nobody can tell, and the room goes on. */
  overtaken(): Promise<void> {
    this.#next ??= this.#previous.then(() => this.#check()).catch(() => {});
    this.#previous = this.#next;
    return this.#next;
  }

  /** Makes up for a check that came while a visitor was being admitted. */
  entered(): void {
    if (this.#isPutOff) this.overtaken();
  }

  vacated(): Promise<void> {
    return this.#tell('left');
  }

  firstSaved(): void {
    this.#tell('saved');
  }

  #warnOfRival(): void {
    const { route, saved, log } = this.#room;
    if (route.scope || !saved?.hasWritten || warnedOf.has(route)) return;
    warnedOf.add(route);
    log.warn(
      "Two nodes save this room's state, and the later overwrites the earlier. Give sharedPage { scope: 'cluster' } for one room, or { scope: 'node' } to keep one on each node.",
    );
  }

  async #tell(kind: Kind): Promise<void> {
    const { hub, node } = this.#room.context;
    if (hub.shared) await hub.send(this.#channel, [kind, node]).catch(() => {});
  }

  get #isAdmitting(): boolean {
    return [...this.#room.visits].some((visit) => visit.mounting);
  }

  async #check(): Promise<void> {
    const room = this.#room;
    this.#next = undefined;
    this.#isPutOff = false;
    if (!(await room.saved?.isOutdated())) return;
    // Two rooms that are both in use would otherwise restart each other's visitors for ever.
    if (room.attended && ((await this.#isAnyBusy()) || !(await room.saved?.isOutdated()))) return;
    this.#isPutOff = this.#isAdmitting;
    if (!this.#isPutOff) await room.end(RESTARTING, 'abandon');
  }

  #isAnyBusy(): Promise<boolean> {
    const { promise, resolve } = deferred();
    this.#onBusy = resolve;
    this.#tell('ask');
    return finishesWithin(ANSWER_MS, promise);
  }

  async #receive(note: unknown): Promise<void> {
    const room = this.#room;
    const { saved, context } = room;
    if (!Array.isArray(note) || note[1] === context.node) return;
    if (note[0] === 'left') return this.overtaken();
    if (note[0] === 'saved') return this.#warnOfRival();
    if (note[0] === 'busy') return this.#onBusy?.();
    if (!saved?.hasWritten || !(room.attended || this.#isAdmitting)) return;
    if (!(await saved.isOutdated().catch(() => true))) await this.#tell('busy');
  }
}
