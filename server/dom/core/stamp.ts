/** Making nodes from a shape, with whatever lies below them left unbuilt. */
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { attributesWith, isShape, type Leaf, type Shape, type SlotValue } from './shape.ts';

/** Makes a lazy element in constant time. It keeps `values`; entries past the slots are the caller's own. */
export function stamp(shape: Shape, document: DomDocument, values: SlotValue[] | undefined): DomElement {
  const element = document.makeElement(shape.name, attributesWith(shape, values));
  defer(element, shape, values);
  return element;
}

/** Gives a new element the children of a shape, unbuilt. */
export function defer(element: DomElement, shape: Shape, values: SlotValue[] | undefined): void {
  element.lazyShape = shape;
  element.slotValues = values;
  if (shape.hasChecked) element.ownerDocument.hasCheckedRadios = true;
}

/** The node for a part that has no slots. */
export function makeFixed(part: Shape | Leaf, document: DomDocument): DomNode {
  if (!isShape(part)) return document.makeLeaf(part.type, part.data, part.target, part.trusted);
  return part.size > 1 ? stamp(part, document, undefined) : document.makeElement(part.name, part.attributes);
}
