// Reads CSV as spreadsheets save it, and writes CSV that they can open safely.

// The TextDecoder of Node 20 reads Windows-1252 as Latin-1, and so loses € and curly quotes.
import { TextDecoder } from '@exodus/bytes/encoding-lite.js';
import Papa from 'papaparse';
import { excess, LIMITS } from './sheet.ts';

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

interface Split {
  separator: string;
  /** Empty ones too. */
  rows: string[][];
  /** How many rows have the commonest length above one. */
  regular: number;
  /** Where a quote opens that is not closed. */
  openAt?: number;
}

/** Papa Parse sees no quote after a space, and refuses text after a closing one. A spreadsheet keeps that text. */
function split(text: string, separator: string): Split {
  const stop = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}\\n`;
  const cell = new RegExp(`(?:[^\\S${stop}]*"([^"]*(?:""[^"]*)*)("(?!"))?)?([^${stop}]*)([${stop}]|$)`, 'y');
  const rows: string[][] = [];
  const counts = new Map<number, number>();
  const result: Split = { separator, rows, regular: 0 };
  let row: string[] = [];
  let isDoubtful = false;
  for (;;) {
    const at = cell.lastIndex;
    const [, quoted, closing, rest = '', end] = cell.exec(text)!;
    // Text after a quote that has run over lines means that it was the next cell's opening one.
    if (quoted !== undefined && (!closing || (rest.trim() && quoted.includes('\n')))) return { ...result, openAt: at };
    row.push((quoted ?? '').replaceAll('""', '"') + rest);
    isDoubtful ||= quoted !== undefined && SEPARATORS.some((other) => rest.startsWith(other));
    if (end === separator) continue;
    rows.push(row);
    if (row.length > 1 && filled(row) && !isDoubtful) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
    result.regular = Math.max(result.regular, counts.get(row.length) ?? 0);
    if (!end) return result;
    [row, isDoubtful] = [[], false];
  }
}

/** No text has this, so each line is one cell. */
const NO_SEPARATOR = '\0';

/** Tries each separator, since the first one seen may be in a title or be a decimal comma. */
function parse(text: string): string[][] {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const body = text.slice(declared?.[0].length);
  const [first = '', ...rest] = body.split('\n');
  const isColumnOfDecimals = !first.includes(',') && rest.every((line) => /^[-\d.]*(,\d+)?$/.test(line));
  const found = SEPARATORS.filter(
    (separator) => body.includes(separator) && !(separator === ',' && isColumnOfDecimals),
  );
  const separators = declared ? [declared[1]!] : found.length ? found : [NO_SEPARATOR];
  const tries = separators.map((separator) => split(body, separator));
  const fitting = tries.filter(
    ({ openAt, regular, rows }) => openAt === undefined && regular * 2 > rows.filter(filled).length,
  );
  let best = (fitting.length ? fitting : tries).reduce((a, b) => (b.regular > a.regular ? b : a));
  // Under a header of one name, commas that all have a space after them are those of prose: "Lovelace, Ada".
  const isProse =
    !declared && best.separator === ',' && !/,[^ ]|, +"/.test(body) && best.rows.find(filled)?.length === 1;
  if (isProse && findHeader(best.rows).verdict !== 'title') best = split(body, NO_SEPARATOR);
  if (best.openAt === undefined) return best.rows;
  const line = text.slice(0, (declared?.[0].length ?? 0) + best.openAt).split('\n').length;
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

function kindOf(cell = ''): 'empty' | 'year' | 'number' | 'text' {
  const text = cell.trim();
  if (/^(19|20)\d\d$/.test(text)) return 'year';
  if (/^[-+(]?\p{Sc}? ?\d[\d.,:/' -]*[\p{Sc}%)]?$/u.test(text)) return 'number';
  return text ? 'text' : 'empty';
}

/**
 * The first row that fills most of its cells. What stands above may be a title, or a header with names missing, so the
 * verdict says how much speaks for a title.
 */
function findHeader(all: string[][]): { index: number; verdict: 'title' | 'likely title' | 'no title' } {
  const rows = all.filter(filled);
  const lengths = rows.map((row) => row.findLastIndex((cell) => cell.trim()) + 1).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1]!;
  const isFull = (row: string[]) => filled(row) * 2 >= usual && (usual === 1 || filled(row.slice(1)) > 0);
  const index = Math.max(0, rows.slice(0, 10).findIndex(isFull));
  if (index === 0) return { index, verdict: 'no title' };
  const [header = [], ...body] = rows.slice(index);
  const at = all.indexOf(header);
  const isSetApart = !filled(all[at - 1] ?? header) && filled(all[at + 1] ?? []) > 0;
  const isNames = header.every((cell) => kindOf(cell) !== 'number');
  const namesNumbers = (name: string, column: number): boolean => {
    const below = new Set(body.map((row) => kindOf(row[column])).filter((kind) => kind !== 'empty'));
    const kind = kindOf(name);
    return kind !== 'empty' && below.size > 0 && !below.has('text') && !below.has(kind);
  };
  if (isSetApart || (isNames && header.slice(0, LIMITS.columns).some(namesNumbers))) return { index, verdict: 'title' };
  const above = rows.slice(0, index);
  const isCaption = above.every((row) => filled(row) === 1) && (usual > 2 || /^# /.test(above[0]![0]!));
  return { index, verdict: isNames && isCaption ? 'likely title' : 'no title' };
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
  const all = parse(text).map((row) => row.map((cell) => cell.replace(GUARD, '').trim()));
  const rows = all.filter(filled);
  if (rows.length === 0 || /^[\s,;]*$/.test(text)) throw new Error('It is empty.');

  const width = rows.reduce((widest, row) => Math.max(widest, row.findLastIndex(Boolean) + 1), 0);
  const { index, verdict } = findHeader(all);
  const above = rows.splice(0, verdict === 'no title' ? 0 : index);
  const title = above.flat().filter(Boolean).join(' · ');
  if (title) notes.push('What stood above the header is now the title.');
  else if (index > 0) notes.push('The first row was taken as the header. If it is a title, put an empty row under it.');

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
