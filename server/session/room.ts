import { ENDED } from '../../protocol/close-codes.ts';
import type { Fence } from '../backplane/index.ts';
import { setDocumentContext } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import type { Match } from '../pages/routes.ts';
import type { Page } from '../pages/types.ts';
import type { AppContext } from './context.ts';
import { newId } from './ids.ts';
import { endedError, Lifetime } from './lifetime.ts';
import { LiveDocument, type StateAction } from './live-document.ts';
import { deferred, quietly } from './promises.ts';
import { type Arrival, Visit } from './visit.ts';

const EVENTS = ['request', 'join', 'leave', 'close'];

/** What a room tells whoever minds the same page on the other nodes. */
export interface RoomHooks {
  /** The state is about to be loaded. */
  opening?(): Promise<void>;
  /** A visitor is about to enter. This may end the room, and the visitor then gets a new one. */
  entering?(): Promise<unknown>;
  /** That visitor has been served. */
  entered?(): void;
  /** Somebody else has saved a newer state. */
  overtaken(): void;
  /** The visitors have gone, and the state is saved. */
  vacated?(): Promise<void>;
  firstSaved?(): void;
  /** The room has ended. `stored` resolves once its state has been dealt with. */
  ending?(stored: Promise<void>): void;
}

/** Keeps track of rooms. */
export interface RoomOwner {
  emptied(room: SharedRoom): void;
  removeRoom(room: SharedRoom): void;
}

/** One document for all the visitors of a path. */
export class SharedRoom extends LiveDocument implements Page {
  readonly key: string;
  readonly lifetime = new Lifetime();
  /** Every visit, joined or not. */
  readonly visits = new Set<RoomVisit>();
  readonly joined = new Set<RoomVisit>();
  /** Settles when the room's mount has. */
  mounted: Promise<void> | undefined;
  hooks: RoomHooks | undefined;
  fence: Fence | undefined;
  readonly #owner: RoomOwner;
  /** Resolves once the room has ended, and its state has been dealt with. */
  readonly #stored = deferred();

  constructor(context: AppContext, match: Match, url: URL, key: string, owner: RoomOwner) {
    super(context, match, url.pathname);
    this.page = this;
    this.key = key;
    this.#owner = owner;
    setDocumentContext(this.document, {
      url: new URL(url.pathname, url),
      referrer: '',
      readCookie: () => '',
      writeCookie() {
        throw new DomcastError(
          'PAGE_SHARED',
          "A shared page has no cookies. Use visitor.response.setCookie() in the room's request listener.",
        );
      },
    });
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get visitors(): Visit[] {
    return [...this.joined];
  }

  /** Whether a visitor is connected, or is only just leaving. */
  get attended(): boolean {
    for (const visit of this.joined) if (visit.connected || visit.lifetime.ended) return true;
    return false;
  }

  on(event: string, listener: (visitor: Visit) => unknown): this {
    this.lifetime.on(event, listener, EVENTS);
    return this;
  }

  emit(event: string, visit?: Visit): void {
    this.notify(event, this.lifetime.listenersFor(event), visit);
  }

  /** A visitor who is offline, or who leaves meanwhile, does not hold the others up. */
  flush(): Promise<void> {
    const connected = [...this.joined].filter((visit) => visit.connected);
    const flushed = Promise.all(connected.map((visit) => visit.flushWhileConnected()));
    return quietly(flushed.then(() => (this.lifetime.ended ? Promise.reject(endedError()) : undefined)));
  }

  close(): void {
    this.end(ENDED, 'discard');
  }

  async end(code: number, action: StateAction): Promise<void> {
    if (this.lifetime.ended) return;
    this.lifetime.ended = true;
    this.#owner.removeRoom(this);
    this.hooks?.ending?.(this.#stored.promise);
    if (action === 'save') this.saveForOthers();
    const leaving = [...this.visits].map((visit) => visit.end(code, action));
    this.emit('close');
    this.lifetime.abort();
    await this.stop(action);
    this.#stored.resolve();
    if (action !== 'abandon' && this.saved?.hasWritten) await this.hooks?.vacated?.();
    await Promise.all(leaving);
  }

  overtaken(): void {
    this.hooks?.overtaken();
  }

  firstSaved(): void {
    this.hooks?.firstSaved?.();
  }

  /** Closes every socket. The visits go on, and their browsers come back. */
  hangUp(code: number): void {
    for (const visit of this.joined) visit.viewer.link?.close(code);
  }

  /** Saves now, if there are other nodes. */
  async saveForOthers(): Promise<void> {
    if (this.context.hub.shared) await this.saved?.saveAtOnce();
  }

  /** Resolves once the visit's changes are stored, since its browser may go straight to another node. */
  async dismiss(visit: RoomVisit): Promise<void> {
    const saving = this.joined.has(visit) && !this.lifetime.ended ? this.saveForOthers() : undefined;
    this.visits.delete(visit);
    if (this.joined.delete(visit)) this.emit('leave', visit);
    if (this.lifetime.ended) return this.#stored.promise;
    if (this.visits.size === 0) this.#owner.emptied(this);
    if (!saving) return;
    await saving;
    if (!this.attended && this.saved?.hasWritten) await this.hooks?.vacated?.();
  }
}

/** A visit to a room. */
export class RoomVisit extends Visit {
  readonly #room: SharedRoom;
  #flushing: Set<() => void> | undefined;

  constructor(room: SharedRoom, arrival: Arrival) {
    super(room, arrival, newId());
    this.#room = room;
    room.visits.add(this);
  }

  override emit(event: string): void {
    if (event === 'disconnect') for (const resolve of this.#flushing ?? []) resolve();
    super.emit(event);
  }

  async flushWhileConnected(): Promise<void> {
    const { promise, resolve } = deferred();
    this.#flushing = (this.#flushing ?? new Set()).add(resolve);
    await Promise.race([promise, this.flush().catch(() => {})]);
    this.#flushing.delete(resolve);
  }

  join(): void {
    this.#room.joined.add(this);
    this.#room.emit('join', this);
  }

  protected leaveDocument(): Promise<void> {
    return this.#room.dismiss(this);
  }
}
