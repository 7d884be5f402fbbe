import { DomcastError } from '../errors.ts';
import { checkIndex, checkMove, checkRange, describe, isIndex } from './checks.ts';
import { ElementGroup } from './group.ts';
import { type Occasion, type Painter, paintOrRemove, type RenderContext } from './painter.ts';
import { recall, remember, stencilOf } from './stencil.ts';
import { descendants, type TreeLayout } from './tree-layout.ts';
import type { TreeMarkup } from './tree-markup.ts';

export interface TreeRenderContext<T> extends RenderContext<T> {
  readonly node: ElementTreeNode<T>;
  /** Among its siblings. */
  readonly index: number;
}

/** What a tree, its nodes and their lists share. */
export class TreeCore<T> {
  readonly top: Element;
  readonly painter: Painter<TreeRenderContext<T>>;
  readonly layout: TreeLayout;
  markup: TreeMarkup;
  readonly #nodes = new WeakMap<Element, ElementTreeNode<T>>();

  constructor(top: Element, painter: Painter<TreeRenderContext<T>>, layout: TreeLayout, markup: TreeMarkup) {
    this.top = top;
    this.painter = painter;
    this.layout = layout;
    this.markup = markup;
  }

  nodeOf(element: Element): ElementTreeNode<T> {
    let node = this.#nodes.get(element);
    if (!node) {
      node = new ElementTreeNode(this, element);
      this.#nodes.set(element, node);
    }
    return node;
  }

  nodeOrNull(element: Element | null | undefined): ElementTreeNode<T> | null {
    return element ? this.nodeOf(element) : null;
  }

  /** From the top level down to a node. Empty for one that has been removed. */
  pathOf(element: Element): Element[] {
    const path = this.layout.pathTo(element);
    return path.at(-1) === element ? path : [];
  }

  insert(parent: Element | null, index: number, value: T | undefined): ElementTreeNode<T> {
    const depth = parent ? this.pathOf(parent).length : 0;
    if (parent && depth === 0) {
      throw new DomcastError(
        'NODE_REMOVED',
        `The tree node ${describe(parent)} has been removed, so it takes no children.\n` +
          'After an await, check that getIndex() is not -1.',
      );
    }
    checkIndex('index', index, this.layout.childCount(parent) + 1);
    this.painter.check(value, this.top);
    const element = this.markup.stencilAt(depth).stamp(this.top.ownerDocument);
    const inPlace = this.painter.paintsInPlace(this.markup.structure);
    if (inPlace) this.layout.insert(parent, index, element);
    if (value !== undefined) paintOrRemove(element, () => this.show(element, value, 'new'));
    if (!inPlace) this.layout.insert(parent, index, element);
    return this.nodeOf(element);
  }

  show(element: Element, value: T, occasion: Occasion): void {
    const { markup, painter } = this;
    const own = stencilOf(element);
    const clone = own?.kind === 'node' && own.structure === markup.structure ? element : undefined;
    const part = (clone ? own! : markup.stencilAt(Math.max(this.pathOf(element).length - 1, 0))).parts[0]!;
    if (!clone || markup.structure || !painter.paintLazily(clone, part, value)) {
      const context = () => ({ ...this.#locate(element), value, isNew: occasion === 'new' });
      painter.paint(markup.areaOf(element), part, clone, value, occasion, context);
    }
    remember(element, value);
  }

  remove(parent: Element | null, from: number, to: number): void {
    for (let index = from; this.painter.unrenders && index <= to; index++) {
      const element = this.layout.childAt(parent, index)!;
      for (const leaving of [element, ...descendants(this.layout, element)]) {
        this.painter.unrender({ ...this.#locate(leaving), value: recall<T>(leaving), isNew: false });
      }
    }
    this.layout.remove(parent, from, to);
  }

  #locate(element: Element) {
    const node = this.nodeOf(element);
    return { element: node.getContentElement(), node, index: node.getIndex() };
  }
}

/** A node of an `ElementTree`. `getParentElement` gives its own element, which is the parent of its parts. */
export class ElementTreeNode<T = unknown> extends ElementGroup {
  readonly #core: TreeCore<T>;
  #children: ElementTreeNodeList<T> | undefined;

  /** @internal */
  constructor(core: TreeCore<T>, element: Element) {
    super(element);
    this.#core = core;
  }

  getValue(): T | undefined {
    return recall<T>(this.parent);
  }

  setValue(value: T): void {
    this.#core.painter.check(value, this.#core.top);
    this.#core.show(this.parent, value, 'set');
  }

  getContentElement(): Element {
    return this.#core.markup.contentOf(this.parent);
  }

  getHandleElement(): Element | null {
    return this.#core.markup.partOf(this.parent, 'getHandleElement');
  }

  getIconElement(): Element | null {
    return this.#core.markup.partOf(this.parent, 'getIconElement');
  }

  getLabelElement(): Element | null {
    return this.#core.markup.partOf(this.parent, 'getLabelElement');
  }

  /** The element that holds the children. A tree-table's nodes have none. */
  getChildListElement(): Element | null {
    return this.#core.markup.childListOf(this.parent);
  }

  /** Null at the top level. */
  getElementTreeNodeParent(): ElementTreeNode<T> | null {
    return this.#core.nodeOrNull(this.#core.pathOf(this.parent).at(-2));
  }

  getChildTreeNodeList(): ElementTreeNodeList<T> {
    this.#children ??= new ElementTreeNodeList(this.#core, this.parent);
    return this.#children;
  }

  isLeaf(): boolean {
    return this.#core.layout.childCount(this.parent) === 0;
  }

  /** Among its siblings, or -1 once it has been removed. */
  getIndex(): number {
    return this.getDepth() < 0 ? -1 : this.#core.layout.indexOf(this.parent);
  }

  /** 0 at the top level, or -1 once it has been removed. */
  getDepth(): number {
    return this.#core.pathOf(this.parent).length - 1;
  }

  /** Its position among all the tree's nodes in pre-order, or -1 once it has been removed. */
  getRow(): number {
    return this.#core.layout.rowOf(this.parent);
  }
}

/** The children of a tree node, or the top level of a tree with no root. A node moves and leaves with all below it. */
export class ElementTreeNodeList<T = unknown> implements Iterable<ElementTreeNode<T>> {
  readonly #core: TreeCore<T>;
  readonly #owner: Element | null;

  /** @internal */
  constructor(core: TreeCore<T>, owner: Element | null) {
    this.#core = core;
    this.#owner = owner;
  }

  getLength(): number {
    return this.#core.layout.childCount(this.#owner);
  }

  isEmpty(): boolean {
    return this.getLength() === 0;
  }

  getTreeNodeAt(index: number): ElementTreeNode<T> | null {
    return isIndex(index, this.getLength())
      ? this.#core.nodeOrNull(this.#core.layout.childAt(this.#owner, index))
      : null;
  }

  getFirstTreeNode(): ElementTreeNode<T> | null {
    return this.getTreeNodeAt(0);
  }

  getLastTreeNode(): ElementTreeNode<T> | null {
    return this.getTreeNodeAt(this.getLength() - 1);
  }

  /** Goes over the nodes that the list has now, so the loop may change it. */
  [Symbol.iterator](): IterableIterator<ElementTreeNode<T>> {
    const children = this.#core.layout.children(this.#owner);
    return children.map((element) => this.#core.nodeOf(element)).values();
  }

  /** With no value, the node keeps the pattern's own text. */
  addTreeNode(value?: T): ElementTreeNode<T> {
    return this.#core.insert(this.#owner, this.getLength(), value);
  }

  insertTreeNodeAt(index: number, value?: T): ElementTreeNode<T> {
    return this.#core.insert(this.#owner, index, value);
  }

  /** Moves the nodes from `start` to `end`, both included, so that the first of them has the index `to`. */
  moveTreeNode(start: number, end: number, to: number): void {
    if (checkMove('index', start, end, to, this.getLength())) this.#core.layout.move(this.#owner, start, end, to);
  }

  removeTreeNodeAt(index: number): ElementTreeNode<T> | null {
    const node = this.getTreeNodeAt(index);
    if (node) this.#core.remove(this.#owner, index, index);
    return node;
  }

  /** Removes the nodes from one index to another, both included. */
  removeTreeNodeRange(from: number, to: number): void {
    if (checkRange('index', from, to, this.getLength())) this.#core.remove(this.#owner, from, to);
  }

  removeAllTreeNodes(): void {
    this.removeTreeNodeRange(0, this.getLength() - 1);
  }
}
