// Where each history entry was scrolled to. A browser restores that too early, while the old view is still showing.

import { call, get, listen } from '../../dom.ts';

/** A scroller that the server makes anew for each view is known by its id. */
type Scroller = Element | string;
type Position = [left: number, top: number];
type Places = Map<Scroller, Position>;

/** A view may come late, from an async listener, or grow as its images load. */
const PURSUIT_MS = 5000;
/** Browsers keep no more entries than this. */
const MOST_ENTRIES = 100;

const entries = new Map<number, Places>();
/** Those of the current entry. */
let places: Places;
/** Scrolls to where the view should be. Set from a navigation until the view has settled or the user has acted. */
let goal: (() => void) | undefined;
let frame = 0;

const elementOf = (scroller: Scroller): Element | null =>
  typeof scroller === 'string' ? call(document, 'getElementById', scroller) : scroller;

const positionOf = ({ scrollLeft, scrollTop }: Element): Position => [scrollLeft, scrollTop];

function record(element: Element | null): void {
  if (goal || !element?.isConnected || element.matches('input, textarea, select, [data-domcast-follow]')) return;
  const scroller = element.id || element;
  const { scrollTop, scrollHeight, clientHeight } = element;
  // The next view may be drawn before the address changes. If it is shorter, it cuts the position short.
  const isCutShort = scrollTop < (places.get(scroller)?.[1] ?? 0) && scrollTop >= scrollHeight - clientHeight - 1;
  if (!isCutShort) places.set(scroller, positionOf(element));
}

/** Takes up the entry that the browser is at, and gives its places if it has been there before. */
function enter(): Places | undefined {
  const { state } = history;
  const key: number = state?.domcast ?? Math.random();
  // Another script's state is kept, and one that can hold no key is left alone.
  if (!state?.domcast && (state === null || state.constructor === Object))
    history.replaceState({ ...state, domcast: key }, '');
  const known = entries.get(key);
  const scrollers = [document.scrollingElement!, ...(places?.keys() ?? [])];
  const present = scrollers.map(elementOf).filter((element) => element?.isConnected);
  places = known ?? new Map();
  for (const element of present) {
    // One that is new to a known entry had not been scrolled in it.
    const scroller = element!.id || element!;
    if (!places.has(scroller)) places.set(scroller, known ? [0, 0] : positionOf(element!));
  }
  entries.delete(key);
  entries.set(key, places);
  if (entries.size > MOST_ENTRIES) entries.delete(entries.keys().next().value!);
  return known;
}

function aim(next?: () => void): void {
  cancelAnimationFrame(frame);
  goal = next;
}

/** The view stays where it is from now on. */
function release(): void {
  aim();
  for (const scroller of [...places.keys()]) record(elementOf(scroller));
}

function restore(wanted: Places): void {
  for (const [scroller, [left, top]] of wanted) elementOf(scroller)?.scrollTo({ left, top, behavior: 'instant' });
}

export function fragmentTarget(): Element | undefined {
  const names = [location.hash.slice(1)];
  try {
    names.push(decodeURIComponent(names[0]!));
  } catch {
    // A percent sign that starts no escape stands for itself.
  }
  const named = (name: string): Element | undefined =>
    elementOf(name) ?? [...call<Element[]>(document, 'getElementsByName', name)].find((link) => link.matches('a'));
  return names.map(named).find(Boolean) ?? (/^#top$/i.test(location.hash) ? document.documentElement : undefined);
}

function showFragment(): void {
  const target = fragmentTarget();
  for (let up = target?.parentElement; up; up = up.parentElement) if (up instanceof HTMLDetailsElement) up.open = true;
  if (target) call(target, 'scrollIntoView', { behavior: 'instant' });
}

/** The server has drawn the view. Goes to the goal, and again whenever the layout changes. */
export function arrive(): void {
  const deadline = performance.now() + PURSUIT_MS;
  let layout: unknown[] = [];
  let positions = '';
  const step = (): void => {
    const scrollers = [...places.keys()].flatMap((scroller) => elementOf(scroller) ?? []);
    const now = [location.hash && fragmentTarget(), ...scrollers.flatMap((each) => [each, each.scrollHeight])];
    const hasChanged = now.length !== layout.length || now.some((item, index) => item !== layout[index]);
    const wasScrolled = !hasChanged && positions !== `${scrollers.map(positionOf)}`;
    if (hasChanged) goal!();
    layout = now;
    positions = `${scrollers.map(positionOf)}`;
    if (wasScrolled || performance.now() > deadline) release();
    else frame = requestAnimationFrame(step);
  };
  cancelAnimationFrame(frame);
  if (goal) step();
}

/** A new view starts at the top, unless it has a place to return to or a fragment to show. */
export function startAtTop(outlet: Element): void {
  for (let scroller: Element | null = outlet; scroller; scroller = scroller.parentElement) {
    scroller.scrollTo({ left: 0, top: 0, behavior: 'instant' });
    if (!goal) places.delete(scroller.id || scroller);
  }
  if (!goal && location.hash) aim(showFragment);
}

/** Changes the address as the server asks. */
export function go(href: string, replace: boolean): void {
  const { pathname, hash } = new URL(href);
  // A filter that is kept in the query must not scroll at each keystroke, or stop a return to where the reader was.
  const isUpdate = replace && pathname === location.pathname && hash === location.hash;
  if (!isUpdate) release();
  if (replace || href === location.href) history.replaceState(history.state, '', href);
  else {
    history.pushState(null, '', href);
    enter();
  }
  if (hash && !isUpdate) aim(showFragment);
}

export function startPlaces(): void {
  enter();
  listen('scroll', ({ target }) => record(target instanceof Element ? target : get(document, 'scrollingElement')));
  addEventListener('popstate', () => {
    const known = enter();
    aim(known && (() => restore(known)));
  });
  for (const type of ['pointerdown', 'keydown', 'click']) listen(type, () => release());
  // A swipe that went back goes on sideways for a while.
  const onWheel = ({ deltaX, deltaY }: WheelEvent): unknown => goal && Math.abs(deltaY) > Math.abs(deltaX) && release();
  addEventListener('wheel', onWheel, { capture: true, passive: true });
}
