import { Binding } from './binding.ts';
import { invalid } from './checks.ts';
import { childAt, indexOfChild } from './children.ts';
import { type Occasion, Painter, type PatternOptions, paintOrRemove, type RenderContext } from './painter.ts';
import type { RowPattern } from './row-pattern.ts';
import { cellValueOf, recordOf, rememberCell } from './row-values.ts';
import { remember, type Stencil, stencilOf } from './stencil.ts';
import { isRecord } from './variables.ts';

export interface TableRenderContext<T> extends RenderContext<T> {
  readonly row: number;
  readonly column: number;
}

/** A value for each cell, or one object for the row's `${name}` places. */
export type RowValues<T> = readonly (T | undefined)[] | (T & object);

/** Shows values in the rows and cells of one table. */
export class RowPainter<T> extends Painter<TableRenderContext<T>> {
  pattern: RowPattern;
  readonly #parent: Element;

  constructor(parent: Element, pattern: RowPattern, options: PatternOptions<TableRenderContext<T>, unknown>) {
    super(options);
    this.#parent = parent;
    this.pattern = pattern;
  }

  checkRow(values: RowValues<T>): void {
    if (Array.isArray(values)) for (const value of values) this.check(value, this.#parent);
    else if (!isRecord(values)) throw invalid('an array of cell values, or an object for ${name} places', values);
  }

  insertRow(values: RowValues<T> | undefined, next: Element | null, key?: unknown): Element {
    const row = this.pattern.stencil.stamp(this.#parent.ownerDocument, key);
    if (values === undefined) return this.#parent.insertBefore(row, next);
    if (this.paintsInPlace(this.pattern.structure)) return this.#showNew(this.#parent.insertBefore(row, next), values);
    this.showRow(row, values, 'new');
    return this.#parent.insertBefore(row, next);
  }

  #showNew(row: Element, values: RowValues<T>): Element {
    return paintOrRemove(row, () => this.showRow(row, values, 'new'));
  }

  showRow(row: Element, values: RowValues<T>, occasion: Occasion): void {
    const count = this.pattern.stencil.columns.length;
    if (isList(values)) {
      if (occasion !== 'new' && recordOf(row)) remember(row, undefined);
      for (let column = 0; column < count && column < values.length; column++) {
        const value = values[column];
        if (value !== undefined) this.showCell(row, column, value, occasion);
      }
      return;
    }
    const own = this.#stencilOf(row);
    const isAllLazy =
      own === this.pattern.stencil && !this.pattern.structure && this.paintLazily(row, own.whole, values);
    if (!isAllLazy) {
      const { frame } = own ?? this.pattern.stencil;
      if (frame.spots.length > 0 && !(own && this.paintLazily(row, frame, values))) {
        Binding.of(row, frame, own && row).showRecord(values);
      }
      for (let column = 0; column < count; column++) this.#paintCell(row, column, values, occasion);
    }
    remember(row, values);
  }

  /** Tells whether the row has such a cell. */
  showCell(row: Element, column: number, value: T, occasion: Occasion): boolean {
    if (!this.#paintCell(row, column, value, occasion)) return false;
    rememberCell(row, this.pattern.stencil.columns[column]!, value);
    return true;
  }

  unrenderCell(row: Element, column: number): void {
    const cell = childAt(this.cellParentOf(row), column);
    if (!cell) return;
    const value = cellValueOf<T>(row, this.pattern.stencil.columns[column]!);
    const index = indexOfChild(this.#parent, row);
    this.unrender({ element: this.contentOf(row, cell, column), value, isNew: false, row: index, column });
  }

  cellParentOf(row: Element): Element {
    return this.pattern.structure ? this.pattern.cellParentOf(row, indexOfChild(this.#parent, row)) : row;
  }

  contentOf(row: Element, cell: Element, column: number): Element {
    return this.pattern.structure ? this.pattern.contentOf(cell, indexOfChild(this.#parent, row), column) : cell;
  }

  #paintCell(row: Element, column: number, value: T, occasion: Occasion): boolean {
    const { stencil, structure } = this.pattern;
    const own = this.#stencilOf(row);
    const position = own === stencil ? column : own?.positions.get(stencil.columns[column]!);
    let part = position === undefined ? undefined : own?.parts[position];
    if (part && !structure && this.paintLazily(row, part, value)) return true;

    const cell = childAt(this.cellParentOf(row), column);
    if (!cell) return false;
    let clone: Element | undefined = row;
    if (!part) {
      // The column is younger than the row, so the cell is a clone of its own; or the row was never stamped.
      const cellStencil = this.#stencilOf(cell, 'item');
      clone = cellStencil && cell;
      part = (cellStencil ?? this.pattern.cellStencil(column)).parts[0]!;
      if (clone && !structure && this.paintLazily(clone, part, value)) return true;
    }
    const element = this.contentOf(row, cell, column);
    const isNew = occasion === 'new';
    const context = () => ({ element, value, isNew, row: indexOfChild(this.#parent, row), column });
    this.paint({ root: cell, content: element }, part, clone, value, occasion, context);
    return true;
  }

  /** The stencil that an element was stamped from, if its slots are where this table's structure expects them. */
  #stencilOf(element: Element, kind = 'row'): Stencil | undefined {
    const stencil = stencilOf(element);
    return stencil?.kind === kind && stencil.structure === this.pattern.structure ? stencil : undefined;
  }
}

/** `Array.isArray`, which by itself does not narrow a read-only array. */
export function isList<T>(values: RowValues<T>): values is readonly (T | undefined)[] {
  return Array.isArray(values);
}
