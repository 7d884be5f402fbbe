import type { DomCharacterData } from '../nodes/character-data.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { indexIn, readAttribute, writeAttribute } from './attributes.ts';
import { build } from './lazy.ts';
import { tellLookups } from './lookups.ts';
import type { Name } from './names.ts';
import { isWatched } from './observer.ts';
import { type Shape, type Slot, type SlotValue, sizeOf, textOf } from './shape.ts';
import { isLazy } from './store.ts';

export const lazyShapeOf = (element: DomElement): Shape | undefined =>
  isLazy(element) ? element.lazyShape : undefined;

/** The real node behind a slot, if it has one yet. */
const nodeOf = (root: DomElement, slot: Slot, index: number): DomNode | undefined =>
  slot.offset === 0 ? root : root.extras?.slotNodes?.[index];

export function slotValue(root: DomElement, index: number): SlotValue {
  const slot = root.lazyShape!.slots[index]!;
  const node = nodeOf(root, slot, index);
  if (!node) return root.slotValues![index] ?? null;
  return slot.attribute ? readAttribute(node as DomElement, slot.attribute) : (node as DomCharacterData).data;
}

/** Sets a slot of a stamped element. Once built, the slot stays tied to its node, wherever that goes. */
export function fillSlot(root: DomElement, index: number, value: SlotValue): void {
  const slot = root.lazyShape!.slots[index]!;
  const { attribute } = slot;
  const document = root.ownerDocument;
  if (isSame(slotValue(root, index), value, attribute)) {
    root.slotValues![index] = value;
    return;
  }
  if (slot.offset > 0 && (movesChoice(root.lazyShape!, attribute) || (document.observed && isWatched(root))))
    build(root);
  const node = nodeOf(root, slot, index);
  if (!node && attribute) tellLookups('changing', root, attribute.localName);
  root.slotValues![index] = value;
  if (node && attribute) writeSlotAttribute(node as DomElement, root.lazyShape!, slot, value);
  else if (node) (node as DomCharacterData).data = textOf(value);
  else {
    if (attribute) tellLookups('changed', root, attribute.localName);
    if (root.wireId !== 0) document.hooks?.slot(root, index);
  }
}

/** An attribute that was absent takes the place that the shape gives it, as it does on a lazy element. */
function writeSlotAttribute(element: DomElement, shape: Shape, { offset, attribute }: Slot, value: SlotValue): void {
  const { attributes } = partAt(shape, offset);
  const earlier = attributes.slice(0, indexIn(attributes, attribute!));
  const position = earlier.filter(({ name }) => indexIn(element.attrs, name) >= 0).length;
  writeAttribute(element, attribute!, value === null ? null : textOf(value), { position });
}

function partAt(shape: Shape, offset: number): Shape {
  let start = 1;
  for (const part of offset === 0 ? [] : shape.children) {
    const size = sizeOf(part);
    if (offset < start + size) return partAt(part as Shape, offset - start);
    start += size;
  }
  return shape;
}

function isSame(a: SlotValue, b: SlotValue, attribute: Name | undefined): boolean {
  if (a === b) return true;
  if (typeof a === typeof b || (attribute && (a === null || b === null))) return false;
  return textOf(a) === textOf(b);
}

/** Checking a radio button or selecting an option changes others, which only real nodes can do. */
function movesChoice(shape: Shape, attribute: Name | undefined): boolean {
  const name = attribute?.localName;
  return name === 'selected' || (shape.hasChecked && (name === 'checked' || name === 'name' || name === 'type'));
}

/** The text node or element that a slot is tied to, once it is built. */
export const slotNode = (root: DomElement, index: number): DomNode | undefined =>
  nodeOf(root, root.lazyShape!.slots[index]!, index);
