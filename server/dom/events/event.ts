import type { InnerHooks } from '../core/hooks.ts';
import { share } from '../core/store.ts';
import type { Registration, Target } from './listeners.ts';

export type EventValues = Record<string, unknown>;

const NO_VALUES: EventValues = {};
/** The values of an event from `createEvent`, until it is given a type. */
export const UNINITIALIZED: EventValues = {};
const PHASES = { NONE: 0, CAPTURING_PHASE: 1, AT_TARGET: 2, BUBBLING_PHASE: 3 };

export class DomEvent {
  declare type: string;
  declare bubbles: boolean;
  declare cancelable: boolean;
  declare target: Target | null;
  declare currentTarget: Target | null;
  declare eventPhase: number;
  declare defaultPrevented: boolean;
  /** True for an event that came from a browser. */
  declare isTrusted: boolean;
  declare readonly timeStamp: number;
  /** On a shared page, who sent the event. */
  declare visitor: unknown;
  /** What the subclasses' getters read. From a browser, each may be of any type. */
  declare values: EventValues;
  /** 1 once propagation is stopped, 2 once the current target's other listeners are too. */
  declare stopped: number;
  /** These three are set during a dispatch. */
  declare route: Target[] | undefined;
  declare running: Registration | undefined;
  declare hooks: InnerHooks | undefined;

  constructor(type: string, init?: EventValues | null) {
    if (type === undefined) throw new TypeError('An event needs a type.');
    const values = init ?? NO_VALUES;
    this.type = `${type}`;
    this.bubbles = Boolean(values.bubbles);
    this.cancelable = Boolean(values.cancelable);
    this.target = null;
    this.currentTarget = null;
    this.eventPhase = 0;
    this.defaultPrevented = false;
    this.isTrusted = false;
    this.timeStamp = performance.now();
    this.visitor = undefined;
    this.values = values;
    this.stopped = 0;
    this.route = undefined;
    this.running = undefined;
    this.hooks = undefined;
  }

  get composed(): boolean {
    return Boolean(this.values.composed);
  }

  get srcElement(): Target | null {
    return this.target;
  }

  get cancelBubble(): boolean {
    return this.stopped > 0;
  }

  set cancelBubble(stop: boolean) {
    if (stop) this.stopPropagation();
  }

  get returnValue(): boolean {
    return !this.defaultPrevented;
  }

  set returnValue(allow: boolean) {
    if (!allow) this.preventDefault();
  }

  composedPath(): Target[] {
    return [...(this.route ?? [])];
  }

  stopPropagation(): void {
    this.stopped ||= 1;
  }

  stopImmediatePropagation(): void {
    this.stopped = 2;
  }

  preventDefault(): void {
    if (!this.cancelable || this.running?.passive) return;
    if (this.isTrusted && !this.defaultPrevented) this.hooks?.undeclared(this);
    this.defaultPrevented = true;
  }

  initEvent(type: string, bubbles = false, cancelable = false): void {
    if (type === undefined) throw new TypeError('An event needs a type.');
    if (this.route) return;
    Object.assign(this, { type: `${type}`, bubbles: Boolean(bubbles), cancelable: Boolean(cancelable) });
    Object.assign(this, { stopped: 0, defaultPrevented: false, isTrusted: false, target: null });
    if (this.values === UNINITIALIZED) this.values = NO_VALUES;
  }
}
Object.assign(DomEvent, PHASES);
share(DomEvent, PHASES);

const twins = new WeakMap<Event, DomEvent>();
const SHADOWED = ['target', 'srcElement', 'currentTarget', 'eventPhase', 'defaultPrevented', 'cancelBubble'] as const;
const REDIRECTED = ['composedPath', 'stopPropagation', 'stopImmediatePropagation', 'preventDefault'] as const;

/**
 * `new Event()` and `new CustomEvent()` give Node's own classes, whose state only Node can set. Such an event gets a
 * twin of ours that holds the state, and listeners still receive the original.
 */
export function twinOf(original: Event): DomEvent {
  const known = twins.get(original);
  if (known) return known;
  const twin = new DomEvent(original.type, original as unknown as EventValues);
  twin.defaultPrevented = original.defaultPrevented;
  twin.cancelBubble = original.cancelBubble;
  for (const name of SHADOWED) {
    Object.defineProperty(original, name, { get: () => twin[name], set: (value) => Reflect.set(twin, name, value) });
  }
  for (const name of REDIRECTED) Object.defineProperty(original, name, { value: () => twin[name]() });
  twins.set(original, twin);
  return twin;
}
