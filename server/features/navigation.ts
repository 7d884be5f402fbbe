// Changes of a visit's URL that need no page load.

import { isDeepStrictEqual } from 'node:util';
import { DomcastError } from '../errors.ts';
import { pathOf } from '../pages/href.ts';
import type { Match } from '../pages/routes.ts';
import type { Visit } from '../session/visit.ts';

/** Node refuses a request with a longer one, so such a URL could never load directly. */
const LONGEST_PATH = 16_384;

/** The last of its moves back or forward that each browser has told of. */
const movesSeen = new WeakMap<Visit, number>();

/** Resolves a URL as a link in the page would. */
export function resolveUrl(visit: Visit, what: string, url: string | URL): URL {
  const isUrl = (typeof url === 'string' || url instanceof URL) && URL.canParse(`${url}`, visit.href);
  const target = isUrl ? new URL(url, visit.href) : undefined;
  if (target?.protocol === 'http:' || target?.protocol === 'https:') return target;
  throw new DomcastError('URL_INVALID', `${what} takes a path, or an http: or https: URL.`);
}

/** The route of a URL, if the visit's page is what that URL would load. */
function matchHere({ live, url }: Visit, target: URL): Match | undefined {
  const { routes } = live.context;
  const match = target.origin === url.origin ? routes.match(target.pathname) : undefined;
  if (!match || match.route.shared !== live.shared) return undefined;
  // Other params are another room.
  const isHere = live.shared
    ? match.route === live.route && isDeepStrictEqual(match.params, live.params)
    : routes.familyOf(match.route) === routes.familyOf(live.route);
  return isHere ? match : undefined;
}

function arrive(visit: Visit, target: URL, { params }: Match): void {
  if (target.href !== visit.href) {
    visit.href = target.href;
    visit.live.params = params;
    visit.emit('navigate');
  }
  // Only now is there a view for the browser to scroll.
  visit.command('navigation', 'drawn', movesSeen.get(visit) ?? 0);
}

function load(visit: Visit, target: URL, replace: boolean): void {
  // The script puts its own origin before a path, so here, unlike in `hrefFrom`, one that starts with `//` is safe.
  const href = target.origin === visit.url.origin ? pathOf(target) : target.href;
  if (visit.mounting) visit.redirect(target);
  else visit.command('navigation', 'load', href, replace, 0);
}

export function navigate(visit: Visit, url: string | URL, replace: boolean): void {
  const target = resolveUrl(visit, 'navigate()', url);
  const match = matchHere(visit, target);
  if (visit.lifetime.ended) return;
  if (match) {
    visit.command('navigation', 'history', pathOf(target), replace, movesSeen.get(visit) ?? 0);
    arrive(visit, target, match);
  } else {
    load(visit, target, replace);
  }
}

/** A browser gives only a path, so it cannot name another origin. */
function readPath({ url }: Visit, path: unknown): URL | undefined {
  const isPath = typeof path === 'string' && path.startsWith('/') && path.length <= LONGEST_PATH;
  return isPath ? new URL(url.origin + path) : undefined;
}

/** The user has clicked a marked link. */
export function takeLink(visit: Visit, [path, replace]: unknown[]): void {
  const target = readPath(visit, path);
  if (target) navigate(visit, target, replace === true);
}

/** The user has gone back or forward. */
export function takeMove(visit: Visit, [path, count]: unknown[]): void {
  if (typeof count === 'number') movesSeen.set(visit, count);
  const target = readPath(visit, path);
  if (!target) return;
  const match = matchHere(visit, target);
  if (match) arrive(visit, target, match);
  else load(visit, target, true);
}
