// Keeps the address bar and the session's URL the same. URLs cross as paths, since a proxy may hide the origin.

import type { Commands } from '../../protocol/modules.ts';
import { listen } from '../dom.ts';
import { arrive, go, startPlaces } from './navigation/places.ts';
import { note, outbox, page } from './shared/core.ts';
import { closestWith, hasScreen } from './shared/elements.ts';
import { originOf } from './shared/origin.ts';

let started = false;
/** The token of the session that `moves` counts for. */
let session: string;
/** How often the session has been told that the user went back or forward. */
let moves = 0;
/** The last thing that the user did while the link was down, which a new session would never hear of. */
let unsent: (() => void) | undefined;

const pathOf = ({ pathname, search, hash }: Location | URL): string => pathname + search + hash;
const withoutHash = (href: string): string => href.split('#')[0]!;

function movesTold(): number {
  if (session !== page.$token) moves = 0;
  session = page.$token;
  return moves;
}

function tell(name: 'moved' | 'link', path: string, replace = false): void {
  const count = movesTold();
  if (name === 'link') note('link', [path, replace]);
  else if (note('moved', [path, count + 1])) moves++;
  const told = session;
  if (!outbox.$socket) unsent = () => told !== page.$token && tell(name, path, replace);
}

function onClick(event: MouseEvent): void {
  const link = closestWith(event.target, 'data-domcast-link');
  const isPlain = !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (!(link instanceof HTMLAnchorElement) || !isPlain || event.defaultPrevented) return;
  if (link.origin !== location.origin || link.hasAttribute('download') || !['', '_self'].includes(link.target)) return;
  const staysHere = link.hash && withoutHash(link.href) === withoutHash(location.href);
  if (staysHere || document.documentElement.getAttribute('data-domcast') === 'closed') return;
  event.preventDefault();
  // Only the server knows whether this is the same page, so the address changes when it answers.
  tell('link', pathOf(new URL(link.href)), link.getAttribute('data-domcast-link') === 'replace');
}

function start(mayHaveMoved: boolean): void {
  const onMove = (): void => tell('moved', pathOf(location));
  started = true;
  if (hasScreen) startPlaces();
  addEventListener('popstate', onMove);
  addEventListener('click', (event) => onClick(event));
  listen('domcast:status', ({ detail }: CustomEvent<string>) => {
    if (detail !== 'live') return;
    unsent?.();
    unsent = undefined;
  });
  // After a reload, Back stays in the document, and the user may have been quicker than this module.
  const loaded = performance.getEntriesByType('navigation')[0]?.name ?? '';
  if (mayHaveMoved && loaded.startsWith('http') && withoutHash(loaded) !== withoutHash(location.href)) onMove();
}

export default function navigation(...command: Commands['navigation']): void {
  // The address bar of a page that embeds a region is that page's own.
  const ownsHistory = !page.$region;
  if (!started && ownsHistory) start(command.length === 0);
  if (command.length === 0) return;
  if (command[0] === 'drawn') {
    if (ownsHistory && hasScreen && command[1] >= movesTold()) arrive();
    return;
  }
  const [action, path, replace, movesSeen] = command;
  const href = path.startsWith('/') ? originOf() + path : path;
  if (action === 'load') {
    if (href === location.href) location.reload();
    else location[replace ? 'replace' : 'assign'](href);
  } else if (ownsHistory && movesSeen >= movesTold()) {
    // Otherwise the user has gone back or forward since. The user wins, and the server is about to hear of it.
    if (hasScreen) go(href, replace);
    else history[replace || href === location.href ? 'replaceState' : 'pushState'](null, '', href);
  }
}
