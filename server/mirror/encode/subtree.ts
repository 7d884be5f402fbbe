// Reads a new subtree as a structure and a list of values, so that subtrees of one structure can share a pattern.

import type { SlotSpec } from '../../../protocol/nodes.ts';
import {
  type Attribute,
  attributesOf,
  COMMENT,
  elementNameOf,
  idOf,
  isElement,
  lazyShapeOf,
  type Name,
  type Shape,
  type SlotValue,
  slotValue,
  TEXT,
  type TreeVisitor,
  walk,
} from '../../dom/index.ts';
import type { BrowserNeeds } from '../needs.ts';
import { slotSpec } from './specs.ts';

/** Marks in a structure, besides the node types of its leaves. */
const OPEN = -1;
const CLOSE = -2;
const ROOT_ALONE = -3;

export interface Subtree {
  /** The same, item for item, for subtrees that differ in nothing but their values. */
  structure: (Name | Shape | number)[];
  values: SlotValue[];
  /** The subtree is too large or too mixed for one pattern, so this is its root alone. */
  shallow: boolean;
}

/** A larger subtree is sent piece by piece, which gives its repeated parts patterns of their own. */
const LARGEST_PATTERN = 128;

const shapeNumbers = new WeakMap<Shape, number>();
let shapeCount = 0;

function keyOfItem(item: Name | Shape | number): string {
  if (typeof item === 'number') return `${item}`;
  if ('qualifiedName' in item) return `${item.qualifiedName} ${item.namespaceURI}`;
  if (!shapeNumbers.has(item)) shapeNumbers.set(item, shapeCount++);
  return `shape${shapeNumbers.get(item)}`;
}

/** A structure as text, to find its pattern by. */
export const keyOf = ({ structure }: Subtree): string => structure.map(keyOfItem).join('\0');

/** A lazy element's root is real, so its attributes are read as they are now. The rest is in its slots. */
export function readLazyValues(element: Element, { slots }: Shape, values: SlotValue[]): SlotValue[] {
  const attributes = attributesOf(element);
  for (let index = 0; index < attributes.length; index++) values.push(attributes[index]!.value);
  for (let index = 0; index < slots.length; index++) {
    const { offset, attribute } = slots[index]!;
    if (offset > 0) values.push(slotValue(element, index) ?? (attribute ? null : ''));
  }
  return values;
}

const readLazy = (element: Element, shape: Shape): Subtree => ({
  structure: [shape, ...attributesOf(element).map(({ name }) => name)],
  values: readLazyValues(element, shape, []),
  shallow: false,
});

type Mark = Subtree['structure'][number];

/** Reads a subtree's values into a list, and hands each mark of its structure to a subclass. */
abstract class Reader implements TreeVisitor {
  readonly values: SlotValue[];
  /** The subtree does not fit a pattern, so no more of it is read. */
  protected isRefused = false;
  protected size = 0;
  readonly #needs: BrowserNeeds;

  constructor(needs: BrowserNeeds, values: SlotValue[]) {
    this.#needs = needs;
    this.values = values;
  }

  protected abstract mark(mark: Mark): void;

  open(name: Name, attributes: readonly Attribute[], node: Element | undefined): boolean {
    if (node && lazyShapeOf(node)?.slots.length) this.isRefused = true;
    if (!this.#admit(node)) return false;
    // Inputs share a pattern whatever their types, and a file input needs a module.
    if (name.localName === 'input') this.#needs.seeElement(name, attributes);
    this.mark(OPEN);
    this.mark(name);
    for (let index = 0; index < attributes.length; index++) {
      this.mark(attributes[index]!.name);
      this.values.push(attributes[index]!.value);
    }
    return true;
  }

  close(): void {
    this.mark(CLOSE);
  }

  leaf(type: number, data: string, _name: string, node: Node | undefined): void {
    if (type !== TEXT && type !== COMMENT) this.isRefused = true;
    if (!this.#admit(node)) return;
    this.mark(type);
    this.values.push(data);
  }

  /** A node that browsers already have must be moved, not cloned. */
  #admit(node: Node | undefined): boolean {
    if (++this.size > LARGEST_PATTERN || (node && idOf(node) !== 0)) this.isRefused = true;
    return !this.isRefused;
  }
}

class StructureReader extends Reader implements Subtree {
  readonly structure: Mark[] = [];

  get shallow(): boolean {
    return this.isRefused;
  }

  protected mark(mark: Mark): void {
    this.structure.push(mark);
  }
}

/** Reads further subtrees of a known structure. It keeps no structure for each, and so leaves less garbage. */
export class LikeReader extends Reader {
  readonly #structure: readonly Mark[];
  #at = 0;

  constructor(needs: BrowserNeeds, { structure }: Subtree, values: SlotValue[]) {
    super(needs, values);
    this.#structure = structure;
  }

  protected mark(mark: Mark): void {
    if (this.#structure[this.#at++] !== mark) this.isRefused = true;
  }

  /** Adds a node's values to the list, if it has the structure. */
  take(node: Node): boolean {
    const { length } = this.values;
    this.#at = this.size = 0;
    this.isRefused = false;
    walk(node, this);
    if (!this.isRefused && this.#at === this.#structure.length) return true;
    this.values.length = length;
    return false;
  }
}

export function readSubtree(node: Node, needs: BrowserNeeds): Subtree {
  const element = isElement(node) ? node : undefined;
  const shape = element && lazyShapeOf(element);
  if (shape) return readLazy(element, shape);
  const whole = new StructureReader(needs, []);
  walk(node, whole);
  if (!whole.shallow || !element) return whole;
  const attributes = attributesOf(element);
  return {
    structure: [ROOT_ALONE, elementNameOf(element), ...attributes.map(({ name }) => name)],
    values: attributes.map(({ value }) => value),
    shallow: true,
  };
}

/** The place of each of the values that `readSubtree` gave for this node. */
export function slotsOf(node: Node, { shallow }: Subtree): SlotSpec[] {
  const slots: SlotSpec[] = [];
  const shape = isElement(node) ? lazyShapeOf(node) : undefined;
  let offset = 0;
  walk(node, {
    open(_name, attributes) {
      for (const { name } of attributes) slots.push(slotSpec(offset, name));
      offset++;
      return !shallow && !shape;
    },
    close() {},
    leaf: () => void slots.push([offset++]),
  });
  for (const slot of shape?.slots ?? []) if (slot.offset > 0) slots.push(slotSpec(slot.offset, slot.attribute));
  return slots;
}
