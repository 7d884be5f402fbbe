import { type Column, textOf } from './columns.ts';
import type { Rows } from './rows.ts';
import { editText } from './values.ts';

/** What a spreadsheet would run. Some skip blanks first, and some take the wide forms of these signs too. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function fieldOf(text: string): string {
  const harmless = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(harmless) ? `"${harmless.replaceAll('"', '""')}"` : harmless;
}

/** A value goes as it is, so that a number stays one. Only an object needs its column's `format` to be text at all. */
function cellOf<T>(value: unknown, column: Column<T>): string {
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  return fieldOf(typeof value === 'object' && !(value instanceof Date) ? textOf(column, value) : editText(value));
}

/** An empty line would be no row at all. */
const lineOf = (fields: string[]): string => `${fields.join(',') || '""'}\r\n`;

export async function* csvOf<T>(rows: Rows<T>, shown: readonly Column<T>[]): AsyncGenerator<string> {
  const columns = shown.filter(({ field, format }) => field !== undefined || format);
  // Without the byte order mark, Excel does not take the file for UTF-8.
  yield `\uFEFF${lineOf(columns.map(({ title }) => fieldOf(title)))}`;
  for await (const batch of rows.scan(columns)) {
    yield batch.map((values) => lineOf(values.map((value, at) => cellOf(value, columns[at]!)))).join('');
  }
}
