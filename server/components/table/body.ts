import { copiedTextOf } from '../../../protocol/cells/data-table.ts';
import { ElementTable } from '../../index.ts';
import { setAttribute } from '../markup.ts';
import { type Column, textOf } from './columns.ts';
import type { Layout } from './layout.ts';
import type { Problem } from './problems.ts';
import type { RowKeys } from './row-keys.ts';
import type { Rows } from './rows.ts';
import type { CellRenderer, TableCell } from './types.ts';
import { editText } from './values.ts';

/** Stands for the value of a cell that has to be rendered, whatever its value is now. */
const STALE = Symbol('stale');

interface ShownRow<T> {
  /** Negative for a row that has not arrived, and undefined for one that the model has lost. */
  id: number | undefined;
  /** The number that the application knew it by when it was last rendered. */
  number?: number;
  readonly element: Element;
  /** What each cell shows. Empty until the row is first rendered. */
  readonly values: unknown[];
  /** What rendered each cell, if it was not plain text. */
  readonly renderers: (CellRenderer<T> | undefined)[];
}

export interface Place {
  id: number | undefined;
  index: number;
  /** Out of view, and kept only because it is being edited. */
  away?: boolean;
}

export interface BodyHost<T> {
  readonly rows: Rows<T>;
  readonly layout: Layout<T>;
  readonly keys: RowKeys;
  cellOf(id: number, column: Column<T>): TableCell<T>;
  /** Undefined if rows cannot be selected. */
  isSelected(id: number): boolean | undefined;
  isEdited(id: number, column: Column<T>): boolean;
  problemAt(id: number, column: Column<T>): Problem | undefined;
  report(error: unknown): void;
}

/** The rows that exist. Each keeps its element for as long as it is in view, so a click finds the row that was seen. */
export class Body<T> {
  readonly #host: BodyHost<T>;
  readonly #columns: readonly Column<T>[];
  readonly #table: ElementTable;
  readonly #shown: ShownRow<T>[] = [];
  /** For each column, whether its pattern has `${name}` places. */
  readonly #hasPlaces: boolean[];

  constructor(element: Element, rowPattern: Element | undefined, host: BodyHost<T>) {
    const document = element.ownerDocument;
    const row = rowPattern ? document.importNode(rowPattern, false) : document.createElement('tr');
    row.setAttribute('role', 'row');
    this.#columns = host.layout.shown;
    for (const [place, { cellPattern, align }] of this.#columns.entries()) {
      const cell = row.appendChild(cellPattern ? document.importNode(cellPattern, true) : document.createElement('td'));
      cell.setAttribute('role', cell.localName === 'th' ? 'rowheader' : 'gridcell');
      setAttribute(cell, 'data-align', align);
      setAttribute(cell, 'data-frozen', place < host.layout.frozen ? '' : undefined);
    }
    this.#hasPlaces = Array.from(row.children, (cell) => cell.outerHTML.includes('${'));
    // A table needs a cell in its pattern, even if the model has no columns yet.
    if (!row.firstChild) row.appendChild(document.createElement('td')).setAttribute('role', 'gridcell');
    element.replaceChildren(row);
    this.#table = new ElementTable(element);
    this.#host = host;
  }

  cellAt(id: number, column: number): Element | undefined {
    return this.#shown.find((row) => row.id === id)?.element.children[column];
  }

  /** The cell that is or holds an element. */
  find(target: Element): { id: number; column: Column<T> | undefined } | undefined {
    const row = this.#shown.find(({ element }) => element.contains(target));
    if (row?.id === undefined || row.id < 0) return undefined;
    return { id: row.id, column: this.#columns.find((_, place) => row.element.children[place]!.contains(target)) };
  }

  /** What a copy gives for each of a row's cells. A renderer may show less than the value, so the row is rendered for it. */
  textsOf(id: number): string[] {
    const shown = this.#shown;
    const found = shown.findIndex((row) => row.id === id);
    const at = found < 0 ? shown.length : found;
    this.#bring(id, at);
    this.#fill(at, id);
    const texts = Array.from(shown[at]!.element.children, copiedTextOf);
    if (found < 0) this.#remove(at);
    return texts;
  }

  /** Marks cells to be rendered again, and tells whether any is in view. */
  touch(first: number, count: number, modelColumn?: number): boolean {
    let found = false;
    for (const { id, values } of this.#shown) {
      if (id === undefined || id < first || id >= first + count) continue;
      found = true;
      this.#columns.forEach((column, place) => {
        const reads = modelColumn === undefined || column.modelColumn === modelColumn || column.modelColumn < 0;
        if (reads) values[place] = STALE;
      });
    }
    return found;
  }

  changeIds(follow: (id: number) => number | undefined): void {
    for (const row of this.#shown) if (row.id !== undefined) row.id = follow(row.id);
  }

  show(places: Place[]): void {
    const shown = this.#shown;
    const ids = places.map(({ id, index }) => id ?? -1 - index);
    const wanted = new Set<number | undefined>(ids);
    for (let at = shown.length - 1; at >= 0; at--) if (!wanted.has(shown[at]!.id)) this.#remove(at);
    places.forEach(({ id, index, away }, at) => {
      this.#bring(ids[at]!, at);
      const { element } = shown[at]!;
      setAttribute(element, 'aria-rowindex', index < 0 ? undefined : index + 2);
      setAttribute(element, 'data-away', away ? '' : undefined);
      if (id === undefined) return;
      setAttribute(element, 'data-row', this.#host.keys.keyOf(id));
      setAttribute(element, 'aria-selected', this.#host.isSelected(id));
      this.#fill(at, id);
    });
  }

  #fill(at: number, id: number): void {
    const row = this.#shown[at]!;
    this.#renumber(row, this.#host.rows.rowOf(id));
    this.#columns.forEach((column, place) => {
      this.#paint(at, id, place);
      if (column.editable) this.#describe(row.element.children[place]!, id, column);
    });
  }

  #remove(at: number): void {
    this.#shown.splice(at, 1);
    this.#table.removeRowAt(at);
  }

  #bring(id: number, at: number): void {
    const shown = this.#shown;
    if (shown[at]?.id === id) return;
    const from = shown.findIndex((row) => row.id === id);
    if (from >= 0) {
      shown.splice(at, 0, ...shown.splice(from, 1));
      this.#table.moveRow(from, from, at);
      return;
    }
    const element = this.#table.insertRowAt(at);
    shown.splice(at, 0, { id, element, values: [], renderers: [] });
    if (id >= 0) return;
    element.setAttribute('data-loading', '');
    for (const cell of element.children) cell.replaceChildren();
  }

  /** A renderer may show the row's number. */
  #renumber(row: ShownRow<T>, number: number): void {
    if (row.number === number) return;
    row.number = number;
    for (const place of row.values.keys()) if (row.renderers[place]) row.values[place] = STALE;
  }

  /** Says what a browser must know to edit a cell without asking. */
  #describe(cell: Element, id: number, column: Column<T>): void {
    const host = this.#host;
    try {
      const problem = host.problemAt(id, column);
      setAttribute(cell, 'aria-invalid', problem && true);
      setAttribute(cell, 'aria-description', problem && `${problem.text}: ${problem.message}`);
      const isLocked = !host.rows.canSet(id, column);
      setAttribute(cell, 'aria-readonly', isLocked || undefined);
      const text = problem?.text ?? editText(host.rows.valueAt(id, column));
      // What a renderer has made may change in the browser.
      const isPlain = !problem && !cell.firstElementChild && text === cell.textContent;
      setAttribute(cell, 'data-text', isPlain || (isLocked && !problem) ? undefined : text);
    } catch (error) {
      host.report(error);
    }
  }

  #paint(at: number, id: number, place: number): void {
    const host = this.#host;
    const { element, values, renderers } = this.#shown[at]!;
    const column = this.#columns[place]!;
    if (host.isEdited(id, column)) return;
    try {
      const value = host.rows.valueAt(id, column);
      if (this.#hasPlaces[place]) {
        const record = host.rows.recordOf(id);
        const isRecord = typeof record === 'object' && record !== null && !Array.isArray(record);
        this.#table.setCellValueAt(at, place, isRecord ? record : { value });
      }
      const wasShown = place in values;
      if (wasShown && Object.is(values[place], value)) return;
      const renderer = (this.#hasPlaces[place] ? undefined : column.rendererByType?.(value)) ?? column.renderer;
      const isNew = !wasShown || renderer !== renderers[place];
      // A value of another type must not show in what the former's renderer has left.
      if (wasShown && isNew) element.children[place]!.replaceWith(this.#table.getRowPatternElement().children[place]!);
      values[place] = value;
      renderers[place] = renderer;
      if (renderer) renderer({ ...host.cellOf(id, column), element: element.children[place]!, isNew });
      else if (!this.#hasPlaces[place]) this.#table.setCellValueAt(at, place, textOf(column, value));
    } catch (error) {
      host.report(error);
    }
  }
}
