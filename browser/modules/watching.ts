// Tells the server where the page and its panels are scrolled to, for those who watch the session.

import { listen } from '../dom.ts';
import { idOf, note, outbox } from './shared/core.ts';
import { scrolledElements } from './shared/elements.ts';

const EVERY_MS = 80;

const OFFLINE_MS = 500;

const moved = new Set<EventTarget>();

function tell(): void {
  // Offline, these would only crowd the user's own events out of the queue.
  if (!outbox.$socket) return void setTimeout(tell, OFFLINE_MS);
  for (const target of moved) {
    if (target === document) note('scrolled', [0, scrollX, scrollY]);
    else if (target instanceof Element && idOf(target))
      note('scrolled', [idOf(target), target.scrollLeft, target.scrollTop]);
  }
  moved.clear();
}

function add(target: EventTarget): void {
  if (moved.size === 0) setTimeout(tell, EVERY_MS);
  moved.add(target);
}

listen('scroll', ({ target }) => target && add(target));

/** A new watcher needs to hear where everything stands. */
export default function tellAll(): void {
  add(document);
  scrolledElements().forEach(add);
}
