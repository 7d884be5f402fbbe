// What a table can show.

import type { Awaitable } from '../steps.ts';

/** What a model tells its listeners, once it has changed. */
export type TableChange =
  | { type: 'cell'; row: number; column: number }
  /** Values in a range of rows: in one column, or in all. */
  | { type: 'update'; row: number; count: number; column?: number }
  | { type: 'insert' | 'remove'; row: number; count: number }
  /** Other columns, in the same rows. */
  | { type: 'structure' }
  /** Other rows altogether, so no selection is kept. */
  | { type: 'reset' };

export interface TableModel<T = unknown> {
  readonly rowCount: number;
  readonly columnCount: number;
  getValueAt(row: number, column: number): unknown;
  getColumnName?(column: number): string;
  /** The whole row, for renderers, events and `${name}` places. */
  getRecordAt?(row: number): T;
  setValueAt?(row: number, column: number, value: unknown): Awaitable<void>;
  isCellEditable?(row: number, column: number): boolean;
  /** Returns the function that ends the subscription. */
  subscribe?(listener: (change: TableChange) => void): () => void;
}

export type SortDirection = 'ascending' | 'descending';

export interface TableQuery {
  start: number;
  count: number;
  /** The field is always that of one of the table's columns, and never text from a browser. */
  sort: { field: string; direction: SortDirection } | undefined;
  /** All the columns to sort by, of which `sort` is the first. */
  sorts: { field: string; direction: SortDirection }[];
  filter: string;
  /** Aborted once the answer is no longer wanted. */
  signal: AbortSignal;
}

/** Rows that are read a range at a time, and sorted and filtered where they are kept. */
export interface TableSource<T> {
  /** `total` counts all the rows that pass the filter. */
  fetch(query: TableQuery): Awaitable<{ rows: readonly T[]; total: number }>;
  /** Says that `fetch` heeds `sorts`, so that users may sort by several columns. */
  readonly multiSort?: boolean;
  /** What tells one record from another. Default: its `id`. */
  key?(record: T): string | number;
  setValue?(record: T, field: string, value: unknown): Awaitable<unknown>;
  /** Calls the listener after any change. Returns the function that ends the subscription. */
  subscribe?(listener: () => void): () => void;
}
