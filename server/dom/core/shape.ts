/** A shape is an immutable subtree that belongs to no document. Lazy elements point at one instead of at children. */
import type { Attribute, Name } from './names.ts';

/** A place in a shape whose value each stamped element gives for itself. */
export interface Slot {
  /** The node's index in document order, where the root is 0. */
  readonly offset: number;
  /** Undefined for a text node's data. */
  readonly attribute: Name | undefined;
}

/** A number stands for its text. Null is an absent attribute or an empty text. */
export type SlotValue = string | number | null;

export interface Leaf {
  readonly type: number;
  readonly data: string;
  /** A processing instruction's target. */
  readonly target: string;
  readonly trusted: boolean;
  /** The slot that gives the data, or -1. */
  readonly slot: number;
}

export interface Shape {
  readonly name: Name;
  /** The root's attributes, with an empty value for each that is a slot. */
  readonly attributes: readonly Attribute[];
  /** For each attribute, the slot that gives its value, or -1. Undefined when none has a slot. */
  readonly attributeSlots: readonly number[] | undefined;
  /** The attributes that are not slots. */
  readonly fixedAttributes: readonly Attribute[];
  readonly children: readonly (Shape | Leaf)[];
  /** The number of nodes, with the root. */
  readonly size: number;
  /** Empty except on the outermost shape. */
  readonly slots: readonly Slot[];
  /** Whether any slot lies below the root. */
  readonly slotted: boolean;
  /** Whether the root or an element below it may be a checked radio button. */
  readonly hasChecked: boolean;
}

export const isShape = (part: Shape | Leaf): part is Shape => 'children' in part;
export const sizeOf = (part: Shape | Leaf): number => (isShape(part) ? part.size : 1);
export const textOf = (value: SlotValue | undefined): string => (typeof value === 'string' ? value : `${value ?? ''}`);
export const dataOf = (leaf: Leaf, values: readonly SlotValue[] | undefined): string =>
  leaf.slot < 0 || !values ? leaf.data : textOf(values[leaf.slot]);

/** The root's attributes with the slots filled in. With no values, each slot is present and empty. */
export function attributesWith(shape: Shape, values: readonly SlotValue[] | undefined): readonly Attribute[] {
  const { attributes, attributeSlots } = shape;
  if (!attributeSlots || !values) return attributes;
  let present = 0;
  for (const slot of attributeSlots) if (slot < 0 || values[slot] != null) present++;
  if (present === shape.fixedAttributes.length) return shape.fixedAttributes;
  // An array that grows by `push` keeps room for 16 more.
  const filled = new Array<Attribute>(present);
  for (let index = 0, next = 0; next < present; index++) {
    const slot = attributeSlots[index]!;
    if (slot < 0) filled[next++] = attributes[index]!;
    else if (values[slot] != null) filled[next++] = { name: attributes[index]!.name, value: textOf(values[slot]) };
  }
  return filled;
}
