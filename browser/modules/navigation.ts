// Keeps the address bar and the session's URL the same. URLs cross as paths, since a proxy may hide the origin.

import type { Commands } from '../../protocol/modules.ts';
import { call, listen } from '../dom.ts';
import { arrive, fragmentTarget, go, startAtTop, startPlaces } from './navigation/places.ts';
import { finishSwap, leave, moveFocus, startSwaps } from './navigation/swap.ts';
import { nodeOf, note, outbox, page, reportFault } from './shared/core.ts';
import { closestWith, hasScreen } from './shared/elements.ts';
import { originOf } from './shared/origin.ts';

let started = false;
let wasLive = false;
/** The token of the session that `moves` counts for. */
let session: string;
/** How often the session has been told that the user went back or forward. */
let moves = 0;
/** The last thing that the user did while the link was down, which a new session would never hear of. */
let unsent: (() => void) | undefined;

const pathOf = ({ pathname, search, hash }: Location | URL): string => pathname + search + hash;
const withoutHash = (href: string): string => href.split('#')[0]!;

const status = (): string | null => document.documentElement.getAttribute('data-domcast');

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

/** In a page with views, a link needs no mark. */
const hasViews = (): boolean => call(document, 'querySelector', '[data-domcast-announcer]') !== null;

function onClick(event: MouseEvent): void {
  const marked = closestWith(event.target, 'data-domcast-link');
  const mark = marked?.getAttribute('data-domcast-link');
  const link = hasViews() ? closestWith(event.target, 'href') : marked;
  if (mark === 'false' || link?.isContentEditable) return;
  const isPlain = !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
  if (!(link instanceof HTMLAnchorElement) || !isPlain || event.defaultPrevented) return;
  if (link.origin !== location.origin || link.hasAttribute('download') || !['', '_self'].includes(link.target)) return;
  const staysHere = link.href.includes('#') && withoutHash(link.href) === withoutHash(location.href);
  // A page whose sockets do not get through must still have ordinary links that work.
  if (staysHere || status() === 'closed' || (!marked && status() === 'offline' && !wasLive)) return;
  event.preventDefault();
  // Only the server knows whether this is the same page, so the address changes when it answers.
  tell('link', pathOf(new URL(link.href)), mark === 'replace');
}

function start(mayHaveMoved: boolean): void {
  const onMove = (): void => tell('moved', pathOf(location));
  started = true;
  wasLive = status() === 'live';
  if (hasScreen) startPlaces();
  if (hasScreen && hasViews()) startSwaps();
  addEventListener('popstate', onMove);
  addEventListener('click', (event) => onClick(event));
  listen('domcast:status', ({ detail }: CustomEvent<string>) => {
    if (detail !== 'live') return;
    wasLive = true;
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
  const ownsScreen = ownsHistory && hasScreen;
  if (!started && ownsHistory) start(command.length === 0);
  if (command.length === 0) return;
  if (command[0] === 'leave') {
    if (ownsScreen) page.$hold = leave().catch(reportFault);
    return;
  }
  if (command[0] === 'enter') {
    const outlet = nodeOf(command[2]);
    finishSwap();
    if (!ownsScreen || command[1] < movesTold() || !(outlet instanceof HTMLElement)) return;
    startAtTop(outlet);
    moveFocus(outlet, fragmentTarget());
    return;
  }
  if (command[0] === 'drawn') {
    if (ownsScreen && command[1] >= movesTold()) arrive();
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
