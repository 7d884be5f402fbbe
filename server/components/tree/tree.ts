import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import { DomcastError } from '../../index.ts';
import { ASSETS } from '../assets.ts';
import { checkChoice, hasMethod, invalid, SELECTION_MODES } from '../checks.ts';
import { Component } from '../component.ts';
import type { Markup } from '../markup.ts';
import { asLongAs, run, type Steps, wait } from '../steps.ts';
import { length, setStyles } from '../style.ts';
import { TreeInput } from './input.ts';
import type { Item } from './item.ts';
import type { TreeModel, TreePath } from './model.ts';
import { defaultText } from './mutable-model.ts';
import { TreeState } from './state.ts';
import type { TreeEvents, TreeOptions } from './types.ts';

const MARKUP: Markup = {
  className: 'domcast-tree',
  html: '<ul></ul>',
  pattern: 'ul, ol',
  wrapped: true,
  script: ASSETS.tree,
};

/**
 * A tree over a model, which it reads as nodes open. The methods that may have to read return a promise, but with a
 * synchronous model their work is done by the time that they return.
 */
export class Tree<N> extends Component<TreeEvents<N>> {
  readonly #state: TreeState<N>;
  readonly #mode: SelectionMode;
  readonly #expandsSelected: boolean;
  /** The last setting of each property that may have to wait for the model. */
  readonly #assignments = new Map<string, { work?: Promise<void> | undefined }>();

  constructor(parent: Element, options: TreeOptions<N>) {
    checkModel(options?.model);
    checkChoice("A tree's selection", options.selection, SELECTION_MODES);
    const height = length('height', options.height);
    super(parent, options, MARKUP);
    this.#mode = options.selection ?? 'single';
    this.#expandsSelected = options.expandsSelected ?? true;
    try {
      this.#state = new TreeState(this.element, options, {
        signal: this.signal,
        emit: (type, facts, how) => this.emit(type, facts, how),
        report: (error, message) => this.report(error, message),
      });
    } catch (error) {
      this.dispose();
      throw error;
    }
    setStyles(this.element, { height });
    new TreeInput(this.#state, this.#mode);
  }

  get model(): TreeModel<N> {
    return this.#state.items.model;
  }

  /** The tree starts again, closed and with nothing selected. */
  set model(model: TreeModel<N>) {
    checkModel(model);
    if (model === this.model) return;
    this.#assignments.clear();
    this.#state.items.start(model);
  }

  /** How many rows show. */
  get rowCount(): number {
    return this.#rows().length;
  }

  /** In the order in which they were selected. */
  get selectedPaths(): TreePath<N>[] {
    this.#state.items.settle();
    return Array.from(this.#state.selection, ({ path }) => path);
  }

  /** Reads and opens all above the nodes. With an async model, they are selected by the time of `ready()`. */
  set selectedPaths(paths: readonly TreePath<N>[]) {
    const state = this.#state;
    const places = new Set(checkPaths(paths).map((path) => this.#find(path) ?? path));
    if (!state.isRow(state.items.root)) places.delete(state.items.root);
    if (places.size > { none: 0, single: 1, multiple: Infinity }[this.#mode]) {
      throw invalid(`A tree whose selection is "${this.#mode}" cannot select ${places.size} nodes.`);
    }
    this.#assign('selectedPaths', this.#select([...paths]));
  }

  /** The nodes for which `isExpanded` is true, from the top down. */
  get expandedPaths(): TreePath<N>[] {
    return this.#rows()
      .filter(({ expanded }) => expanded)
      .map(({ path }) => path);
  }

  /** Opens these nodes and all above them, and closes the rest. A path that the model no longer has is passed over. */
  set expandedPaths(paths: readonly TreePath<N>[]) {
    const state = this.#state;
    const kept = new Set(checkPaths(paths).flatMap((path) => path.map((_, at) => this.#find(path.slice(0, at + 1)))));
    state.items.settle();
    for (const item of state.items.root.family().reverse()) if (!kept.has(item)) state.collapse(item);
    this.#assign('expandedPaths', this.#expandEach([...paths]));
  }

  get selectedNodes(): N[] {
    return this.selectedPaths.map((path) => path.at(-1)!);
  }

  /** Opens a node and all above it. False for a leaf, after a veto, or if the children could not be read. */
  async expand(path: TreePath<N>): Promise<boolean> {
    return run(this.#whenReached(path, (item) => this.#state.expand(item)));
  }

  /** False after a veto. */
  collapse(path: TreePath<N>): boolean {
    const item = this.#find(path);
    return !item || this.#state.collapse(item);
  }

  /** Opens all above a node and scrolls to it. */
  async makeVisible(path: TreePath<N>): Promise<boolean> {
    return run(this.#makeVisible(path));
  }

  /** Opens a node and all below it, level by level. False if some stayed closed, as they do in an endless tree. */
  async expandAll(path: TreePath<N> = this.#state.items.root.path): Promise<boolean> {
    return run(this.#whenReached(path, (item) => this.#expandAll(item)));
  }

  /** Closes a node and all below it. False after a veto. */
  collapseAll(path: TreePath<N> = this.#state.items.root.path): boolean {
    const state = this.#state;
    const items = (this.#find(path)?.family() ?? []).filter((item) => state.isRow(item)).reverse();
    return !items.map((item) => state.collapse(item)).includes(false);
  }

  /** Whether a node and all above it are open. */
  isExpanded(path: TreePath<N>): boolean {
    const item = this.#find(path);
    return item?.expanded === true && item.isVisible;
  }

  /** -1 if the node does not show. */
  getRowForPath(path: TreePath<N>): number {
    const item = this.#find(path);
    return item ? this.#rows().indexOf(item) : -1;
  }

  getPathForRow(row: number): TreePath<N> | null {
    return this.#rows()[row]?.path ?? null;
  }

  /** Reads again all that has been read, after a change that the model did not tell of. */
  refresh(): void {
    this.#state.items.refresh();
  }

  /** Resolves when the children that are being read have come, or failed. */
  async ready(): Promise<void> {
    const { items } = this.#state;
    items.settle();
    await Promise.all([...items.work, ...Array.from(this.#assignments.values(), ({ work }) => work)]);
    // A change that came during a reading has started another.
    await Promise.all(items.work);
  }

  focus(): void {
    this.#state.view.list.focus();
  }

  #rows(): Item<N>[] {
    this.#state.items.settle();
    return [...this.#state.rows()];
  }

  #find(path: TreePath<N>): Item<N> | undefined {
    checkPath(path);
    this.#state.items.settle();
    let item: Item<N> | undefined;
    for (const node of path) {
      item = this.#state.items.childOf(item, node);
      if (!item) break;
    }
    return item;
  }

  /** Does at once what it can, and drops what is left of the same property's former value. */
  #assign(property: string, steps: Steps): void {
    const assignment: { work?: Promise<void> | undefined } = {};
    this.#assignments.set(property, assignment);
    const work = run(asLongAs(() => this.#assignments.get(property) === assignment, steps));
    assignment.work = work?.catch((error) => this.report(error, `A tree's ${property} could not be set.`));
  }

  *#select(paths: readonly TreePath<N>[]): Steps {
    const state = this.#state;
    const former = state.selection;
    const items: Item<N>[] = [];
    for (const path of paths) {
      const item = (yield* this.#reach(path, this.#expandsSelected)) ?? this.#find(path);
      if (item) items.push(item);
    }
    // What has been selected in the meantime is newer, and stays.
    if ([...state.selection].some((item) => !former.has(item))) return;
    const rows = items.filter((item) => state.isRow(item));
    if (rows[0]?.isVisible) state.activate(rows[0]);
    state.select(rows);
  }

  *#expandEach(paths: readonly TreePath<N>[]): Steps {
    for (const path of paths) {
      try {
        yield* this.#whenReached(path, (item) => this.#state.expand(item));
      } catch (error) {
        if (!(error instanceof DomcastError && error.code === 'PATH_UNKNOWN')) throw error;
      }
    }
  }

  /** Opens all above a node, or only reads them. Undefined if one of them stays closed, or unread. */
  *#reach(path: TreePath<N>, opens = true): Steps<Item<N> | undefined> {
    checkPath(path);
    this.#state.items.settle();
    let item: Item<N> | undefined;
    for (const node of path) {
      if (item && !item.leaf && !(yield* opens ? this.#state.expand(item) : this.#read(item))) return undefined;
      // A reading that is on its way may bring the node.
      if (item?.work && !this.#state.items.childOf(item, node)) yield item.work;
      item = this.#state.items.childOf(item, node);
      if (!item) throw pathUnknown(path);
    }
    return item;
  }

  *#read(item: Item<N>): Steps<boolean> {
    if (!item.children) this.#state.items.read(item);
    if (!item.children) yield* wait(item.work);
    return item.children !== undefined;
  }

  *#whenReached(path: TreePath<N>, act: (item: Item<N>) => Steps<boolean>): Steps<boolean> {
    const item = yield* this.#reach(path);
    return item !== undefined && (yield* act(item));
  }

  *#makeVisible(path: TreePath<N>): Steps<boolean> {
    const item = yield* this.#reach(path);
    if (item) this.#state.view.reveal(item);
    return item !== undefined;
  }

  *#expandAll(top: Item<N>): Steps<boolean> {
    const state = this.#state;
    const waiting = [top];
    let isComplete = true;
    for (const item of waiting) {
      if (item.leaf || item.removed) continue;
      const opened = (item.children || state.items.hasRoomBelow(item)) && (yield* state.expand(item));
      if (opened) for (const child of item.children ?? []) waiting.push(child);
      else isComplete = false;
    }
    return isComplete;
  }
}

function checkModel<N>(model: TreeModel<N>): void {
  if (hasMethod(model, 'getChildren') && hasMethod(model, 'isLeaf') && 'root' in model) return;
  throw invalid('A tree needs a model with root, getChildren(node) and isLeaf(node), such as a MutableTreeModel.');
}

function checkPaths<N>(paths: readonly TreePath<N>[]): readonly TreePath<N>[] {
  if (!Array.isArray(paths)) throw invalid(`Expected an array of paths, but got ${String(paths)}. Use [] for none.`);
  paths.forEach(checkPath);
  return paths;
}

function checkPath<N>(path: TreePath<N>): void {
  if (Array.isArray(path) && path.length > 0) return;
  throw invalid('A path is an array of the nodes from the root down, such as [model.root] or model.pathOf(node).');
}

const pathUnknown = <N>(path: TreePath<N>): DomcastError =>
  new DomcastError(
    'PATH_UNKNOWN',
    `The tree has no node at ${path.map(defaultText).join(' > ')}. A path starts with the root.\n` +
      'If getChildren makes new objects each time, give the model a key(node).',
  );
