// Between a cell's value and the text that is edited.

import { isDeepStrictEqual } from 'node:util';
import type { TableMessages } from './types.ts';

/** The text that an edit starts with. */
export function editText(value: unknown): string {
  if (value instanceof Date) return (value.toJSON() ?? '').replace('T00:00:00.000Z', '');
  return isEmpty(value) ? '' : String(value);
}

/** Commas can only be between thousands if a point or more of them follow. `1,234` may as well be a fraction. */
const GROUPED = /^[+-]?\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})$/;

/** Takes out the ways to write a number or a date that cannot be misread: wide digits, `−7`, `1,234.5`, `2030/01/02`. */
function plainForm(text: string): string {
  const narrow = text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  const word = narrow.trim().toLowerCase().replace(/^−/, '-');
  return GROUPED.test(word) ? word.replaceAll(',', '') : word.replace(/^(\d{4})\/(\d\d)\/(\d\d)/, '$1-$2-$3');
}

/** Reads text as a value of the same type as the old one. Throws the message to show if it is none. */
export function parseLike(old: unknown, text: string, messages: TableMessages): unknown {
  const word = plainForm(text);
  const check = (isValid: boolean, message: string): void => {
    if (!isValid) throw new Error(message);
  };
  if (typeof old === 'number') {
    check(word !== '' && Number.isFinite(Number(word)), messages.notANumber);
    return Number(word);
  }
  if (typeof old === 'bigint') {
    check(/^-?\d{1,1000}$/.test(word), messages.notANumber);
    return BigInt(word);
  }
  if (typeof old === 'boolean') {
    check(word === 'true' || word === 'false', messages.notABoolean);
    return word === 'true';
  }
  if (!(old instanceof Date)) return text;
  const day = word.slice(0, 10);
  const time = word.slice(10).replace(/^t/, '');
  // The field shows UTC, but Date would take a time with no zone for the server's own.
  const date = new Date(time === '' || /z$|[+-]\d|[a-z]t\b|utc/.test(time) ? word.toUpperCase() : `${day} ${time} UTC`);
  // Date takes 30 February for a day in March.
  check(!Number.isNaN(date.getTime()) && new Date(day).toJSON()?.slice(0, 10) === day, messages.notADate);
  return date;
}

/** Whether `parseLike` makes anything but text for a value. */
export const isParsed = (value: unknown): boolean =>
  value instanceof Date || /^(number|bigint|boolean)$/.test(typeof value);

export const isEmpty = (value: unknown): boolean => value === null || value === undefined;

/** A database may give back a number as text, or nothing for empty text. */
export const isSame = (a: unknown, b: unknown): boolean =>
  a instanceof Object && !(a instanceof Date) ? isDeepStrictEqual(a, b) : editText(a) === editText(b);
