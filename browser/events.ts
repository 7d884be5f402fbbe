import type { Caret } from '../protocol/messages.ts';
import type { ListenerSpec } from '../protocol/operations.ts';
import { isField } from './controls.ts';
import { type AnyNode, announce, call, get, listen } from './dom.ts';
import { extensions } from './extensions.ts';
import { idOf } from './nodes.ts';
import { page } from './page.ts';
import { composing, fieldsOf, report } from './values.ts';

export const listeners = new WeakMap<EventTarget, ListenerSpec[]>();

/** Events that wait for the page to be adopted, for a module, or for a composition to end. */
export const held: Event[] = [];

const fieldNames = new Map<string, readonly string[]>();
let lastEvent: Event | undefined;
let lastField: AnyNode | undefined;

/** The server's nodes from `target` up, then the window. */
function pathOf(target: EventTarget | null): EventTarget[] {
  const path: EventTarget[] = [];
  for (let node = target; node instanceof Node; node = get(node, 'parentNode')) if (idOf(node)) path.push(node);
  return [...path, window];
}

export function sendEvent(event: Event, target: EventTarget, pace: number): void {
  page.muted = true;
  if (announce(target, 'send', event)) describe(event, target, pace);
  page.muted = false;
}

/** The controls whose values a listener on this node may read: itself, and its form's. */
const scopeOf = (node: AnyNode): AnyNode[] => [
  node,
  ...fieldsOf(get(node, 'form') ?? pathOf(node).find((up) => fieldsOf(up).length)),
];

function describe(event: Event, target: EventTarget, pace: number): void {
  const fields = fieldNames.get(event.type)!.map((name) => {
    const value = Reflect.get(event, name);
    if (value instanceof Node) return idOf(pathOf(value)[0]);
    return value instanceof Object ? [JSON.stringify(value)] : value;
  });
  const scope = target instanceof Node ? scopeOf(target) : [];
  const caret: Caret = lastField ? [idOf(lastField), lastField.selectionStart ?? 0, lastField.selectionEnd ?? 0] : [];
  const active = idOf(get(document, 'activeElement'));
  report(scope, [idOf(target), event.type, event.bubbles, pace, active, caret, fields], target);
}

function handle(event: Event & { key?: string; isComposing?: boolean }): void {
  const path = pathOf(event.target);
  const target = path[0]!;
  const paces = new Set<number>();
  const phases = [...path].reverse().concat(event.bubbles ? path : target === event.target ? target : []);
  phases.some((node, index) => {
    const capture = index < path.length;
    let stopped = false;
    for (const [type, captures, preventDefault, stopPropagation, pace, keys] of listeners.get(node) ?? []) {
      if (type !== event.type || captures !== capture) continue;
      // The Enter that confirms a composition is not a key that the application asked for.
      if (keys && (event.isComposing || !keys.includes(event.key!))) continue;
      paces.add(pace);
      if (preventDefault) event.preventDefault();
      stopped ||= stopPropagation;
    }
    if (stopped) call(node, 'addEventListener', event.type, () => event.stopPropagation(), { capture, once: true });
    return stopped;
  });

  const unadopted = !idOf(document);
  if (unadopted && event.type === 'submit') event.preventDefault();
  if (unadopted || (page.paused && paces.size)) held.push(event);
  else if (composing && event.type === 'input') held.splice(0, Infinity, event);
  else for (const pace of paces) (pace ? extensions.sendPaced! : sendEvent)(event, target, pace);
}

function onEvent(event: Event): void {
  if (event === lastEvent || page.muted || extensions.ignores?.(event)) return;
  lastEvent = event;
  handle(event);
}

export function watch(type: string, fields: readonly string[]): void {
  fieldNames.set(type, fields);
  listen(type, onEvent);
  // A load event stops short of the window.
  listen(type, onEvent, document);
}

export function release(): void {
  if (!page.paused) held.splice(0).forEach(handle);
}

listen('compositionend', release);
listen('focusin', ({ target }) => {
  if (isField(target)) lastField = target;
});
