// Which of the browser's events an element's props ask for.

import { isBubbledByReact, isReactEvent, type Props } from './internals.ts';

/**
 * React makes these out of many other events, most of which nobody asked for. Here the browser sends the event itself,
 * and React is told of those that lead it to the handler.
 */
export const TOLD_AS = new Map([
  ['mouseenter', ['mouseover']],
  ['mouseleave', ['mouseout']],
  ['pointerenter', ['pointerover']],
  ['pointerleave', ['pointerout']],
  ['beforeinput', ['textInput']],
  ['select', ['focusin', 'mouseup', 'focusout']],
]);

const RENAMED = new Map([
  ['doubleclick', 'dblclick'],
  ['focus', 'focusin'],
  ['blur', 'focusout'],
]);

const CAPTURING = /(?<!Pointer)Capture$/;
/** React runs both phases of these as the event bubbles. */
const DERIVED = /^on(Change|Select|BeforeInput|Composition)/;

/** The one event that React takes for a control's change, or all three for an element around controls. */
function changeTypes({ localName }: Element, { type }: Props): string[] {
  if (localName === 'textarea') return ['input'];
  if (localName !== 'input') return localName === 'select' ? ['change'] : ['input', 'change', 'click'];
  return type === 'checkbox' || type === 'radio' ? ['click'] : type === 'file' ? ['change'] : ['input'];
}

/** The types of event that lead to the handler with this name. For any other prop, there are none. */
export function typesFor(element: Element, props: Props, name: string): string[] {
  if (typeof props[name] !== 'function' || !/^on[A-Z]/.test(name)) return [];
  const word = name.slice(2).replace(CAPTURING, '').toLowerCase();
  if (word === 'change') return changeTypes(element, props);
  const type = RENAMED.get(word) ?? word;
  return isReactEvent(type) || TOLD_AS.has(type) ? [type] : [];
}

export const isControlled = ({ localName }: Element, { type, value, checked }: Props): boolean =>
  ['input', 'textarea', 'select'].includes(localName) &&
  (type === 'checkbox' || type === 'radio' ? checked : value) != null &&
  !['button', 'submit', 'reset', 'image', 'hidden'].includes(`${type}`);

export type Need = readonly [type: string, capture: boolean];

export function needsOf(element: Element, props: Props): Need[] {
  const needs: Need[] = [];
  for (const name in props) {
    for (const type of typesFor(element, props, name)) {
      needs.push([type, (CAPTURING.test(name) && !DERIVED.test(name)) || isBubbledByReact(type)]);
    }
  }
  // React puts a controlled value back after a change, even if nothing handles that.
  if (isControlled(element, props)) needs.push([changeTypes(element, props)[0]!, false]);
  if (typeof props.action === 'function') needs.push(['submit', false]);
  return needs;
}
