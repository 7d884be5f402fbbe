import { attr, valueIn } from '../core/attributes.ts';
import { type Attribute, HTML, lowerCase, splitWords } from '../core/names.ts';
import { documentOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { findBy, ID, NAME } from './attribute-index.ts';
import { matchesOf, merge, type Query } from './matches.ts';
import { type Filter, hasWord, named } from './search.ts';

/** Where a live list gets its items from, each time it is asked. */
export interface Source<T> {
  length(): number;
  at(index: number): T | null | undefined;
}

const SOURCE = Symbol('source');
const QUERY = Symbol('query');
/** The method of a list whose numbered properties can be written. */
export const SET_ITEM = Symbol('setItem');
/** Up to this many items, looking at each is the quickest way to a name. */
const FEW = 32;

/** A live list with numbered properties. Its constructor returns a proxy, the only way to have those. */
export class LiveList<T> {
  readonly [index: number]: T;
  declare readonly [SOURCE]: Source<T>;

  constructor(source: Source<T>) {
    Object.defineProperty(this, SOURCE, { value: source, configurable: true });
    // biome-ignore lint/correctness/noConstructorReturn: see above
    return new Proxy<this>(this, numbered);
  }

  [SET_ITEM]?(index: number, item: T | null): void;

  get length(): number {
    return this[SOURCE].length();
  }

  item(index: number): T | null {
    return this[SOURCE].at(index >>> 0) ?? null;
  }

  *[Symbol.iterator](): Generator<T> {
    const source = this[SOURCE];
    for (let index = 0; index < source.length(); index++) yield source.at(index)!;
  }
}

function indexFrom(key: string | symbol): number {
  return typeof key === 'string' && key.charCodeAt(0) <= 57 && `${Number(key) >>> 0}` === key ? Number(key) : -1;
}

function lookUp(list: LiveList<unknown> & { namedItem?(name: string): unknown }, key: string | symbol): unknown {
  const index = indexFrom(key);
  return (index >= 0 ? list[SOURCE].at(index) : typeof key === 'string' ? list.namedItem?.(key) : null) ?? undefined;
}

/** The names that a collection has an element under. */
const namesOf = (element: DomElement): string[] =>
  (element.tag.namespaceURI === HTML ? ['id', 'name'] : ['id']).flatMap((name) => attr(element, name) || []);

const numbered: ProxyHandler<LiveList<unknown>> = {
  get: (list, key) => (indexFrom(key) < 0 && key in list ? Reflect.get(list, key) : lookUp(list, key)),
  has: (list, key) => key in list || lookUp(list, key) !== undefined,
  set(list, key, value) {
    if (indexFrom(key) < 0) return Reflect.set(list, key, value);
    list[SET_ITEM]?.(indexFrom(key), value);
    return SET_ITEM in list;
  },
  ownKeys(list) {
    const indices = Array.from({ length: list.length }, (_, index) => `${index}`);
    if (!(list instanceof DomHTMLCollection)) return indices;
    const names = [...list].flatMap(namesOf).filter((name) => indexFrom(name) < 0 && !(name in list));
    return [...indices, ...new Set(names)];
  },
  getOwnPropertyDescriptor(list, key) {
    const value = key in list ? undefined : lookUp(list, key);
    return value === undefined ? undefined : { value, enumerable: indexFrom(key) >= 0, configurable: true };
  },
};

/** A live list that has the array methods for iteration too. */
export class IterableList<T> extends LiveList<T> {}
for (const method of ['forEach', 'keys', 'values', 'entries'] as const) {
  Object.defineProperty(IterableList.prototype, method, { value: Array.prototype[method], writable: true });
}

export class DomNodeList<T = DomNode> extends IterableList<T> {
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: subclasses inherit this method, and must answer for themselves
    return super[Symbol.hasInstance](value) || (this === DomNodeList && value instanceof StaticNodeList);
  }
}

/** The result of `querySelectorAll`. It never changes, so an array serves, at no cost for a proxy. */
export class StaticNodeList<T> extends Array<T> {
  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }

  item(index: number): T | null {
    return this[index >>> 0] ?? null;
  }
}

export const staticList = <T>(items: T[]): StaticNodeList<T> => Object.setPrototypeOf(items, StaticNodeList.prototype);

export class DomHTMLCollection extends LiveList<DomElement> {
  declare readonly [QUERY]: () => Query;

  /** `query` finds the same elements as `source`, in whatever order. */
  constructor(source: Source<DomElement>, query: () => Query) {
    super(source);
    Object.defineProperty(this, QUERY, { value: query, configurable: true });
  }

  namedItem(given: string): unknown {
    const name = `${given}`;
    const items = this.length <= FEW ? [...this] : matchesOf(withName(this[QUERY](), name)).toArray();
    const byName = (element: DomElement) => element.tag.namespaceURI === HTML && attr(element, 'name') === name;
    return name === '' ? null : (items.find((element) => attr(element, 'id') === name) ?? items.find(byName) ?? null);
  }
}

/** Narrows a query to the elements with this id or name. */
export function withName(query: Query, wanted: string): Query {
  const { root, filter, test } = query;
  const has = (attributes: readonly Attribute[], name: string) => wanted !== '' && valueIn(attributes, name) === wanted;
  return {
    ...query,
    name: JSON.stringify([query.name, wanted]),
    filter: (name, attributes) => (has(attributes, 'id') || has(attributes, 'name')) && filter(name, attributes),
    attributes: [...(query.attributes ?? []), 'id', 'name'],
    search: () => merge(findBy(root, ID, wanted, { filter, test }), findBy(root, NAME, wanted, { filter, test })),
  };
}

/** A parent's child elements: the HTML ones with these names, or with no names, all. */
export const childQuery = (root: DomParent, ...names: string[]): Query => ({
  root,
  name: `children ${names}`,
  filter: names.length > 0 ? named(...names) : () => true,
  test: (element) => element.parentNode === root,
});

export const arraySource = <T>(read: () => readonly T[]): Source<T> => ({
  length: () => read().length,
  at: (index) => read()[index],
});

export const querySource = (query: () => Query): Source<DomElement> => ({
  length: () => matchesOf(query()).length,
  at: (index) => matchesOf(query()).at(index),
});

export function collect(query: Query): DomHTMLCollection {
  const fixed = () => query;
  return new DomHTMLCollection(querySource(fixed), fixed);
}

export function byTagName(root: DomParent, wanted: string): DomHTMLCollection {
  const inHtml = documentOf(root).isHtml ? lowerCase(wanted) : wanted;
  const filter: Filter = (name) =>
    wanted === '*' || name.qualifiedName === (name.namespaceURI === HTML ? inHtml : wanted);
  return collect({ root, name: `tag ${inHtml} ${wanted}`, filter });
}

export function byTagNameNS(root: DomParent, namespace: string | null, localName: string): DomHTMLCollection {
  const filter: Filter = (name) =>
    (namespace === '*' || name.namespaceURI === namespace) && (localName === '*' || name.localName === localName);
  return collect({ root, name: `tagNS ${JSON.stringify([namespace, localName])}`, filter });
}

export function byClassName(root: DomParent, names: string): DomHTMLCollection {
  const fold = documentOf(root).mode === 'quirks' ? lowerCase : String;
  const words = splitWords(fold(names));
  const filter: Filter = (_, attributes) => {
    const classes = valueIn(attributes, 'class');
    return classes !== null && words.length > 0 && words.every((word) => hasWord(fold(classes), word));
  };
  return collect({ root, name: `class ${documentOf(root).mode} ${names}`, filter, attributes: ['class'] });
}
