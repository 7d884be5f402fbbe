import type { Visitor } from '../../index.ts';
import { clamp, hasMethod, invalid } from '../checks.ts';
import { ArrayTableModel } from './array-model.ts';
import type { BodyHost } from './body.ts';
import { type Column, checkFields, type Declared, declareColumns, resolveColumns } from './columns.ts';
import type { Editor } from './editor.ts';
import { afterSplice, IndexSet } from './index-set.ts';
import type { TableModel, TableSource } from './model.ts';
import { ModelRows } from './model-rows.ts';
import type { Moves, Rows, RowsListener, Sorting } from './rows.ts';
import { SourceRows } from './source-rows.ts';
import {
  type DataTableEvents,
  type DataTableOptions,
  MESSAGES,
  type TableCell,
  type TableFilter,
  type TableMessages,
  type TableSort,
} from './types.ts';
import { View } from './view.ts';

export const HEADER = -1;

/** A row that is followed by its id for as long as that can be found, and otherwise stays at its index. */
export interface Mark {
  id: number | undefined;
  index: number;
}

export interface Owner<T> {
  readonly signal: AbortSignal;
  emit<Type extends keyof DataTableEvents<T>>(type: Type, facts: DataTableEvents<T>[Type], visitor?: Visitor): void;
  report(error: unknown, message: string): void;
}

const isSource = <T>(model: unknown): model is TableSource<T> => hasMethod(model, 'fetch');
const isModel = <T>(model: unknown): model is TableModel<T> => hasMethod(model, 'getValueAt');

/** All that a table knows, kept in step with its rows and shown in its view. */
export class TableState<T> implements BodyHost<T>, RowsListener {
  readonly owner: Owner<T>;
  readonly messages: TableMessages;
  readonly rows: Rows<T>;
  readonly view: View<T>;
  readonly cursor: Mark & { column: number } = { id: undefined, index: 0, column: 0 };
  /** Where a range that is selected with Shift starts. */
  anchor: Mark = { id: undefined, index: 0 };
  columns: Column<T>[] = [];
  sort: Sorting<T> | undefined;
  filter: TableFilter<T> = '';
  selection = IndexSet.EMPTY;
  editor: Editor | undefined;
  /** Shown under the rows until the next key or click. */
  notice = '';
  readonly #options: DataTableOptions<T>;
  readonly #declared: Declared<T>[];
  #renderDue = false;
  #selectionShrank = false;

  constructor(element: HTMLElement, options: DataTableOptions<T>, owner: Owner<T>) {
    this.owner = owner;
    this.#options = options;
    this.messages = { ...MESSAGES, ...options.messages };
    this.view = new View(element, this.messages);
    this.#declared = declareColumns(this.view.headerPatterns, this.view.cellPatterns, options);
    this.rows = this.#rowsOf(options.model);
    checkFields(this.#declared, this.rows.columnNames);
    this.#buildColumns();
  }

  readonly report = (error: unknown): void => this.owner.report(error, 'A part of a table could not be rendered.');

  /** The sort as the application sees it. */
  get publicSort(): TableSort | undefined {
    if (!this.sort) return undefined;
    const { column, direction } = this.sort;
    const isNamed =
      typeof column.field === 'string' && this.columns.find(({ field }) => field === column.field) === column;
    return { column: isNamed ? String(column.field) : this.columns.indexOf(column), direction };
  }

  cellOf(id: number, column: number): TableCell<T> {
    const { rows, columns } = this;
    const value = rows.valueAt(id, columns[column]!);
    return { row: rows.rowOf(id), record: rows.recordOf(id), column, field: columns[column]!.field, value };
  }

  isSelected(id: number): boolean | undefined {
    return this.#options.selection === 'none' ? undefined : this.selection.has(id);
  }

  isEdited(id: number, column: number): boolean {
    return this.editor?.id === id && this.editor.column === column;
  }

  select(selection: IndexSet, visitor?: Visitor): void {
    if (selection.equals(this.selection)) return;
    this.selection = selection;
    this.#keepRows();
    this.render();
    this.owner.emit('selection', {}, visitor);
  }

  /** Sorts and filters, and goes back to the first row. */
  arrange(sort: Sorting<T> | undefined, filter: TableFilter<T>): void {
    this.rows.arrange(this.columns, sort, filter);
    this.sort = sort;
    this.filter = filter;
    this.anchor.index = 0;
    this.cursor.index = Math.min(this.cursor.index, 0);
    this.view.viewport.reveal(0, -1);
    this.render();
  }

  openEditor(editor: Editor): void {
    this.editor = editor;
    this.#keepRows();
  }

  /** Leaves the cell as the model has it. */
  closeEditor(): void {
    const { editor } = this;
    this.editor = undefined;
    if (!editor) return;
    editor.remove();
    this.#keepRows();
    this.changed();
  }

  /** Brings the rows, the cursor and the anchor up to date. */
  settle(): void {
    const { rows } = this;
    rows.settle();
    for (const mark of [this.cursor, this.anchor]) {
      if (mark.index === HEADER) continue;
      const found = mark.id === undefined || rows.idAt(mark.index) === mark.id ? -1 : rows.indexOf(mark.id);
      mark.index = found >= 0 ? found : clamp(mark.index, 0, rows.count - 1);
    }
  }

  render(): void {
    if (this.owner.signal.aborted) return;
    this.#renderDue = false;
    this.settle();
    this.view.render(this, { sort: this.sort, cursor: this.cursor, editedId: this.editor?.id, notice: this.notice });
    if (!this.#selectionShrank) return;
    this.#selectionShrank = false;
    this.owner.emit('selection', {});
  }

  /** Renders once for all the changes that come together. */
  changed(): void {
    if (this.#renderDue) return;
    this.#renderDue = true;
    queueMicrotask(() => {
      try {
        if (this.#renderDue) this.render();
      } catch (error) {
        this.report(error);
      }
    });
  }

  touched(id: number, count: number, modelColumn?: number): void {
    if (this.view.body.touch(id, count, modelColumn)) this.changed();
  }

  spliced(at: number, delta: number): void {
    this.#changeIds((id) => afterSplice(id, at, delta), this.selection.splice(at, delta));
  }

  moved(moves: Moves): void {
    const follow = (id: number) => (moves.has(id) ? moves.get(id) : id);
    const taken = new Set(moves.values());
    const moving = [...moves.keys()].filter((id) => this.selection.has(id));
    const selection = this.selection
      .without(IndexSet.of(moving))
      .union(IndexSet.of(moving.flatMap((id) => follow(id) ?? [])));
    this.#changeIds((id) => (taken.has(id) && !moves.has(id) ? undefined : follow(id)), selection);
    for (const id of taken) if (id !== undefined) this.touched(id, 1);
  }

  reset(): void {
    this.#changeIds((id) => (id === this.editor?.id ? id : undefined), IndexSet.EMPTY);
    this.#keepRows();
  }

  restructured(): void {
    this.closeEditor();
    const { sort } = this;
    this.#buildColumns();
    const column = this.columns.find(({ identity }) => sort && identity === sort.column.identity);
    this.sort = sort && column && { column, direction: sort.direction };
    this.cursor.column = clamp(this.cursor.column, 0, this.columns.length - 1);
    this.rows.arrange(this.columns, this.sort, this.filter);
  }

  failed(error: unknown): void {
    this.owner.report(error, "A table's rows could not be read.");
  }

  holds(id: number): boolean {
    return this.selection.has(id) || this.editor?.id === id;
  }

  #keepRows(): void {
    this.rows.keep(this.selection, this.editor?.id);
  }

  #changeIds(follow: (id: number) => number | undefined, selection: IndexSet): void {
    this.#selectionShrank ||= selection.size < this.selection.size;
    this.selection = selection;
    this.view.body.changeIds(follow);
    for (const mark of [this.cursor, this.anchor]) if (mark.id !== undefined) mark.id = follow(mark.id);
    if (!this.editor) return;
    const edited = follow(this.editor.id);
    if (edited !== undefined) this.editor.id = edited;
    else {
      this.notice = this.messages.notSaved;
      this.closeEditor();
    }
  }

  #buildColumns(): void {
    const widths = new Map(this.columns.map(({ identity, width }) => [identity, width]));
    this.columns = resolveColumns(this.#declared, this.rows.columnNames, this.view.cellPatterns, this.#options);
    for (const column of this.columns) column.width = widths.get(column.identity) ?? column.width;
    this.view.build(this);
  }

  #rowsOf(model: DataTableOptions<T>['model']): Rows<T> {
    const { signal } = this.owner;
    if (isModel<T>(model)) return new ModelRows(model, this, signal);
    if (isSource<T>(model)) return new SourceRows(model, this, signal);
    if (!Array.isArray(model)) {
      throw invalid(
        "A table's model must be { rowCount, columnCount, getValueAt }, a source with fetch, or an array of records, " +
          `but it is ${String(model)}.`,
      );
    }
    const fields = this.#declared.flatMap(({ field }) => (typeof field === 'string' ? field : []));
    const records: (T & object)[] = Object(model);
    return new ModelRows(new ArrayTableModel(records, fields.length > 0 ? fields : undefined), this, signal);
  }
}
