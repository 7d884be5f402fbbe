import type { Id } from '../../../protocol/nodes.ts';
import {
  idOf,
  isHtml,
  lazyShapeOf,
  type Name,
  parentOf,
  propertiesOf,
  type Slot,
  sameName,
  TEXT,
} from '../../dom/index.ts';

/** Where a node stood in the browsers' tree when it was first taken out. */
export interface Removal {
  node: Node;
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
  /** New and moved nodes. One may be here twice, or be gone again. */
  inserted?: Node[];
  removed?: Removal[];
  texts?: Set<Node>;
  attributes?: Map<Element, Name[]>;
  slots?: Map<Id | string, SlotChange>;
  controls?: Set<Element>;
  /** The controls that were last written while some viewer's event was being dispatched. */
  writtenInEvent?: Set<Element>;
  /** The elements with a property to send that markup cannot carry. */
  properties?: Set<Element>;
  listeners?: Set<Node | Window>;
  /** The nodes that browsers have, and that were put back after their removal. */
  returned?: Set<Node>;

  insert(node: Node): void {
    this.inserted ??= [];
    this.inserted.push(node);
    if (idOf(node) === 0) return;
    this.returned ??= new Set();
    this.returned.add(node);
  }

  /** Only a node's first removal is from the place where browsers have it. */
  remove(node: Node): void {
    const parent = parentOf(node)!;
    const wasUnseen = idOf(parent) === 0 || (parent === node.parentNode && isHtml(parent, 'template'));
    if (wasUnseen || this.returned?.has(node)) return;
    const removal = { node, id: idOf(node), parent, next: node.nextSibling };
    if (this.removed) this.removed.push(removal);
    else this.removed = [removal];
  }

  /** If a new text node is now alone where a text node has just been removed, gives that one and drops its removal. */
  takeReplacedText(node: Node, parent: Node): Node | undefined {
    const last = this.removed?.at(-1);
    if (last?.parent !== parent || node.nodeType !== TEXT || node.previousSibling || node.nextSibling) return undefined;
    const old = last.node;
    if (old.nodeType !== TEXT || old.parentNode || idOf(old) !== last.id || idOf(node) !== 0) return undefined;
    this.removed!.pop();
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
    // A click that the server has seen or made may have ended `indeterminate`.
    if (propertiesOf(element)?.indeterminate) this.property(element);
  }

  property(element: Element): void {
    this.properties ??= new Set();
    this.properties.add(element);
  }

  listen(target: Node | Window): void {
    this.listeners ??= new Set();
    this.listeners.add(target);
  }
}
