import type { Limits } from '../limits.ts';
import type { TemplateFile } from './lookup.ts';
import { checkSize, inlineMarkup, type Markup, readMarkup } from './source.ts';

/** Inline markup may be made anew for each visitor, so only the most recently used is kept. */
const INLINE_COUNT = 500;
const INLINE_LENGTH = 2 ** 20;

interface Inline<T> {
  readonly markup: Markup;
  readonly parsed: T;
}

/** Parses each template once, and a file again when it has changed. */
export class Cache<T> {
  readonly #limits: Limits;
  readonly #parse: (markup: Markup) => T;
  readonly #files = new Map<string, { version: string; parsed: T }>();
  /** By text, least recently used first. */
  readonly #recent = new Map<string, Inline<T>>();
  /** A source that the application holds on to, as a route does, stays parsed however large it is. */
  readonly #held = new WeakMap<object, Inline<T>>();
  #recentLength = 0;

  constructor(limits: Limits, parse: (markup: Markup) => T) {
    this.#limits = limits;
    this.#parse = parse;
  }

  file(file: TemplateFile, encoding: string | undefined): T {
    // Some tools keep the modification time, and two saves can share one.
    const { mtimeMs, ctimeMs, size, ino } = file.stats;
    const version = `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
    const key = `${encoding} ${file.path}`;
    const cached = this.#files.get(key);
    if (cached?.version === version) return cached.parsed;
    const parsed = this.#parse(readMarkup(file, this.#limits, encoding));
    this.#files.set(key, { version, parsed });
    return parsed;
  }

  inline(source: object): T {
    const markup = inlineMarkup(source, this.#limits);
    const fits = (entry?: Inline<T>) => entry?.markup.text === markup.text && entry.markup.type === markup.type;
    let entry = [this.#held.get(source), this.#recent.get(markup.text)].find(fits);
    if (!entry) {
      checkSize(Buffer.byteLength(markup.text), markup.name, this.#limits);
      entry = { markup, parsed: this.#parse(markup) };
    }
    this.#held.set(source, entry);
    if (markup.text.length <= INLINE_LENGTH) this.#remember(markup.text, entry);
    return entry.parsed;
  }

  #remember(text: string, entry: Inline<T>): void {
    if (!this.#recent.delete(text)) this.#recentLength += text.length;
    this.#recent.set(text, entry);
    for (const oldest of this.#recent.keys()) {
      if (this.#recent.size <= INLINE_COUNT && this.#recentLength <= INLINE_LENGTH) break;
      this.#recent.delete(oldest);
      this.#recentLength -= oldest.length;
    }
  }
}
