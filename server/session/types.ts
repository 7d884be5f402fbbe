// What application code sees of a page and of those who look at it.

import type { IncomingHttpHeaders } from 'node:http';
import type { Logger } from 'pino';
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
  maxAge?: number;
  expires?: Date;
  domain?: string;
  /** Default: `/`. */
  path?: string;
  /** Default: true. */
  httpOnly?: boolean;
  /** Default: true if the page came over HTTPS. */
  secure?: boolean;
  /** Default: `lax`. */
  sameSite?: 'strict' | 'lax' | 'none';
}

/** The HTTP response that carries the first page. It can be changed until the mount has finished. */
export interface FirstResponse {
  /** From 400 on, the page is refused: it is served with no script, and its session ends. */
  status: number;
  setHeader(name: string, value: string | readonly string[]): this;
  setCookie(name: string, value: string, options?: CookieOptions): this;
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
  /** Resolves once this browser has applied every change so far. Rejects if the visit ends first. */
  flush(): Promise<void>;
  /** An HTTP redirect during mount, and a page load later. */
  redirect(url: string | URL): void;
  close(): void;
}

/** A visitor with a document of their own. */
export interface Session extends Page, Visitor {}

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
