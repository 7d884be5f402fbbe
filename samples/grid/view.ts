// Shows a sheet in a <table>, and touches only what differs, so that nobody's caret or draft is disturbed.

import { ElementTable } from 'domcast';
import type { Person } from '../people.ts';
import { cellKey, isNumber, type Sheet, textAt } from './sheet.ts';

export interface Place {
  row: string;
  column: string;
}

export type Editor = Person & { at: Place | undefined };

interface Cell extends Place {
  text: string;
  label: string;
  numeric: boolean;
}

// A field has one line, so it shows a line break as a sign.
export const toField = (text: string): string => text.replaceAll('\n', '↵');
export const fromField = (value: string): string => value.replaceAll('↵', '\n');

export function placeOf(field: HTMLInputElement): Place {
  const [row = '', column = ''] = field.name.split('.');
  return { row, column };
}

function cellsOf(sheet: Sheet, y: number): Cell[] {
  const { rows, columns } = sheet;
  const row = rows[y]!;
  const rowName = textAt(sheet, row, columns[0]!).slice(0, 40) || 'unnamed row';
  return columns.map((column, x) => {
    const name = textAt(sheet, rows[0]!, column).slice(0, 40) || `Column ${x + 1}`;
    const label = y === 0 ? `Name of column ${x + 1}` : `${name} of ${rowName}`;
    // A column's name is aligned like the cell below it.
    const numeric = isNumber(textAt(sheet, rows[y || 1] ?? row, column));
    return { row, column, text: textAt(sheet, row, column), label, numeric };
  });
}

/** The cells of a column that has just been inserted have no value yet. */
const rowKey = (cells: Cell[]) => cells.find(Boolean)?.row;

function render({ element, value: cell, isNew }: { element: Element; value: Cell; isNew: boolean }): void {
  const field = element.querySelector('input')!;
  const text = toField(cell.text);
  // domcast keeps this write from any visitor who is typing in the field.
  if (!isNew && field.defaultValue !== text && field.value !== text) field.value = text;
  field.defaultValue = text;
  field.name = cellKey(cell.row, cell.column);
  field.setAttribute('aria-label', cell.label);
  element.classList.toggle('number', cell.numeric);
}

export class View {
  readonly #head: ElementTable<Cell>;
  readonly #body: ElementTable<Cell>;
  #sheet: Pick<Sheet, 'rows' | 'columns'> = { rows: [], columns: [] };
  #marked: HTMLElement[] = [];

  constructor(table: Element) {
    this.#head = new ElementTable<Cell>(table.querySelector('thead')!, { renderer: render });
    this.#body = new ElementTable<Cell>(table.querySelector('tbody')!, { renderer: render });
    for (const part of [this.#head, this.#body]) part.removeAllColumns();
  }

  /** The field that is some rows down and some columns to the right of a place, if there is one. */
  fieldAt({ row, column }: Place, down = 0, right = 0): HTMLInputElement | undefined {
    const [y, x] = [this.#sheet.rows.indexOf(row), this.#sheet.columns.indexOf(column)];
    if (x < 0 || y < 0) return undefined;
    const cell =
      y + down === 0 ? this.#head.getCellElementAt(0, x + right) : this.#body.getCellElementAt(y + down - 1, x + right);
    return cell?.querySelector('input') ?? undefined;
  }

  show(sheet: Sheet): void {
    const [header, ...body] = sheet.rows.map((_, y) => cellsOf(sheet, y));
    // Nothing is left of a sheet whose header has gone.
    if (sheet.rows[0] !== this.#sheet.rows[0]) this.#body.removeAllRows();
    for (const part of [this.#head, this.#body]) arrange(part, this.#sheet.columns, sheet.columns);
    this.#head.sync([header!], rowKey);
    this.#body.sync(body, rowKey);
    this.#sheet = sheet;
  }

  /** Like `show`, for a sheet in which only one row's text has changed. */
  showRow(sheet: Sheet, row: string): void {
    const y = sheet.rows.indexOf(row);
    if (y > 1) this.#body.setRowValuesAt(y - 1, cellsOf(sheet, y));
    else this.show(sheet);
  }

  /** Outlines each editor's cell in their colour. */
  mark(editors: Editor[]): void {
    const marks = new Map<HTMLElement, Editor[]>();
    for (const editor of editors) {
      const cell = editor.at && this.fieldAt(editor.at)?.parentElement;
      if (cell) marks.set(cell, [...(marks.get(cell) ?? []), editor]);
    }
    for (const cell of this.#marked) if (!marks.has(cell)) delete cell.dataset.editors;
    for (const [cell, here] of marks) {
      cell.dataset.editors = here.map(({ name }) => name).join(', ');
      cell.style.setProperty('--hue', `${here[0]!.hue}`);
    }
    this.#marked = [...marks.keys()];
  }
}

/** Removes, inserts and moves columns until their keys are `wanted`. */
function arrange(table: ElementTable<Cell>, shown: string[], wanted: string[]): void {
  for (let index = shown.length - 1; index >= 0; index--)
    if (!wanted.includes(shown[index]!)) table.removeColumnAt(index);
  let keys = shown.filter((key) => wanted.includes(key));
  for (const [index, key] of wanted.entries()) {
    if (keys.includes(key)) table.moveColumn(keys.indexOf(key), index);
    else table.insertColumnAt(index);
    keys = keys.filter((other) => other !== key).toSpliced(index, 0, key);
  }
}
