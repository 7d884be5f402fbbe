import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import { ASSETS } from '../assets.ts';
import { checkChoice, checkIndex, invalid, SELECTION_MODES } from '../checks.ts';
import { Component } from '../component.ts';
import type { Markup } from '../markup.ts';
import { length, setStyles } from '../style.ts';
import { csvOf } from './csv.ts';
import { openField } from './editing.ts';
import { IndexSet } from './index-set.ts';
import { TableInput } from './input.ts';
import type { Sorting } from './rows.ts';
import { TableState } from './state.ts';
import type { DataTableEvents, DataTableOptions, TableArrangement, TableFilter, TableSort } from './types.ts';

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
      const sorts = this.#sortingsOf(options.sorts ?? (options.sort ? [options.sort] : []));
      this.#state.arrange(
        options.arrangement ? this.#savedSortings(options.arrangement) : sorts,
        checkFilter(options.filter ?? ''),
      );
      if (options.arrangement) this.arrangement = options.arrangement;
      else this.frozenColumns = options.frozenColumns ?? 0;
    } catch (error) {
      this.dispose();
      throw error;
    }
    const { grid, status } = this.#state.view;
    if (this.#mode === 'multiple') grid.setAttribute('aria-multiselectable', 'true');
    if (height) setStyles(this.element, { height, 'max-height': 'none' });
    new TableInput(this.#state);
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

  /** The first of `sorts`. */
  get sort(): TableSort | undefined {
    return this.sorts[0];
  }

  set sort(sort: TableSort | undefined) {
    this.sorts = sort ? [sort] : [];
  }

  /** Each decides between rows that are equal in those before it. */
  get sorts(): TableSort[] {
    return this.#state.publicSorts;
  }

  set sorts(sorts: readonly TableSort[]) {
    this.#state.sortBy(this.#sortingsOf(sorts));
  }

  get frozenColumns(): number {
    return this.#state.layout.frozen;
  }

  set frozenColumns(count: number) {
    this.#state.changeLayout((layout) => layout.freeze(count));
  }

  /** The columns' order and widths, which are hidden or frozen, and the sorts. */
  get arrangement(): TableArrangement {
    return this.#state.arrangement;
  }

  /** It may be older than the table's columns: one that has gone is passed over, and a new one comes last. */
  set arrangement(arrangement: TableArrangement) {
    const sorts = this.#savedSortings(arrangement);
    this.#state.changeLayout((layout) => layout.restore(arrangement));
    this.#state.sortBy(sorts);
  }

  /** `place` counts the columns that show. */
  moveColumn(column: string | number, place: number): void {
    checkIndex('place', place, this.#state.layout.shown.length);
    this.#state.changeLayout((layout) => layout.move(layout.named(column), place));
  }

  setColumnHidden(column: string | number, hidden: boolean): void {
    this.#state.changeLayout((layout) => layout.hide(layout.named(column), hidden));
  }

  /** The rows and columns that show, in their order, as a stream for `session.download`. */
  toCsv(): AsyncIterable<string> {
    return csvOf(this.#state.rows, this.#state.layout.shown);
  }

  get filter(): TableFilter<T> {
    return this.#state.filter;
  }

  set filter(filter: TableFilter<T>) {
    // The same function may read other values by now.
    if (typeof filter === 'function' || filter !== this.filter)
      this.#state.arrange(this.#state.sorts, checkFilter(filter));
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
    const { key, hidden } = state.layout.named(column);
    const cursor = { column: key, id: state.rows.idOf(row), index: this.getIndexOfRow(row) };
    if (cursor.index < 0 || hidden) return false;
    Object.assign(state.cursor, cursor);
    state.anchor = cursor;
    state.range = 'cell';
    const field = openField(state, undefined);
    field?.input.focus();
    state.render();
    return field !== undefined;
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

  #sortingsOf(sorts: readonly TableSort[]): Sorting<T>[] {
    const { layout, rows } = this.#state;
    if (!Array.isArray(sorts)) throw invalid(`A table's sorts must be an array, but they are ${String(sorts)}.`);
    if (sorts.length > 1 && !rows.canSortByMany) {
      throw invalid('This source sorts by one column. Have its fetch heed `sorts`, and give it multiSort: true.');
    }
    return sorts.map(({ column, direction }) => {
      checkChoice("A sort's direction", direction ?? '', ['ascending', 'descending']);
      return { column: layout.named(column), direction };
    });
  }

  #savedSortings(saved: TableArrangement): Sorting<T>[] {
    if (saved?.version !== 1 || !Array.isArray(saved.columns) || !Array.isArray(saved.sorts)) {
      throw invalid(
        "A table's arrangement must be one that table.arrangement gave, with version 1, columns and sorts.",
      );
    }
    const { layout, rows } = this.#state;
    const known = saved.sorts.filter((sort) => layout.find(sort?.column));
    return this.#sortingsOf(known.slice(0, rows.canSortByMany ? undefined : 1));
  }
}

function checkFilter<T>(filter: TableFilter<T>): TableFilter<T> {
  if (typeof filter === 'string' || typeof filter === 'function') return filter;
  throw invalid(`A table's filter must be a string or a function, but it is ${String(filter)}. Use '' for none.`);
}
