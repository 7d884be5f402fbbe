// Listener options that an element's attributes declare. `pace.ts` reads those for debouncing and throttling.

import type { ListenerSpec } from '../../protocol/operations.ts';
import { call } from '../dom.ts';
import { extensions, listeners } from './shared/core.ts';
import { declared } from './shared/declared.ts';

type Heard = Event & Partial<KeyboardEvent>;

const keysOn = (node: EventTarget, { key }: Heard): string[] | undefined =>
  key === undefined ? undefined : declared(node, 'keys')?.map((name) => (name === 'Space' ? ' ' : name));

/** Whether an element's attribute names this event, and its keys let the event through. */
function names(node: EventTarget, option: string, event: Heard, key: string | undefined): boolean {
  return !!declared(node, option)?.includes(event.type) && (keysOn(node, event)?.includes(key!) ?? true);
}

extensions.$amendListeners = (event: Heard, route, key) => {
  const amended = new Map<EventTarget, ListenerSpec[]>();
  const isWanted = route.some((node) => listeners.get(node)?.some(([type]) => type === event.type));
  if (!isWanted) return amended;
  const allowed = route.some((node) => names(node, 'allow', event, key));
  let keysBelow: string[] | undefined;
  let stopped = false;

  for (const node of route) {
    const ownKeys = keysOn(node, event);
    if (ownKeys) keysBelow = [...(keysBelow ?? []), ...ownKeys];
    const specs: ListenerSpec[] = [];
    for (const [type, capture, prevent, stop, pace, keys = ownKeys ?? keysBelow] of listeners.get(node) ?? []) {
      if (capture || !stopped) specs.push([type, capture, prevent && !allowed, stop, pace, keys]);
    }
    amended.set(node, specs);

    if (stopped || !(event.bubbles || node === route[0])) continue;
    if (names(node, 'prevent', event, key)) event.preventDefault();
    stopped = names(node, 'stop', event, key);
    if (stopped) call(node, 'addEventListener', event.type, () => event.stopPropagation(), { once: true });
  }
  return amended;
};
