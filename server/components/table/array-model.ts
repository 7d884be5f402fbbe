import { checkIndex, invalid } from '../checks.ts';
import { Subscribers } from '../subscribers.ts';
import type { TableChange, TableModel } from './model.ts';

/** A, B, … Z, AA, as in a spreadsheet. */
export const letterName = (column: number): string =>
  (column >= 26 ? letterName(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

/** A model of rows that are arrays or records. It works on the array that it is given, and makes no copy. */
export class ArrayTableModel<T extends object = unknown[]> implements TableModel<T> {
  #rows: T[];
  readonly #names: string[];
  readonly #subscribers = new Subscribers<TableChange>();

  /** For records, the names are those of their fields. Without any, the first row gives the columns. */
  constructor(rows: T[] = [], columnNames?: readonly string[]) {
    this.#rows = checkRows(rows);
    const [first = []] = rows;
    const names = columnNames ?? (Array.isArray(first) ? first.map((_, at) => letterName(at)) : Object.keys(first));
    this.#names = [...names];
  }

  get rowCount(): number {
    return this.#rows.length;
  }

  get columnCount(): number {
    return this.#names.length;
  }

  getColumnName(column: number): string {
    checkIndex('column', column, this.columnCount);
    return this.#names[column]!;
  }

  getRecordAt(row: number): T {
    checkIndex('row', row, this.rowCount);
    return this.#rows[row]!;
  }

  getValueAt(row: number, column: number): unknown {
    const record = this.getRecordAt(row);
    return Reflect.get(record, this.#keyIn(record, column));
  }

  setValueAt(row: number, column: number, value: unknown): void {
    const record = this.getRecordAt(row);
    Object.assign(record, { [this.#keyIn(record, column)]: value });
    this.#subscribers.tell({ type: 'cell', row, column });
  }

  setRowAt(row: number, record: T): void {
    checkIndex('row', row, this.rowCount);
    checkRows([record]);
    this.#rows[row] = record;
    this.#subscribers.tell({ type: 'update', row, count: 1 });
  }

  /** Replaces all the rows. */
  setRows(rows: T[]): void {
    this.#rows = checkRows(rows);
    this.#subscribers.tell({ type: 'reset' });
  }

  addRow(record: T): void {
    this.insertRows(this.rowCount, [record]);
  }

  insertRow(row: number, record: T): void {
    this.insertRows(row, [record]);
  }

  insertRows(row: number, records: readonly T[]): void {
    checkIndex('row', row, this.rowCount + 1);
    const count = checkRows(records).length;
    // A spread into splice() would overflow the stack for a long array.
    if (count < 1000) this.#rows.splice(row, 0, ...records);
    else for (const record of [...records, ...this.#rows.splice(row)]) this.#rows.push(record);
    if (count > 0) this.#subscribers.tell({ type: 'insert', row, count });
  }

  removeRow(row: number): T {
    return this.removeRows(row, 1)[0]!;
  }

  removeRows(row: number, count: number): T[] {
    if (count === 0) return [];
    checkIndex('row', row, this.rowCount);
    if (!(count > 0)) throw invalid(`The count of rows to remove must be 0 or more, but it is ${count}.`);
    checkIndex('row', row + count - 1, this.rowCount);
    const removed = this.#rows.splice(row, count);
    this.#subscribers.tell({ type: 'remove', row, count });
    return removed;
  }

  addColumn(name: string, values?: readonly unknown[]): void {
    this.insertColumn(this.columnCount, name, values);
  }

  /** Takes a value for each row. With none, a record keeps the field of that name that it may have. */
  insertColumn(column: number, name: string, values?: readonly unknown[]): void {
    checkIndex('column', column, this.columnCount + 1);
    this.#names.splice(column, 0, name);
    this.#rows.forEach((record, row) => {
      if (Array.isArray(record)) {
        record.length = Math.max(record.length, column);
        record.splice(column, 0, values?.[row]);
      } else if (values) {
        Object.assign(record, { [name]: values[row] });
      }
    });
    this.#subscribers.tell({ type: 'structure' });
  }

  /** An array loses the value. A record keeps its field. */
  removeColumn(column: number): void {
    checkIndex('column', column, this.columnCount);
    this.#names.splice(column, 1);
    for (const record of this.#rows) if (Array.isArray(record)) record.splice(column, 1);
    this.#subscribers.tell({ type: 'structure' });
  }

  subscribe(listener: (change: TableChange) => void): () => void {
    return this.#subscribers.add(listener);
  }

  #keyIn(record: T, column: number): string | number {
    const name = this.getColumnName(column);
    return Array.isArray(record) ? column : name;
  }
}

function checkRows<Rows extends readonly object[]>(rows: Rows): Rows {
  if (Array.isArray(rows) && rows.findIndex((row) => typeof row !== 'object' || row === null) < 0) return rows;
  throw invalid(
    "A table's rows must be an array of arrays or of records, such as [['Ada', 1815]] or [{ name: 'Ada' }].",
  );
}
