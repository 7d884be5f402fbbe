// What application code sees of visitors, sessions and rooms: the core's members, and those that features add.

import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
import type { CookieOptions, FirstResponse, Page } from '../pages/types.ts';
import type { DownloadData, DownloadOptions, UploadedFile, UploadOptions } from './files/types.ts';
import type { Measurement, MeasureOptions } from './measure.ts';
import type { WaitOptions } from './questions.ts';
import type { Watched } from './watching/audience.ts';
import type { ChildWindow, WindowOptions } from './windows.ts';

export type VisitorEvent = 'connect' | 'disconnect' | 'close' | 'navigate';

/** One browser tab. */
export interface Visitor {
  /** For logs; no secret. */
  readonly id: string;
  readonly url: URL;
  readonly headers: IncomingHttpHeaders;
  /** What `identify` gave for this visitor. */
  readonly user: string | undefined;
  readonly connected: boolean;
  readonly response: FirstResponse;
  /** Aborted when the visit ends. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  on(event: VisitorEvent, listener: () => void): this;
  /** Resolves once this browser has applied every change so far. Rejects if the visit ends first, or a mount awaits it. */
  flush(): Promise<void>;
  /** An HTTP redirect during mount, and a page load later. `flash` shows in the next page's `data-domcast-flash`. */
  redirect(url: string | URL, options?: { flash?: string | undefined }): void;
  /** Changes the URL and fires `navigate`. A URL of another page is loaded instead. */
  navigate(url: string | URL, options?: { replace?: boolean | undefined; flash?: string | undefined }): void;
  /** Sets a cookie, HttpOnly by default, from a mount or a listener. Resolves once the browser's next request will have it. */
  setCookie(name: string, value: string, options?: CookieOptions): Promise<void>;
  /** Give the `path` and `domain` that the cookie was set with. */
  deleteCookie(name: string, options?: CookieOptions): Promise<void>;
  /** Asks the browser where an element is, after the changes so far. */
  measure<Length extends string = never>(
    element: Element,
    options?: MeasureOptions<Length>,
  ): Promise<Measurement<Length>>;
  /** Calls a function of the element's widget. The arguments and the result cross as JSON. */
  call(element: Element, name: string, args?: readonly unknown[], options?: WaitOptions): Promise<unknown>;
  /** Opens a page of this site in a new window. Browsers allow that only soon after a click or a key. */
  openWindow(url: string | URL, options?: WindowOptions): ChildWindow;
  /** Takes the files out of an `<input type="file">`. Rejects, before any is read, if one is too large. */
  upload(input: Element, options?: UploadOptions): Promise<UploadedFile[]>;
  /** Has the browser save a file. Resolves once all of it has been sent. */
  download(name: string, data: DownloadData, options?: DownloadOptions): Promise<void>;
  close(): void;
}

/** A visitor with a document of their own. */
export interface Session extends Page, Visitor, Watched {
  on(event: VisitorEvent | 'watchers', listener: () => void): this;
}

/** One document that all the visitors of a URL path see. */
export interface Room extends Page {
  /** Those whose browsers have connected and who have not left, in order of arrival. */
  readonly visitors: readonly Visitor[];
  /**
   * `request` comes before a visitor is served, and may redirect or close that visitor; an async listener is awaited.
   * `join` comes at the browser's first connection, and `leave` when a visitor who had joined is gone for good.
   */
  on(event: 'request' | 'join' | 'leave', listener: (visitor: Visitor) => unknown): this;
  on(event: 'close', listener: () => void): this;
}

declare global {
  interface Event {
    /** Who sent the event: on a page of one's own, the session. Undefined for an event dispatched on the server. */
    readonly visitor: Visitor | undefined;
  }
}
