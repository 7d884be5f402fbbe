// Where a request was sent, as the visitor's browser sees it, and whether a page of our own sent it.

import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { DomcastError } from '../errors.ts';
import type { Routes } from '../pages/routes.ts';

function forwarded(request: IncomingMessage, name: string): string | undefined {
  return request.headers[`x-forwarded-${name}`]?.toString().split(',')[0]?.trim() || undefined;
}

export const hostOf = (headers: IncomingHttpHeaders): string | undefined =>
  headers[':authority']?.toString() ?? headers.host;

/** Traefik says `wss` of a socket. */
const isSecure = (request: IncomingMessage): boolean =>
  /^(https|wss)$/i.test(forwarded(request, 'proto') ?? `${request.headers[':scheme']}`) ||
  'encrypted' in request.socket;

/** Express and Connect cut their mount path from `url`, and keep the whole here. */
function targetOf(request: IncomingMessage, routes: Routes): string {
  const original = 'originalUrl' in request && typeof request.originalUrl === 'string' ? request.originalUrl : '';
  const isPublic = routes.basePath !== '' && routes.below(original.split('?')[0]!) !== undefined;
  return isPublic ? original : (request.url ?? '/');
}

/** Whether a framework's mount path, or a proxy that says so, has taken the prefix off. */
function wasStripped(request: IncomingMessage, { basePath }: Routes): boolean {
  if ('originalUrl' in request && request.originalUrl !== request.url) return true;
  return forwarded(request, 'prefix')?.replace(/\/$/, '') === basePath;
}

/**
 * The request's public URL, which has the prefix whether or not a proxy has stripped it. Undefined if it is no URL.
 * On a server that is `shared` with other handlers, a path with no prefix is theirs, unless it is known to have had one.
 */
export function publicUrl(request: IncomingMessage, routes: Routes, shared = false): URL | undefined {
  const host = forwarded(request, 'host') ?? hostOf(request.headers) ?? 'localhost';
  const target = targetOf(request, routes);
  const href = `${isSecure(request) ? 'https' : 'http'}://${host}${target}`;
  if (!target.startsWith('/') || /[/\\?#@]/.test(host) || !URL.canParse(href)) return undefined;
  const url = new URL(href);
  if (routes.below(url.pathname) !== undefined) return url;
  if (shared && !wasStripped(request, routes)) return undefined;
  url.pathname = routes.basePath + url.pathname;
  return url;
}

export function checkOrigins(origins: readonly string[] = []): Set<string> {
  if (!Array.isArray(origins)) {
    throw new DomcastError('OPTION_INVALID', 'origins must be an array, such as ["https://example.com"].');
  }
  return new Set(
    origins.map((origin) => {
      const parsed = URL.canParse(origin) ? new URL(origin).origin : 'null';
      if (parsed !== 'null') return parsed;
      throw new DomcastError(
        'OPTION_INVALID',
        `"${origin}" in origins is not an origin, such as "https://example.com".`,
      );
    }),
  );
}

/** A page cannot forge `Origin`, and a client that sends none is no browser, so it has no visitor's cookies to misuse. */
export function isOriginAllowed({ headers: { origin } }: IncomingMessage, url: URL, others: Set<string>): boolean {
  if (origin === undefined || origin === url.origin || others.has(origin)) return true;
  // A proxy that ends TLS does not always say so. The other way round would let a plain page into a secure one.
  return origin === new URL(`https://${url.host}`).origin;
}
