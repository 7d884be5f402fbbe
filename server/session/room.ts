import type { Logger } from 'pino';
import { ENDED } from '../../protocol/close-codes.ts';
import { setDocumentContext, windowOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import type { TemplateSource } from '../templates/index.ts';
import type { Context } from './context.ts';
import { deferred, quietly } from './deferred.ts';
import { newId } from './ids.ts';
import { endedError, Lifetime } from './lifetime.ts';
import type { Match } from './routes.ts';
import { Siblings } from './siblings.ts';
import { type Fate, Stage } from './stage.ts';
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
  readonly stage: Stage;
  readonly key: string;
  readonly lifetime = new Lifetime();
  /** Every visit, joined or not. */
  readonly guests = new Set<Guest>();
  readonly joined = new Set<Guest>();
  /** Settles when the room's mount has. */
  mounted: Promise<void> | undefined;
  readonly siblings: Siblings;
  readonly #owner: RoomOwner;
  /** Resolves once the room has ended, and its state has met its fate. */
  readonly #stored = deferred();

  constructor(context: Context, match: Match, url: URL, key: string, owner: RoomOwner) {
    this.stage = new Stage(context, match, url.pathname);
    this.stage.page = this;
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
    return this.stage.mirror.document;
  }

  get window(): Window & typeof globalThis {
    return windowOf(this.document).window;
  }

  get params(): Record<string, string> {
    return this.stage.params;
  }

  get state(): Record<string, unknown> {
    return this.stage.state;
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get log(): Logger {
    return this.stage.log;
  }

  get visitors(): Visitor[] {
    return [...this.joined];
  }

  /** Whether a visitor is connected, or is only just leaving. */
  get attended(): boolean {
    for (const guest of this.joined) if (guest.connected || guest.lifetime.ended) return true;
    return false;
  }

  fragment(source: TemplateSource, values?: object): DocumentFragment {
    return this.stage.fragment(source, values);
  }

  on(event: string, listener: (visitor: Visitor) => unknown): this {
    this.lifetime.on(event, listener, EVENTS);
    return this;
  }

  /** A visitor who is offline, or who leaves meanwhile, does not hold the others up. */
  flush(): Promise<void> {
    const connected = [...this.joined].filter((guest) => guest.connected);
    const flushed = Promise.all(connected.map((guest) => guest.flushWhileConnected()));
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
    const leaving = [...this.guests].map((guest) => guest.end(code, fate));
    this.stage.notify('close', this.lifetime.listenersFor('close'));
    this.lifetime.abort();
    await this.stage.end(fate);
    this.#stored.resolve();
    if (fate !== 'abandon' && this.stage.saved?.hasWritten) await this.siblings.tell('left');
    await Promise.all(leaving);
  }

  overtaken(): void {
    this.siblings.check();
  }

  /** Saves now, if there are other nodes. */
  async saveForOthers(): Promise<void> {
    if (this.stage.context.hub.shared) await this.stage.saved?.save();
  }

  /** Resolves once the guest's changes are stored, since its browser may go straight to another node. */
  async dismiss(guest: Guest): Promise<void> {
    const saving = this.joined.has(guest) && !this.lifetime.ended ? this.saveForOthers() : undefined;
    this.guests.delete(guest);
    if (this.joined.delete(guest)) this.stage.notify('leave', this.lifetime.listenersFor('leave'), guest);
    if (this.lifetime.ended) return this.#stored.promise;
    if (this.guests.size === 0) this.#owner.emptied(this);
    if (!saving) return;
    await saving;
    if (!this.attended && this.stage.saved?.hasWritten) await this.siblings.tell('left');
  }
}

/** A visit to a room. */
export class Guest extends Visit {
  readonly #room: SharedRoom;
  #onDisconnect: Set<() => void> | undefined;

  constructor(room: SharedRoom, arrival: Arrival) {
    super(room.stage, arrival, newId());
    this.#room = room;
    room.guests.add(this);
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
    this.stage.notify('join', this.#room.lifetime.listenersFor('join'), this);
  }

  protected leaveStage(): Promise<void> {
    return this.#room.dismiss(this);
  }
}
