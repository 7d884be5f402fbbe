// Tells the server where the page and its panels are scrolled to, for those who watch the session.

import type { Core } from '../core.ts';
import { call, listen } from '../dom.ts';

const EVERY_MS = 80;

let started = false;

export default function start({ idOf, note, outbox }: Core): void {
  const moved = new Set<EventTarget>();
  const tell = (): void => {
    // Offline, these would only crowd the user's own events out of the queue.
    if (!outbox.socket) return void setTimeout(tell, 500);
    for (const target of moved) {
      if (target === document) note('scrolled', [0, scrollX, scrollY]);
      else if (target instanceof Element && idOf(target))
        note('scrolled', [idOf(target), target.scrollLeft, target.scrollTop]);
    }
    moved.clear();
  };
  const add = (target: EventTarget): void => {
    if (moved.size === 0) setTimeout(tell, EVERY_MS);
    moved.add(target);
  };

  add(document);
  for (const element of call<Element[]>(document, 'querySelectorAll', '*'))
    if (element.scrollTop || element.scrollLeft) add(element);
  if (!started) listen('scroll', ({ target }) => target && add(target));
  started = true;
}
