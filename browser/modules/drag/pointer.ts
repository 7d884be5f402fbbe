import { get, listen } from '../../dom.ts';
import {
  addOverlay,
  boxOf,
  closest,
  drop,
  fits,
  HANDLE,
  itemAt,
  nameOf,
  othersIn,
  type Place,
  show,
  sidesOf,
  ZONE,
} from './places.ts';

/** A press that moves less is a click. */
const THRESHOLD = 6;
/** A finger on an item with no handle scrolls, unless it first rests this long. */
const HOLD_MS = 300;
/** This near to a scroller's edge, it scrolls. */
const EDGE = 32;
const SCROLL_STEP = 10;

interface Press {
  item: Element;
  pointerId: number;
  origin: [x: number, y: number];
  at: [x: number, y: number];
  hold?: ReturnType<typeof setTimeout>;
  /** Follows the pointer once the drag has begun. */
  ghost?: HTMLElement;
}

function distance({ left, right, top, bottom }: DOMRect, x: number, y: number): number {
  return Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
}

function placeAt({ item, at: [x, y] }: Press): Place | undefined {
  const under = document.elementFromPoint(x, y);
  let zone = closest(under, ZONE);
  while (zone && !fits(item, zone)) zone = closest(get(zone, 'parentElement'), ZONE);
  if (!zone) return undefined;
  const others = othersIn(zone, item);
  let index = others.findIndex((other) => other.contains(under));
  if (index < 0) {
    const distances = others.map((other) => distance(boxOf(other), x, y));
    index = distances.indexOf(distances.reduce((least, next) => Math.min(least, next), Infinity));
  }
  if (index < 0) return { zone, next: null };
  const box = boxOf(others[index]!);
  const [start, end] = sidesOf(zone);
  const along = start === 'top' ? y : x;
  const isPast = Math.abs(along - box[end]) < Math.abs(along - box[start]);
  return { zone, next: others[index + +isPast] ?? null };
}

function scrollNear(x: number, y: number): void {
  const step = (at: number, low: number, high: number): number =>
    SCROLL_STEP * (+(at > high - EDGE) - +(at < low + EDGE));
  for (let element = document.elementFromPoint(x, y); element; element = get(element, 'parentElement')) {
    const isPage = element === document.documentElement;
    if (!isPage && !/auto|scroll/.test(getComputedStyle(element).overflow)) continue;
    const box = isPage ? new DOMRect(0, 0, innerWidth, innerHeight) : boxOf(element);
    const scroller = isPage ? document.scrollingElement! : element;
    const { scrollLeft, scrollTop } = scroller;
    scroller.scrollBy({ left: step(x, box.left, box.right), top: step(y, box.top, box.bottom), behavior: 'instant' });
    if (scroller.scrollLeft !== scrollLeft || scroller.scrollTop !== scrollTop) return;
  }
}

export function startPointer(): void {
  let press: Press | undefined;
  /** The click that follows a drag is not one that the user meant. */
  let dragged = false;

  function begin(current: Press): void {
    const ghost = Object.assign(document.createElement('div'), {
      textContent: nameOf(current.item),
      ariaHidden: 'true',
    });
    ghost.toggleAttribute('data-domcast-ghost');
    current.ghost = ghost;
    dragged = true;
    const paint = (): void => {
      if (press !== current) return;
      const [x, y] = current.at;
      ghost.style.translate = `${x + 12}px ${y + 12}px`;
      scrollNear(x, y);
      show(current.item, placeAt(current));
      requestAnimationFrame(paint);
    };
    addOverlay(ghost, current.item);
    paint();
  }

  function end(): void {
    clearTimeout(press?.hold);
    if (press?.ghost) show();
    press?.ghost?.remove();
    press = undefined;
  }

  listen('pointerdown', ({ target, button, isPrimary, pointerId, pointerType, clientX, clientY }: PointerEvent) => {
    end();
    dragged = false;
    if (!(target instanceof Element) || button || !isPrimary) return;
    const item = closest(target, 'input, textarea, select, [contenteditable]') ? undefined : itemAt(target);
    if (!item) return;
    press = { item, pointerId, origin: [clientX, clientY], at: [clientX, clientY] };
    if (pointerType === 'touch' && !closest(target, HANDLE)) press.hold = setTimeout(begin, HOLD_MS, press);
  });
  listen('pointermove', ({ pointerId, clientX, clientY }: PointerEvent) => {
    if (press?.pointerId !== pointerId) return;
    press.at = [clientX, clientY];
    if (press.ghost || Math.hypot(clientX - press.origin[0], clientY - press.origin[1]) < THRESHOLD) return;
    if (press.hold) end();
    else begin(press);
  });
  listen('pointerup', ({ pointerId }: PointerEvent) => {
    const place = press?.ghost && press.pointerId === pointerId && placeAt(press);
    if (place) drop(press!.item, place);
    end();
    setTimeout(() => {
      dragged = false;
    });
  });
  listen('pointercancel', end);
  listen('keydown', ({ key }: KeyboardEvent) => key === 'Escape' && end());
  for (const type of ['touchmove', 'contextmenu']) listen(type, (event) => press?.ghost && event.preventDefault());
  // The browser's own drag of a link or an image would take the pointer away.
  listen('dragstart', (event) => press && event.preventDefault());
  listen('click', (event) => dragged && event.preventDefault());
  listen(
    'domcast:send',
    (event: CustomEvent<Event>) => dragged && event.detail.type === 'click' && event.preventDefault(),
  );
}
