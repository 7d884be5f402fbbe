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

export function placeOf(field: { name: string }): Place {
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

function render({ element, value: cell }: { element: Element; value: Cell }): void {
  const field = element.querySelector('input')!;
  // The markup holds what is stored. Each browser shows it, unless its visitor has a text of their own there.
  field.defaultValue = cell.text.replaceAll('\n', '↵');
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

  fieldAt({ row, column }: Place): HTMLInputElement | undefined {
    const [y, x] = [this.#sheet.rows.indexOf(row), this.#sheet.columns.indexOf(column)];
    if (x < 0 || y < 0) return undefined;
    const cell = y === 0 ? this.#head.getCellElementAt(0, x) : this.#body.getCellElementAt(y - 1, x);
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
    this.#showOrder(sheet);
  }

  /** Like `show`, for a sheet in which only one row's text has changed. */
  showRow(sheet: Sheet, row: string): void {
    const y = sheet.rows.indexOf(row);
    if (y <= 1) {
      this.show(sheet);
      return;
    }
    this.#body.setRowValuesAt(y - 1, cellsOf(sheet, y));
    this.#showOrder(sheet);
  }

  #showOrder({ rows, columns, order = [] }: Sheet): void {
    for (const column of columns) {
      const field = this.fieldAt({ row: rows[0]!, column })!;
      const [header, button] = [field.parentElement!, field.nextElementSibling!];
      const rank = order.findIndex((key) => key.column === column);
      const key = order[rank];
      const text = key ? `${key.descending ? '↓' : '↑'}${order.length > 1 ? rank + 1 : ''}` : '↕';
      if (button.textContent === text) continue;
      button.textContent = text;
      if (key) header.setAttribute('aria-sort', key.descending ? 'descending' : 'ascending');
      else header.removeAttribute('aria-sort');
    }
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
