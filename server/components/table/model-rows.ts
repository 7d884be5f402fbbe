import { setImmediate } from 'node:timers/promises';
import { DomcastError } from '../../index.ts';
import { checkIndex, invalid } from '../checks.ts';
import { subscribeWeakly } from '../lifetime.ts';
import type { Awaitable } from '../steps.ts';
import { letterName } from './array-model.ts';
import type { Column } from './columns.ts';
import { type Criteria, criteriaFor, valueIn } from './criteria.ts';
import { IndexSet } from './index-set.ts';
import type { TableChange, TableModel } from './model.ts';
import { REMOVED, RowOrder } from './row-order.ts';
import type { Rows, RowsListener, Sorting } from './rows.ts';
import { Traces } from './traces.ts';
import type { TableFilter } from './types.ts';

/** Up to this many rows are sorted at once. More are sorted in slices, so that other sessions do not wait. */
const AT_ONCE = 5000;
const SLICE_MS = 8;
/** How many rows a scan reads between two pauses. */
const BATCH = 1000;
/** A larger selection goes by row numbers alone, so that selecting a million rows reads none of them. */
const MOST_TRACED = 10_000;

const ALL_ROWS: Criteria = { passes: () => true, order: undefined, dependsOn: () => false };

const exportFailed = (why: string): DomcastError =>
  new DomcastError('EXPORT_FAILED', `A table could not be exported, since ${why}.`);

/** A model's rows, which the table sorts and filters itself. */
export class ModelRows<T> implements Rows<T> {
  readonly canSortByMany = true;
  failed = false;
  work: Promise<void> | undefined;
  readonly #model: TableModel<T>;
  readonly #listener: RowsListener;
  readonly #traces: Traces<T>;
  /** A traced row has been given another record, so its own may be elsewhere now. */
  #replaced = false;
  #criteria: Criteria | undefined;
  /** Undefined while all rows show in the model's order, which takes no memory. */
  #shown: RowOrder | undefined;
  /** Replaces the shown one once it is built. */
  #next: RowOrder | undefined;
  /** The order in which each scan began. It follows the model for as long as it is in here. */
  readonly #scans = new Set<RowOrder>();

  constructor(model: TableModel<T>, listener: RowsListener, signal: AbortSignal) {
    for (const name of ['rowCount', 'columnCount'] as const) {
      if (!Number.isInteger(model[name]) || model[name] < 0) {
        throw invalid(`A table model's ${name} must be a whole number, but it is ${String(model[name])}.`);
      }
    }
    this.#model = model;
    this.#listener = listener;
    this.#traces = new Traces(model);
    subscribeWeakly(model, this, signal);
  }

  stop(): void {
    this.#next = this.work = undefined;
  }

  get count(): number {
    return this.#shown?.rows.length ?? this.#model.rowCount;
  }

  get isBehind(): boolean {
    return this.#next !== undefined && this.#next.criteria !== this.#shown?.criteria;
  }

  get isGuarded(): boolean {
    return this.#model.isCellEditable !== undefined;
  }

  get columnNames(): string[] {
    const model = this.#model;
    return Array.from(
      { length: model.columnCount },
      (_, column) => model.getColumnName?.(column) ?? letterName(column),
    );
  }

  settle(): void {
    if (this.#replaced) this.#relocate(true);
    if (this.#shown?.outdated && !this.#next && !this.failed) this.#build();
    try {
      this.#shown?.settle();
    } catch (error) {
      this.#fail(error);
    }
  }

  need(): void {}

  arrange(columns: readonly Column<T>[], sorts: readonly Sorting<T>[], filter: TableFilter<T>): void {
    this.#criteria = criteriaFor(this.#model, columns, sorts, filter);
    this.#build();
  }

  refresh(): void {
    this.#scans.clear();
    // The model may have lost rows without telling, so the old order cannot be shown in the meantime.
    this.#shown = this.#criteria && new RowOrder(this.#criteria, this.#model.rowCount, 0);
    this.#shown?.outdate();
    this.#build();
    this.#relocate(false);
    this.#listener.spliced(this.#model.rowCount, -(2 ** 32));
    this.#listener.touched(0, Infinity);
  }

  keep(selected: IndexSet, edited: number[], named: Iterable<number>): void {
    this.#traces.keep(selected.size > MOST_TRACED ? [] : selected, edited, named);
  }

  keepAlso(id: number): void {
    this.#traces.add(id);
  }

  verify(id: number): void {
    if (this.#traces.isOutdated(id)) this.refresh();
  }

  recall(ids: number[]): number[] {
    return ids;
  }

  async *scan(columns: readonly Column<T>[]): AsyncGenerator<unknown[][]> {
    this.settle();
    // The first wait may be for a sort that another then replaces.
    do await this.work;
    while (this.isBehind);
    this.settle();
    if (this.failed) throw exportFailed('its rows could not be sorted or filtered');
    const order = new RowOrder(this.#criteria ?? ALL_ROWS, this.#model.rowCount, this.count);
    if (this.#shown) order.rows.set(this.#shown.rows);
    order.outdate();
    this.#scans.add(order);
    try {
      for (let start = 0; start < order.rows.length; start += BATCH) {
        if (!this.#scans.has(order)) throw exportFailed("its model's rows or columns were replaced meanwhile");
        const batch = [...order.rows.subarray(start, start + BATCH)].filter((row) => row !== REMOVED);
        yield batch.map((row) => columns.map((column) => this.valueAt(row, column)));
        await setImmediate();
      }
    } finally {
      this.#scans.delete(order);
    }
  }

  #relocate(wasTold: boolean): void {
    this.#replaced = false;
    const moves = this.#traces.relocate(wasTold);
    if (moves.size > 0) this.#listener.moved(moves);
  }

  idAt(index: number): number | undefined {
    if (this.#shown) return this.#shown.rows[index];
    return index >= 0 && index < this.count ? index : undefined;
  }

  indexOf(id: number): number {
    return this.#shown?.rows.indexOf(id) ?? this.idAt(id) ?? -1;
  }

  idsBetween(start: number, end: number): number[] {
    return [...(this.#shown?.rows.subarray(start, end) ?? IndexSet.range(start, Math.min(end, this.count)))];
  }

  setBetween(start: number, end: number): IndexSet {
    if (!this.#shown || end - start === this.#model.rowCount) return IndexSet.range(start, end);
    return IndexSet.of(this.#shown.rows.subarray(start, end));
  }

  rowOf(id: number): number {
    return id;
  }

  idOf(row: number): number {
    checkIndex('row', row, this.#model.rowCount);
    return row;
  }

  recordOf(id: number): T | undefined {
    return this.#model.getRecordAt?.(id);
  }

  valueAt(id: number, column: Column<T>): unknown {
    return valueIn(this.#model, id, column);
  }

  canSet(id: number, { modelColumn }: Column<T>): boolean {
    const model = this.#model;
    return modelColumn >= 0 && model.setValueAt !== undefined && (model.isCellEditable?.(id, modelColumn) ?? true);
  }

  setValue(id: number, { modelColumn }: Column<T>, value: unknown): Awaitable<void> {
    const saved = this.#model.setValueAt?.(id, modelColumn, value);
    if (this.#model.subscribe) return saved;
    const tell = (): void => this.follow({ type: 'cell', row: id, column: modelColumn });
    return saved ? Promise.resolve(saved).then(tell) : tell();
  }

  follow(change: TableChange): void {
    if (change.type === 'cell' || change.type === 'update') {
      this.#touch(change.row, change.type === 'cell' ? 1 : change.count, change.column);
      return;
    }
    if (change.type === 'insert' || change.type === 'remove') {
      const delta = change.type === 'insert' ? change.count : -change.count;
      for (const order of [this.#shown, this.#next, ...this.#scans]) order?.splice(change.row, delta);
      this.#traces.splice(change.row, delta);
      this.#listener.spliced(change.row, delta);
    } else if (change.type === 'structure') {
      // Its criteria read columns that have moved.
      this.#shown?.outdate();
      this.#scans.clear();
      this.#listener.restructured();
    } else {
      this.#listener.reset();
      this.refresh();
    }
    this.#listener.changed();
  }

  #touch(row: number, count: number, column: number | undefined): void {
    if (this.#traces.touch(row, count)) {
      this.#replaced = true;
      this.#listener.changed();
    }
    for (const order of [this.#shown, this.#next]) {
      if (!order || (column !== undefined && !order.criteria.dependsOn(column))) continue;
      order.touch(row, count);
      this.#listener.changed();
    }
    this.#listener.touched(row, count, column);
  }

  #build(): void {
    this.failed = false;
    this.work = undefined;
    this.#next = this.#criteria && new RowOrder(this.#criteria, this.#model.rowCount);
    const next = this.#next;
    if (!next) {
      this.#shown = undefined;
      return;
    }
    const steps = next.build();
    if (next.rows.length <= AT_ONCE) this.#advance(steps, Infinity);
    else this.work = this.#buildInSlices(next, steps);
  }

  async #buildInSlices(next: RowOrder, steps: Generator<void, void>): Promise<void> {
    for (await setImmediate(); this.#next === next; await setImmediate()) {
      if (!this.#advance(steps, performance.now() + SLICE_MS)) continue;
      this.#listener.changed();
      return;
    }
  }

  /** Builds until the deadline, and tells whether the work has ended. */
  #advance(steps: Generator<void, void>, deadline: number): boolean {
    try {
      while (!steps.next().done) if (performance.now() > deadline) return false;
      this.#shown = this.#next;
    } catch (error) {
      this.#fail(error);
    }
    this.#next = this.work = undefined;
    return true;
  }

  #fail(error: unknown): void {
    this.failed = true;
    this.#listener.failed(error);
  }
}
