// Space picks an item up and puts it down, the arrows choose a place, and a live region says what is happening.

import { announce, call, get, listen } from '../../dom.ts';
import { idOf, page } from '../shared/core.ts';
import {
  addOverlay,
  boxOf,
  closest,
  drop,
  fits,
  HANDLE,
  isList,
  itemAt,
  nameOf,
  othersIn,
  type Place,
  show,
  ZONE,
} from './places.ts';

/** The hint, which is given once, waits for the item's own name to be spoken. */
const HINT_MS = 500;

type Step = 'focus' | 'pick' | 'move' | 'drop' | 'cancel';

/** The item in hand. It has no zone while it has not been taken to one. */
interface Carried {
  item: Element;
  zone: Element | undefined;
  index: number;
}

const announcer = Object.assign(document.createElement('div'), { ariaLive: 'assertive', ariaAtomic: 'true' });
announcer.toggleAttribute('data-domcast-announcer');

/** A page in another language rewrites `detail.text` of the `domcast:announce` event. */
function say(step: Step, { item, zone, index }: Carried): void {
  const name = nameOf(item);
  const target = zone ? nameOf(zone) : '';
  const count = zone && isList(zone) ? othersIn(zone, item).length + 1 : 0;
  const place = [target, count && `position ${index + 1} of ${count}`].filter(Boolean).join(', ');
  const text = {
    focus: 'Press Space to move this item.',
    pick: `Picked up ${name}. ${place && `${place}. `}Arrow keys move it, Space drops it, Escape cancels.`,
    move: `${place}.`,
    drop: `Dropped ${name}: ${place}.`,
    cancel: `${name} was not moved.`,
  }[step];
  const detail = { step, name, target, position: index + 1, count, text };
  if (announce(item, 'announce', detail)) announcer.textContent = detail.text;
}

function pickUp(item: Element): Carried {
  const parent = get(item, 'parentElement')!;
  if (!isList(parent)) return { item, zone: undefined, index: 0 };
  return { item, zone: parent, index: [...get(parent, 'children')].filter(idOf).indexOf(item) };
}

const placeOf = ({ item, zone, index }: Carried): Place | undefined =>
  zone && { zone, next: othersIn(zone, item)[index] ?? null };

/** Up and Down move within a list, and Left and Right among the zones. Where only one of those can be done, all do it. */
function move(carried: Carried, key: string): void {
  const { item, zone } = carried;
  const zones = [...call<Element[]>(document, 'querySelectorAll', ZONE)].filter(
    (other) => fits(item, other) && boxOf(other).width,
  );
  const change = /Up|Left|Home/.test(key) ? -1 : 1;
  const staysInList = zone && isList(zone) && (zones.length === 1 || !/Left|Right/.test(key));
  if (staysInList) carried.index += key.startsWith('Arrow') ? change : change * Infinity;
  else carried.zone = zones.at((zone ? zones.indexOf(zone) + change : Math.min(change, 0)) % zones.length);
  const last = carried.zone ? othersIn(carried.zone, item).length : 0;
  carried.index = Math.max(0, Math.min(carried.index, last));
}

export function startKeyboard(): void {
  let carried: Carried | undefined;

  function putDown(wanted: boolean): void {
    if (!carried) return;
    const place = wanted && placeOf(carried);
    say(place && drop(carried.item, place) ? 'drop' : 'cancel', carried);
    show();
    carried = undefined;
  }

  function gripped(target: EventTarget | null): Element | undefined {
    if (!(target instanceof Element)) return undefined;
    const item = itemAt(target);
    return item === target || closest(target, HANDLE) ? item : undefined;
  }

  listen('keydown', (event: KeyboardEvent) => {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const confirms = key === ' ' || key === 'Enter';
    if (!carried) {
      const item = gripped(target);
      // Enter on the item itself is left to the page, which may open it.
      if (!item || event.repeat || !(key === ' ' || (confirms && item !== target))) return;
      carried = pickUp(item);
      addOverlay(announcer, item);
      show(item);
      say('pick', carried);
    } else if (/^(Arrow|Home$|End$)/.test(key)) {
      move(carried, key);
      show(carried.item, placeOf(carried))?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      say('move', carried);
    } else if (confirms || key === 'Escape') {
      if (!event.repeat) putDown(confirms);
    } else {
      return;
    }
    event.preventDefault();
  });
  listen('focusin', ({ target }) => {
    if (page.$muted) return;
    putDown(false);
    const item = gripped(target);
    if (!item || !call<boolean>(target!, 'matches', ':focus-visible')) return;
    // A screen reader speaks only changes to a region that was already there.
    addOverlay(announcer, item);
    setTimeout(() => announcer.textContent || say('focus', { item, zone: undefined, index: 0 }), HINT_MS);
  });
  listen('focusout', () => page.$muted || putDown(false));
  listen('pointerdown', () => putDown(false));
}
