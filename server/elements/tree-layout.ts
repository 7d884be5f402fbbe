import { isElement, isNode, lazyShapeOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';
import { childAt, childrenOf, indexOfChild, moveChildren } from './children.ts';
import { stencilOf } from './stencil.ts';

/** How the elements of a tree's nodes are arranged. A `parent` of null stands for the top level. */
export interface TreeLayout {
  childCount(parent: Element | null): number;
  childAt(parent: Element | null, index: number): Element | null;
  children(parent: Element | null): Element[];
  /** The nodes from the top level down to the one that is or holds a DOM node. Empty if none does. */
  pathTo(target: EventTarget | null): Element[];
  /** Among its siblings, for a node that is in the tree. */
  indexOf(element: Element): number;
  insert(parent: Element | null, index: number, element: Element): void;
  move(parent: Element | null, start: number, end: number, to: number): void;
  /** A range of children, with all that is below them. */
  remove(parent: Element | null, from: number, to: number): void;
  rowCount(): number;
  rowAt(row: number): Element | null;
  rowOf(element: Element): number;
}

/** The nodes below a parent, in pre-order. */
export function* descendants(layout: TreeLayout, parent: Element | null): Generator<Element> {
  const waiting = layout.children(parent).reverse();
  for (let element = waiting.pop(); element; element = waiting.pop()) {
    yield element;
    for (const child of layout.children(element).reverse()) waiting.push(child);
  }
}

/** Each node holds its children in an element of its own. The DOM is the only record. */
export class NestedLayout implements TreeLayout {
  readonly #top: Element;
  readonly #childListOf: (element: Element) => Element | null;

  constructor(top: Element, childListOf: (element: Element) => Element | null) {
    this.#top = top;
    this.#childListOf = childListOf;
  }

  childCount(parent: Element | null): number {
    return this.#filledList(parent)?.childElementCount ?? 0;
  }

  childAt(parent: Element | null, index: number): Element | null {
    const list = this.#filledList(parent);
    return list && childAt(list, index);
  }

  children(parent: Element | null): Element[] {
    const list = this.#filledList(parent);
    return list ? childrenOf(list) : [];
  }

  pathTo(target: EventTarget | null): Element[] {
    const ancestors: Element[] = [];
    let element = isElement(target) ? target : isNode(target) ? target.parentElement : null;
    for (; element && element !== this.#top; element = element.parentElement) ancestors.push(element);
    const path: Element[] = [];
    for (const ancestor of ancestors.reverse()) {
      if (ancestor.parentElement && ancestor.parentElement === this.#filledList(path.at(-1) ?? null))
        path.push(ancestor);
    }
    return path;
  }

  indexOf(element: Element): number {
    return indexOfChild(element.parentElement!, element);
  }

  insert(parent: Element | null, index: number, element: Element): void {
    const list = parent ? this.#childListOf(parent) : this.#top;
    if (!list) {
      throw new DomcastError(
        'PATTERN_MISSING',
        `The tree node ${describe(parent)} has no element to hold its children.\n` +
          'Put one after its content in the pattern, such as <li><span>${name}</span><ul></ul></li>.',
      );
    }
    list.insertBefore(element, childAt(list, index));
  }

  move(parent: Element | null, start: number, end: number, to: number): void {
    moveChildren(this.#filledList(parent)!, start, end, to);
  }

  remove(parent: Element | null, from: number, to: number): void {
    for (const child of childrenOf(this.#filledList(parent)!, from, to)) child.remove();
  }

  rowCount(): number {
    return [...descendants(this, null)].length;
  }

  rowAt(row: number): Element | null {
    let passed = 0;
    for (const element of descendants(this, null)) if (passed++ === row) return element;
    return null;
  }

  rowOf(wanted: Element): number {
    let passed = 0;
    for (const element of descendants(this, null)) {
      if (element === wanted) return passed;
      passed++;
    }
    return -1;
  }

  /** A node is stamped with no children, so one that is still lazy need not be built to see that it has none. */
  #filledList(parent: Element | null): Element | null {
    if (!parent) return this.#top;
    return lazyShapeOf(parent) && stencilOf(parent)?.kind === 'node' ? null : this.#childListOf(parent);
  }
}
