import { DomcastError } from '../../index.ts';
import { checkIndex, clamp, invalid, isIndex } from '../checks.ts';
import type { Column } from './columns.ts';
import type { TableArrangement } from './types.ts';

/** The stylesheet has a rule for each. */
const MOST_FROZEN = 6;

/** In pixels. */
export const fitWidth = (width: number): number => clamp(Math.round(width), 32, 4000);

/** Which of a table's columns show, and in what order. */
export class Layout<T> {
  /** As they were declared, which is how the application counts them. */
  all: Column<T>[] = [];
  /** In their order on the screen, with the hidden ones. */
  ordered: Column<T>[] = [];
  shown: Column<T>[] = [];
  frozen = 0;
  #nextKey = 0;

  get saved(): TableArrangement['columns'] {
    return this.ordered.map((column) => ({
      column: this.nameOf(column),
      ...(column.pixels && { width: column.pixels }),
      ...(column.hidden && { hidden: true }),
    }));
  }

  /** Takes other columns. Those that were there before keep what has been done to them. */
  replace(columns: Column<T>[]): void {
    const former = [...this.all];
    const ranks = new Map(this.ordered.map(({ key }, rank) => [key, rank]));
    const wasMoved = this.ordered.some((column, place) => column !== this.all[place]);
    for (const column of columns) {
      const at = former.findIndex(({ identity }) => identity === column.identity);
      const { key = this.#nextKey++, pixels, hidden = column.hidden } = at < 0 ? {} : former.splice(at, 1)[0]!;
      Object.assign(column, { key, pixels, hidden });
    }
    this.all = columns;
    const rankOf = ({ key }: Column<T>): number => (wasMoved ? (ranks.get(key) ?? ranks.size) : 0);
    this.#order(columns.toSorted((a, b) => rankOf(a) - rankOf(b)));
  }

  byKey(key: unknown): Column<T> | undefined {
    return this.all.find((column) => column.key === key);
  }

  /** Among those that show, or -1. */
  placeOf(key: unknown): number {
    return this.shown.findIndex((column) => column.key === key);
  }

  /** The key of that column if it shows, and otherwise of its neighbour. */
  nearestShown(key: number): number {
    const from = Math.max(
      0,
      this.ordered.findIndex((column) => column.key === key),
    );
    return (this.ordered.slice(from).find(({ hidden }) => !hidden) ?? this.shown.at(-1))?.key ?? key;
  }

  /** What the application calls a column: its field if that tells it from the others, or else its number. */
  nameOf(column: Column<T>): string | number {
    const { field } = column;
    return typeof field === 'string' && this.find(field) === column ? field : this.all.indexOf(column);
  }

  find(name: string | number): Column<T> | undefined {
    return typeof name === 'number'
      ? this.all[name]
      : this.all.find(({ field }) => field !== undefined && field === name);
  }

  named(name: string | number): Column<T> {
    if (typeof name === 'number') checkIndex('column', name, this.all.length);
    const column = this.find(name);
    if (column) return column;
    const fields = this.all.map(({ field }) => field).join(', ');
    throw new DomcastError('COLUMN_UNKNOWN', `The table has no column "${name}". Its fields are: ${fields}.`);
  }

  /** To the place of one that shows. */
  move(column: Column<T>, place: number): void {
    const others = this.ordered.filter((other) => other !== column);
    this.#order(others.toSpliced(this.ordered.indexOf(this.shown[place]!), 0, column));
  }

  hide(column: Column<T>, hidden: boolean): void {
    if (hidden && this.shown.every((other) => other === column)) throw invalid('A table cannot hide its last column.');
    column.hidden = hidden;
    this.#order(this.ordered);
  }

  freeze(count: number): void {
    if (!isIndex(count, MOST_FROZEN + 1)) {
      throw invalid(`frozenColumns must be a whole number from 0 to ${MOST_FROZEN}, but it is ${String(count)}.`);
    }
    this.frozen = count;
  }

  restore({ columns, frozenColumns }: TableArrangement): void {
    this.freeze(frozenColumns);
    const known = columns.flatMap((saved) => {
      const column = this.find(saved?.column);
      const pixels = Number.isFinite(saved?.width) ? fitWidth(saved.width!) : undefined;
      return column ? Object.assign(column, { pixels, hidden: saved.hidden === true }) : [];
    });
    this.#order([...new Set([...known, ...this.all])]);
  }

  #order(columns: Column<T>[]): void {
    if (columns[0] && columns.every(({ hidden }) => hidden)) columns[0].hidden = false;
    this.ordered = columns;
    this.shown = columns.filter(({ hidden }) => !hidden);
  }
}
