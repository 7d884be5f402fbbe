import type { Id } from '../../protocol/nodes.ts';
import { idOf, lazyShapeOf, type Name, parentOf, type Slot, sameName } from '../dom/index.ts';
import { TEXT_NODE } from './specs.ts';

/** Where a node stood in the browsers' tree when it was first taken out. */
export interface Removal {
  id: Id;
  parent: Node;
  next: Node | null;
}

interface SlotChange {
  root: Element;
  index: number;
  slot: Slot;
  /** Of the node that holds the slot. */
  id: Id;
}

/**
 * Which nodes have changed since the last commit. It holds no values: the encoder reads those from the tree, so the
 * last write wins. Each collection is made on first use, since most turns need only one.
 */
export class Changes {
  inserted?: Set<Node>;
  texts?: Set<Node>;
  attributes?: Map<Element, Name[]>;
  slots?: Map<Id | string, SlotChange>;
  controls?: Set<Element>;
  listeners?: Set<Node | Window>;
  #removed: Map<Node, Removal> | undefined;
  /** The latest removal is kept apart, since a new text node may yet take its place. */
  #last: [Node, Removal] | undefined;

  insert(node: Node): void {
    this.inserted ??= new Set();
    this.inserted.add(node);
  }

  remove(node: Node): void {
    this.#recordLastRemoval();
    if (this.#removed?.has(node)) return;
    this.#last = [node, { id: idOf(node), parent: parentOf(node)!, next: node.nextSibling }];
  }

  #recordLastRemoval(): void {
    if (!this.#last) return;
    this.#removed ??= new Map();
    this.#removed.set(...this.#last);
    this.#last = undefined;
  }

  get removed(): Map<Node, Removal> | undefined {
    this.#recordLastRemoval();
    return this.#removed;
  }

  /** If a new text node is now alone where a text node has just been removed, gives that one and drops its removal. */
  takeReplacedText(node: Node, parent: Node): Node | undefined {
    if (!this.#last || node.nodeType !== TEXT_NODE || node.previousSibling || node.nextSibling) return undefined;
    const [old, removal] = this.#last;
    if (old.nodeType !== TEXT_NODE || old.parentNode || removal.parent !== parent) return undefined;
    if (idOf(old) !== removal.id || idOf(node) !== 0 || this.inserted?.has(node)) return undefined;
    this.#last = undefined;
    return old;
  }

  text(node: Node): void {
    this.texts ??= new Set();
    this.texts.add(node);
  }

  attribute(element: Element, name: Name): void {
    this.attributes ??= new Map();
    const names = this.attributes.get(element);
    if (!names) this.attributes.set(element, [name]);
    else if (!names.some((other) => sameName(other, name))) names.push(name);
  }

  slot(root: Element, index: number): void {
    const slot = lazyShapeOf(root)!.slots[index]!;
    const id = idOf(root) + slot.offset;
    this.slots ??= new Map();
    this.slots.set(slot.attribute ? `${id} ${index}` : id, { root, index, slot, id });
  }

  control(element: Element): void {
    this.controls ??= new Set();
    this.controls.add(element);
  }

  listen(target: Node | Window): void {
    this.listeners ??= new Set();
    this.listeners.add(target);
  }
}
