/** A lazy element is real, but its children are only a shape and some values until something touches them. */
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { extrasOf } from './extras.ts';
import { tellLookups } from './lookups.ts';
import { Run } from './run.ts';
import { attributesWith, dataOf, isShape, type Shape, type SlotValue } from './shape.ts';
import { defer } from './stamp.ts';
import { addMarker, isLazy, link, makeBare } from './store.ts';
import { eachBuiltBelow } from './walk.ts';

/** Up to this many children, building them all costs little more than a run. */
const FEW = 8;

/** Makes sure that a parent's children are in the list, as nodes or as a run. */
export function build(parent: DomParent): void {
  if (!isLazy(parent)) return;
  tellLookups('reshaping', parent);
  buildLazy(parent);
  tellLookups('reshaped', parent);
}

function buildLazy(parent: DomElement): void {
  const shape = parent.lazyShape!;
  addMarker(parent);
  if (!shape.slotted && shape.children.length > FEW) {
    const run = new Run(shape, 0, shape.children.length, shape.size - 1);
    link(parent.templateContent ?? parent, run);
    if (parent.wireId !== 0) run.number(parent.wireId + 1);
    return;
  }
  const slotNodes = new Array<DomNode>(shape.slots.length);
  buildParts(parent, shape, parent.slotValues, slotNodes);
  if (shape.slotted) extrasOf(parent).slotNodes = slotNodes;
  const { hooks } = parent.ownerDocument;
  if (hooks && parent.wireId !== 0) eachBuiltBelow(parent, (node) => hooks.built(node));
}

/** Builds one level, and below it every path that leads to a slot. */
function buildParts(parent: DomElement, shape: Shape, values: SlotValue[] | undefined, slotNodes: DomNode[]): void {
  const document = parent.ownerDocument;
  const container = parent.templateContent ?? parent;
  let offset = 1;
  for (const part of shape.children) {
    const wireId = parent.wireId === 0 ? 0 : parent.wireId + offset;
    if (isShape(part)) {
      const element = document.makeElement(part.name, attributesWith(part, values));
      element.wireId = wireId;
      if (part.attributeSlots) for (const slot of part.attributeSlots) if (slot >= 0) slotNodes[slot] = element;
      if (part.slotted) buildParts(element, part, values, slotNodes);
      else if (part.size > 1) deferFixed(element, part);
      link(container, element);
      offset += part.size;
    } else {
      const node = document.makeLeaf(part.type, dataOf(part, values), part.target, part.trusted);
      node.wireId = wireId;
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
  const { hooks } = element.ownerDocument;
  tellLookups('reshaping', element);
  if (element.wireId !== 0)
    eachBuiltBelow(
      element,
      (node) => hooks?.unbuilt(node),
      (run) => run.number(0),
    );
  makeBare(element);
  tellLookups('reshaped', element);
  if (!element.extras) return;
  const { slotNodes: _slots, childIndex: _index, childNodes: _nodes, ...kept } = element.extras;
  element.extras = Object.keys(kept).length > 0 ? kept : undefined;
}
