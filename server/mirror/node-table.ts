import type { Id } from '../../protocol/nodes.ts';
import { contentOf, eachBuilt, idOf, isElement, lazyShapeOf, numberTree, setId } from '../dom/index.ts';

/** The nodes that browsers know, by id. The inside of a lazy element has ids, but no entries until it is built. */
export class NodeTable {
  next: Id = 1;
  readonly #nodes = new Map<Id, Node>();
  /** How far an id can be from the lazy element that holds it. */
  #reach = 0;

  /** Numbers a node and all below it, and shows `each` those that are built. */
  addTree(root: Node, each?: (node: Node) => void): Id {
    const first = this.next;
    this.next = numberTree(root, first, (node) => {
      this.enter(node);
      each?.(node);
    });
    return first;
  }

  addAlone(node: Node): Id {
    setId(node, this.next++);
    this.enter(node);
    return idOf(node);
  }

  enter(node: Node): void {
    this.#nodes.set(idOf(node), node);
    const size = isElement(node) ? (lazyShapeOf(node)?.size ?? 0) : 0;
    if (size > this.#reach) this.#reach = size;
  }

  transfer(from: Node, to: Node): void {
    setId(to, idOf(from));
    setId(from, 0);
    this.#nodes.set(idOf(to), to);
  }

  leave(node: Node): void {
    this.#nodes.delete(idOf(node));
  }

  forgetTree(root: Node): void {
    eachBuilt(root, this.#forget);
  }

  readonly #forget = (node: Node): void => {
    this.leave(node);
    setId(node, 0);
  };

  /** The node with this id, if it is built. */
  peek(id: Id): Node | undefined {
    return this.#nodes.get(id);
  }

  /** The node with this id, for which only the path to it is built. */
  find(id: Id): Node | undefined {
    for (;;) {
      const node = this.#nodes.get(id);
      if (node || id >= this.next) return node;
      const holder = this.#lazyHolder(id);
      if (!holder || !contentOf(holder).firstChild) return undefined;
    }
  }

  #lazyHolder(id: Id): Element | undefined {
    for (let before = id - 1; before > 0 && id - before < this.#reach; before--) {
      const node = this.#nodes.get(before);
      if (node) return isElement(node) && before + (lazyShapeOf(node)?.size ?? 0) > id ? node : undefined;
    }
    return undefined;
  }
}
