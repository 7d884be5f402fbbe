// What can be dragged, where it can go, and how that is shown.

import { NODE_KEY } from '../../../protocol/messages.ts';
import { call, get } from '../../dom.ts';
import { idOf } from '../shared/core.ts';
import { attributeOf } from '../shared/elements.ts';

const DRAG = 'data-domcast-drag';
const DROP = 'data-domcast-drop';
const SORT = 'data-domcast-sort';
export const HANDLE = '[data-domcast-handle]';
export const ZONE = `[${DROP}], [${SORT}]`;
const ITEM = `[${DRAG}], [${SORT}] > *`;

/** A drop target, or a list and the item in it to go before. */
export interface Place {
  zone: Element;
  next: Element | null;
}

export const closest = (element: Element | null, selector: string): Element | null =>
  element && call(element, 'closest', selector);

export const isList = (zone: Element): boolean => attributeOf(zone, SORT) !== null;

/** The item that `target` is a grip of: its handle if it has one, and otherwise all of it. */
export function itemAt(target: Element): Element | undefined {
  const item = closest(target, ITEM);
  if (!item || !idOf(item)) return undefined;
  const handles = [...call<Element[]>(item, 'querySelectorAll', HANDLE)].filter(
    (handle) => closest(handle, ITEM) === item,
  );
  return !handles.length || handles.some((handle) => handle.contains(target)) ? item : undefined;
}

export function fits(item: Element, zone: Element): boolean {
  const parent = get(item, 'parentElement');
  const group = attributeOf(item, DRAG) ?? (parent && attributeOf(parent, SORT));
  if (call<boolean>(item, 'contains', zone) || closest(zone, '[inert]')) return false;
  if (!isList(zone)) return group === attributeOf(zone, DROP);
  return parent === zone || (!!group && group === attributeOf(zone, SORT));
}

/** A list's items, besides the one that is being moved. */
export const othersIn = (zone: Element, item: Element): Element[] =>
  isList(zone) ? [...get(zone, 'children')].filter((child) => child !== item && idOf(child)) : [];

export const boxOf = (element: Element): DOMRect => call(element, 'getBoundingClientRect');

/** The sides of an item that face the list's start and its end. */
export function sidesOf(zone: Element): ['top', 'bottom'] | ['left', 'right'] | ['right', 'left'] {
  const [first, second] = get(zone, 'children');
  if (!first || !second) return ['top', 'bottom'];
  const [a, b] = [boxOf(first), boxOf(second)];
  if (Math.abs(b.top - a.top) >= Math.abs(b.left - a.left)) return ['top', 'bottom'];
  return b.left > a.left ? ['left', 'right'] : ['right', 'left'];
}

export function nameOf(element: Element): string {
  const labelledBy = attributeOf(element, 'aria-labelledby');
  const source = (labelledBy && document.getElementById(labelledBy)) || element;
  const handle = call<Element | null>(source, 'querySelector', HANDLE)?.textContent ?? '';
  const text =
    attributeOf(source, 'aria-label') ?? (isList(source) ? '' : get(source, 'textContent').replace(handle, ''));
  return text.replace(/\s+/g, ' ').trim().slice(0, 60);
}

/** Adds an element of our own to the page, inside the dialog that would otherwise cover it and make it inert. */
export function addOverlay(overlay: Element, item: Element): void {
  const host = closest(item, 'dialog') ?? document.body ?? document.documentElement;
  if (overlay.parentNode !== host) host.append(overlay);
}

let marks: [element: Element, attribute: string, value: string][] = [];

/** Shows what is being dragged and where it would land, or with no item, nothing. Returns the element at that place. */
export function show(item?: Element, place?: Place): Element | undefined {
  for (const [element, attribute] of marks) call(element, 'removeAttribute', attribute);
  marks = item ? [[item, 'data-domcast-dragging', '']] : [];
  if (item && place) {
    const { zone, next } = place;
    const neighbour = next ?? othersIn(zone, item).at(-1);
    if (neighbour) marks.push([neighbour, 'data-domcast-insert', sidesOf(zone)[next ? 0 : 1]]);
    else marks.push([zone, 'data-domcast-over', '']);
  }
  for (const [element, ...attribute] of marks) call(element, 'setAttribute', ...attribute);
  return marks[1]?.[0];
}

/** Returns false if the server has taken one of the elements away meanwhile. */
export function drop(item: Element, { zone, next }: Place): boolean {
  if (![item, zone, next ?? zone].every(idOf)) return false;
  const detail = [item, next].map((node) => (node ? { [NODE_KEY]: idOf(node) } : 0));
  return call(zone, 'dispatchEvent', new CustomEvent('domcast:drop', { detail }));
}
