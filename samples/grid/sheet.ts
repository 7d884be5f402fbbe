// The grid's data, and the changes that can be made to it. Nothing here knows of pages or topics.

import { randomBytes } from 'node:crypto';

export type Axis = 'rows' | 'columns';

/** Rows and columns have keys that never change, so a change means the same whatever others did just before it. */
export interface Sheet {
  title: string;
  /** The first row is the header. */
  rows: string[];
  columns: string[];
  /** By `cellKey`. */
  cells: Map<string, string>;
  /** What the rows were last sorted by, for as long as they stay in that order. */
  order?: SortKey[] | undefined;
}

interface SortKey {
  column: string;
  descending: boolean;
}

interface Edit {
  row: string;
  column: string;
  text: string;
}

export type Change =
  | ({ type: 'edit' } & Edit)
  | { type: 'edits'; edits: Edit[] }
  | { type: 'insert'; axis: Axis; key: string; after: string }
  | { type: 'move'; axis: Axis; key: string; by: number }
  | { type: 'remove'; axis: Axis; key: string }
  | ({ type: 'sort'; adds?: boolean } & SortKey)
  | { type: 'replace'; sheet: Sheet };

/** These keep a whole sheet within the room's state, and quick to show. */
export const LIMITS = { columns: 50, cells: 10_000, characters: 1_000_000 };

export const newKey = (): string => randomBytes(6).toString('base64url');
export const cellKey = (row: string, column: string): string => `${row}.${column}`;
export const textAt = (sheet: Sheet, row: string, column: string): string =>
  sheet.cells.get(cellKey(row, column)) ?? '';

/** The number in a text such as `-1,234.5`, `(12)` or `7 %`, or else NaN. With `decimalComma`, as in `1.234,5`. */
function numberIn(text: string, decimalComma = false): number {
  if (text.length > 40) return Number.NaN;
  const plain = text
    .normalize('NFKC')
    .replace(/[\s%\p{Sc}]/gu, '')
    .replace(/^(?:\((.*)\)|(.*)-|−(.*))$/, '-$1$2$3')
    .replace(/[.,]/g, (mark) => (decimalComma === (mark === ',') ? '.' : ','));
  const isNumber = /^[-+]?((\d+|\d{1,3}(,\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain);
  return isNumber ? Number(plain.replaceAll(',', '')) : Number.NaN;
}

export const isNumber = (text: string): boolean =>
  /\d/.test(text) && !(Number.isNaN(numberIn(text)) && Number.isNaN(numberIn(text, true)));

const numberColumns = new WeakMap<Sheet, string[]>();

/** Whether a column holds ten numbers or more, and nothing else. */
export function holdsNumbers(sheet: Sheet, column: string): boolean {
  if (!numberColumns.has(sheet)) {
    const textsIn = (key: string) => sheet.rows.slice(1).flatMap((row) => textAt(sheet, row, key) || []);
    numberColumns.set(
      sheet,
      sheet.columns.filter((key) => textsIn(key).every(isNumber) && textsIn(key).length >= 10),
    );
  }
  return numberColumns.get(sheet)!.includes(column);
}

/** Keys are made from `prefix`, so that the first sheet is always the same. */
export function toSheet(title: string, table: string[][], prefix = newKey()): Sheet {
  const rows = table.map((_, index) => `${prefix}${index}`);
  const columns = table[0]!.map((_, index) => `${prefix}${index}`);
  const cells = table.flatMap((texts, row) =>
    texts.map((text, column) => [cellKey(rows[row]!, columns[column]!), text] as const),
  );
  return { title, rows, columns, cells: new Map(cells) };
}

export const toTable = (sheet: Sheet): string[][] =>
  sheet.rows.map((row) => sheet.columns.map((column) => textAt(sheet, row, column)));

/** Says which limit a table of this size is over, if any. */
export function excess(rows: number, columns: number, texts: Iterable<string> = []): string | undefined {
  const size = { columns, cells: rows * columns, characters: 0 };
  for (const text of texts) size.characters += text.length;
  const unit = (['columns', 'cells', 'characters'] as const).find((name) => size[name] > LIMITS[name]);
  return (
    unit &&
    `That makes ${size[unit].toLocaleString('en')} ${unit}, and the limit is ${LIMITS[unit].toLocaleString('en')}.`
  );
}

/** Why a change cannot be made, if it cannot. */
export function objection(sheet: Sheet, change: Change): string | undefined {
  const next = changed(sheet, change);
  return typeof next === 'string' ? next : undefined;
}

/** Gives a new sheet, or the same one if the change cannot be made. */
export function apply(sheet: Sheet, change: Change): Sheet {
  const next = changed(sheet, change);
  return typeof next === 'string' ? sheet : next;
}

const checked = (sheet: Sheet): Sheet | string =>
  excess(sheet.rows.length, sheet.columns.length, sheet.cells.values()) ?? sheet;

/** Gives a new sheet, or the reason why the change cannot be made. */
export function changed(sheet: Sheet, change: Change): Sheet | string {
  if (change.type === 'replace') return checked(change.sheet);
  if (change.type === 'edit') return edited(sheet, [change]);
  if (change.type === 'edits') return edited(sheet, change.edits);
  if (change.type === 'sort') {
    const { column, descending, adds } = change;
    const order = new Map(adds ? sheet.order?.map((key) => [key.column, key]) : []).set(column, { column, descending });
    // A sort keeps the order of equals, so the column that counts most goes last.
    return { ...[...order.values()].reduceRight(sorted, sheet), order: [...order.values()] };
  }

  const { axis, key } = change;
  const keys = sheet[axis];
  const isReordered = axis === 'rows' ? change.type !== 'remove' : change.type === 'remove' && sortsBy(sheet, key);
  const base = isReordered ? { ...sheet, order: undefined } : sheet;
  if (change.type === 'insert') {
    return checked({ ...base, [axis]: keys.toSpliced(keys.indexOf(change.after) + 1 || keys.length, 0, key) });
  }

  const first = axis === 'rows' ? 1 : 0;
  const index = keys.indexOf(key);
  if (index < first) return index < 0 ? 'It has been removed.' : 'The header stays where it is.';
  const others = keys.toSpliced(index, 1);
  if (change.type === 'move') return { ...base, [axis]: others.toSpliced(Math.max(first, index + change.by), 0, key) };

  if (others.length === 0) return 'A table needs a column.';
  const cells = [...sheet.cells].filter(([cell]) => cell.split('.')[axis === 'rows' ? 0 : 1] !== key);
  return { ...base, [axis]: others, cells: new Map(cells) };
}

const sortsBy = ({ order = [] }: Sheet, column: string): boolean => order.some((key) => key.column === column);

function edited(sheet: Sheet, edits: Edit[]): Sheet | string {
  const [rows, cells] = [new Set(sheet.rows), new Map(sheet.cells)];
  for (const { row, column, text } of edits) {
    if (!rows.has(row) || !sheet.columns.includes(column)) return 'The cell has been removed.';
    cells.set(cellKey(row, column), text);
  }
  const order = edits.some(({ column }) => sortsBy(sheet, column)) ? undefined : sheet.order;
  return checked({ ...sheet, cells, order });
}

const collator = new Intl.Collator('en', { numeric: true });

/** Numbers come before other text, and blanks come last in both directions. */
function sorted(sheet: Sheet, { column, descending }: SortKey): Sheet {
  const texts = sheet.rows.map((row) => textAt(sheet, row, column).trim());
  // `1,234` can be read in two ways, so the column is read in the way that makes more of it numbers.
  const count = (decimalComma: boolean) => texts.filter((text) => !Number.isNaN(numberIn(text, decimalComma))).length;
  const decimalComma = count(true) > count(false);
  const [header, ...body] = sheet.rows.map((row, index) => {
    const text = texts[index]!;
    const number = numberIn(text, decimalComma);
    return { row, text, number, rank: text === '' ? 2 : Number.isNaN(number) ? 1 : 0 };
  });
  const sign = descending ? -1 : 1;
  body.sort((a, b) => a.rank - b.rank || sign * (a.rank ? collator.compare(a.text, b.text) : a.number - b.number));
  return { ...sheet, rows: [header!, ...body].map(({ row }) => row) };
}
