import { DomcastError } from '../../errors.ts';
import { LONGEST_TIMER_MS } from '../../limits.ts';
import { extrasOf } from '../core/extras.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomWindow } from '../window.ts';
import type { DomEvent } from './event.ts';

declare global {
  interface AddEventListenerOptions {
    /** Cancels the event in the browser, at once. The default is true for `submit` and false for all others. */
    preventDefault?: boolean;
    /** Stops the event in the browser, at once. */
    stopPropagation?: boolean;
    /** Runs the listener once the events have paused for this many milliseconds. */
    debounce?: number;
    /** Runs the listener at most once in this many milliseconds. */
    throttle?: number;
    /** Runs the listener only for these values of `event.key`. */
    keys?: readonly string[];
  }
}

export type Target = DomNode | DomWindow;
export type Callback = ((event: DomEvent) => unknown) | { handleEvent(event: DomEvent): unknown };
export type Options = boolean | AddEventListenerOptions | null;

/** What a browser needs to know of a listener. */
export interface Listener {
  readonly type: string;
  readonly capture: boolean;
  readonly preventDefault: boolean;
  readonly stopPropagation: boolean;
  /** 0, the milliseconds to debounce, or minus those to throttle. */
  readonly pace: number;
  readonly keys: readonly string[] | undefined;
}

export interface Registration extends Listener {
  callback: Callback;
  readonly once: boolean;
  readonly passive: boolean;
  /** Set through an `on…` property. */
  readonly handler: boolean;
  readonly signal: AbortSignal | undefined;
  removed: boolean;
}

const NONE: readonly Registration[] = [];

/** The array is replaced at each change, so a dispatch can go through it while listeners come and go. */
export const listenersOf = (target: Target): readonly Registration[] => target.extras?.listeners ?? NONE;

function setListeners(target: Target, listeners: readonly Registration[]): void {
  extrasOf(target).listeners = listeners;
  if (target.wireId !== 0) target.hostDocument.hooks?.listeners(target);
}

const optionsFrom = (options: Options | undefined): AddEventListenerOptions =>
  typeof options === 'object' && options !== null ? options : { capture: Boolean(options) };

function find(target: Target, type: string, callback: Callback | null, capture: boolean): Registration | undefined {
  return listenersOf(target).find(
    (each) => each.type === type && each.callback === callback && each.capture === capture && !each.handler,
  );
}

export function addListener(target: Target, type: string, callback: Callback | null, given?: Options, handler = false) {
  const options = optionsFrom(given);
  // Libraries learn which options there are by adding no listener, and seeing which of them are read.
  const { capture, once, passive, signal } = options;
  if (callback === null || callback === undefined) return;
  if (typeof callback !== 'function' && typeof callback !== 'object') {
    throw new TypeError(`The listener for "${type}" must be a function, or an object with a handleEvent method.`);
  }
  const listener: Registration = {
    type,
    capture: Boolean(capture),
    preventDefault: Boolean(options.preventDefault ?? (type === 'submit' && !passive)),
    stopPropagation: Boolean(options.stopPropagation),
    pace: paceFrom(options),
    keys: keysFrom(options),
    callback,
    once: Boolean(once),
    passive: Boolean(passive),
    handler,
    signal,
    removed: false,
  };
  if (signal?.aborted || (!handler && find(target, type, callback, listener.capture))) return;
  if (signal) endedBy(signal).set(listener, target);
  const listeners = listenersOf(target);
  setListeners(target, listeners.toSpliced(listeners.length, 0, listener));
}

export function removeListener(target: Target, type: string, callback: Callback | null, options?: Options): void {
  const listener = find(target, type, callback, Boolean(optionsFrom(options).capture));
  if (listener) drop(target, listener);
}

/** Gives `to` the very listeners that `from` has, so that one which ends on either has ended on both. */
export function shareListeners(from: Target, to: Target): void {
  const all = new Set([...listenersOf(from), ...listenersOf(to)]);
  setListeners(
    to,
    [...all].filter(({ removed }) => !removed),
  );
}

export function drop(target: Target, listener: Registration): void {
  listener.removed = true;
  if (listener.signal) endedBy(listener.signal).delete(listener);
  const listeners = listenersOf(target);
  setListeners(target, listeners.toSpliced(listeners.indexOf(listener), 1));
}

/** One abort listener serves all of a signal's, since Node warns of a leak at the eleventh. */
const bySignal = new WeakMap<AbortSignal, Map<Registration, Target>>();

function endedBy(signal: AbortSignal): Map<Registration, Target> {
  const known = bySignal.get(signal);
  if (known) return known;
  const listeners = new Map<Registration, Target>();
  signal.addEventListener('abort', () => {
    for (const [listener, target] of listeners) drop(target, listener);
  });
  bySignal.set(signal, listeners);
  return listeners;
}

function paceFrom({ debounce, throttle }: AddEventListenerOptions): number {
  if (debounce && throttle) throw new DomcastError('OPTION_INVALID', 'Give a listener debounce or throttle, not both.');
  for (const wait of [debounce, throttle]) {
    if (wait === undefined || (typeof wait === 'number' && wait >= 0 && wait <= LONGEST_TIMER_MS)) continue;
    const name = Object.is(wait, debounce) ? 'debounce' : 'throttle';
    throw new DomcastError('OPTION_INVALID', `${name} is ${String(wait)}. Give a number of milliseconds, such as 200.`);
  }
  return throttle ? -Math.ceil(throttle) : Math.ceil(debounce ?? 0);
}

function keysFrom({ keys }: AddEventListenerOptions): readonly string[] | undefined {
  if (keys === undefined) return undefined;
  const copy = Array.isArray(keys) ? [...keys] : [];
  if (copy.length > 0 && copy.every((key) => typeof key === 'string' && key)) return copy;
  throw new DomcastError('OPTION_INVALID', "keys must be a list of values of event.key, such as ['Enter'].");
}

/** Gives a class its `on…` properties. An `onclick` attribute is only ever text on the server. */
export function defineHandlers(owner: { prototype: object }, types: readonly string[]): void {
  for (const type of types) {
    const handlerOf = (target: Target) => listenersOf(target).find((each) => each.handler && each.type === type);
    Object.defineProperty(owner.prototype, `on${type}`, {
      configurable: true,
      get(this: Target) {
        return handlerOf(this)?.callback ?? null;
      },
      set(this: Target, callback: Callback | null) {
        const current = handlerOf(this);
        if (typeof callback !== 'function') {
          if (current) drop(this, current);
        } else if (current) current.callback = callback;
        else addListener(this, type, callback, false, true);
      },
    });
  }
}
