import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';
import { checkParent, ElementGroup } from './group.ts';
import { Painter, type PatternOptions, type Renderer } from './painter.ts';
import { findPattern, headerRowsIn, liftHeader, patternMissing, removeSamples } from './pattern.ts';
import { bodyOf } from './table-base.ts';
import { descendants, NestedLayout } from './tree-layout.ts';
import { type ElementTreeStructure, TreeMarkup } from './tree-markup.ts';
import { type ElementTreeNode, ElementTreeNodeList, TreeCore, type TreeRenderContext } from './tree-node.ts';
import { FlatLayout } from './tree-table-layout.ts';

export type ElementTreeRenderer<T> = Renderer<TreeRenderContext<T>>;

export interface ElementTreeOptions<T> extends PatternOptions<TreeRenderContext<T>, ElementTreeStructure> {
  /** Any number of nodes at the top level, in `getChildTreeNodeList()`, in place of one root. */
  rootless?: boolean;
  /** The nodes are flat sibling rows, in pre-order. */
  treeTable?: boolean;
}

/** A tree whose nodes are clones of a sample in the markup. */
export class ElementTree<T = unknown> extends ElementGroup implements Iterable<ElementTreeNode<T>> {
  readonly #core: TreeCore<T>;
  readonly #top: ElementTreeNodeList<T>;
  readonly #isRootless: boolean;

  constructor(parent: Element, options: ElementTreeOptions<T> = {}) {
    super(options.treeTable ? bodyOf(parent) : checkParent(parent));
    const { rootless = false, treeTable = false, removePattern = true } = options;
    const header = this.parent.localName === 'tbody' ? headerRowsIn(this.parent) : [];
    const sample = findPattern(this.parent, header);
    const example = treeTable ? '<tr><td>${name}</td></tr>' : '<li><span>${name}</span><ul></ul></li>';
    if (!sample) throw patternMissing(parent, 'node', example);
    const painter = new Painter(options);
    const markup = new TreeMarkup(sample, options.structure, treeTable);
    liftHeader(this.parent, header);
    if (removePattern) removeSamples(this.parent);
    else markup.keepSamples(this.parent);

    const childListOf = (element: Element) => this.#core.markup.childListOf(element);
    const layout = treeTable ? new FlatLayout(this.parent) : new NestedLayout(this.parent, childListOf);
    this.#core = new TreeCore(this.parent, painter, layout, markup);
    this.#top = new ElementTreeNodeList(this.#core, null);
    this.#isRootless = rootless;
  }

  /** With no value, the node keeps the pattern's own text. */
  addRootNode(value?: T): ElementTreeNode<T> {
    if (this.#isRootless) throw this.#wrongKind('is rootless', 'Use getChildTreeNodeList().addTreeNode(value).');
    if (!this.#top.isEmpty()) throw this.#wrongKind('has a root already', 'Remove it first, or pass rootless: true.');
    return this.#top.addTreeNode(value);
  }

  getRootNode(): ElementTreeNode<T> | null {
    return this.#isRootless ? null : this.#top.getFirstTreeNode();
  }

  removeRootNode(): ElementTreeNode<T> | null {
    return this.#isRootless ? null : this.#top.removeTreeNodeAt(0);
  }

  /** The top level of a rootless tree. */
  getChildTreeNodeList(): ElementTreeNodeList<T> {
    if (!this.#isRootless) throw this.#wrongKind('takes one root', 'Use addRootNode(value), or pass rootless: true.');
    return this.#top;
  }

  getRowCount(): number {
    return this.#core.layout.rowCount();
  }

  /** Rows number all the nodes in pre-order. */
  getElementTreeNodeFromRow(row: number): ElementTreeNode<T> | null {
    return this.#core.nodeOrNull(this.#core.layout.rowAt(row));
  }

  /** The innermost tree node that is or holds a DOM node, such as an event's target. */
  getElementTreeNodeFromNode(node: EventTarget | null): ElementTreeNode<T> | null {
    return this.#core.nodeOrNull(this.#core.layout.pathTo(node).at(-1));
  }

  /** Goes over the nodes that the tree has now, in pre-order, so the loop may change it. */
  [Symbol.iterator](): IterableIterator<ElementTreeNode<T>> {
    return Array.from(descendants(this.#core.layout, null), (element) => this.#core.nodeOf(element)).values();
  }

  getElementTreeRenderer(): ElementTreeRenderer<T> | null {
    return this.#core.painter.renderer;
  }

  setElementTreeRenderer(renderer: ElementTreeRenderer<T> | null): void {
    this.#core.painter.renderer = renderer;
  }

  getElementTreeStructure(): ElementTreeStructure | null {
    return this.#core.markup.structure ?? null;
  }

  setElementTreeStructure(structure: ElementTreeStructure | null): void {
    this.#core.markup = this.#core.markup.withStructure(structure, this.parent.ownerDocument);
  }

  isUsePatternMarkupToRender(): boolean {
    return this.#core.painter.restores;
  }

  setUsePatternMarkupToRender(use: boolean): void {
    this.#core.painter.restores = use;
  }

  #wrongKind(fact: string, advice: string): DomcastError {
    return new DomcastError('TREE_ROOT', `The tree in ${describe(this.parent)} ${fact}.\n${advice}`);
  }
}
