import type { Visitor } from '../../index.ts';
import type { EmitOptions } from '../component.ts';
import { type Steps, wait } from '../steps.ts';
import type { Item } from './item.ts';
import { Items, type ItemsListener } from './items.ts';
import type { TreeEvents, TreeOptions } from './types.ts';
import { View } from './view.ts';

export interface Owner<N> {
  readonly signal: AbortSignal;
  emit<Type extends keyof TreeEvents<N>>(type: Type, facts: TreeEvents<N>[Type], options?: EmitOptions): boolean;
  report(error: unknown, message: string): void;
}

/** What is open, selected and active in a tree. */
export class TreeState<N> implements ItemsListener<N> {
  readonly signal: AbortSignal;
  readonly view: View<N>;
  readonly items: Items<N>;
  selection: ReadonlySet<Item<N>> = new Set();
  /** The row that keys act on. Undefined only while there are no rows. */
  active: Item<N> | undefined;
  /** The item whose children could not be read. */
  failure: Item<N> | undefined;
  readonly #owner: Owner<N>;
  readonly #rootVisible: boolean;

  constructor(element: HTMLElement, options: TreeOptions<N>, owner: Owner<N>) {
    this.signal = owner.signal;
    this.#owner = owner;
    this.#rootVisible = options.rootVisible ?? true;
    this.view = new View(element, options);
    this.items = new Items(options, this.view, this);
    this.items.start(options.model);
  }

  get firstRow(): Item<N> | undefined {
    return this.#rootVisible ? this.items.root : this.items.root.next;
  }

  *rows(): Generator<Item<N>> {
    for (let item = this.firstRow; item; item = item.next) yield item;
  }

  isRow(item: Item<N> | undefined): item is Item<N> {
    return item !== undefined && !item.removed && (this.#rootVisible || item.parent !== undefined);
  }

  activate(item: Item<N> | undefined): void {
    this.active = item;
    this.view.showActive(item);
  }

  select(items: Iterable<Item<N>>, visitor?: Visitor): void {
    const former = this.selection;
    const selection = new Set(items);
    const changed = [...former, ...selection].filter((item) => former.has(item) !== selection.has(item));
    this.selection = selection;
    for (const item of changed) this.view.showSelected(item, selection.has(item));
    if (changed.length > 0) this.#owner.emit('selection', {}, { visitor });
  }

  /** False if a listener cancelled it. */
  emit(type: Exclude<keyof TreeEvents<N>, 'selection'>, { node, path }: Item<N>, visitor?: Visitor): boolean {
    return this.#owner.emit(type, { node, path }, { visitor, cancelable: type !== 'expand' && type !== 'collapse' });
  }

  /** Tells whether it ends up open. */
  *expand(item: Item<N>, visitor?: Visitor): Steps<boolean> {
    const opens = !item.expanded;
    if (item.leaf || item.removed || (opens && !this.emit('beforeexpand', item, visitor))) return false;
    item.expanded = true;
    if (this.failure === item) this.failure = undefined;
    if (!item.children) this.items.read(item);
    if (opens) this.items.paint(item);
    if (!item.children) yield* wait(item.work);
    if (item.removed || !item.expanded || !item.children) return false;
    if (opens) this.emit('expand', item, visitor);
    return true;
  }

  /** Tells whether it ends up closed. What was selected or active below it passes to the item itself. */
  collapse(item: Item<N>, visitor?: Visitor): boolean {
    if (!item.expanded) return true;
    if (!this.isRow(item) || !this.emit('beforecollapse', item, visitor)) return false;
    item.expanded = false;
    this.items.paint(item);
    if (this.active?.isBelow(item)) this.activate(item);
    this.select(
      Array.from(this.selection, (selected) => (selected.isBelow(item) ? item : selected)),
      visitor,
    );
    this.emit('collapse', item, visitor);
    return true;
  }

  changed(): void {
    const { view, active, failure, selection } = this;
    if (!this.isRow(active)) this.activate(active ? this.#nearestTo(active) : this.firstRow);
    if (failure?.removed) this.failure = undefined;
    const { failed, loading } = view.messages;
    if (this.failure) view.status.show(failed.split('${name}').join(this.failure.text), true);
    else view.status.show(!this.firstRow && this.items.root.work ? loading : '');
    const left = [...selection].filter((item) => !item.removed);
    if (left.length < selection.size) this.select(left);
  }

  failed(item: Item<N>, error: unknown): void {
    this.#owner.report(error, "A tree node's children could not be read.");
    this.failure = item;
    if (item.children || !this.isRow(item)) return;
    item.expanded = false;
    this.items.paint(item);
  }

  report(error: unknown): void {
    this.#owner.report(error, 'A tree node could not be rendered.');
  }

  /** The row that takes the place of a removed one: a sibling, or else the parent. */
  #nearestTo({ parent, index }: Item<N>): Item<N> | undefined {
    if (parent?.removed) return this.#nearestTo(parent);
    const nearest = parent?.children?.[index] ?? parent?.children?.at(-1) ?? parent;
    return this.isRow(nearest) ? nearest : this.firstRow;
  }
}
