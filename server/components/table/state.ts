import { type Cursor, HEADER, type Setup, type Situation } from '../../../protocol/cells/data-table.ts';
import { History } from '../../../protocol/cells/history.ts';
import type { Visitor } from '../../index.ts';
import { clamp, hasMethod, invalid } from '../checks.ts';
import { type Steps, wait } from '../steps.ts';
import { ArrayTableModel } from './array-model.ts';
import type { BodyHost } from './body.ts';
import { ColumnMenu } from './column-menu.ts';
import { type Column, checkFields, type Declared, declareColumns, resolveColumns } from './columns.ts';
import type { Field } from './field.ts';
import { afterSplice, IndexSet } from './index-set.ts';
import { Layout } from './layout.ts';
import type { TableModel, TableSource } from './model.ts';
import { ModelRows } from './model-rows.ts';
import { type Problem, Problems } from './problems.ts';
import { RowKeys } from './row-keys.ts';
import type { Moves, Rows, RowsListener, Sorting } from './rows.ts';
import { SourceRows } from './source-rows.ts';
import {
  type DataTableEvents,
  type DataTableOptions,
  MESSAGES,
  type TableArrangement,
  type TableCell,
  type TableFilter,
  type TableMessages,
  type TableSort,
} from './types.ts';
import { View } from './view.ts';

/** A cell whose row is followed by its id for as long as that can be found, and otherwise stays at its index. */
export interface Mark {
  id: number | undefined;
  index: number;
  /** A key. */
  column: number;
}

/** The keys of a row and a column. */
export interface CellKeys {
  readonly row: number;
  readonly column: number;
}

/** A visitor, or the application. */
export interface User {
  /** It has a field only if no script has made one. */
  edit?: (CellKeys & { field?: Field }) | undefined;
  /** Each cell has the index at which it was last seen. */
  readonly history: History<CellKeys & { index: number }, unknown>;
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
  readonly layout = new Layout<T>();
  readonly keys = new RowKeys((id) => this.rows.keepAlso(id));
  readonly problems = new Problems();
  readonly cursor: Mark = { id: undefined, index: 0, column: 0 };
  /** Where a range that is selected with Shift starts. */
  anchor: Mark = { ...this.cursor };
  range: Cursor['range'] = 'cell';
  sorts: Sorting<T>[] = [];
  filter: TableFilter<T> = '';
  selection = IndexSet.EMPTY;
  /** The rows of the write or the copy that is under way. */
  inUse: { row: number }[] = [];
  /** Shown under the rows until the user does something else. */
  notice = '';
  readonly #options: DataTableOptions<T>;
  readonly #declared: Declared<T>[];
  readonly #users = new Map<Visitor | undefined, User>();
  readonly #menu: ColumnMenu<T> | undefined;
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
    if (options.columnMenu) this.#menu = new ColumnMenu(element, this);
    this.#resolveColumns();
  }

  readonly report = (error: unknown): void => this.owner.report(error, 'A part of a table could not be rendered.');

  /** The sorts as the application sees them. */
  get publicSorts(): TableSort[] {
    return this.sorts.map(({ column, direction }) => ({ column: this.layout.nameOf(column), direction }));
  }

  get arrangement(): TableArrangement {
    const { layout } = this;
    return { version: 1, columns: layout.saved, frozenColumns: layout.frozen, sorts: this.publicSorts };
  }

  /** The state as a browser sees it. */
  get situation(): Situation {
    const { rows, layout, cursor, anchor, range, sorts, filter } = this;
    const keysOf = (columns: Column<T>[]) => columns.map(({ key }) => key);
    const setup: Setup = {
      shown: keysOf(layout.shown),
      editable: keysOf(layout.shown.filter(({ editable }) => editable)),
      ordering: keysOf(filter ? layout.shown : sorts.map(({ column }) => column)),
      selection: this.#options.selection ?? 'single',
      movable: this.#options.movable ?? false,
      enterMovesDown: this.#options.enterMovesDown ?? false,
      guarded: rows.isGuarded,
      rows: rows.failed ? 'failed' : rows.isBehind && this.inUse.length === 0 ? 'behind' : 'current',
    };
    const placeOf = ({ index, column }: Mark) => ({ index, column });
    return { cursor: { ...placeOf(cursor), anchor: placeOf(anchor), range }, setup, count: rows.count };
  }

  /** The row that the cursor is on. That of a source may be far from the view. */
  get cursorId(): number | undefined {
    return this.rows.idAt(this.cursor.index) ?? this.cursor.id;
  }

  get problemAtCursor(): Problem | undefined {
    const id = this.cursorId;
    return id === undefined ? undefined : this.problems.at({ row: this.keys.keyOf(id), column: this.cursor.column });
  }

  cellOf(id: number, column: Column<T>): TableCell<T> {
    const { rows, layout } = this;
    const value = rows.valueAt(id, column);
    return {
      row: rows.rowOf(id),
      record: rows.recordOf(id),
      column: layout.all.indexOf(column),
      field: column.field,
      value,
    };
  }

  userOf(visitor: Visitor | undefined): User {
    const user = this.#users.get(visitor) ?? { history: new History() };
    this.#users.set(visitor, user);
    return user;
  }

  problemAt(id: number, column: Column<T>): Problem | undefined {
    return this.problems.at({ row: this.keys.keyOf(id), column: column.key });
  }

  isSelected(id: number): boolean | undefined {
    return this.#options.selection === 'none' ? undefined : this.selection.has(id);
  }

  isEdited(id: number, { key }: Column<T>): boolean {
    for (const { edit } of this.#users.values())
      if (edit?.column === key && this.keys.idOf(edit.row) === id) return true;
    return false;
  }

  select(selection: IndexSet, visitor?: Visitor): void {
    if (selection.equals(this.selection)) return;
    this.selection = selection;
    this.#keepRows();
    this.render();
    this.owner.emit('selection', {}, visitor);
  }

  /** Sorts and filters, and goes back to the first row. */
  arrange(sorts: Sorting<T>[], filter: TableFilter<T>): void {
    this.rows.arrange(this.layout.all, sorts, filter);
    this.sorts = sorts;
    this.filter = filter;
    // Other rows are between its corners now.
    this.range = 'cell';
    this.anchor.index = 0;
    this.cursor.index = Math.min(this.cursor.index, 0);
    this.view.viewport.reveal(0, -1);
    this.render();
  }

  sortBy(sorts: Sorting<T>[], visitor?: Visitor): void {
    const isSame = ({ column, direction }: Sorting<T>, at: number) =>
      column === this.sorts[at]?.column && direction === this.sorts[at].direction;
    if (sorts.length === this.sorts.length && sorts.every(isSame)) return;
    this.arrange(sorts, this.filter);
    this.owner.emit('sort', { sort: this.publicSorts[0], sorts: this.publicSorts }, visitor);
    this.tellArrangement(visitor);
  }

  /** Shows a change in which columns show, and where. */
  changeLayout(change: (layout: Layout<T>) => void, visitor?: Visitor): void {
    const former = JSON.stringify(this.arrangement);
    change(this.layout);
    if (JSON.stringify(this.arrangement) === former) return;
    this.#buildView();
    this.render();
    this.tellArrangement(visitor);
  }

  tellArrangement(visitor: Visitor | undefined): void {
    this.owner.emit('arrange', { arrangement: this.arrangement }, visitor);
  }

  /** Starts or ends an edit. A cell that is being edited stays in the page, and is not rendered. */
  setEdit(user: User, edit: User['edit']): void {
    if (!user.edit && !edit) return;
    user.edit?.field?.input.remove();
    user.edit = edit;
    this.#keepRows();
    this.changed();
  }

  /** Waits until the rows at hand are in their present order. */
  *catchUp(): Steps {
    this.render();
    // Work that is replaced by other work ends early.
    while (this.rows.isBehind && this.rows.work) {
      yield* wait(this.rows.work);
      this.render();
    }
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
    for (const [visitor, user] of this.#users) {
      if (!visitor?.signal.aborted) continue;
      this.setEdit(user, undefined);
      this.#users.delete(visitor);
    }
    const { sorts, notice } = this;
    this.view.render(this, { ...this.situation, sorts, edited: this.#edited, notice, problem: this.#problemText() });
    if (this.keys.trim(() => this.#pinnedKeys())) this.#keepRows();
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
    const edited = this.#edited;
    this.#changeIds(
      (id) => (edited.includes(id) ? id : undefined),
      IndexSet.EMPTY,
      (id) => id,
    );
    this.#keepRows();
  }

  restructured(): void {
    this.#resolveColumns();
    this.sorts = this.sorts.flatMap(({ column: { key }, direction }) => {
      const column = this.layout.byKey(key);
      return column ? { column, direction } : [];
    });
    this.rows.arrange(this.layout.all, this.sorts, this.filter);
  }

  failed(error: unknown): void {
    this.owner.report(error, "A table's rows could not be read.");
  }

  holds(id: number): boolean {
    return this.selection.has(id) || this.keys.has(id);
  }

  get #edited(): number[] {
    return [...this.#users.values()].flatMap(({ edit }) => this.keys.idOf(edit?.row) ?? []);
  }

  #pinnedKeys(): number[] {
    const cells = [...this.#users.values()].flatMap(({ edit, history }) => [...history.cells, ...(edit ? [edit] : [])]);
    const marked = [this.cursor.id, this.anchor.id].flatMap((id) => (id === undefined ? [] : this.keys.keyOf(id)));
    return [...marked, ...[...cells, ...this.inUse, ...this.problems.all].map(({ row }) => row)];
  }

  /** That of the cursor's cell, or else the last one with its column's title. */
  #problemText(): string {
    const { problems, layout, keys, problemAtCursor } = this;
    if (problemAtCursor) return problemAtCursor.message;
    const isShown = ({ row, column }: CellKeys) => keys.idOf(row) !== undefined && layout.placeOf(column) >= 0;
    const problem = problems.all.findLast(isShown);
    return problem ? `${layout.byKey(problem.column)!.title}: ${problem.message}` : '';
  }

  #keepRows(): void {
    this.rows.keep(this.selection, this.#edited, this.keys.ids);
  }

  #changeIds(follow: (id: number) => number | undefined, selection: IndexSet, followKey = follow): void {
    this.#selectionShrank ||= selection.size < this.selection.size;
    this.selection = selection;
    this.view.body.changeIds(follow);
    this.keys.follow(followKey);
    for (const mark of [this.cursor, this.anchor]) if (mark.id !== undefined) mark.id = follow(mark.id);
    for (const user of this.#users.values()) {
      if (!user.edit?.field || this.keys.idOf(user.edit.row) !== undefined) continue;
      this.notice = this.messages.notSaved;
      user.edit.field.input.remove();
      user.edit = undefined;
    }
  }

  #resolveColumns(): void {
    this.layout.replace(resolveColumns(this.#declared, this.rows.columnNames, this.view.cellPatterns, this.#options));
    this.#buildView();
  }

  #buildView(): void {
    const { layout } = this;
    for (const user of this.#users.values()) if (user.edit?.field) this.setEdit(user, undefined);
    for (const mark of [this.cursor, this.anchor]) mark.column = layout.nearestShown(mark.column);
    this.view.build(this);
    this.#menu?.show();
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
