import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { extrasOf } from './extras.ts';
import { isHtmlName } from './names.ts';
import { elementFrom, nextOf, previousOf } from './store.ts';

/** Up to this many children, walking the list is as fast as an index. */
const FEW = 32;
/** Up to this many, an index takes microseconds to make again, which is cheaper than every session keeping its own. */
const MODEST = 128;
/** A block is split in two at twice this size. */
const BLOCK = 32;

/** A node of a counted B-tree. It holds either elements or other blocks. */
export class Block {
  readonly items: (DomElement | Block)[];
  /** How many elements are in or below it. */
  count = 0;
  /** The block that holds this one. An element has the same field. */
  block: Block | undefined = undefined;

  constructor(items: (DomElement | Block)[]) {
    this.items = items;
    for (const item of items) {
      item.block = this;
      this.count += item instanceof Block ? item.count : 1;
    }
  }
}

function group(items: (DomElement | Block)[]): Block {
  if (items.length < 2 * BLOCK) return new Block(items.slice());
  const blocks: Block[] = [];
  for (let start = 0; start < items.length; start += BLOCK) blocks.push(new Block(items.slice(start, start + BLOCK)));
  return group(blocks);
}

/** A parent's child elements, by position. Every operation takes logarithmic time. */
export class ChildIndex {
  /** How many of the children are table rows. When all are, the index serves `rows` too. */
  rows: number;
  root: Block;

  constructor(elements: DomElement[]) {
    this.root = group(elements);
    this.rows = elements.filter(isRow).length;
  }

  get count(): number {
    return this.root.count;
  }

  at(index: number): DomElement | null {
    if (!(index >= 0 && index < this.root.count)) return null;
    let { items } = this.root;
    while (items[0] instanceof Block) {
      const blocks = items as Block[];
      let at = 0;
      while (index >= blocks[at]!.count) index -= blocks[at++]!.count;
      items = blocks[at]!.items;
    }
    return (items[index] as DomElement | undefined) ?? null;
  }

  indexOf(element: DomElement): number {
    let index = element.block!.items.indexOf(element);
    for (let block = element.block!; block.block; block = block.block) {
      const siblings = block.block.items as Block[];
      for (let at = 0; siblings[at] !== block; at++) index += siblings[at]!.count;
    }
    return index;
  }

  /** Takes in an element that has just been linked. */
  add(element: DomElement): void {
    const previous = elementFrom(previousOf(element), previousOf);
    const block = (previous ?? this.at(0))?.block ?? this.root;
    this.resize(block, element, 1);
    this.put(block, element, previous);
  }

  delete(element: DomElement): void {
    this.resize(element.block!, element, -1);
    for (let item: DomElement | Block = element, { block } = element; block; item = block, block = block.block) {
      block.items.splice(block.items.indexOf(item), 1);
      if (block.count > 0) break;
    }
    element.block = undefined;
  }

  private resize(leaf: Block, element: DomElement, change: number): void {
    if (isRow(element)) this.rows += change;
    for (let block: Block | undefined = leaf; block; block = block.block) block.count += change;
  }

  /** Puts an item, which is already counted, in a block. */
  private put(block: Block, item: DomElement | Block, previous: DomElement | Block | null): void {
    const { items } = block;
    if (previous === items[items.length - 1]) items.push(item);
    else items.splice(previous ? items.indexOf(previous) + 1 : 0, 0, item);
    item.block = block;
    if (items.length < 2 * BLOCK) return;
    const half = new Block(items.splice(BLOCK));
    block.count -= half.count;
    if (block.block) this.put(block.block, half, block);
    else this.root = new Block([block, half]);
  }
}

const isRow = (element: DomElement): boolean => isHtmlName(element.tag, 'tr');

function collect({ items }: Block, elements: DomElement[]): DomElement[] {
  if (items[0] instanceof Block) for (const block of items) collect(block as Block, elements);
  else elements.push(...(items as DomElement[]));
  return elements;
}

export function childElements(parent: DomParent): DomElement[] {
  // Following the links of a long list waits for memory at every step, and reading its index does not.
  const index = parent.extras?.childIndex;
  if (index) return collect(index.root, []);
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
  if (index.count <= MODEST) queueMicrotask(() => index.count <= MODEST && dropIndex(parent));
  return index;
}

export function dropIndex(parent: DomParent): void {
  if (!parent.extras?.childIndex) return;
  for (const element of childElements(parent)) element.block = undefined;
  parent.extras.childIndex = undefined;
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
