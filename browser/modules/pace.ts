// Debounced and throttled listeners.

import { listen } from '../dom.ts';
import type { Send } from '../extensions.ts';
import {
  extensions,
  idOf,
  outbox,
  reportedValues,
  reportFault,
  sendEvent,
  serverNodeOf,
  touch,
} from './shared/core.ts';
import { declared } from './shared/declared.ts';

/** A debounce or a throttle under way, for one type of event and one pace. */
interface Wait {
  pace: number;
  /** The pace of the listeners that it is for, which is 0 if an attribute has asked for the wait. */
  listenersPace: number;
  timer?: ReturnType<typeof setTimeout>;
}

interface Waiting {
  event: Event;
  target: EventTarget;
  wait: Wait;
}

/** Events that come in streams, and that no listener would take as the end of anything. */
const STREAMING =
  /(move|over|out|enter|leave|update|resize|wheel|scroll(end)?|selectionchange|^drag)$|^(animation|transition)/;
const PRESSING = /^((pointer|mouse)(down|up)|touch(start|end)|(dbl)?click|focus(in)?)$/;
const TYPING = /^(key(down|up|press)|(before)?input|composition\w+|paste|cut|select|[\w-]+-input)$/;
/** Keys that edit, or move the caret. Any other, such as Enter, may be a command. */
const EDITING_KEY = /^(.|Backspace|Delete|Shift|CapsLock|AltGraph|Dead|Process|Unidentified|Arrow(Left|Right))$/u;

/** The kind of action that an event is a part of. One action makes several events, which must not end its own wait. */
function actionOf({ type, key }: Event & { key?: string }): string {
  if (PRESSING.test(type)) return 'pressing';
  if (!TYPING.test(type)) return type;
  return key === undefined || EDITING_KEY.test(key) ? 'typing' : key;
}

function mustGoFirst(earlier: Waiting, event: Event, target: EventTarget | null): boolean {
  if (earlier.event === event || (STREAMING.test(event.type) && event.type !== 'focusout')) return false;
  const isSameAction = earlier.event.type === event.type || actionOf(earlier.event) === actionOf(event);
  return earlier.target !== target || !isSameAction;
}

const isInput = ({ type }: Event): boolean => /(input|change)$/.test(type);

const sendOn = extensions.$send ?? sendEvent;
const waits = new Map<string, Wait>();
/** Oldest first. */
let queue: Waiting[] = [];
/** For input that a listener with no pace has heard: the number of the message that told it. */
const heardIn = new WeakMap<Event, number>();
const heardAtOnce = (event: Event): void => void heardIn.set(event, outbox.$handled + outbox.$queue.length);

/** Sends these now, each after those before it that could affect it. */
function hurry(isDue: (waiting: Waiting) => boolean): void {
  for (const waiting of queue.filter(isDue)) {
    const { event, target, wait } = waiting;
    const earlier = queue.slice(0, Math.max(0, queue.indexOf(waiting)));
    hurry((other) => earlier.includes(other) && mustGoFirst(other, event, target));
    if (!queue.includes(waiting)) continue;
    queue = queue.filter((other) => other !== waiting);
    if (target !== window && !idOf(target)) continue;
    if (isInput(event) && target instanceof Node) {
      // The server may have written the control meanwhile, and the listener is to read what the user entered.
      reportedValues.delete(target);
      touch(target);
    }
    sendOn(event, target, wait.listenersPace);
  }
}

function restart(key: string, wait: Wait): void {
  clearTimeout(wait.timer);
  waits.set(key, wait);
  wait.timer = setTimeout(() => {
    waits.delete(key);
    // A throttle's last event starts another quiet time.
    if (wait.pace < 0 && queue.some((waiting) => waiting.wait === wait)) restart(key, wait);
    hurry((waiting) => waiting.wait === wait);
  }, Math.abs(wait.pace));
}

/** The pace that the nearest attribute declares for this type of event: milliseconds, then any types that it is for. */
function declaredPace(target: EventTarget, { type, bubbles }: Event): number {
  for (let item = serverNodeOf(target); item; item = bubbles ? item.parent : undefined) {
    for (const option of ['debounce', 'throttle']) {
      const [time, ...types] = declared(item.node, option) ?? [];
      if (time === undefined) continue;
      if (!/^\d{1,9}$/.test(time)) {
        reportFault(
          `data-domcast-${option} starts with "${time}". Give a number of milliseconds, such as 200.`,
          target,
        );
      } else if (types.length === 0 || types.includes(type)) return option === 'debounce' ? +time : -time;
    }
  }
  return 0;
}

const send: Send = (event, target, listenersPace) => {
  const pace = listenersPace || declaredPace(target, event);
  const key = `${event.type} ${pace} ${listenersPace}`;
  const running = waits.get(key);
  const wait = running ?? { pace, listenersPace };
  if (pace > 0 || (pace < 0 && !running)) restart(key, wait);
  if (pace === 0 || (pace < 0 && !running)) {
    hurry((earlier) => mustGoFirst(earlier, event, target));
    sendOn(event, target, listenersPace);
    heardAtOnce(event);
    return;
  }
  // Only an event of the same target makes an earlier one needless, or typing in two fields would lose the first.
  hurry((earlier) => earlier.wait === wait && earlier.target !== target);
  queue = [...queue.filter((earlier) => earlier.wait !== wait), { event, target, wait }];
};

/** A write that answers the input itself stands, so that one listener can tidy a field while another waits. */
function isAnswered(event: Event): boolean {
  const message = heardIn.get(event) ?? Infinity;
  return message <= outbox.$handled && message > outbox.$handled - outbox.$answered;
}

extensions.$send = send;
extensions.$sendWaiting = () => hurry(() => true);
const isUnheard = extensions.$isUnheard;
extensions.$isUnheard = (control) =>
  isUnheard?.(control) || queue.some(({ event, target }) => target === control && isInput(event) && !isAnswered(event));
// These may lead to another view or page with no listener hearing of them.
for (const type of ['click', 'submit', 'popstate', 'beforeunload']) {
  listen(type, (event) => hurry((earlier) => mustGoFirst(earlier, event, event.composedPath().find(idOf) ?? null)));
}
