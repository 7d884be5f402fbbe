import { DomcastError } from '../index.ts';
import { invalid } from './checks.ts';

interface Part {
  name: string | undefined;
  /** Text, unless it was given as something else. */
  value: unknown;
}

type Value = string | number | boolean | object;
export type IdentifierSource = string | ReadonlyMap<string, unknown> | Readonly<Record<string, unknown>>;

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

/** A list of values, with or without names, such as `field: name; width: 12em; sortable`. */
export class Identifier {
  #parts: Part[];

  constructor(source: IdentifierSource) {
    if (typeof source === 'string') {
      this.#parts = parse(source);
    } else if (typeof source === 'object' && source !== null) {
      const entries = source instanceof Map ? [...source] : Object.entries(source);
      this.#parts = entries.flatMap(([name, value]) =>
        value === null || value === undefined ? [] : { name: String(name), value },
      );
    } else {
      throw invalid(`parseIdentifier takes a string, a Map or an object, but got ${String(source)}.`);
    }
  }

  /** How many parts there are, with or without a name. */
  get size(): number {
    return this.#parts.length;
  }

  get names(): string[] {
    return [...new Set(this.#parts.flatMap(({ name }) => name ?? []))];
  }

  /** The bare values: those with no name. */
  get flags(): string[] {
    return this.#parts.flatMap(({ name, value }) => (name === undefined ? String(value) : []));
  }

  /** The value with a name, or at an index among all the parts. Of two with one name, the later counts. */
  get(key: string | number): string | undefined {
    const part = this.#find(key);
    return part && String(part.value);
  }

  /** The same value as it was given, such as an object. One that was parsed is text. */
  getValue(key: string | number): unknown {
    return this.#find(key)?.value;
  }

  /** Reads `true` and `false` in any case. A name that stands as a bare value is true. */
  getBoolean(key: string | number, fallback = false): boolean {
    const value = this.get(key);
    if (value === undefined) return (typeof key === 'string' && this.flags.includes(key)) || fallback;
    return BOOLEANS.get(value.toLowerCase()) ?? fallback;
  }

  getInteger(key: string | number, fallback = 0): number {
    const value = this.get(key) ?? '';
    return /^[+-]?\d+$/.test(value) && Number.isSafeInteger(Number(value)) ? Number(value) : fallback;
  }

  /** Null removes. A new name, or the index just past the last, adds a part. */
  set(key: string | number, value: Value | null): this {
    const part = this.#find(key);
    if (value === null) {
      this.#parts = this.#parts.filter((other) => other !== part && other.name !== key);
    } else if (part) {
      part.value = value;
    } else if (typeof key === 'string' || key === this.size) {
      this.#parts.push({ name: typeof key === 'string' ? key : undefined, value });
    } else {
      throw new DomcastError('INDEX_OUT_OF_RANGE', `There is no part ${key}. Use an index from 0 to ${this.size}.`);
    }
    return this;
  }

  /** Text that parses back to the same parts. */
  toString(): string {
    return this.#parts
      .map(({ name, value }) => (name === undefined ? '' : `${quote(name)}: `) + quote(String(value)))
      .join('; ');
  }

  #find(key: string | number): Part | undefined {
    return typeof key === 'number' ? this.#parts[key] : this.#parts.findLast(({ name }) => name === key);
  }
}

/** Reads parts such as `name: value; other = 'a; b'; bare`, or takes them from a Map or an object. */
export const parseIdentifier = (source: IdentifierSource): Identifier => new Identifier(source);

function quote(text: string): string {
  if (text !== '' && text === text.trim() && !/[;:='"]/.test(text)) return text;
  return text.includes("'") ? `"${text.replaceAll('"', `"'"'"`)}"` : `'${text}'`;
}

const isQuoted = (piece: string | undefined): boolean => /^['"]/.test(piece ?? '');

/** Joins a name's or a value's pieces. Bare space goes at the ends, and between two quoted pieces. */
function join(pieces: string[]): string {
  return pieces
    .map((piece, index) => {
      if (isQuoted(piece)) return piece.slice(1, -1);
      if (isQuoted(pieces[index - 1]) && isQuoted(pieces[index + 1]) && piece.trim() === '') return '';
      const start = index === 0 ? piece.trimStart() : piece;
      return index === pieces.length - 1 ? start.trimEnd() : start;
    })
    .join('');
}

function parse(text: string): Part[] {
  const parts: Part[] = [];
  let name: string | undefined;
  let pieces: string[] = [];
  for (const { 0: token, index } of `${text};`.matchAll(/'[^']*'|"[^"]*"|[^;:='"]+|./gs)) {
    if (token === "'" || token === '"') {
      throw new DomcastError(
        'IDENTIFIER_INVALID',
        `The quote at position ${index} is never closed: ${text.slice(index, index + 40)}\nAdd a ${token} where its text ends.`,
      );
    }
    if (token === ';') {
      if (name !== undefined || pieces.some((piece) => piece.trim() !== '')) parts.push({ name, value: join(pieces) });
      name = undefined;
      pieces = [];
    } else if (name === undefined && (token === ':' || token === '=')) {
      name = join(pieces);
      pieces = [];
    } else {
      pieces.push(token);
    }
  }
  return parts;
}
