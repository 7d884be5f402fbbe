// What application code sees of a page and of those who look at it.

import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Logger } from 'pino';
import type { Watched } from '../features/watching/types.ts';
import type { TemplateSource } from '../templates/index.ts';

export type Awaitable<T> = T | PromiseLike<T>;

/** A live document: a session's own, or a room's. */
export interface Page {
  readonly document: Document;
  /** Events, `MutationObserver` and the DOM's constructors. */
  readonly window: Window & typeof globalThis;
  /** The values of the route's `:name` parts. */
  readonly params: Record<string, string>;
  /** Plain data, saved by the backplane and given back to a later mount. */
  readonly state: Record<string, unknown>;
  /** Aborted when the page ends. */
  readonly signal: AbortSignal;
  readonly log: Logger;
  /** A piece of markup from a template, with its `${name}` places and named slots filled. */
  fragment(source: TemplateSource, values?: object): DocumentFragment;
  /** Resolves once browsers have applied every change so far. Rejects if the page ends first. */
  flush(): Promise<void>;
  /** Ends the page and discards its state. */
  close(): void;
}

export interface CookieOptions {
  /** In seconds. */
  maxAge?: number | undefined;
  expires?: Date | undefined;
  domain?: string | undefined;
  /** Default: `/`. */
  path?: string | undefined;
  /** Default: true. */
  httpOnly?: boolean | undefined;
  /** Default: true if the page came over HTTPS. */
  secure?: boolean | undefined;
  /** Default: `lax`. */
  sameSite?: 'strict' | 'lax' | 'none' | undefined;
}

/** The HTTP response that carries the first page. It can be changed until the mount has finished. */
export interface FirstResponse {
  /** From 400 on, the page is refused: it is served with no script, and its session ends. */
  status: number;
  setHeader(name: string, value: string | readonly string[]): this;
  setCookie(name: string, value: string, options?: CookieOptions): this;
}

export interface WaitOptions {
  /** How long to wait for the browser. Default: 10 s. */
  timeoutMs?: number | undefined;
}

export interface MeasureOptions<Length extends string = string> extends WaitOptions {
  /** CSS lengths to turn into pixels, such as `2em`. A percentage is of the element's content width. */
  lengths?: readonly Length[] | undefined;
}

/** All in CSS pixels. */
export interface Measurement<Length extends string = string> {
  /** The border box, from the viewport's corner. */
  box: { x: number; y: number; width: number; height: number };
  /** How far the element is scrolled, and the size of all that it holds. */
  scroll: { left: number; top: number; width: number; height: number };
  viewport: { width: number; height: number; scrollX: number; scrollY: number; pixelRatio: number };
  lengths: Record<Length, number>;
}

/** With a size or a place, in pixels, browsers open a pop-up. Without, they open a tab. */
export interface WindowOptions {
  title?: string | undefined;
  width?: number | undefined;
  height?: number | undefined;
  left?: number | undefined;
  top?: number | undefined;
}

/** A window that a visitor's page has opened. Its promises reject if that visit ends first. */
export interface ChildWindow {
  readonly state: 'opening' | 'open' | 'blocked' | 'closed';
  /** False if the browser blocked the window, or if it was closed first. */
  readonly opened: Promise<boolean>;
  /** Resolves once it is closed, by either side, or blocked. */
  readonly closed: Promise<void>;
  raise(): void;
  lower(): void;
  retitle(title: string): void;
  close(): void;
}

export interface UploadOptions {
  /** Lowers `limits.uploadBytes` for these files. */
  maxBytes?: number | undefined;
  /** Called as a file arrives, at most ten times a second, and at its end. */
  onProgress?: ((progress: { file: UploadedFile; loaded: number; total: number }) => void) | undefined;
  /** Cancels the files that have not been read to their end. */
  signal?: AbortSignal | undefined;
  /** How long nothing may arrive. Default: 60 s. */
  timeoutMs?: number | undefined;
}

/** A file that a visitor has chosen. It crosses when it is read, which can be done once. */
export interface UploadedFile {
  /** With no folders and no control characters. */
  readonly name: string;
  /** Such as `photos/2024/a.jpg` for a file that came in a folder, and otherwise `name`. It cannot leave a folder. */
  readonly relativePath: string;
  readonly size: number;
  /** The media type that the browser claims. */
  readonly type: string;
  readonly lastModified: number;
  stream(): Readable;
  bytes(): Promise<Buffer>;
  /** Decoded as UTF-8. */
  text(): Promise<string>;
}

export type DownloadData = string | Uint8Array | Blob | ReadableStream<Uint8Array> | AsyncIterable<string | Uint8Array>;

export interface DownloadOptions {
  /** The media type. Default: a Blob's own, or `application/octet-stream`. */
  type?: string | undefined;
  /** How long the address is good for, and then how long nothing may move. Default: 60 s. */
  timeoutMs?: number | undefined;
}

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
  /** An HTTP redirect during mount, and a page load later. */
  redirect(url: string | URL): void;
  /** Changes the URL and fires `navigate`. A URL of another page is loaded instead. */
  navigate(url: string | URL, options?: { replace?: boolean | undefined }): void;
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
