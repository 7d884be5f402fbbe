import type { Caret } from '../protocol/messages.ts';
import type { Id } from '../protocol/nodes.ts';
import type { ListenerSpec } from '../protocol/operations.ts';
import { isField } from './controls.ts';
import { type AnyNode, announce, call, get, listen } from './dom.ts';
import { extensions } from './extensions.ts';
import { reportFault } from './faults.ts';
import { idOf, serverNodeOf } from './nodes.ts';
import { page } from './page.ts';
import { composing, fieldsOf, report } from './values.ts';

export const listeners = new WeakMap<EventTarget, ListenerSpec[]>();

/** An event with its path, which the event itself forgets after its dispatch. */
type Seen = [event: Event & Partial<KeyboardEvent>, path: EventTarget[]];

/** Events that wait for the page to be adopted, for a module, or for a composition to end. */
export const held: Seen[] = [];

/** What Safari gives the key that ends a composition, which it does not mark as composing. */
const COMPOSITION_KEY_CODE = 229;

/** For each type of event that is watched, the fields to send with it. */
export const fieldNames = new Map<string, readonly string[]>();
let lastEvent: Event | undefined;
let lastField: AnyNode | undefined;

/** A node and its ancestors on the server, wherever others have put it, then the window. */
function routeOf(target: EventTarget | undefined): EventTarget[] {
  const route: EventTarget[] = [];
  for (let item = serverNodeOf(target); item; item = item.parent) route.push(item.node);
  return [...route, window];
}

/** The controls whose values a listener on this node may read: itself, and its form's. */
const scopeOf = (node: AnyNode): AnyNode[] => [
  node,
  ...fieldsOf([get(node, 'form'), ...routeOf(node)].find((form) => form instanceof HTMLFormElement)),
];

/** The id of the nearest of the server's nodes, from this one up. */
const nearestId = (node: Node | null): Id => (node ? idOf(node) || nearestId(get(node, 'parentNode')) : 0);

function describeField(event: Event, name: string): unknown {
  const value = Reflect.get(event, name);
  if (name === 'submitter') return idOf(value) || idOf(extensions.$submitter?.());
  if (name === 'relatedTarget') return value instanceof Node ? nearestId(value) : 0;
  try {
    return value && typeof value === 'object' ? [(extensions.$toJson ?? JSON.stringify)(value)] : value;
  } catch (error) {
    // The event matters more than its data, and goes without.
    reportFault(error);
  }
}

function describe(event: Event, target: EventTarget, pace: number): void {
  const fields = fieldNames.get(event.type)!.map((name) => describeField(event, name));
  const scope = target instanceof Node ? scopeOf(target) : [];
  const caret: Caret = lastField ? [idOf(lastField), lastField.selectionStart ?? 0, lastField.selectionEnd ?? 0] : [];
  const active = idOf(get(document, 'activeElement'));
  report(scope, [idOf(target), event.type, event.bubbles, pace, active, caret, fields], target);
}

export function sendEvent(event: Event, target: EventTarget, pace: number): void {
  page.$muted = true;
  try {
    if (announce(target, 'send', event)) describe(event, target, pace);
  } catch (error) {
    reportFault(error, target);
  }
  page.$muted = false;
}

/** Does what the listeners on an event's route have declared, and gives their paces. */
function runDeclarations(event: Seen[0], route: EventTarget[], isAtTarget: boolean): Set<number> {
  const paces = new Set<number>();
  // The Enter that confirms a composition is not a key that the application asked for.
  const key = event.isComposing || event.keyCode === COMPOSITION_KEY_CODE ? '' : event.key;
  const declared = extensions.$amendListeners?.(event, route, key) ?? listeners;
  const phases = [...route].reverse().concat(route.slice(0, event.bubbles ? route.length : +isAtTarget));
  phases.some((node, index) => {
    const capture = index < route.length;
    let stopped = false;
    for (const [type, captures, preventDefault, stopPropagation, pace, keys] of declared.get(node) ?? []) {
      if (type !== event.type || captures !== capture) continue;
      if (keys && !keys.includes(key!)) continue;
      paces.add(pace);
      if (preventDefault) event.preventDefault();
      stopped ||= stopPropagation;
    }
    if (stopped) call(node, 'addEventListener', event.type, () => event.stopPropagation(), { capture, once: true });
    return stopped;
  });
  return paces;
}

function handle(seen: Seen): void {
  const [event, path] = seen;
  const route = routeOf(path.find(idOf));
  const target = route[0]!;
  const paces = runDeclarations(event, route, target === event.target || target === path[0]);
  if (!page.$adopted && event.type === 'submit') event.preventDefault();
  if (!page.$adopted || (page.$paused && paces.size)) held.push(seen);
  else if (composing && event.type === 'input') held.splice(0, Infinity, seen);
  else for (const pace of paces) (extensions.$send ?? sendEvent)(event, target, pace);
}

function onEvent(event: Event): void {
  if (event === lastEvent || page.$muted || extensions.$ignores?.(event)) return;
  lastEvent = event;
  handle([event, event.composedPath()]);
}

export function watch(type: string, fields: readonly string[]): void {
  fieldNames.set(type, fields);
  listen(type, onEvent);
  // A load event stops short of the window.
  listen(type, onEvent, document);
}

export function release(): void {
  if (!page.$paused) held.splice(0).forEach(handle);
}

listen('compositionend', release);
listen('focusin', ({ target }) => {
  if (isField(target)) lastField = target;
});
