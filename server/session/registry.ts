import { RESTARTING, SILENT } from '../../protocol/close-codes.ts';
import type { AppContext } from './context.ts';
import type { RoomOwner, SharedRoom } from './room.ts';
import type { Visit } from './visit.ts';

/** How much served markup is kept, in all, for pages that may turn out to need it for their first repair. */
const SERVED_BUDGET = 8_000_000;
const WARNING_GAP_MS = 60_000;

/** Every visit and room of an app, and the end of those that nobody comes back to. */
export class Registry implements RoomOwner {
  /** Served, by token, oldest first. */
  readonly pending = new Map<string, Visit>();
  /** Those that have ever connected, by key. */
  readonly known = new Map<string, Visit>();
  /** Oldest first. */
  readonly disconnected = new Set<Visit>();
  readonly rooms = new Map<string, SharedRoom>();
  /** How many visits are being mounted. */
  mounting = 0;
  /** Each room with no visitors, and when it ends. It lingers so that a reload finds it as it was. */
  readonly #emptyRooms = new Map<SharedRoom, number>();
  readonly #served = new Map<Visit, string>();
  #servedSize = 0;
  #warnedAt = -Infinity;
  readonly #context: AppContext;

  constructor(context: AppContext) {
    this.#context = context;
  }

  /** Whether one more visit may be mounted. If not, the log says why, once a minute at most. */
  admits(): boolean {
    const { limits, log } = this.#context;
    const isFull = this.pending.size + this.known.size + this.mounting >= limits.sessions;
    if (!isFull && this.mounting < limits.pendingSessions * 10) return true;
    const now = performance.now();
    if (now - this.#warnedAt < WARNING_GAP_MS) return false;
    this.#warnedAt = now;
    const limit = isFull ? 'sessions' : 'pendingSessions';
    const cause = isFull ? 'this node has reached' : 'the mounts under way are ten times';
    log.warn(
      { limit, value: limits[limit] },
      `New visitors get 503, since ${cause} limits.${limit} (${limits[limit]}). Raise it, or add a node.`,
    );
    return false;
  }

  addPending(visit: Visit, markup: string): void {
    // It may have been closed since its mount, and nothing would take it out again.
    if (visit.lifetime.ended) return;
    const { limits } = this.#context;
    visit.owner = this;
    visit.deadline = performance.now() + limits.pendingMs;
    this.pending.set(visit.token, visit);
    this.#served.set(visit, markup);
    this.#servedSize += markup.length;
    for (const oldest of this.#served.keys()) {
      if (this.#servedSize <= SERVED_BUDGET) break;
      this.takeServed(oldest);
    }
    if (this.pending.size > limits.pendingSessions) this.pending.values().next().value?.end(SILENT, 'abandon');
  }

  takeServed(visit: Visit): string | undefined {
    const markup = this.#served.get(visit);
    this.#served.delete(visit);
    this.#servedSize -= markup?.length ?? 0;
    return markup;
  }

  /** From now on the token is good only together with this key. */
  bind(visit: Visit, key: string): void {
    visit.owner = this;
    visit.key = key;
    this.pending.delete(visit.token);
    this.disconnected.delete(visit);
    this.known.set(key, visit);
  }

  noteDisconnect(visit: Visit): void {
    visit.deadline = performance.now() + this.#context.limits.resumeMs;
    this.disconnected.add(visit);
  }

  remove(visit: Visit): void {
    this.pending.delete(visit.token);
    this.disconnected.delete(visit);
    this.takeServed(visit);
    if (visit.key !== undefined && this.known.get(visit.key) === visit) this.known.delete(visit.key);
  }

  emptied(room: SharedRoom): void {
    const { limits } = this.#context;
    this.#emptyRooms.set(room, performance.now() + limits.resumeMs);
    if (this.#emptyRooms.size > limits.pendingSessions) this.#emptyRooms.keys().next().value?.end(SILENT, 'save');
  }

  occupied(room: SharedRoom): void {
    this.#emptyRooms.delete(room);
  }

  removeRoom(room: SharedRoom): void {
    this.#emptyRooms.delete(room);
    this.rooms.delete(room.key);
  }

  expire(now: number): void {
    for (const visits of [this.pending.values(), this.disconnected]) {
      for (const visit of visits) {
        if (visit.deadline > now) break;
        visit.end(SILENT, 'save');
      }
    }
    for (const [room, deadline] of this.#emptyRooms) {
      if (deadline > now) break;
      room.end(SILENT, 'save');
    }
  }

  /** Saves and ends everything, and tells browsers to come back. */
  async endAll(): Promise<void> {
    const rooms = [...this.rooms.values()].map((room) => room.end(RESTARTING, 'save'));
    const visits = [...this.pending.values(), ...this.known.values()].map((visit) => visit.end(RESTARTING, 'save'));
    await Promise.all([...rooms, ...visits]);
  }
}
