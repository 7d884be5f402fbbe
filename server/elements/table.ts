import { hooksOf } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { checkArray, checkCount, checkIndex, isIndex } from './checks.ts';
import { childAt, childrenOf, requireChild, requireGap } from './children.ts';
import type { PatternOptions, Renderer } from './painter.ts';
import { findPattern, headerRowsIn, liftHeader, patternMissing, removeSamples, templateIn } from './pattern.ts';
import { isList, RowPainter, type RowValues, type TableRenderContext } from './row-painter.ts';
import { type ElementTableStructure, RowPattern } from './row-pattern.ts';
import { cellValueOf, forgetCell, keyOf, recordOf, rememberKey } from './row-values.ts';
import { recall } from './stencil.ts';
import { NO_KEY, syncChildren } from './sync.ts';
import { attachBody, bodyOf, ElementTableBase } from './table-base.ts';

export type ElementTableRenderer<T> = Renderer<TableRenderContext<T>>;
export type ElementTableOptions<T> = PatternOptions<TableRenderContext<T>, ElementTableStructure>;

const warnedOfSurplus = new WeakSet<object>();

/** A table whose rows are clones of a sample row in the markup. Any markup serves: a `<tbody>`, `<div>`s, SVG. */
export class ElementTable<T = unknown> extends ElementTableBase {
  readonly #painter: RowPainter<T>;

  constructor(parent: Element, options: ElementTableOptions<T> = {}) {
    const holder = bodyOf(parent);
    // Rows that are a table's own children, as in XML, need a body to keep them apart from their header.
    const needsBody = holder.localName === 'table' && headerRowsIn(holder).length > 0;
    super(needsBody ? holder.ownerDocument.createElementNS(holder.namespaceURI, 'tbody') : holder);
    // The parser leaves a <template> directly in a <table>, where it would wrap a row in a <tbody>.
    const template = holder === parent ? undefined : templateIn(parent);
    const header = headerRowsIn(holder, Boolean(template?.content.firstElementChild));
    const row = findPattern(holder, header) ?? template?.content.firstElementChild;
    if (!row) throw patternMissing(parent, 'row', '<tr><td>${name}</td><td>${born}</td></tr>');
    this.#painter = new RowPainter(this.parent, new RowPattern(parent.ownerDocument, row, options.structure), options);
    attachBody(parent, this.parent);
    if (needsBody) this.parent.append(...childrenOf(holder).filter((child) => child.matches('tr, template')));
    liftHeader(this.parent, header);
    removeSamples(this.parent, options.removePattern);
  }

  /** Extra values are ignored, and a cell with none keeps the pattern's own text. */
  addRow(values?: RowValues<T>): Element {
    if (values !== undefined) this.#painter.checkRow(values);
    return this.#painter.insertRow(values, null);
  }

  insertRowAt(row: number, values?: RowValues<T>): Element {
    const next = requireGap('row', this.parent, row);
    if (values !== undefined) this.#painter.checkRow(values);
    return this.#painter.insertRow(values, next);
  }

  /** The row's object if it was given one, or else the value of each cell. */
  getRowValuesAt(row: number): RowValues<T> | null {
    const element = this.getRowElementAt(row);
    return element && this.#valuesOf(element);
  }

  /** A cell with no value stays as it is. */
  setRowValuesAt(row: number, values: RowValues<T>): void {
    const element = requireChild('row', this.parent, row);
    this.#painter.checkRow(values);
    this.#setRow(element, values);
  }

  /** Shows values in the rows that exist, and neither adds nor removes any. */
  setTableValues(rows: readonly RowValues<T>[]): void {
    this.#checkRows(rows);
    if (rows.length > this.getRowCount()) this.#warnOfSurplus(rows.length);
    for (const [index, row] of this.getElementRows().slice(0, rows.length).entries()) this.#setRow(row, rows[index]!);
  }

  /** Shows the rows with the fewest moves. Each key keeps its element, and an unchanged row is not touched. */
  sync<Row extends RowValues<T>>(rows: readonly Row[], key: (row: Row) => unknown): void;
  sync(rows: readonly RowValues<T>[], key: (row: RowValues<T>) => unknown): void {
    this.#checkRows(rows);
    syncChildren(this.parent, rows, key, {
      // A row that sync did not make is taken to hold the same kind of values as those that it is given.
      keyOf: (row) => keyOf(row) ?? (recall(row) === undefined ? NO_KEY : key(this.#valuesOf(row))),
      remove: (row) => this.discardRow(row),
      // An object is kept, so it can give its key again. An array is not.
      insert: (values, next, itsKey) => this.#painter.insertRow(values, next, isList(values) ? itsKey : undefined),
      update: (row, values, itsKey) => {
        this.#painter.showRow(row, values, 'sync');
        rememberKey(row, itsKey);
      },
    });
  }

  setRowCount(count: number): void {
    checkCount('row count', count);
    this.removeRowRange(count, this.getRowCount() - 1);
    for (let rows = this.getRowCount(); rows < count; rows++) this.addRow();
  }

  getColumnCount(): number {
    return this.#columns.length;
  }

  setColumnCount(count: number): void {
    checkCount('column count', count);
    const former = this.getColumnCount();
    if (count > former) this.#insertColumns(former, count - former);
    if (count < former) this.#removeColumns(count, former - count);
  }

  /** Takes a value for each row, and returns the new cells. */
  addColumn(values?: readonly (T | undefined)[]): Element[] {
    return this.insertColumnAt(this.getColumnCount(), values);
  }

  insertColumnAt(column: number, values: readonly (T | undefined)[] = []): Element[] {
    checkIndex('column', column, this.getColumnCount() + 1);
    this.#checkColumn(values);
    const cells = this.#insertColumns(column, 1);
    this.#showColumn(column, values, 'new');
    return cells;
  }

  setColumnValuesAt(column: number, values: readonly (T | undefined)[]): void {
    checkIndex('column', column, this.getColumnCount());
    this.#checkColumn(values);
    this.#showColumn(column, values, 'set');
  }

  override moveColumn(from: number, to: number): void {
    super.moveColumn(from, to);
    if (from !== to) this.#painter.pattern.moveColumn(from, to);
  }

  override removeColumnAt(column: number): Element[] | null {
    return isIndex(column, this.getColumnCount()) ? this.#removeColumns(column, 1) : null;
  }

  override removeAllColumns(): void {
    this.setColumnCount(0);
  }

  /** The value last given to a cell or to its whole row: undefined if there was none, and null out of range. */
  getCellValueAt(row: number, column: number): T | null | undefined {
    const element = this.getRowElementAt(row);
    return element && isIndex(column, this.getColumnCount()) ? cellValueOf<T>(element, this.#columns[column]!) : null;
  }

  setCellValueAt(row: number, column: number, value: T): void {
    const element = requireChild('row', this.parent, row);
    checkIndex('column', column, this.getColumnCount());
    this.#painter.check(value, this.parent);
    // Only a short row that came from the markup or from plain DOM calls can lack the cell.
    if (!this.#painter.showCell(element, column, value, 'set'))
      requireChild('column', this.cellParentOf(element), column);
  }

  getCellContentElementAt(row: number, column: number): Element | null {
    const cell = this.getCellElementAt(row, column);
    return cell && this.#painter.contentOf(this.getRowElementAt(row)!, cell, column);
  }

  /** A copy of the pattern for rows, with the columns that the table has now. */
  getRowPatternElement(): Element {
    return this.#painter.pattern.row();
  }

  /** A copy of the pattern for new columns: the first cell of the sample row. */
  getCellPatternElement(): Element {
    return this.#painter.pattern.cell();
  }

  /** A copy of the children of that cell's content element. */
  getCellContentPatternFragment(): DocumentFragment {
    const fragment = this.parent.ownerDocument.createDocumentFragment();
    fragment.append(...this.#painter.pattern.contentOf(this.getCellPatternElement(), 0, 0).childNodes);
    return fragment;
  }

  getElementTableRenderer(): ElementTableRenderer<T> | null {
    return this.#painter.renderer;
  }

  /** Null brings back the default. Cells stay as they are until they get a value. */
  setElementTableRenderer(renderer: ElementTableRenderer<T> | null): void {
    this.#painter.renderer = renderer;
  }

  getElementTableStructure(): ElementTableStructure | null {
    return this.#painter.pattern.structure ?? null;
  }

  setElementTableStructure(structure: ElementTableStructure | null): void {
    const { pattern } = this.#painter;
    this.#painter.pattern = new RowPattern(this.parent.ownerDocument, pattern.row(), structure, pattern);
  }

  isUsePatternMarkupToRender(): boolean {
    return this.#painter.restores;
  }

  setUsePatternMarkupToRender(use: boolean): void {
    this.#painter.restores = use;
  }

  protected override cellParentOf(row: Element): Element {
    return this.#painter.cellParentOf(row);
  }

  protected override discardRow(row: Element): void {
    if (this.#painter.unrenders) for (const column of this.#columns.keys()) this.#painter.unrenderCell(row, column);
    row.remove();
  }

  get #columns(): readonly number[] {
    return this.#painter.pattern.stencil.columns;
  }

  #valuesOf(row: Element): RowValues<T> {
    return recordOf<T>(row) ?? this.#columns.map((column) => cellValueOf<T>(row, column));
  }

  #insertColumns(column: number, count: number): Element[] {
    const { pattern } = this.#painter;
    const cellParents = this.getElementRows().map((row) => this.cellParentOf(row));
    pattern.insertColumns(column, count);
    return cellParents.flatMap((cellParent) => {
      const next = childAt(cellParent, column);
      return Array.from({ length: count }, (_, offset) =>
        cellParent.insertBefore(pattern.cellStencil(column + offset).stamp(cellParent.ownerDocument), next),
      );
    });
  }

  #removeColumns(column: number, count: number): Element[] {
    const rows = this.getElementRows();
    for (let leaving = column; leaving < column + count; leaving++) {
      if (this.#painter.unrenders) for (const row of rows) this.#painter.unrenderCell(row, leaving);
      for (const row of rows) forgetCell(row, this.#columns[leaving]!);
    }
    const cells = rows.flatMap((row) => childrenOf(this.cellParentOf(row), column, column + count - 1));
    for (const cell of cells) cell.remove();
    this.#painter.pattern.removeColumns(column, count);
    return cells;
  }

  #setRow(row: Element, values: RowValues<T>): void {
    this.#painter.showRow(row, values, 'set');
    rememberKey(row, undefined);
  }

  #warnOfSurplus(given: number): void {
    const hooks = hooksOf(this.parent);
    if (!hooks || warnedOfSurplus.has(this)) return;
    warnedOfSurplus.add(this);
    const sizes = `setTableValues got ${given} rows for a table of ${this.getRowCount()}, and left out the rest.`;
    hooks.warn(new DomcastError('ROWS_LEFT_OUT', `${sizes} Call setRowCount first, or use sync.`));
  }

  #checkRows(rows: readonly RowValues<T>[]): void {
    checkArray('rows', rows);
    for (const values of rows) this.#painter.checkRow(values);
  }

  #checkColumn(values: readonly unknown[]): void {
    checkArray('values', values);
    for (const value of values) this.#painter.check(value, this.parent);
  }

  #showColumn(column: number, values: readonly (T | undefined)[], occasion: 'new' | 'set'): void {
    for (const [index, row] of this.getElementRows().entries()) {
      const value = values[index];
      if (value !== undefined) this.#painter.showCell(row, column, value, occasion);
    }
  }
}
