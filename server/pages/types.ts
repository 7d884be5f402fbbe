// What application code sees of a page and of its first response.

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
  /** Resolves once `state`, as it is now, has been stored. Rejects if it cannot be. */
  save(): Promise<void>;
  /** Ends the page and discards its state. */
  close(): void;
}

export interface SharedPageOptions {
  /** With `cluster`, all nodes' visitors share one document. Default: each node has its own. */
  scope?: 'node' | 'cluster' | undefined;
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
