/** A lazy element is real, but its children are only a shape and some values until something touches them. */
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { extrasOf } from './extras.ts';
import { attributesWith, dataOf, isShape, type Shape, type SlotValue } from './shape.ts';
import { END, isLazy, link, NEXT, PREV } from './store.ts';
import { eachBuiltBelow } from './walk.ts';

/** Makes a lazy element in constant time. It keeps `values`; entries past the slots are the caller's own. */
export function stamp(shape: Shape, document: DomDocument, values: SlotValue[] | undefined): DomElement {
  const element = document.makeElement(shape.name, attributesWith(shape, values));
  defer(element, shape, values);
  return element;
}

/** Gives an empty element the children of a shape, unbuilt. */
export function defer(element: DomElement, shape: Shape, values: SlotValue[] | undefined): void {
  element.blueprint = shape;
  element.slotValues = values;
  element[END][PREV] = null;
  if (shape.hasChecked) element.ownerDocument.hasCheckedRadios = true;
}

/** Makes sure that a parent's children exist as nodes. */
export function build(parent: DomParent): void {
  if (!isLazy(parent)) return;
  const shape = parent.blueprint!;
  const slotNodes = new Array<DomNode>(shape.slots.length);
  parent[END][PREV] = parent;
  buildParts(parent, shape, parent.slotValues, slotNodes);
  if (shape.slotted) extrasOf(parent).slotNodes = slotNodes;
  const { tap } = parent.ownerDocument;
  if (tap && parent.serial !== 0) eachBuiltBelow(parent, (node) => tap.built(node));
}

/** Builds one level, and below it every path that leads to a slot. */
function buildParts(parent: DomElement, shape: Shape, values: SlotValue[] | undefined, slotNodes: DomNode[]): void {
  const document = parent.ownerDocument;
  const container = parent.templateContent ?? parent;
  let offset = 1;
  for (const part of shape.children) {
    const serial = parent.serial === 0 ? 0 : parent.serial + offset;
    if (isShape(part)) {
      const element = document.makeElement(part.name, attributesWith(part, values));
      element.serial = serial;
      if (part.attributeSlots) for (const slot of part.attributeSlots) if (slot >= 0) slotNodes[slot] = element;
      if (part.slotted) buildParts(element, part, values, slotNodes);
      else if (part.size > 1) deferFixed(element, part);
      link(container, element);
      offset += part.size;
    } else {
      const node = document.makeLeaf(part.type, dataOf(part, values), part.target, part.trusted);
      node.serial = serial;
      if (part.slot >= 0) slotNodes[part.slot] = node;
      link(container, node);
      offset++;
    }
  }
}

const withoutSlots = new WeakMap<Shape, Shape>();

/** The attribute slots of an inner shape are numbered for the outermost one, so its own element must not see them. */
function deferFixed(element: DomElement, part: Shape): void {
  if (part.attributeSlots && !withoutSlots.has(part)) {
    withoutSlots.set(part, { ...part, attributes: part.fixedAttributes, attributeSlots: undefined });
  }
  defer(element, part.attributeSlots ? withoutSlots.get(part)! : part, undefined);
}

/** Undoes `build`. It is only right while nothing has changed or kept the built nodes. */
export function unbuild(element: DomElement): void {
  const { tap } = element.ownerDocument;
  if (tap && element.serial !== 0) eachBuiltBelow(element, (node) => tap.unbuilt(node));
  element[NEXT] = element[END];
  element[END][PREV] = null;
  if (element.blueprint!.hasIds) element.ownerDocument.elementsById = undefined;
  if (!element.extras) return;
  const { slotNodes: _slots, childIndex: _index, childArray: _array, ...kept } = element.extras;
  element.extras = Object.keys(kept).length > 0 ? kept : undefined;
}
