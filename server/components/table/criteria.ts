// Turns a table's sort and filter into functions of a model's rows.

import { type Column, textOf } from './columns.ts';
import type { TableModel } from './model.ts';
import type { Sorting } from './rows.ts';
import type { TableFilter } from './types.ts';

interface Order {
  keyOf(row: number): unknown;
  compare(a: unknown, b: unknown): number;
}

export interface Criteria {
  passes(row: number): boolean;
  /** Absent if the rows keep the model's order. */
  order: Order | undefined;
  /** Whether a change in a column of the model can move a row, or hide it. */
  dependsOn(column: number): boolean;
}

/** Its length goes before each number, so that `file9` sorts before `file10`. A numeric collator is far slower. */
const withLength = (digits: string): string => (digits.length < 10 ? '0' : '') + digits.length + digits;

/** A number, a string, or undefined for an empty value. */
function defaultKey(value: unknown): unknown {
  if (value === null || value === undefined || value === '') return undefined;
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number' || typeof value === 'boolean' || value instanceof Date) {
    return Number.isNaN(Number(value)) ? undefined : Number(value);
  }
  return String(value).replace(/[1-9]\d*/g, withLength);
}

function compareKeys(a: unknown, b: unknown): number {
  if (typeof a === 'string') return typeof b === 'string' ? a.localeCompare(b) : 1;
  if (typeof b === 'string') return -1;
  return a! < b! ? -1 : Number(a! > b!);
}

export function valueIn<T>(model: TableModel<T>, row: number, { modelColumn }: Column<T>): unknown {
  return modelColumn < 0 ? model.getRecordAt?.(row) : model.getValueAt(row, modelColumn);
}

function orderOf<T>(model: TableModel<T>, { column, direction }: Sorting<T>): Order {
  const sign = direction === 'ascending' ? 1 : -1;
  const compare = column.compare ?? compareKeys;
  const toKey = column.compare ? (value: unknown) => value ?? undefined : defaultKey;
  return {
    keyOf: (row) => toKey(valueIn(model, row, column)),
    compare(a, b) {
      if (a === b) return 0;
      // Empty values go last in both directions.
      if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
      return sign * compare(a, b);
    },
  };
}

/** The second order decides between rows that are equal in the first. */
function thenBy(first: Order, second: Order): Order {
  return {
    keyOf: (row) => [first.keyOf(row), second.keyOf(row)],
    compare: (a: unknown[], b: unknown[]) => first.compare(a[0], b[0]) || second.compare(a[1], b[1]),
  };
}

/** Passes the rows that show every word of the text, in any of their columns. */
function searchFor<T>(model: TableModel<T>, columns: Column<T>[], text: string): Criteria['passes'] {
  const words = text.toLowerCase().split(/\s+/);
  return (row) => {
    let shown = '';
    for (const column of columns) shown += `${textOf(column, valueIn(model, row, column))}\n`;
    shown = shown.toLowerCase();
    return words.every((word) => shown.includes(word));
  };
}

/** Undefined if all rows show, in the model's order. */
export function criteriaFor<T>(
  model: TableModel<T>,
  columns: readonly Column<T>[],
  sorts: readonly Sorting<T>[],
  filter: TableFilter<T>,
): Criteria | undefined {
  const order = sorts.length > 0 ? sorts.map((sort) => orderOf(model, sort)).reduce(thenBy) : undefined;
  if (typeof filter === 'function') {
    return { order, passes: (row) => filter({ row, record: model.getRecordAt?.(row) }), dependsOn: () => true };
  }
  const text = filter.trim();
  if (!text && !order) return undefined;
  const searched = text ? columns.filter(({ filterable }) => filterable) : [];
  const read = [...sorts.map(({ column }) => column), ...searched];
  return {
    order,
    passes: text ? searchFor(model, searched, text) : () => true,
    dependsOn: (column) => read.some(({ modelColumn }) => modelColumn === column || modelColumn < 0),
  };
}
