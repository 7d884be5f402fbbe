import { checkMove, checkRange } from './checks.ts';
import { childAt, childFromNode, childrenOf, indexOfChild, moveChildren } from './children.ts';
import { ElementGroup } from './group.ts';

export interface ListElementInfo {
  readonly index: number;
  readonly element: Element;
}

export function infoOf(parent: Element, element: Element | null): ListElementInfo | null {
  return element && { index: indexOfChild(parent, element), element };
}

/** Navigation, moves and removals, which need no pattern. */
export abstract class ElementListBase extends ElementGroup implements Iterable<Element> {
  getLength(): number {
    return this.parent.childElementCount;
  }

  isEmpty(): boolean {
    return this.parent.firstElementChild === null;
  }

  getElementAt(index: number): Element | null {
    return childAt(this.parent, index);
  }

  getElements(): Element[] {
    return childrenOf(this.parent);
  }

  /** Goes over the items that the list has now, so the loop may change it. */
  [Symbol.iterator](): IterableIterator<Element> {
    return this.getElements().values();
  }

  getFirstElement(): Element | null {
    return this.parent.firstElementChild;
  }

  getLastElement(): Element | null {
    return this.parent.lastElementChild;
  }

  /** The item that is or holds a node, such as an event's target. */
  getElementFromNode(node: EventTarget | null): Element | null {
    return childFromNode(this.parent, node);
  }

  getListElementInfoAt(index: number): ListElementInfo | null {
    return infoOf(this.parent, this.getElementAt(index));
  }

  getListElementInfoFromNode(node: EventTarget | null): ListElementInfo | null {
    return infoOf(this.parent, this.getElementFromNode(node));
  }

  indexOfElement(element: Element | null): number {
    return indexOfChild(this.parent, element);
  }

  /** The same as `indexOfElement`, since an element is in one place only. */
  lastIndexOfElement(element: Element | null): number {
    return this.indexOfElement(element);
  }

  /** Moves the items from `start` to `end`, both included, so that the first of them has the index `to`. */
  moveElement(start: number, end: number, to: number): void {
    if (checkMove('index', start, end, to, this.getLength())) moveChildren(this.parent, start, end, to);
  }

  removeElementAt(index: number): Element | null {
    const element = this.getElementAt(index);
    if (element) this.discard(element);
    return element;
  }

  /** Removes the items from one index to another, both included. */
  removeElementRange(from: number, to: number): void {
    if (!checkRange('index', from, to, this.getLength())) return;
    for (const element of childrenOf(this.parent, from, to)) this.discard(element);
  }

  removeAllElements(): void {
    for (const element of this.getElements()) this.discard(element);
  }

  protected discard(element: Element): void {
    element.remove();
  }
}
