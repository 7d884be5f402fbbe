import type { Visitor } from '../../index.ts';
import { hasControl, isCharacter, isSelectAll } from '../gestures.ts';
import { setAttribute, uniqueId } from '../markup.ts';
import type { TableMessages } from './types.ts';

/** The text that an edit starts with. */
export function editText(value: unknown): string {
  if (value instanceof Date) return (value.toJSON() ?? '').replace('T00:00:00.000Z', '');
  return value === null || value === undefined ? '' : String(value);
}

/** Reads text as a value of the same type as the old one. Throws the message to show if it is none. */
export function parseLike(old: unknown, text: string, messages: TableMessages): unknown {
  const word = text.trim().toLowerCase();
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
  const date = new Date(time === '' || /z$|[+-]\d|[a-z]t\b|utc/.test(time) ? text.trim() : `${day} ${time} UTC`);
  // Date takes 30 February for a day in March.
  check(!Number.isNaN(date.getTime()) && new Date(day).toJSON()?.slice(0, 10) === day, messages.notADate);
  return date;
}

/** The field over a cell that is being edited. */
export class Editor {
  id: number;
  readonly column: number;
  readonly visitor: Visitor | undefined;
  readonly input: HTMLInputElement;
  /** What the cell held when the edit began. */
  readonly original: string;
  #text: string;
  #start: number;
  #end: number;
  readonly #message: HTMLElement;

  constructor(
    cell: Element,
    place: { id: number; column: number },
    title: string,
    original: string,
    visitor?: Visitor,
  ) {
    const document = cell.ownerDocument;
    this.id = place.id;
    this.column = place.column;
    this.visitor = visitor;
    this.original = this.#text = original;
    this.#start = this.#end = original.length;
    this.input = Object.assign(document.createElement('input'), { className: 'domcast-editor', value: original });
    this.input.setAttribute('aria-label', title);
    this.input.setAttribute('autocomplete', 'off');
    // It belongs to no form, so Enter never submits one around the table.
    this.input.setAttribute('form', '');
    this.#message = Object.assign(document.createElement('span'), { className: 'domcast-problem' });
    this.#message.id = uniqueId(document);
    this.#message.setAttribute('role', 'alert');
    cell.append(this.input);
  }

  get text(): string {
    return this.#text;
  }

  /** Takes note of what the browser's field holds. */
  set text(text: string) {
    this.#text = text;
    this.#start = this.#end = text.length;
    this.input.removeAttribute('data-caret');
  }

  /** Does what the field would have done with a key that was pressed before the field reached the browser. */
  type(event: KeyboardEvent): void {
    const { key } = event;
    const text = this.#text;
    const isRange = this.#start < this.#end;
    const before = this.#start - (isRange ? 0 : (/.$/su.exec(text.slice(0, this.#start).slice(-2))?.[0].length ?? 0));
    const after = this.#end + (isRange ? 0 : (/^./su.exec(text.slice(this.#end))?.[0].length ?? 0));
    const caret = new Map([
      ['ArrowLeft', before],
      ['ArrowRight', after],
      ['Home', 0],
      ['End', text.length],
    ]).get(key);
    if (isSelectAll(event)) [this.#start, this.#end] = [0, text.length];
    else if (isCharacter(event)) this.#replace(this.#start, this.#end, key);
    else if (key === 'Backspace') this.#replace(before, this.#end, '');
    else if (key === 'Delete') this.#replace(this.#start, after, '');
    else if (caret !== undefined && !hasControl(event)) this.#start = this.#end = caret;
    setAttribute(this.input, 'data-caret', `${this.#start} ${this.#end}`);
  }

  refuse(message: string): void {
    this.#message.textContent = message;
    this.input.after(this.#message);
    setAttribute(this.input, 'aria-invalid', true);
    setAttribute(this.input, 'aria-describedby', this.#message.id);
  }

  remove(): void {
    this.input.remove();
    this.#message.remove();
  }

  #replace(start: number, end: number, text: string): void {
    this.#text = this.#text.slice(0, start) + text + this.#text.slice(end);
    this.#start = this.#end = start + text.length;
    this.input.value = this.#text;
  }
}
