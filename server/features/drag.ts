// Drag and drop between the server's elements. The browser shows the gesture, and only the server moves anything.

import { childElementIndex, isElement, windowOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import type { Feature } from './feature.ts';
import { checkElement } from './questions.ts';
import type { Visitor } from './types.ts';

const DRAG = 'data-domcast-drag';
const DROP = 'data-domcast-drop';
const SORT = 'data-domcast-sort';

export interface DragOptions {
  /** Items go only to targets and lists of their own group. */
  group?: string | undefined;
}

export interface Drop {
  readonly item: Element;
  /** The item's parent and its index there, before the drop. */
  readonly from: Element;
  readonly fromIndex: number;
  /** The drop target, or the list's parent element. */
  readonly to: Element;
  /** The item's index in a list after the drop. For a drop target, -1. */
  readonly toIndex: number;
  readonly visitor: Visitor;
}

export interface SortableOptions extends DragOptions {
  /** Runs before the move, which is made only if it returns true. */
  accept?: ((drop: Drop) => boolean) | undefined;
  /** Runs after the move. */
  onDrop?: ((drop: Drop) => unknown) | undefined;
}

/** The keyboard can only pick up what can have the focus. */
function makeFocusable(item: Element): void {
  const grip = item.querySelector('[data-domcast-handle]') ?? item;
  if (!grip.matches('[tabindex], button, a[href]')) grip.setAttribute('tabindex', '0');
}

/** Whether the page would have let the user drop this item there. */
function fits(item: Element, zone: Element): boolean {
  const group = item.getAttribute(DRAG) ?? item.parentElement?.getAttribute(SORT);
  if (typeof group !== 'string' || !item.isConnected || item.contains(zone) || item.closest('[inert]')) return false;
  if (!zone.hasAttribute(SORT)) return group === zone.getAttribute(DROP);
  return item.parentElement === zone || (group !== '' && group === zone.getAttribute(SORT));
}

/** `place` gets each drop that is still possible when it arrives, and the item that it goes before. */
function listenForDrops(zone: Element, place: (drop: Drop, next: Element | null) => unknown): void {
  // Data can pose as a node, but cannot be of its class.
  const asElement = (node: unknown): Element | undefined =>
    node instanceof windowOf(zone.ownerDocument).window.Element ? node : undefined;
  zone.addEventListener('domcast:drop', (event) => {
    const { target, visitor } = event;
    if (target !== zone || !visitor || !('detail' in event) || !Array.isArray(event.detail)) return;
    const item = asElement(event.detail[0]);
    const next = event.detail[1] === 0 ? null : asElement(event.detail[1]);
    if (!item || !fits(item, zone) || next === item || (next !== null && next?.parentElement !== zone)) return;
    const from = item.parentElement!;
    const fromIndex = childElementIndex(item);
    const gap = next ? childElementIndex(next) : zone.childElementCount;
    const index = from === zone && fromIndex < gap ? gap - 1 : gap;
    return place({ item, from, fromIndex, to: zone, toIndex: zone.hasAttribute(SORT) ? index : -1, visitor }, next);
  });
}

/** Lets the user drag an element, with a pointer or the keyboard. */
export function draggable(element: Element, { group = '' }: DragOptions = {}): void {
  checkElement('draggable()', element).setAttribute(DRAG, group);
  makeFocusable(element);
}

/** Calls `listener` when an item of the group is dropped on an element. The item stays where it is. */
export function dropTarget(
  element: Element,
  listener: (drop: Drop) => unknown,
  { group = '' }: DragOptions = {},
): void {
  if (typeof listener !== 'function')
    throw new DomcastError('ARGUMENT_INVALID', 'dropTarget() takes an element and a function.');
  checkElement('dropTarget()', element).setAttribute(DROP, group);
  listenForDrops(element, (drop) => listener(drop));
}

/** Lets the user reorder a list's items, or an element's children, and move them among the lists of one group. */
export function sortable(
  list: Element | { getParentElement(): Element },
  { group = '', accept, onDrop }: SortableOptions = {},
): void {
  const parent = checkElement('sortable()', list && 'getParentElement' in list ? list.getParentElement() : list);
  parent.setAttribute(SORT, group);
  for (const item of parent.children) makeFocusable(item);
  new (windowOf(parent.ownerDocument).window.MutationObserver)((records) => {
    for (const { addedNodes } of records) for (const node of addedNodes) if (isElement(node)) makeFocusable(node);
  }).observe(parent, { childList: true });

  listenForDrops(parent, (drop, next) => {
    const staysPut = drop.from === parent && drop.fromIndex === drop.toIndex;
    if (staysPut || (accept && accept(drop) !== true)) return;
    parent.insertBefore(drop.item, next);
    return onDrop?.(drop);
  });
}

export const drag: Feature = { attributes: { [DRAG]: 'drag', [SORT]: 'drag' } };
