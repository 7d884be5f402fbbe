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
  isNumber: boolean;
  editors: Editor[];
}

// A field has one line, so it shows a line break as a sign.
export const toField = (text: string): string => text.replaceAll('\n', '↵');
export const fromField = (value: string): string => value.replaceAll('↵', '\n');

export function placeOf(field: HTMLInputElement): Place {
  const [row = '', column = ''] = field.name.split('.');
  return { row, column };
}

function render({ element, value: cell, isNew }: { element: Element; value: Cell; isNew: boolean }): void {
  const field = element.querySelector('input')!;
  const text = toField(cell.text);
  // domcast keeps this write from any visitor who is typing in the field.
  if (!isNew && field.defaultValue !== text && field.value !== text) field.value = text;
  const [first] = cell.editors;
  set(field, { name: cellKey(cell.row, cell.column), value: text, 'aria-label': cell.label });
  set(element, {
    class: cell.isNumber ? 'number' : undefined,
    style: first && `--hue: ${first.hue}`,
    'data-editors': first && cell.editors.map(({ name }) => name).join(', '),
  });
}

function set(element: Element, attributes: Record<string, string | undefined>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
}

export class View {
  readonly #head: ElementTable<Cell>;
  readonly #body: ElementTable<Cell>;
  #sheet: Pick<Sheet, 'rows' | 'columns'> = { rows: [], columns: [] };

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

  show(sheet: Sheet, editors: Editor[]): void {
    const { columns } = sheet;
    const [header, ...body] = sheet.rows.map((row, y) =>
      columns.map((column, x) => {
        const name = textAt(sheet, sheet.rows[0]!, column) || `Column ${x + 1}`;
        const rowName = textAt(sheet, row, columns[0]!) || 'unnamed row';
        return {
          row,
          column,
          text: textAt(sheet, row, column),
          label: y === 0 ? `Name of column ${x + 1}` : `${name.slice(0, 40)} of ${rowName.slice(0, 40)}`,
          isNumber: isNumber(textAt(sheet, sheet.rows[y || 1] ?? row, column)),
          editors: editors.filter(({ at }) => at?.row === row && at.column === column),
        };
      }),
    );
    // Nothing is left of a sheet whose header has gone.
    if (sheet.rows[0] !== this.#sheet.rows[0]) this.#body.removeAllRows();
    for (const part of [this.#head, this.#body]) arrange(part, this.#sheet.columns, columns);
    this.#head.sync([header!], ([cell]) => cell!.row);
    this.#body.sync(body, ([cell]) => cell!.row);
    this.#sheet = sheet;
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
