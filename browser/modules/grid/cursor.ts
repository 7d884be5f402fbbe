// Where the user is in a grid, and what they have selected. Both hold on to elements, so they follow rows that move.

import type { Step } from '../../../protocol/cells/keys.ts';
import { clamp, type Place, rangeBetween } from '../../../protocol/cells/range.ts';
import { columnOf, controlIn, rowsOf } from './cells.ts';

const SELECTED = 'data-domcast-selected';

const cursors = new WeakMap<Element, Cursor>();

export const cursorOf = (grid: Element): Cursor => cursors.get(grid) ?? cursors.set(grid, new Cursor(grid)).get(grid)!;

const placeIn = (rows: Element[], cell: Element): Place => ({
  index: rows.indexOf(cell.parentElement!),
  column: columnOf(cell),
});

export class Cursor {
  readonly grid: Element;
  cell: Element | undefined;
  /** The range's other corner, which Shift moves. */
  #corner: Element | undefined;
  /** Empty unless there are several. */
  #range: Element[] = [];
  /** The rows as they last were, and the cell's place in them, for when it is gone. */
  #last: [rows: Element[], place: Place] | undefined;

  constructor(grid: Element) {
    this.grid = grid;
  }

  /** The selected cells, by row, in the order in which they now show. */
  get selection(): Element[][] {
    const selected = new Set([this.cell, ...this.#range]);
    const rows = new Set<unknown>([...selected].map((cell) => cell?.parentElement));
    return rowsOf(this.grid)
      .filter((row) => rows.has(row))
      .map((row) => [...row.children].filter((cell) => selected.has(cell)));
  }

  /** Leaves the focus where it is. */
  place(cell: Element): void {
    this.cell = this.#corner = cell;
    this.#select([]);
    this.remember();
  }

  goTo(cell: Element | undefined): void {
    if (!cell) return;
    this.place(cell);
    controlIn(cell)?.focus({ preventScroll: true });
    cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  move(step: Step): void {
    this.goTo(this.#after(this.cell!, step));
  }

  extend(step: Step): void {
    this.extendTo(this.#after(this.#corner?.isConnected ? this.#corner : this.cell!, step));
    this.#corner!.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  extendTo(corner: Element): void {
    this.#corner = corner;
    const rows = rowsOf(this.grid);
    const { top, bottom, left, right } = rangeBetween(placeIn(rows, this.cell!), placeIn(rows, corner));
    this.#select(rows.slice(top, bottom + 1).flatMap((row) => [...row.children].slice(left, right + 1)));
  }

  selectAll(): void {
    this.#select(rowsOf(this.grid).flatMap((row) => [...row.children]));
  }

  /** The next cell or the one before it, as one reads. */
  beside(way: number): Element | undefined {
    const rows = rowsOf(this.grid);
    const { index, column } = placeIn(rows, this.cell!);
    for (let at = index; rows[at]; at += way) {
      const cells = [...rows[at]!.children].filter((_, other) => at !== index || (other - column) * way > 0);
      const found = way > 0 ? cells.find(controlIn) : cells.findLast(controlIn);
      if (found) return found;
    }
    return undefined;
  }

  remember(): void {
    const rows = rowsOf(this.grid);
    this.#last = [rows, placeIn(rows, this.cell!)];
  }

  /** The cell that has taken the place of the cursor's, which has been removed. */
  successor(): Element | undefined {
    const [before, { index, column }] = this.#last!;
    const rows = rowsOf(this.grid);
    const row = before.slice(index).find((each) => each.isConnected) ?? rows[Math.min(index, rows.length - 1)];
    const cells = [...(row?.children ?? [])];
    return cells.slice(column).find(controlIn) ?? cells.findLast(controlIn);
  }

  /** Where a step leads: to the first cell with a control from its end on, or else to the last one short of that. */
  #after(from: Element, [down, right]: Step): Element {
    const rows = rowsOf(this.grid);
    const along = (line: (Element | undefined)[], start: number, distance: number): Element | undefined => {
      const way = Math.sign(distance);
      const end = clamp(start + distance, 0, line.length - 1);
      for (let at = end; way && at >= 0 && at < line.length; at += way) if (controlIn(line[at])) return line[at];
      for (let at = end; at !== start; at -= way) if (controlIn(line[at])) return line[at];
      return undefined;
    };
    const { index, column } = placeIn(rows, from);
    if (index < 0) return from;
    const cell =
      along(
        rows.map((row) => row.children[column]),
        index,
        down,
      ) ?? from;
    return along([...cell.parentElement!.children], column, right) ?? cell;
  }

  #select(cells: Element[]): void {
    const range = new Set(cells.length > 1 ? cells : []);
    const hasRole = this.grid.closest('[role=grid]') !== null;
    for (const cell of new Set([...this.#range, ...range])) {
      if (cell.hasAttribute(SELECTED) === range.has(cell)) continue;
      cell.toggleAttribute(SELECTED);
      if (hasRole) cell.ariaSelected = range.has(cell) ? 'true' : null;
    }
    this.#range = [...range];
  }
}
