import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { extrasOf } from './extras.ts';
import { isHtmlName } from './names.ts';
import { elementFrom, nextOf, previousOf } from './store.ts';

/** Up to this many children, walking the list is as fast as an index. */
const FEW = 32;
const BLOCK = 64;

export interface Block {
  elements: DomElement[];
  position: number;
}

/** A parent's child elements in short blocks, with a Fenwick tree over the blocks' sizes. */
export class ChildIndex {
  count = 0;
  /** How many of the children are table rows. When all are, the index serves `rows` too. */
  rows = 0;
  private readonly blocks: Block[] = [];
  /** Dropped when a block comes or goes, and made again by the next lookup. */
  private sums: number[] | undefined;

  constructor(elements: DomElement[]) {
    for (let start = 0; start < elements.length; start += BLOCK) {
      this.blocks.push(blockOf(elements.slice(start, start + BLOCK)));
    }
    this.count = elements.length;
    this.rows = elements.filter(isRow).length;
  }

  at(index: number): DomElement | null {
    if (!(index >= 0 && index < this.count)) return null;
    const sums = this.sums ?? this.sum();
    let position = 0;
    for (let step = 1 << (31 - Math.clz32(sums.length)); step > 0; step >>= 1) {
      if (position + step < sums.length && sums[position + step]! <= index) {
        position += step;
        index -= sums[position]!;
      }
    }
    return this.blocks[position]!.elements[index] ?? null;
  }

  indexOf(element: DomElement): number {
    const sums = this.sums ?? this.sum();
    const block = element.block!;
    let index = block.elements.indexOf(element);
    for (let at = block.position; at > 0; at -= at & -at) index += sums[at]!;
    return index;
  }

  /** Takes in an element that has just been linked. */
  add(element: DomElement): void {
    const previous = elementFrom(previousOf(element), previousOf);
    const block = previous ? previous.block! : this.blocks[0]!;
    const { elements } = block;
    if (previous === elements[elements.length - 1]) elements.push(element);
    else elements.splice(previous ? elements.indexOf(previous) + 1 : 0, 0, element);
    element.block = block;
    this.resize(block, element, 1);
    if (elements.length < 2 * BLOCK) return;
    block.elements = elements.slice(0, BLOCK);
    this.blocks.splice(this.blocks.lastIndexOf(block) + 1, 0, blockOf(elements.slice(BLOCK)));
    this.sums = undefined;
  }

  delete(element: DomElement): void {
    const block = element.block!;
    block.elements.splice(block.elements.indexOf(element), 1);
    element.block = undefined;
    this.resize(block, element, -1);
    if (block.elements.length > 0 || this.blocks.length === 1) return;
    this.blocks.splice(this.blocks.indexOf(block), 1);
    this.sums = undefined;
  }

  private resize(block: Block, element: DomElement, change: number): void {
    this.count += change;
    if (isRow(element)) this.rows += change;
    const { sums } = this;
    if (sums) for (let at = block.position + 1; at < sums.length; at += at & -at) sums[at]! += change;
  }

  private sum(): number[] {
    const sums = [0];
    for (const block of this.blocks) block.position = sums.push(block.elements.length) - 2;
    for (let at = 1; at < sums.length; at++) {
      if (at + (at & -at) < sums.length) sums[at + (at & -at)]! += sums[at]!;
    }
    this.sums = sums;
    return sums;
  }
}

const isRow = (element: DomElement): boolean => isHtmlName(element.tag, 'tr');

function blockOf(elements: DomElement[]): Block {
  const block = { elements, position: 0 };
  for (const element of elements) element.block = block;
  return block;
}

export function childElements(parent: DomParent): DomElement[] {
  const elements: DomElement[] = [];
  for (let child = elementFrom(parent.firstChild, nextOf); child; child = elementFrom(nextOf(child), nextOf)) {
    elements.push(child);
  }
  return elements;
}

/** A large parent's index, made on first use, or a small parent's child elements. */
export function indexedChildren(parent: DomParent): ChildIndex | DomElement[] {
  const known = parent.extras?.childIndex;
  if (known) return known;
  const elements = childElements(parent);
  if (elements.length <= FEW) return elements;
  const index = new ChildIndex(elements);
  extrasOf(parent).childIndex = index;
  return index;
}

export function childElementCount(parent: DomParent): number {
  const children = indexedChildren(parent);
  return Array.isArray(children) ? children.length : children.count;
}

export function childElementAt(parent: DomParent, index: number): DomElement | null {
  const children = indexedChildren(parent);
  return Array.isArray(children) ? (children[index] ?? null) : children.at(index);
}

/** An element's position among its parent's child elements, or -1 with no parent. */
export function childElementIndex(element: DomElement): number {
  return element.parentNode ? indexedChildren(element.parentNode).indexOf(element) : -1;
}
