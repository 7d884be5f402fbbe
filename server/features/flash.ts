// A line of text that shows once, after a navigation. It crosses a page load in a cookie, so any node can show it.

import { createHash } from 'node:crypto';
import { parseCookie } from 'cookie';
import { DomcastError } from '../errors.ts';
import { cookieText } from '../pages/cookies.ts';
import type { Arrival, Visit } from '../session/visit.ts';
import type { Feature } from './feature.ts';

const COOKIE = 'domcast-flash';
const COOKIE_SECONDS = 60;
/** This many characters of any script fit in a cookie. */
const LONGEST = 500;

/** The text of a navigation that is under way. */
const held = new WeakMap<Visit, string>();
/** What takes away the text that shows. */
const erasers = new WeakMap<Visit, () => void>();

function shorten(text: string): string {
  const characters = [...text];
  return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join('')}…` : text;
}

/** Keeps a text until its navigation turns out to stay in the page or to leave it. */
export function holdFlash(visit: Visit, text: unknown): void {
  if (text === undefined) return;
  if (typeof text !== 'string') throw new DomcastError('ARGUMENT_INVALID', 'flash must be a string.');
  held.set(visit, shorten(text));
}

function takeHeld(visit: Visit): string | undefined {
  const text = held.get(visit);
  held.delete(visit);
  return text;
}

function writeCookie(visit: Visit, value: string): void {
  const path = visit.live.context.routes.basePath || '/';
  const cookie = cookieText(COOKIE, value, visit.href.startsWith('https:'), {
    path,
    maxAge: COOKIE_SECONDS,
    httpOnly: false,
  });
  if (visit.hasResponse) visit.response.addCookie(cookie);
  else visit.command('document', 'cookie', cookie);
}

/** The browser is about to load another page. */
export function carryFlash(visit: Visit): void {
  const text = takeHeld(visit);
  if (text) writeCookie(visit, Buffer.from(text).toString('base64url'));
}

/** Returns what takes the text away again. */
function show(visit: Visit, text: string): (() => void) | undefined {
  const element = visit.live.document.querySelector('[data-domcast-flash]');
  if (!element) return undefined;
  const wasHidden = element.hasAttribute('hidden');
  const write = (shown: string, hidden: boolean): void => {
    // A room's document is everyone's, so only this visitor's browser writes the text.
    if (visit.live.shared) visit.command('document', 'flash', shown, hidden);
    else Object.assign(element, { textContent: shown, hidden });
  };
  write(text, false);
  return () => write('', wasHidden);
}

/** The visitor has arrived somewhere. The last text goes, and the new one shows, if there is one. */
export function showFlash(visit: Visit): void {
  erasers.get(visit)?.();
  erasers.delete(visit);
  const text = takeHeld(visit);
  const erase = text && show(visit, text);
  if (erase) erasers.set(visit, erase);
}

/** Names one served page, and gives nothing of its token away. */
const pageName = ({ url }: Visit, token: string): string =>
  createHash('sha256').update(token).update(url.pathname).digest('base64url').slice(0, 12);

/**
 * The page that takes a text puts its name in the cookie. No other page then shows it, but that page's socket may
 * reach another node, and the mount there must not wipe the text before it has been read.
 */
function takeCookie(visit: Visit, { formerToken }: Arrival): void {
  const { cookie, accept = '' } = visit.headers;
  // A redirect leaves the text for the page that it leads to. So does a missing icon that gets the 404 page.
  if (!cookie?.includes(COOKIE) || visit.isLeaving || accept.startsWith('image/')) return;
  const [text, takenBy] = parseCookie(cookie)[COOKIE]?.split('.') ?? [];
  if (!text || takenBy !== (formerToken && pageName(visit, formerToken))) return;
  if (!takenBy) writeCookie(visit, `${text}.${pageName(visit, visit.token)}`);
  holdFlash(visit, Buffer.from(text, 'base64url').toString());
  showFlash(visit);
}

export const flash: Feature = { start: () => ({ afterMount: takeCookie }) };
