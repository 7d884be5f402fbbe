import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import { ENDED } from '../../protocol/close-codes.ts';
import type { Command } from '../../protocol/modules.ts';
import { download } from '../features/files/downloads.ts';
import { takeUploadFailure, upload } from '../features/files/uploads.ts';
import { measure } from '../features/measure.ts';
import { navigate, resolveUrl, takeLink, takeMove } from '../features/navigation.ts';
import { callWidget } from '../features/widgets.ts';
import { openWindow, releaseWindows, takeWindowState } from '../features/windows.ts';
import { commandOperation, type Viewer, type ViewerOwner } from '../mirror/index.ts';
import { CookieJar } from '../pages/cookies.ts';
import { hrefFrom } from '../pages/href.ts';
import { PendingResponse } from '../pages/response.ts';
import { unlessDeadlocked } from './deadlock.ts';
import { quietly } from './deferred.ts';
import { takeFault } from './faults.ts';
import { newSecret } from './ids.ts';
import { endedError, Lifetime } from './lifetime.ts';
import type { Fate, LiveDocument } from './live-document.ts';
import { mayGoUnawaited, takeAnswer } from './questions.ts';
import type {
  ChildWindow,
  DownloadData,
  DownloadOptions,
  Measurement,
  MeasureOptions,
  UploadedFile,
  UploadOptions,
  Visitor,
  VisitorEvent,
  WaitOptions,
  WindowOptions,
} from './types.ts';

/** Who asks for a page, and at which public URL. */
export interface Arrival {
  url: URL;
  headers: IncomingHttpHeaders;
  user: string | undefined;
}

/** Keeps track of visits. */
export interface VisitOwner {
  remove(visit: Visit): void;
}

const EVENTS: readonly VisitorEvent[] = ['connect', 'disconnect', 'close', 'navigate'];

/** Who reads each note that the browser's modules send. A note's items are untrusted. */
const NOTES = new Map<string, (visit: Visit, items: unknown[]) => void>([
  ['answer', takeAnswer],
  ['fault', takeFault],
  ['link', takeLink],
  ['moved', takeMove],
  ['unsent', takeUploadFailure],
  ['window', takeWindowState],
]);

/** One tab's stay on a page, from its request to its end, across any number of sockets. */
export abstract class Visit implements Visitor, ViewerOwner {
  readonly id: string;
  readonly headers: IncomingHttpHeaders;
  readonly user: string | undefined;
  readonly live: LiveDocument;
  readonly viewer: Viewer;
  readonly lifetime = new Lifetime();
  /** The page's secret. It names this node, so that another can ask it to let go. */
  readonly token: string;
  /** The script's secret, from its first connection on. */
  key: string | undefined;
  /** When the visit ends, unless its browser is connected by then. */
  deadline = 0;
  owner: VisitOwner | undefined;
  mounting = true;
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
    this.mounting = false;
    const { response } = this;
    this.#response = undefined;
    return response;
  }

  on(event: VisitorEvent, listener: () => void): this {
    this.lifetime.on(event, listener, EVENTS);
    if (event === 'navigate') this.live.mirror.use('navigation');
    return this;
  }

  emit(event: VisitorEvent): void {
    this.live.notify(event, this.lifetime.listenersFor(event));
  }

  flush(): Promise<void> {
    if (this.lifetime.ended) return quietly(Promise.reject(endedError()));
    releaseWindows(this);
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
    if (Array.isArray(data)) NOTES.get(name)?.(this, data);
  }

  redirect(url: string | URL): void {
    const target = resolveUrl(this, 'redirect()', url);
    if (this.mounting) this.response.location = target;
    else this.command('document', 'redirect', hrefFrom(this.url, target));
  }

  navigate(url: string | URL, options?: { replace?: boolean | undefined }): void {
    navigate(this, url, options?.replace === true);
  }

  measure<Length extends string>(element: Element, options?: MeasureOptions<Length>): Promise<Measurement<Length>> {
    return mayGoUnawaited(this, measure(this, element, options));
  }

  call(element: Element, name: string, args?: readonly unknown[], options?: WaitOptions): Promise<unknown> {
    return mayGoUnawaited(this, callWidget(this, element, name, args, options));
  }

  openWindow(url: string | URL, options?: WindowOptions): ChildWindow {
    return openWindow(this, url, options);
  }

  upload(input: Element, options?: UploadOptions): Promise<UploadedFile[]> {
    return mayGoUnawaited(this, upload(this, input, options));
  }

  download(name: string, data: DownloadData, options?: DownloadOptions): Promise<void> {
    return mayGoUnawaited(this, download(this, name, data, options));
  }

  close(): void {
    this.end(ENDED, 'discard');
  }

  /** A session's socket closes only once its state is stored, since the browser may go straight to another node. */
  async end(code: number, fate: Fate): Promise<void> {
    if (this.lifetime.ended) return;
    this.lifetime.ended = true;
    const link = this.viewer.link;
    this.live.mirror.removeViewer(this.viewer, endedError);
    this.owner?.remove(this);
    this.emit('close');
    this.lifetime.abort();
    await this.leaveDocument(fate);
    link?.close(code);
  }

  /** What else ends with the visit. */
  protected abstract leaveDocument(fate: Fate): Promise<void> | void;

  /** The browser has connected for the first time. `stateKey` is given unless the state was loaded by it. */
  abstract join(stateKey: string | undefined): void;
}
