import { type Id, WINDOW_ID } from '../../protocol/nodes.ts';
import {
  clearIds,
  contentOf,
  idOf,
  isDocument,
  isElement,
  isNode,
  lazyShapeOf,
  numberTree,
  setId,
  takeById,
} from '../dom/index.ts';

/** A node, or the id of one that has left. */
type Entry = Node | Id;

/** Up to this length, inserting in the middle of an array is quick. */
const SHORT = 256;

export const targetId = (target: Node | Window): Id => (isNode(target) ? idOf(target) : WINDOW_ID);

const idIn = (entry: Entry): Id => (typeof entry === 'number' ? entry : idOf(entry));
const lazySizeOf = (node: Entry | undefined): number => (isElement(node) ? (lazyShapeOf(node)?.size ?? 0) : 0);

/**
 * The nodes that browsers know, by id. Unbuilt nodes have ids, but no entries. The document's hooks must pass `built` on
 * to `enter`, and `unbuilt` to `leave`.
 */
export class NodeTable {
  next: Id = 1;
  /** Nodes in the order of their ids, which is how most come. A Map is four times the size. */
  #sorted: Entry[] = [];
  #gaps = 0;
  #sweeping = false;
  /** Where the last search of `#sorted` ended. Rows mostly leave in order. */
  #cursor = 0;
  /** The nodes that were built after they were numbered, once `#sorted` is too long to take them. */
  #builtLater: Map<Id, Node> | undefined;
  /** How far an id can be from the lazy element that holds it. */
  #reach = 0;

  /** Numbers these nodes and all below them, and shows `each` those that are built. Returns the first id. */
  addTrees(roots: Node[], each?: (node: Node) => void): Id {
    const first = this.next;
    const add = (node: Node, size: number): void => {
      this.#sorted.push(node);
      if (size > this.#reach) this.#reach = size;
      each?.(node);
    };
    for (let index = 0; index < roots.length; index++) this.next = numberTree(roots[index]!, this.next, add);
    return first;
  }

  addAlone(node: Node): Node {
    setId(node, this.next++);
    this.#sorted.push(node);
    return node;
  }

  /** Takes in a node that has just been built. */
  enter(node: Node): void {
    const id = idOf(node);
    this.#reach = Math.max(this.#reach, lazySizeOf(node));
    if (this.#sorted.length > SHORT) {
      this.#builtLater ??= new Map();
      this.#builtLater.set(id, node);
      return;
    }
    const index = this.#indexUpTo(id);
    if (this.#sorted[index] === id) {
      this.#sorted[index] = node;
      this.#gaps--;
    } else {
      this.#sorted.splice(index + 1, 0, node);
    }
  }

  transfer(from: Node, to: Node): void {
    const id = idOf(from);
    setId(to, id);
    if (this.#builtLater?.has(id)) this.#builtLater.set(id, to);
    else this.#replace(from, to);
    setId(from, 0);
  }

  /** Must come while the node still has its id. */
  leave(node: Node): void {
    if (this.#builtLater?.delete(idOf(node)) || this.#sweeping || !this.#replace(node, idOf(node))) return;
    if (++this.#gaps * 2 > this.#sorted.length) this.#sweep();
  }

  /** Takes the ids from these trees. For many, one pass over the table costs less than a search for each. */
  forget(roots: Node[]): void {
    this.#sweeping = roots.length * 16 > this.#sorted.length;
    for (const root of roots) clearIds(root);
    if (this.#sweeping) this.#sweep();
    this.#sweeping = false;
  }

  #sweep(): void {
    this.#sorted = this.#sorted.filter((entry) => typeof entry !== 'number' && idOf(entry) !== 0);
    this.#gaps = 0;
  }

  /** The node with this id, if it is built. */
  peek(id: Id): Node | undefined {
    const later = this.#builtLater?.get(id);
    if (later) return later;
    const entry = this.#sorted[this.#indexUpTo(id)];
    return typeof entry === 'object' && idOf(entry) === id ? entry : undefined;
  }

  /** The node with this id, for which only the path to it is built. A browser may give anything for an id. */
  find(id: unknown): Node | undefined {
    if (typeof id !== 'number' || id <= 0 || !Number.isInteger(id)) return undefined;
    for (;;) {
      const node = this.peek(id);
      if (node || id >= this.next || !this.#buildToward(id)) return node;
    }
  }

  #buildToward(id: Id): boolean {
    const holder = this.#nodeBefore(id);
    if (holder && idOf(holder) + lazySizeOf(holder) > id) return contentOf(holder).firstChild !== null;
    const [document] = this.#sorted;
    return isDocument(document) && takeById(document, id) !== undefined;
  }

  /** The nearest node with a lower id, where that may be a lazy element that holds this one. */
  #nodeBefore(id: Id): Node | undefined {
    let index = this.#indexUpTo(id);
    // Nodes that went back into their lazy element have left gaps after it.
    while (index > 0 && typeof this.#sorted[index] === 'number' && idIn(this.#sorted[index]!) > id - this.#reach)
      index--;
    const entry = this.#sorted[index] ?? 0;
    const lowest = Math.max(idIn(entry), id - this.#reach);
    for (let before = id - 1; this.#builtLater && before > lowest; before--) {
      const node = this.#builtLater.get(before);
      if (node) return node;
    }
    return typeof entry === 'number' ? undefined : entry;
  }

  #replace(node: Node, entry: Entry): boolean {
    const index = this.#indexUpTo(idOf(node));
    if (this.#sorted[index] !== node) return false;
    this.#sorted[index] = entry;
    return true;
  }

  /** The index of the last entry whose id is at most this one, or -1. */
  #indexUpTo(id: Id): number {
    const sorted = this.#sorted;
    const following = this.#cursor + 1;
    if (following < sorted.length && idIn(sorted[following]!) === id) return ++this.#cursor;
    let low = 0;
    for (let high = sorted.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (idIn(sorted[middle]!) <= id) low = middle + 1;
      else high = middle;
    }
    this.#cursor = low - 1;
    return this.#cursor;
  }
}
