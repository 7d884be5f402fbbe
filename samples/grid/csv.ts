// Reads CSV as spreadsheets save it, and writes CSV that they can open safely.

// The TextDecoder of Node 20 reads Windows-1252 as Latin-1, and so loses € and curly quotes.
import { TextDecoder } from '@exodus/bytes/encoding-lite.js';
import Papa from 'papaparse';
import { excess } from './sheet.ts';

export const MAX_BYTES = 1_000_000;

export interface Csv {
  /** The header and then the rows, all of one length. */
  table: string[][];
  /** What stood above the header. */
  title: string;
  /** What had to be guessed. */
  notes: string[];
}

const RESAVE = 'Save it as "CSV UTF-8" and open that.';
const SEPARATORS = ['\t', ';', ',', '|'];

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array, notes: string[]): string {
  const legacy = new TextDecoder('windows-1252').decode(bytes);
  if (legacy.startsWith('PK\x03\x04') || legacy.startsWith('ÐÏ\x11à'))
    throw new Error(`It is a workbook or an archive. ${RESAVE}`);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const damaged = new TextDecoder(encoding).decode(bytes);
    const line = damaged.slice(0, damaged.indexOf('\ufffd')).split('\n').length;
    // Windows-1252 text all but never has a run of bytes that is valid UTF-8.
    if (encoding !== 'utf-8' || /[^\0-\x7f\ufffd]/.test(damaged) || legacy.startsWith('ï»¿'))
      throw new Error(`Line ${line} is not valid ${encoding.toUpperCase()}. ${RESAVE}`);
    // Western languages do not put four accented letters in a row, but Cyrillic, Greek or Japanese bytes read so.
    if (/[^\0-\x7f]{4}/.test(legacy)) throw new Error(`It is not in UTF-8, UTF-16 or Windows-1252. ${RESAVE}`);
    notes.push('It is not UTF-8, so it was read as Windows-1252.');
    return legacy;
  }
}

const filled = (row: string[]): number => row.filter((cell) => cell.trim()).length;

function split(text: string, delimiter: string) {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  const rows = data.filter(filled);
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  /** How many rows have the commonest length above one. */
  const regular = Math.max(0, ...[...counts].map(([length, count]) => (length > 1 ? count : 0)));
  return { rows, errors, regular };
}

/** Tries each separator, since Papa's own guess is misled by titles and decimal commas. */
function parse(text: string): string[][] {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const body = text.slice(declared?.[0].length);
  const [first = '', ...rest] = body.split('\n');
  const isColumnOfDecimals = !first.includes(',') && rest.every((line) => /^[-\d.]*(,\d+)?$/.test(line));
  const found = SEPARATORS.filter(
    (separator) => body.includes(separator) && !(separator === ',' && isColumnOfDecimals),
  );
  const tries = (declared ? [declared[1]!] : found.length ? found : ['\t']).map((separator) => split(body, separator));
  const fitting = tries.filter(({ errors, regular, rows }) => !errors.length && regular * 2 > rows.length);
  const best = (fitting.length ? fitting : tries).reduce((a, b) => (b.regular > a.regular ? b : a));
  const [error] = best.errors;
  if (!error) return best.rows;
  const line = text.slice(0, (declared?.[0].length ?? 0) + (error.index ?? 0)).split('\n').length;
  throw new Error(`A quote on line ${line} is not closed. Close it, and double any quotes inside it.`);
}

// A spreadsheet runs a cell that starts with one of = + - @, and shows it as text after an apostrophe. One that is set
// to another separator starts a cell after each semicolon or tab too. Apostrophes in such a place get one more, so
// that reading can take exactly one away.
const RISKY = /^(?=['\s]*[=+\-@＝＋－＠])|(?<=[;\t\n])(?='*[=+\-@＝＋－＠])/g;
const GUARD = /^'(?=['\s]*[=+\-@＝＋－＠])|(?<=[;\t\n])'(?='*[=+\-@＝＋－＠])/g;
const NEGATIVE_NUMBER = /^-[.,]?\d[\d.,]*(e[-+]?\d+)?%?$/i;

const guard = (text: string): string => (NEGATIVE_NUMBER.test(text) ? text : text.replace(RISKY, "'"));
const nameColumn = (name: string, index: number): string => (name.trim() ? name : `Column ${index + 1}`);

/** A title fills a cell or two at the start of its row, and a header most of the cells. */
function headerIndex(rows: string[][], width: number): number {
  const lengths = rows.map(({ length }) => Math.min(length, width)).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1]!;
  const isHeader = (row: string[]) => filled(row) * 2 >= usual && (usual === 1 || filled(row.slice(1)) > 0);
  return Math.max(0, rows.slice(0, 10).findIndex(isHeader));
}

/** What it throws is in words for the person who chose the file. */
export function readCsv(bytes: Uint8Array): Csv {
  if (bytes.length > MAX_BYTES) throw new Error(`It is larger than ${MAX_BYTES / 1e6} MB.`);
  const notes: string[] = [];
  // Old programs end a file with Ctrl+Z, and text copied from a chat comes in a Markdown fence.
  const text = decode(bytes, notes)
    .replace(/\r\n?/g, '\n')
    .replace('\x1a', '')
    .replace(/^```\w*\n(.*)\n```\s*$/s, '$1');
  if (text.includes('\0')) throw new Error(`It has NUL bytes, so it is UTF-32 or not text. ${RESAVE}`);
  const rows = parse(text).map((row) => row.map((cell) => cell.replace(GUARD, '').trim()));
  if (rows.length === 0 || /^[\s,;]*$/.test(text)) throw new Error('It is empty.');

  const width = rows.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const above = rows.splice(0, headerIndex(rows, width));
  const title = above.flat().filter(Boolean).join(' · ');
  if (title) notes.push('What stood above the header is now the title.');

  const tooLarge = excess(rows.length, width);
  if (tooLarge) throw new Error(tooLarge);
  if (rows[0]!.length < width) notes.push('Some rows have more cells than the header: look for a stray separator.');
  const [header, ...body] = rows.map((row) => Array.from({ length: width }, (_, index) => row[index] ?? ''));
  return { table: [header!.map(nameColumn), ...body], title, notes };
}

/** The byte-order mark tells Excel that this is UTF-8. */
export function writeCsv([header = [], ...body]: string[][]): string {
  const rows = [header.map(nameColumn), ...body].map((row) => row.map(guard));
  return `\ufeff${Papa.unparse(rows, { quotes: true })}\r\n`;
}
