// One face for a model and a source. An *index* is a row's place on the screen, counted from the top of the table.
// An *id* stays with its row through sorting and filtering: it is the model's row, or a number given to a source's key.

import type { Awaitable } from '../steps.ts';
import type { Column } from './columns.ts';
import type { IndexSet } from './index-set.ts';
import type { SortDirection } from './model.ts';
import type { TableFilter } from './types.ts';

export interface Sorting<T> {
  column: Column<T>;
  direction: SortDirection;
}

/** For each id that no longer means what it did: the row's new id, or undefined if it has gone. */
export type Moves = ReadonlyMap<number, number | undefined>;

export interface RowsListener {
  /** The rows, their order or their state may be different. */
  changed(): void;
  /** Values have changed, in one column of the model or in all. */
  touched(id: number, count: number, modelColumn?: number): void;
  /** Rows were inserted or removed, which has changed the ids from `at` on. */
  spliced(at: number, delta: number): void;
  moved(moves: Moves): void;
  /** No id means what it did. Where the kept rows have gone is told next. */
  reset(): void;
  restructured(): void;
  failed(error: unknown): void;
  /** Whether a row is still needed although it is out of view. */
  holds(id: number): boolean;
}

export interface Rows<T> {
  readonly count: number;
  readonly failed: boolean;
  /** While rows are being fetched or sorted: resolves when that work has ended, in whatever way. */
  readonly work: Promise<void> | undefined;
  /** Whether the rows at hand are still in the order of before the last sort, filter or save. */
  readonly isBehind: boolean;
  readonly canSortByMany: boolean;
  /** Whether `canSet` may differ from row to row. */
  readonly isGuarded: boolean;
  /** Undefined for a source, whose columns are whatever fields the table asks for. */
  readonly columnNames: string[] | undefined;
  /** Catches up with the changes so far. Indexes are right only after this. */
  settle(): void;
  /** Says which rows are in view. */
  need(start: number, end: number): void;
  arrange(columns: readonly Column<T>[], sorts: readonly Sorting<T>[], filter: TableFilter<T>): void;
  /** Reads everything again. */
  refresh(): void;
  /** Says which rows must be found again, wherever they go. */
  keep(selected: IndexSet, edited: number[], named: Iterable<number>): void;
  /** Adds to the named rows. */
  keepAlso(id: number): void;
  /** Catches up if this one of them has moved without a word. */
  verify(id: number): void;
  /** Reads rows anew that were last seen near an index, and tells which of them it has found. */
  recall(ids: number[], near: number): Awaitable<number[]>;
  /** The values of all rows that pass the filter, in their present order, a batch at a time. */
  scan(columns: readonly Column<T>[]): AsyncIterable<unknown[][]>;
  /** Undefined for a row that has not arrived. */
  idAt(index: number): number | undefined;
  /** -1 for a row that is filtered out, or not at hand. */
  indexOf(id: number): number;
  /** In their order. Undefined if they are too many to fetch, or the fetch failed. */
  idsBetween(start: number, end: number): Awaitable<number[] | undefined>;
  setBetween(start: number, end: number): Awaitable<IndexSet | undefined>;
  /** The number that the application knows a row by, and back. */
  rowOf(id: number): number;
  idOf(row: number): number;
  recordOf(id: number): T | undefined;
  valueAt(id: number, column: Column<T>): unknown;
  canSet(id: number, column: Column<T>): boolean;
  setValue(id: number, column: Column<T>, value: unknown): Awaitable<void>;
}
