import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import { ENDED } from '../../protocol/close-codes.ts';
import type { Command, StandingModule } from '../../protocol/modules.ts';
import { commandOperation, type Viewer, type ViewerOwner } from '../mirror/index.ts';
import { CookieJar } from '../pages/cookies.ts';
import { PendingResponse } from '../pages/response.ts';
import { unlessDeadlocked } from './deadlock.ts';
import { newSecret } from './ids.ts';
import { endedError, Lifetime } from './lifetime.ts';
import type { LiveDocument, StateAction } from './live-document.ts';
import { quietly } from './promises.ts';

/** A post's values by name, in order. */
export type Fields = Map<string, (string | File)[]>;

/** Who asks for a page, and at which public URL. */
export interface Arrival {
  url: URL;
  headers: IncomingHttpHeaders;
  user: string | undefined;
  /** For a second mount: the token of the page that the browser has. */
  formerToken?: string;
  /** For a form post. */
  fields?: Fields | undefined;
}

const EVENTS = ['connect', 'disconnect', 'close'];

/** Declared as a method, so that a reader may name its own note's items. */
type NoteReader = { read(visit: Visit, items: unknown[]): void }['read'];

/** One tab's stay on a page, from its request to its end, across any number of sockets. */
export abstract class Visit implements ViewerOwner {
  // Features add to these three.
  /** The events of `on`, each with the browser module that a listener calls for, if any. */
  static readonly events = new Map<string, StandingModule | null>(EVENTS.map((event) => [event, null]));
  /** Who reads each note that the browser sends. A note's items are untrusted. */
  static readonly notes = new Map<string, NoteReader>();
  static readonly beforeFlush: ((visit: Visit) => void)[] = [];

  readonly id: string;
  readonly headers: IncomingHttpHeaders;
  readonly user: string | undefined;
  readonly live: LiveDocument;
  readonly viewer: Viewer;
  readonly lifetime = new Lifetime();
  /** The page's secret. It names this node, so that another can pass the socket on to it. */
  readonly token: string;
  /** The script's secret, from its first connection on. */
  key: string | undefined;
  /** When the visit ends, unless its browser is connected by then. */
  deadline = 0;
  owner: { remove(visit: Visit): void } | undefined;
  mounting = true;
  /** The browser has been told to load another page. */
  isLeaving = false;
  /** Listeners are at work on a form post. No browser is there, and all that they do goes into the response. */
  isPosting = false;
  href: string;
  /** What a browser last said that `document.cookie` was. */
  #visibleCookies: string | undefined;
  #jar: CookieJar | undefined;
  #response: PendingResponse | undefined;

  constructor(live: LiveDocument, { url, headers, user }: Arrival, id: string) {
    this.id = id;
    this.live = live;
    this.href = url.href;
    this.headers = headers;
    this.user = user;
    this.token = [live.context.node, newSecret()].join('.');
    this.viewer = live.mirror.addViewer(this);
  }

  get url(): URL {
    return new URL(this.href);
  }

  get connected(): boolean {
    return this.viewer.link !== undefined;
  }

  get signal(): AbortSignal {
    return this.lifetime.signal;
  }

  get log(): Logger {
    return this.live.shared ? this.live.log.child({ visitor: this.id }) : this.live.log;
  }

  get response(): PendingResponse {
    this.#response ??= new PendingResponse(this.href.startsWith('https:'), () => this.cookies);
    this.#response.sent = !this.mounting;
    return this.#response;
  }

  /** Whether an HTTP response is still to be sent. A second mount has none. */
  get hasResponse(): boolean {
    return this.mounting && this.key === undefined;
  }

  get cookies(): CookieJar {
    this.#jar ??= new CookieJar(this.headers.cookie, this.#visibleCookies);
    return this.#jar;
  }

  learnCookies(visible: string): void {
    this.#visibleCookies = visible;
    this.#jar?.learn(visible);
  }

  /** Ends the mount, and gives up what it asked of the response. */
  takeResponse(): PendingResponse {
    this.mounting = this.isPosting = false;
    const { response } = this;
    this.#response = undefined;
    return response;
  }

  on(event: string, listener: () => void): this {
    this.lifetime.on(event, listener, [...Visit.events.keys()]);
    const module = Visit.events.get(event);
    if (module) this.live.mirror.use(module);
    return this;
  }

  emit(event: string): void {
    this.live.notify(event, this.lifetime.listenersFor(event));
  }

  flush(): Promise<void> {
    if (this.lifetime.ended) return quietly(Promise.reject(endedError()));
    if (this.isPosting) return Promise.resolve();
    for (const release of Visit.beforeFlush) release(this);
    this.live.mirror.flushSoon();
    const applied = quietly(this.viewer.whenApplied());
    return this.mounting ? unlessDeadlocked(applied) : applied;
  }

  /** Has the browser run one of its modules, once, in order with the changes around it. */
  command(...command: Command): void {
    if (this.lifetime.ended) return;
    this.live.mirror.commit();
    this.live.mirror.tell(this.viewer, commandOperation(...command));
  }

  receiveNote(name: string, data: unknown): void {
    if (this.viewer.isIgnored && name !== 'answer') return;
    if (Array.isArray(data)) Visit.notes.get(name)?.(this, data);
  }

  close(): void {
    this.end(ENDED, 'discard');
  }

  /** A session's socket closes only once its state is stored, since the browser may go straight to another node. */
  async end(code: number, action: StateAction): Promise<void> {
    if (this.lifetime.ended) return;
    this.lifetime.ended = true;
    const link = this.viewer.link;
    this.live.mirror.removeViewer(this.viewer, endedError);
    this.owner?.remove(this);
    this.emit('close');
    this.lifetime.abort();
    await this.leaveDocument(action);
    link?.close(code);
  }

  /** What else ends with the visit. */
  protected abstract leaveDocument(action: StateAction): Promise<void> | void;

  /** The browser has connected for the first time. `stateKey` is given unless the state was loaded by it. */
  abstract join(stateKey: string | undefined): void;
}
