import { DomcastError } from '../../index.ts';
import { ASSETS } from '../assets.ts';
import { checkChoice, checkIndex, invalid } from '../checks.ts';
import { Component } from '../component.ts';
import { SELECTION_MODES, type SelectionMode } from '../gestures.ts';
import type { Markup } from '../markup.ts';
import { length, setStyles } from '../style.ts';
import { startEdit } from './editing.ts';
import { IndexSet } from './index-set.ts';
import { TableInput } from './input.ts';
import type { Sorting } from './rows.ts';
import { TableState } from './state.ts';
import type { DataTableEvents, DataTableOptions, TableFilter, TableSort } from './types.ts';

const MARKUP: Markup = {
  className: 'domcast-table',
  html: '<table></table>',
  pattern: 'table',
  wrapped: true,
  script: ASSETS.table,
};

/** A table over a model, a source or an array of records. Only the rows in view exist. */
export class DataTable<T = unknown> extends Component<DataTableEvents<T>> {
  readonly #state: TableState<T>;
  readonly #mode: SelectionMode;

  constructor(parent: Element, options: DataTableOptions<T>) {
    if (!options?.model) throw invalid('A table needs a model, as in new DataTable(parent, { model: records }).');
    checkChoice("A table's selection", options.selection, SELECTION_MODES);
    const height = length('height', options.height);
    super(parent, options, MARKUP);
    this.#mode = options.selection ?? 'single';
    try {
      this.#state = new TableState(this.element, options, {
        signal: this.signal,
        emit: (type, facts, visitor) => this.emit(type, facts, { visitor }),
        report: (error, message) => this.report(error, message),
      });
      this.#state.arrange(this.#sortingOf(options.sort), checkFilter(options.filter ?? ''));
    } catch (error) {
      this.dispose();
      throw error;
    }
    const { grid, status } = this.#state.view;
    if (this.#mode === 'multiple') grid.setAttribute('aria-multiselectable', 'true');
    if (height) setStyles(this.element, { height, 'max-height': 'none' });
    new TableInput(this.#state, this.#mode);
    status.retryButton.addEventListener('click', () => {
      this.refresh();
      grid.focus();
    });
  }

  /** How many rows pass the filter. */
  get rowCount(): number {
    this.#state.settle();
    return this.#state.rows.count;
  }

  get sort(): TableSort | undefined {
    return this.#state.publicSort;
  }

  set sort(sort: TableSort | undefined) {
    const state = this.#state;
    const sorting = this.#sortingOf(sort);
    if (sorting?.column === state.sort?.column && sorting?.direction === state.sort?.direction) return;
    state.arrange(sorting, state.filter);
    this.emit('sort', { sort: this.sort });
  }

  get filter(): TableFilter<T> {
    return this.#state.filter;
  }

  set filter(filter: TableFilter<T>) {
    // The same function may read other values by now.
    if (typeof filter === 'function' || filter !== this.filter)
      this.#state.arrange(this.#state.sort, checkFilter(filter));
  }

  /** How many rows are selected, without listing them. */
  get selectedCount(): number {
    return this.#state.selection.size;
  }

  /** The model's rows, in its order. For a source, only those near the view: use `selectedRecords`. */
  get selectedRows(): number[] {
    const { selection, rows } = this.#state;
    return Array.from(selection, (id) => rows.rowOf(id))
      .filter((row) => row >= 0)
      .sort((a, b) => a - b);
  }

  set selectedRows(selected: readonly number[]) {
    const selection = IndexSet.of(selected.map((row) => this.#state.rows.idOf(row)));
    if (selection.size > { none: 0, single: 1, multiple: Infinity }[this.#mode]) {
      throw invalid(`A table whose selection is "${this.#mode}" cannot select ${selection.size} rows.`);
    }
    this.#state.select(selection);
  }

  get selectedRecords(): T[] {
    const { selection, rows } = this.#state;
    return Array.from(selection, (id) => rows.recordOf(id)).filter((record) => record !== undefined);
  }

  /** The row that is shown at a place, counted from the top. -1 if there is none. */
  getRowAt(index: number): number {
    const { rows } = this.#state;
    this.#state.settle();
    const id = rows.idAt(index);
    return id === undefined ? -1 : rows.rowOf(id);
  }

  /** The place at which a row is shown. -1 if it is filtered out. */
  getIndexOfRow(row: number): number {
    const { rows } = this.#state;
    this.#state.settle();
    if (rows.columnNames) return rows.indexOf(rows.idOf(row));
    checkIndex('row', row, rows.count);
    return row;
  }

  /** Does nothing for a row that is filtered out. */
  scrollToRow(row: number): void {
    const index = this.getIndexOfRow(row);
    if (index >= 0) this.#state.view.viewport.reveal(index, -1);
    this.#state.render();
  }

  /** Opens the field on a cell and gives it the focus. False if the cell cannot be edited. */
  editCell(row: number, column: string | number): boolean {
    const state = this.#state;
    const cursor = { column: this.#placeOf(column), id: state.rows.idOf(row), index: this.getIndexOfRow(row) };
    if (cursor.index < 0) return false;
    Object.assign(state.cursor, cursor);
    const editor = startEdit(state, undefined);
    editor?.input.focus();
    state.render();
    return editor !== undefined;
  }

  /** Reads the rows again: after a change that the model did not tell of, or after a failure. */
  refresh(): void {
    this.#state.rows.refresh();
    this.#state.render();
  }

  /** Resolves when the rows in view have been fetched or sorted, or that has failed. */
  async ready(): Promise<void> {
    const state = this.#state;
    state.render();
    // Work that is replaced by other work ends early. A source that keeps changing has more after each answer.
    for (let tries = 0; tries < 3 && state.rows.work; tries++) {
      await state.rows.work;
      state.render();
    }
  }

  focus(): void {
    this.#state.view.grid.focus();
  }

  #placeOf(column: string | number): number {
    const fields = this.#state.columns.map(({ field }) => field);
    if (typeof column === 'number') {
      checkIndex('column', column, fields.length);
      return column;
    }
    if (fields.includes(column)) return fields.indexOf(column);
    throw new DomcastError(
      'COLUMN_UNKNOWN',
      `The table has no column "${column}". Its fields are: ${fields.join(', ')}.`,
    );
  }

  #sortingOf(sort: TableSort | undefined): Sorting<T> | undefined {
    if (!sort) return undefined;
    checkChoice("A sort's direction", sort.direction ?? '', ['ascending', 'descending']);
    return { column: this.#state.columns[this.#placeOf(sort.column)]!, direction: sort.direction };
  }
}

function checkFilter<T>(filter: TableFilter<T>): TableFilter<T> {
  if (typeof filter === 'string' || typeof filter === 'function') return filter;
  throw invalid(`A table's filter must be a string or a function, but it is ${String(filter)}. Use '' for none.`);
}
