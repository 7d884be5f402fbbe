// Changes of a visit's URL that need no page load.

import { isDeepStrictEqual } from 'node:util';
import type { Command, ReceivedNote } from '../../protocol/modules.ts';
import { hrefFrom, pathOf, resolveUrl } from '../pages/href.ts';
import type { Match } from '../pages/routes.ts';
import type { Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';
import { carryFlash, holdFlash, showFlash } from './flash.ts';

/** Node refuses a request with a longer one, so such a URL could never load directly. */
const LONGEST_PATH = 16_384;

/** The last of its moves back or forward that each browser has told of. */
const movesSeen = new WeakMap<Visit, number>();

export const movesOf = (visit: Visit): number => movesSeen.get(visit) ?? 0;

/** What becomes of the browser's history. After Back or Forward, it already has the entry. */
export type Entry = 'push' | 'replace' | 'none';

/** A session with views has a router, which takes over all its navigations. */
export const routers = new WeakMap<Visit, { go(target: URL, entry: Entry): void }>();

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

export function record(visit: Visit, target: URL, entry: Entry): void {
  if (entry !== 'none') visit.command('navigation', 'history', pathOf(target), entry === 'replace', movesOf(visit));
}

export function arrive(visit: Visit, target: URL, params: Match['params'], draw?: () => void): void {
  const hasMoved = target.href !== visit.href;
  visit.href = target.href;
  visit.live.params = params;
  draw?.();
  if (hasMoved) visit.emit('navigate');
  showFlash(visit);
  // Only now is there a view for the browser to scroll.
  visit.command('navigation', 'drawn', movesOf(visit));
}

/** Has the browser load another page: by the first response, or else by `command`. */
function leave(visit: Visit, target: URL, ...command: Command): void {
  carryFlash(visit);
  visit.isLeaving = true;
  if (visit.mounting) visit.response.location = target;
  else visit.command(...command);
}

export function load(visit: Visit, target: URL, replace: boolean): void {
  // The script puts its own origin before a path, so here, unlike in `hrefFrom`, one that starts with `//` is safe.
  const href = target.origin === visit.url.origin ? pathOf(target) : target.href;
  leave(visit, target, 'navigation', 'load', href, replace, 0);
}

function navigate(visit: Visit, target: URL, entry: Entry): void {
  if (visit.lifetime.ended) return;
  const router = routers.get(visit);
  const match = router ? undefined : matchHere(visit, target);
  if (router) {
    router.go(target, entry);
  } else if (match && !visit.isPosting) {
    record(visit, target, entry);
    arrive(visit, target, match.params);
  } else {
    load(visit, target, entry !== 'push');
  }
}

/** A browser gives only a path, so it cannot name another origin. */
function readPath({ url }: Visit, path: unknown): URL | undefined {
  const isPath = typeof path === 'string' && path.startsWith('/') && path.length <= LONGEST_PATH;
  return isPath ? new URL(url.origin + path) : undefined;
}

/** The user has clicked a link. */
function takeLink(visit: Visit, [path, replace]: ReceivedNote<'link'>): void {
  const target = readPath(visit, path);
  if (target) navigate(visit, target, replace === true ? 'replace' : 'push');
}

/** The user has gone back or forward. */
function takeMove(visit: Visit, [path, count]: ReceivedNote<'moved'>): void {
  if (typeof count === 'number') movesSeen.set(visit, count);
  const target = readPath(visit, path);
  if (target) navigate(visit, target, 'none');
}

export const navigation: Feature = {
  visitor: {
    navigate(url, options) {
      const target = resolveUrl(this.url.href, 'navigate()', url);
      holdFlash(this, options?.flash);
      navigate(this, target, options?.replace === true ? 'replace' : 'push');
    },
    redirect(url, options) {
      const target = resolveUrl(this.url.href, 'redirect()', url);
      holdFlash(this, options?.flash);
      leave(this, target, 'document', 'redirect', hrefFrom(this.url, target));
    },
  },
  visitorEvents: { navigate: 'navigation' },
  notes: { link: takeLink, moved: takeMove },
  attributes: { 'data-domcast-link': 'navigation' },
};
