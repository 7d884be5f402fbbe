/** Properties that mirror an attribute. */
import { attr, hasAttr, setAttr } from '../core/attributes.ts';
import { viewOf } from '../core/extras.ts';
import { lowerCase } from '../core/names.ts';
import type { DomElement } from './element.ts';
import { DomTokenList } from './token-list.ts';

export interface Kind {
  get(element: DomElement, attribute: string): unknown;
  /** Turns a value into the attribute's text, or null to remove it. The default is the value's own text. */
  text?(value: unknown): string | null;
}

export const text: Kind = { get: (element, name) => attr(element, name) ?? '' };
export const textOrNull: Kind = {
  get: attr,
  text: (value) => (value === null || value === undefined ? null : `${value}`),
};
export const flag: Kind = { get: hasAttr, text: (value) => (value ? '' : null) };
export const tokens: Kind = { get: (element, name) => viewOf(element, name, () => new DomTokenList(element, name)) };

export const URL_PARTS = ['origin', 'protocol', 'host', 'hostname', 'port', 'pathname', 'search', 'hash'] as const;

export const url: Kind = {
  get(element, name) {
    const value = attr(element, name);
    return value === null ? '' : (URL.parse(value, element.baseURI)?.href ?? value);
  },
};

export function integerIn(element: DomElement, name: string): number | undefined {
  const value = Number.parseInt(attr(element, name) ?? '', 10);
  return Math.abs(value) < 2 ** 31 ? value + 0 : undefined;
}

/** A whole number. One below `least` gives the fallback. */
export const integer = (fallback: number, least = Number.NEGATIVE_INFINITY): Kind => ({
  get(element, name) {
    const value = integerIn(element, name) ?? fallback;
    return value < least ? fallback : value;
  },
  text(value) {
    const number = Number(value) | 0;
    if (number >= least) return `${number}`;
    if (fallback < 0) throw new DOMException(`${value} is negative. Give 0 or more.`, 'IndexSizeError');
    return `${fallback}`;
  },
});

export const decimal = (fallback: number): Kind => ({
  get(element, name) {
    const value = Number.parseFloat(attr(element, name) ?? '');
    return Number.isFinite(value) ? value : fallback;
  },
  text(value) {
    if (!Number.isFinite(Number(value))) throw new TypeError(`${value} is not a finite number.`);
    return `${Number(value)}`;
  },
});

/** One of some keywords, with what stands for a missing attribute and for any other value. */
export function oneOf(keywords: string, missing: string | null = '', invalid = missing): Kind {
  const known = keywords.split(' ');
  return {
    ...(missing === null && textOrNull),
    get(element, name) {
      const value = attr(element, name);
      return value === null ? missing : known.includes(lowerCase(value)) ? lowerCase(value) : invalid;
    },
  };
}

export const referrerPolicy = oneOf(
  'no-referrer no-referrer-when-downgrade same-origin origin strict-origin origin-when-cross-origin ' +
    'strict-origin-when-cross-origin unsafe-url',
);

/** An address that is the document's own while the attribute is empty. */
export const urlOrOwn: Kind = {
  get: (element, name) => (attr(element, name) ? url.get(element, name) : Reflect.get(element.ownerDocument, 'URL')),
};

/** A boolean that is written as one of two words. */
export const either = (yes: string, no: string, fallback: boolean): Kind => ({
  get: (element, name) => lowerCase(attr(element, name) ?? (fallback ? yes : no)) !== no,
  text: (value) => (value ? yes : no),
});

/** Each key lists properties. The attribute is the property in lower case, or is given as `property=attribute`. */
export function reflect(owner: { prototype: object }, table: Record<string, Kind>): void {
  for (const [properties, kind] of Object.entries(table)) {
    for (const entry of properties.split(' ')) {
      const [property = '', attribute = property.toLowerCase()] = entry.split('=');
      Object.defineProperty(owner.prototype, property, {
        configurable: true,
        get(this: DomElement) {
          return kind.get(this, attribute);
        },
        set(this: DomElement, value: unknown) {
          setAttr(this, attribute, kind.text ? kind.text(value) : `${value}`);
        },
      });
    }
  }
}
