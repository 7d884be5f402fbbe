import type { Logger } from 'pino';
import { ENDED } from '../../protocol/close-codes.ts';
import { Siblings } from '../cluster/siblings.ts';
import { setDocumentContext, windowOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import type { Match } from '../pages/routes.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { Context } from './context.ts';
import { deferred, quietly } from './deferred.ts';
import { newId } from './ids.ts';
import { endedError, Lifetime } from './lifetime.ts';
import { type Fate, LiveDocument } from './live-document.ts';
import type { Room, Visitor } from './types.ts';
import { type Arrival, Visit } from './visit.ts';

const EVENTS = ['request', 'join', 'leave', 'close'];

/** Keeps track of rooms. */
export interface RoomOwner {
  emptied(room: SharedRoom): void;
  removeRoom(room: SharedRoom): void;
}

/** One document for all the visitors of a path. */
export class SharedRoom implements Room {
  readonly live: LiveDocument;
  readonly key: string;
  readonly lifetime = new Lifetime();
  /** Every visit, joined or not. */
  readonly visits = new Set<RoomVisit>();
  readonly joined = new Set<RoomVisit>();
  /** Settles when the room's mount has. */
  mounted: Promise<void> | undefined;
  readonly siblings: Siblings;
  readonly #owner: RoomOwner;
  /** Resolves once the room has ended, and its state has met its fate. */
  readonly #stored = deferred();

  constructor(context: Context, match: Match, url: URL, key: string, owner: RoomOwner) {
    this.live = new LiveDocument(context, match, url.pathname);
    this.live.page = this;
    this.key = key;
    this.#owner = owner;
    this.siblings = new Siblings(this);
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

  get document(): Document {
    return this.live.mirror.document;
  }

  get window(): Window & typeof globalThis {
    return windowOf(this.document).window;
  }

  get params(): Record<string, string> {
    return this.live.params;
  }

  get state(): Record<string, unknown> {
    return this.live.state;
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get log(): Logger {
    return this.live.log;
  }

  get visitors(): Visitor[] {
    return [...this.joined];
  }

  /** Whether a visitor is connected, or is only just leaving. */
  get attended(): boolean {
    for (const visit of this.joined) if (visit.connected || visit.lifetime.ended) return true;
    return false;
  }

  fragment(source: TemplateSource, values?: object): DocumentFragment {
    return this.live.fragment(source, values);
  }

  on(event: string, listener: (visitor: Visitor) => unknown): this {
    this.lifetime.on(event, listener, EVENTS);
    return this;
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

  async end(code: number, fate: Fate): Promise<void> {
    if (this.lifetime.ended) return;
    this.lifetime.ended = true;
    this.#owner.removeRoom(this);
    if (fate === 'save') this.saveForOthers();
    const leaving = [...this.visits].map((visit) => visit.end(code, fate));
    this.live.notify('close', this.lifetime.listenersFor('close'));
    this.lifetime.abort();
    await this.live.end(fate);
    this.#stored.resolve();
    if (fate !== 'abandon' && this.live.saved?.hasWritten) await this.siblings.tell('left');
    await Promise.all(leaving);
  }

  overtaken(): void {
    this.siblings.check();
  }

  /** Saves now, if there are other nodes. */
  async saveForOthers(): Promise<void> {
    if (this.live.context.hub.shared) await this.live.saved?.save();
  }

  /** Resolves once the visit's changes are stored, since its browser may go straight to another node. */
  async dismiss(visit: RoomVisit): Promise<void> {
    const saving = this.joined.has(visit) && !this.lifetime.ended ? this.saveForOthers() : undefined;
    this.visits.delete(visit);
    if (this.joined.delete(visit)) this.live.notify('leave', this.lifetime.listenersFor('leave'), visit);
    if (this.lifetime.ended) return this.#stored.promise;
    if (this.visits.size === 0) this.#owner.emptied(this);
    if (!saving) return;
    await saving;
    if (!this.attended && this.live.saved?.hasWritten) await this.siblings.tell('left');
  }
}

/** A visit to a room. */
export class RoomVisit extends Visit {
  readonly #room: SharedRoom;
  #onDisconnect: Set<() => void> | undefined;

  constructor(room: SharedRoom, arrival: Arrival) {
    super(room.live, arrival, newId());
    this.#room = room;
    room.visits.add(this);
  }

  async flushWhileConnected(): Promise<void> {
    if (!this.#onDisconnect) {
      const waiting = new Set<() => void>();
      this.#onDisconnect = waiting;
      this.on('disconnect', () => {
        for (const resolve of waiting) resolve();
      });
    }
    let done = (): void => {};
    await new Promise<void>((resolve) => {
      done = resolve;
      this.#onDisconnect!.add(done);
      this.flush().then(done, done);
    });
    this.#onDisconnect.delete(done);
  }

  join(): void {
    this.#room.joined.add(this);
    this.live.notify('join', this.#room.lifetime.listenersFor('join'), this);
  }

  protected leaveDocument(): Promise<void> {
    return this.#room.dismiss(this);
  }
}
