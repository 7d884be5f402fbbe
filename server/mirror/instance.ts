// Reads a new subtree as a structure and a list of values, so that subtrees of one structure can share a pattern.

import type { SlotSpec } from '../../protocol/nodes.ts';
import {
  type Attribute,
  attributesOf,
  idOf,
  isElement,
  lazyShapeOf,
  type Name,
  type Shape,
  slotValue,
  type Visitor,
  walk,
} from '../dom/index.ts';
import type { Features } from './features.ts';
import { COMMENT_NODE, slotSpec, TEXT_NODE } from './specs.ts';

export type Value = string | null;

export interface Instance {
  /** Equal for subtrees that differ in nothing but their values. */
  key: string;
  values: Value[];
  /** The subtree is too large or too mixed for one pattern, so this is its root alone. */
  shallow: boolean;
}

/** A larger subtree is sent piece by piece, which gives its repeated parts patterns of their own. */
const LARGEST_PATTERN = 128;

const nameKey = (name: Name): string =>
  name.namespaceURI === null ? name.qualifiedName : `${name.qualifiedName}\0${name.namespaceURI}`;

const shapeKeys = new WeakMap<Shape, string>();
let shapeCount = 0;

function shapeKey(shape: Shape): string {
  let key = shapeKeys.get(shape);
  if (!key) {
    key = `\x01${shapeCount++}`;
    shapeKeys.set(shape, key);
  }
  return key;
}

function readAttributes(attributes: readonly Attribute[], values: Value[]): string {
  let key = '';
  for (const { name, value } of attributes) {
    key += `\x02${nameKey(name)}`;
    values.push(value);
  }
  return key;
}

/** A lazy element's root is real, so its attributes are read as they are now. The rest is in its slots. */
function readLazy(element: Element, shape: Shape): Instance {
  const values: Value[] = [];
  const key = shapeKey(shape) + readAttributes(attributesOf(element), values);
  for (let index = 0; index < shape.slots.length; index++) {
    const { offset, attribute } = shape.slots[index]!;
    if (offset === 0) continue;
    const value = slotValue(element, index);
    values.push(value === null ? (attribute ? null : '') : `${value}`);
  }
  return { key, values, shallow: false };
}

class Reader implements Visitor, Instance {
  key = '';
  values: Value[] = [];
  shallow = false;
  #size = 0;
  readonly #features: Features;

  constructor(features: Features) {
    this.#features = features;
  }

  open(name: Name, attributes: readonly Attribute[], node: Element | undefined): boolean {
    if (!this.#admit(node) || (node && lazyShapeOf(node)?.slots.length)) {
      this.shallow = true;
      return false;
    }
    this.#features.seeElement(name, attributes);
    this.key += `\x03${nameKey(name)}${readAttributes(attributes, this.values)}`;
    return true;
  }

  close(): void {
    this.key += '\x04';
  }

  leaf(type: number, data: string, _name: string, node: Node | undefined): void {
    if (type !== TEXT_NODE && type !== COMMENT_NODE) this.shallow = true;
    if (!this.#admit(node)) return;
    this.key += type === TEXT_NODE ? '\x05' : '\x06';
    this.values.push(data);
  }

  /** A node that browsers already have must be moved, not cloned. */
  #admit(node: Node | undefined): boolean {
    if (++this.#size > LARGEST_PATTERN || (node && idOf(node) !== 0)) this.shallow = true;
    return !this.shallow;
  }
}

export function readInstance(node: Node, features: Features): Instance {
  const shape = isElement(node) ? lazyShapeOf(node) : undefined;
  if (shape && isElement(node)) return readLazy(node, shape);
  const reader = new Reader(features);
  walk(node, reader);
  if (!reader.shallow || !isElement(node)) return reader;
  const values: Value[] = [];
  const key = `\x07${node.tagName}\0${node.namespaceURI}${readAttributes(attributesOf(node), values)}`;
  return { key, values, shallow: true };
}

/** The place of each of the values that `readInstance` gave for this node. */
export function slotsOf(node: Node, { shallow }: Instance): SlotSpec[] {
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
