// Debounced and throttled listeners.

import type { Core } from '../core.ts';

interface Waiting {
  event: Event | undefined;
  target: EventTarget;
  timer: ReturnType<typeof setTimeout>;
}

export default function start({ extensions, idOf, sendEvent }: Core): void {
  /** By event type and pace. */
  const waiting = new Map<string, Waiting>();

  function sendPaced(event: Event, target: EventTarget, pace: number): void {
    const key = `${event.type} ${pace}`;
    const throttled = pace < 0;
    const earlier = waiting.get(key);
    // Only an event of the same target makes an earlier one needless, or typing in two fields would lose the first.
    if (earlier?.event && earlier.target !== target) sendLate(earlier, pace, sendEvent);
    if (earlier && throttled) {
      Object.assign(earlier, { event, target });
      return;
    }
    clearTimeout(earlier?.timer);
    if (throttled) sendEvent(event, target, pace);
    const next: Waiting = {
      event: throttled ? undefined : event,
      target,
      timer: setTimeout(() => {
        waiting.delete(key);
        sendLate(next, pace, throttled ? sendPaced : sendEvent);
      }, Math.abs(pace)),
    };
    waiting.set(key, next);
  }

  function sendLate({ event, target }: Waiting, pace: number, deliver: typeof sendEvent): void {
    if (event && (target === window || idOf(target))) deliver(event, target, pace);
  }

  extensions.sendPaced ??= sendPaced;
}
