import { report } from '../core/hooks.ts';
import type { DomDocument } from '../nodes/document.ts';
import { type Declared, declaredFor } from './declared.ts';
import { DomEvent, type EventValues, twinOf, UNINITIALIZED } from './event.ts';
import { classFor, UNCANCELABLE } from './event-types.ts';
import { drop, type Registration, type Target } from './listeners.ts';

export interface BrowserEventInit {
  type: string;
  bubbles: boolean;
  /** Only the listeners with this pace run, since the browser sends an event once for each. */
  pace: number;
  data: Record<string, unknown>;
  visitor: unknown;
  /** Whether the page has attributes that declare listeners' options. */
  hasDeclarations?: boolean;
}

/** Dispatches an event that a browser sent. The browser has run the default action, so none runs here. */
export function dispatchBrowserEvent(target: Target, init: BrowserEventInit): DomEvent {
  const event = new (classFor(init.type))(init.type);
  event.values = init.data;
  event.bubbles = init.bubbles;
  event.cancelable = !UNCANCELABLE.has(init.type);
  event.isTrusted = true;
  event.visitor = init.visitor;
  propagate(target, event, event, init);
  return event;
}

/** `dispatchEvent`: runs the listeners, and then a click's default action. */
export function dispatch(target: Target, given: unknown): boolean {
  const event = given instanceof Event ? twinOf(given) : given;
  if (!(event instanceof DomEvent)) throw new TypeError('dispatchEvent needs an Event.');
  if (event.route) throw new DOMException('This event is already being dispatched.', 'InvalidStateError');
  if (event.values === UNINITIALIZED)
    throw new DOMException('Call initEvent on this event first.', 'InvalidStateError');
  event.isTrusted = false;
  const finish = event.type === 'click' && 'button' in event ? activate(target, event) : undefined;
  propagate(target, event, given as DomEvent, undefined);
  finish?.(event.defaultPrevented);
  return !event.defaultPrevented;
}

/** Dispatches a new event of the class that a browser would use, and says whether it went uncancelled. */
export const fire = (target: Target, type: string, init?: EventValues): boolean =>
  dispatch(target, new (classFor(type))(type, init));

function activate(target: Target, event: DomEvent): ((cancelled: boolean) => void) | undefined {
  for (let at: Target | null = target; at; at = event.bubbles ? at.parentNode : null) {
    const finish = at.activate?.(target);
    if (finish) return finish;
  }
  return undefined;
}

/** `shown` is the object that listeners receive. */
function propagate(target: Target, event: DomEvent, shown: DomEvent, init: BrowserEventInit | undefined): void {
  const pace = init?.pace;
  const document = target.hostDocument;
  const route: Target[] = [target];
  for (let at = target.parentNode; at !== null; at = at.parentNode) route.push(at);
  if (document.window && route[route.length - 1] === document && event.type !== 'load') route.push(document.window);
  event.target = target;
  event.route = route;
  event.hooks = document.hooks;
  const declared = init?.hasDeclarations ? declaredFor(event, route) : undefined;
  if (declared?.prevent && event.cancelable) event.defaultPrevented = true;
  for (let index = route.length - 1; index >= 0 && event.stopped === 0; index--) {
    visit(route[index]!, event, shown, true, pace, declared);
  }
  const reach = event.bubbles ? route.length : 1;
  for (let index = 0; index < reach && event.stopped === 0; index++) {
    if (route[index] === declared?.stopAt) event.stopPropagation();
    visit(route[index]!, event, shown, false, pace, declared);
  }
  event.currentTarget = null;
  event.eventPhase = 0;
  event.stopped = 0;
  event.route = undefined;
}

function visit(
  target: Target,
  event: DomEvent,
  shown: DomEvent,
  capture: boolean,
  pace: number | undefined,
  declared: Declared | undefined,
): void {
  const listeners = target.extras?.listeners;
  if (listeners === undefined) return;
  for (const listener of listeners) {
    if (listener.type !== event.type || listener.capture !== capture || listener.removed) continue;
    const keys = listener.keys ?? declared?.keys.get(target);
    if (keys && !keys.includes(event.values.key as string)) continue;
    // The browser applied what was declared for every pace, so the same must hold here.
    if (listener.preventDefault && event.cancelable && !declared?.allow) event.defaultPrevented = true;
    if (listener.stopPropagation) event.stopPropagation();
    if (pace !== undefined && listener.pace !== pace) continue;
    event.currentTarget = target;
    event.eventPhase = target === event.target ? 2 : capture ? 1 : 3;
    if (listener.once) drop(target, listener);
    call(listener, target, event, shown);
    if (event.stopped === 2) return;
  }
}

let current: DomEvent | undefined;

/** The event whose listener is running, if it is this document's. */
export const currentEventIn = (document: DomDocument): DomEvent | undefined =>
  current?.target?.hostDocument === document ? current : undefined;

function call(listener: Registration, target: Target, event: DomEvent, shown: DomEvent): void {
  const { callback } = listener;
  const outer = current;
  current = shown;
  event.running = listener;
  try {
    const result = typeof callback === 'function' ? callback.call(target, shown) : callback.handleEvent(shown);
    if (result === false && listener.handler) event.preventDefault();
    else if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') wait(result, event);
  } catch (error) {
    report(event.hooks, error, event);
  }
  event.running = undefined;
  current = outer;
}

function wait(result: unknown, event: DomEvent): void {
  const { hooks } = event;
  const work = Promise.resolve(result).catch((error) => report(hooks, error, event));
  hooks?.waiting(work, event);
}
