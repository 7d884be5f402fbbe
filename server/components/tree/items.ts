import { DomcastError } from '../../index.ts';
import { invalid } from '../checks.ts';
import { partOf, subscribeWeakly } from '../lifetime.ts';
import { isThenable, run, type Steps, wait } from '../steps.ts';
import { Item } from './item.ts';
import type { TreeChange, TreeModel } from './model.ts';
import { defaultText } from './mutable-model.ts';
import type { TreeOptions } from './types.ts';
import type { View } from './view.ts';

/** Past these, a tree reads nothing that it was not asked for by name: not ahead, and not for `expandAll`. */
const BULK = { size: 10_000, depth: 64 };
/** Past these it reads nothing at all, so that a visitor cannot fill the memory from an endless model. */
const MOST = { size: 50_000, depth: 200 };

const tooLarge = <N>({ text }: Item<N>): DomcastError =>
  new DomcastError(
    'TREE_TOO_LARGE',
    `"${text}" was not opened, since a tree holds at most ${MOST.size} nodes and ${MOST.depth} levels.\n` +
      'Close other branches, or show long lists in a DataTable.',
  );

export interface ItemsListener<N> {
  readonly signal: AbortSignal;
  /** Items have come, gone or changed. */
  changed(): void;
  failed(item: Item<N>, error: unknown): void;
  report(error: unknown): void;
}

/** What has been read of a model, kept in step with it and shown in the view. */
export class Items<N> {
  root!: Item<N>;
  #model!: TreeModel<N>;
  /** Aborted when the model is replaced, or the tree ends. */
  #use = new AbortController();
  readonly #options: TreeOptions<N>;
  readonly #view: View<N>;
  readonly #listener: ItemsListener<N>;
  /** A node may be at several places. */
  readonly #byKey = new Map<unknown, Set<Item<N>>>();
  #size = 0;
  /** Those whose children have changed in the model. */
  readonly #stale = new Set<Item<N>>();
  /** Those whose children are to be read ahead, nearest the root first. */
  readonly #ahead = new Set<Item<N>>();
  #aheadWork: Promise<void> | undefined;
  #isReadingAhead = false;

  constructor(options: TreeOptions<N>, view: View<N>, listener: ItemsListener<N>) {
    this.#options = options;
    this.#view = view;
    this.#listener = listener;
  }

  get model(): TreeModel<N> {
    return this.#model;
  }

  /** Starts from a model's root, and lets go of the model before it. */
  start(model: TreeModel<N>): void {
    this.#use.abort();
    this.#use = partOf(this.#listener.signal);
    if (this.#model) this.#remove(this.root);
    this.#model = model;
    this.#plant();
    subscribeWeakly(model, this, this.#use.signal);
  }

  /** All the reading that is going on. */
  get work(): Promise<void>[] {
    return [this.#aheadWork, ...this.root.family().map(({ work }) => work)].filter((work) => work !== undefined);
  }

  keyOf(node: N): unknown {
    return this.#model.key ? this.#model.key(node) : node;
  }

  /** The first of a parent's children that stands for a node. With no parent, the root. */
  childOf(parent: Item<N> | undefined, node: N): Item<N> | undefined {
    const places = [...(this.#byKey.get(this.keyOf(node)) ?? [])].filter((item) => item.parent === parent);
    return places.sort((a, b) => a.index - b.index)[0];
  }

  hasRoomBelow(item: Item<N>): boolean {
    return this.#size < BULK.size && item.depth < BULK.depth;
  }

  /** Catches up with the model's changes so far. */
  settle(): void {
    for (const item of this.#stale) {
      // A reading that is on its way may have missed the change, so another follows it.
      if (item.work) continue;
      this.#stale.delete(item);
      this.paint(item);
      if (item.children) this.read(item);
      else this.#planAhead(item);
    }
    this.#readAhead();
  }

  /** Reads again all that has been read. */
  refresh(): void {
    if (!Object.is(this.keyOf(this.#model.root), this.root.key)) this.follow({ type: 'root' });
    this.root.node = this.#model.root;
    for (const item of this.root.family()) this.#stale.add(item);
    this.settle();
  }

  /** Reads an item's children. If they are async, `item.work` is set until they have come. */
  read(item: Item<N>, isAhead = false): void {
    const { signal } = this.#use;
    if (item.work || item.leaf || signal.aborted) return;
    const fail = (error: unknown): void => {
      // Its model has been replaced, which is what cut the reading short.
      if (item.removed && signal.aborted) return;
      // Nobody has asked for it yet. It is tried again, and any failure told, when it is opened.
      if (!isAhead || item.expanded) this.#listener.failed(item, error);
    };
    const take = (nodes: Iterable<N>): void => {
      if (!item.removed && !item.leaf && !signal.aborted) this.#setChildren(item, nodes);
    };
    try {
      if (!item.children) this.#makeRoom(item, 1);
      const nodes = this.#model.getChildren(item.node, { signal });
      if (isThenable(nodes)) item.work = this.#finishReading(item, Promise.resolve(nodes).then(take).catch(fail));
      else take(nodes);
    } catch (error) {
      fail(error);
    }
    this.#view.showState(item);
    this.#listener.changed();
  }

  /** Asks the model about a node again, and shows it. */
  paint(item: Item<N>, isNew = false): void {
    try {
      item.leaf = this.#model.isLeaf(item.node);
      item.text = (this.#options.text ?? defaultText)(item.node);
      if (item.leaf) this.#forgetChildren(item);
      // A hidden root has no handle to open it with.
      if (!item.parent && this.#options.rootVisible === false) {
        item.expanded = true;
        if (!item.children) this.read(item);
      }
      this.#view.showState(item);
      this.#view.showNode(item, isNew);
    } catch (error) {
      this.#listener.report(error);
    }
  }

  async #finishReading(item: Item<N>, reading: Promise<void>): Promise<void> {
    await reading;
    item.work = undefined;
    this.#view.showState(item);
    this.settle();
    this.#listener.changed();
  }

  #plant(): void {
    const node = this.#model.root;
    this.root = new Item(node, this.keyOf(node), undefined);
    this.#add(this.root);
    this.#readAhead();
    this.#listener.changed();
  }

  follow(change: TreeChange<N>): void {
    if (change.type === 'root') {
      this.#remove(this.root);
      this.#plant();
      return;
    }
    for (const item of [...(this.#byKey.get(this.keyOf(change.node)) ?? [])]) {
      item.node = change.node;
      if (change.type === 'node') this.paint(item);
      else if (!this.#stale.has(item)) {
        // Many changes to one list cost one reading.
        this.#stale.add(item);
        queueMicrotask(() => this.settle());
      }
    }
  }

  #add(item: Item<N>): void {
    this.#size++;
    this.#byKey.set(item.key, (this.#byKey.get(item.key) ?? new Set()).add(item));
    this.#view.add(item);
    this.paint(item, true);
    this.#planAhead(item);
  }

  #remove(top: Item<N>): void {
    this.#view.remove(top);
    for (const item of top.family()) {
      item.removed = true;
      this.#size--;
      this.#stale.delete(item);
      this.#ahead.delete(item);
      const places = this.#byKey.get(item.key);
      if (places?.delete(item) && places.size === 0) this.#byKey.delete(item.key);
    }
  }

  #forgetChildren(item: Item<N>): void {
    const { children } = item;
    item.children = undefined;
    item.expanded = false;
    for (const child of children ?? []) this.#remove(child);
    if (children) this.#listener.changed();
  }

  /** A child that stays keeps its element, its selection and what is open below it. */
  #setChildren(parent: Item<N>, given: Iterable<N>): void {
    if (typeof given !== 'object' || typeof given?.[Symbol.iterator] !== 'function') {
      throw invalid(
        `getChildren must give an array or another iterable, but for "${parent.text}" it gave ${String(given)}.`,
      );
    }
    const wanted: { node: N; key: unknown }[] = [];
    // An iterable may have no end.
    for (const node of given) if (wanted.push({ node, key: this.keyOf(node) }) >= MOST.size) throw tooLarge(parent);
    this.#makeRoom(parent, wanted.length - (parent.children?.length ?? 0));
    const former = new Map<unknown, Item<N>[]>();
    for (const child of parent.children ?? []) former.set(child.key, [...(former.get(child.key) ?? []), child]);
    const kept = wanted.map(({ key }) => former.get(key)?.shift());
    for (const child of [...former.values()].flat()) this.#remove(child);
    parent.children = wanted.map(({ node, key }, index) => kept[index] ?? new Item(node, key, parent));
    for (const [index, child] of parent.children.entries()) {
      const { node } = wanted[index]!;
      const isSame = Object.is(child.node, node);
      child.index = index;
      child.node = node;
      if (kept[index]) this.#view.move(child);
      else this.#add(child);
      if (!isSame) this.paint(child);
    }
  }

  #makeRoom(item: Item<N>, count: number): void {
    if (this.#size + count > MOST.size) {
      const isSpare = (other: Item<N>) => other !== item && !other.expanded && other.isVisible && !item.isBelow(other);
      for (const other of this.root.family().filter(isSpare)) this.#forgetChildren(other);
    }
    if (this.#size + count > MOST.size || item.depth >= MOST.depth) throw tooLarge(item);
  }

  #planAhead(item: Item<N>): void {
    if (this.#options.eager && !item.leaf) this.#ahead.add(item);
  }

  #readAhead(): void {
    if (!this.#isReadingAhead && this.#ahead.size > 0) this.#aheadWork = run(this.#readAheadSteps()) ?? undefined;
  }

  /** One at a time, so that it stops at the limit and does not flood the model. */
  *#readAheadSteps(): Steps<undefined> {
    this.#isReadingAhead = true;
    for (const item of this.#ahead) {
      this.#ahead.delete(item);
      if (!item.children && this.hasRoomBelow(item)) this.read(item, true);
      yield* wait(item.work);
    }
    this.#isReadingAhead = false;
    this.#aheadWork = undefined;
  }
}
