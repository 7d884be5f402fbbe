/** Finds elements by an attribute's value. A tree gets an index for that attribute once searching has cost enough. */
import { valueIn } from '../core/attributes.ts';
import { inTreeOrder } from '../core/compare.ts';
import { extrasOf } from '../core/extras.ts';
import { build } from '../core/lazy.ts';
import { addLookup, holds, type Lookup, lookupsOf } from '../core/lookups.ts';
import { type Attribute, isHtmlName, type Name } from '../core/names.ts';
import { attributesWith, isShape, type Shape } from '../core/shape.ts';
import { isElement, isLazy, isRun, type Link, rootOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Filter, findAll, type Test } from './search.ts';

/** A search of up to this many elements is as good as an index. */
const SHORT = 200;
/** One search counts for no more than this, so that a few never make an index, however large the tree. */
const LONG = 10_000;
/** After searching this many elements, a tree gets its index. */
const ENOUGH = 50_000;
/** Past this many elements with one value, a search finds them in order sooner than sorting them does. */
const MANY = 32;

/** `element` is undefined for one that is not built. */
type Admits = (name: Name, attributes: readonly Attribute[], element?: DomElement) => boolean;

/** What to find elements by. */
export class Key {
  readonly attribute: string;
  /** Narrows the key to some elements. Whoever makes one fit it must call `admit`. */
  readonly admits: Admits | undefined;
  readonly #parts = new WeakMap<Shape, readonly Shape[]>();

  constructor(attribute: string, admits?: Admits) {
    this.attribute = attribute;
    this.admits = admits;
  }

  /** The value that an element is found by. */
  valueFor(name: Name, attributes: readonly Attribute[], element?: DomElement): string | null {
    const value = valueIn(attributes, this.attribute);
    return value && (this.admits?.(name, attributes, element) ?? true) ? value : null;
  }

  /** Whether a part of a shape has a value, or may get one from its slots. */
  mayFit({ name, attributes, attributeSlots }: Shape): boolean {
    return (attributeSlots ? valueIn(attributes, this.attribute) : this.valueFor(name, attributes)) !== null;
  }

  /** The parts below a shape that may fit. */
  partsBelow(shape: Shape): readonly Shape[] {
    const known = this.#parts.get(shape);
    if (known) return known;
    const parts: Shape[] = [];
    for (const waiting = [shape]; waiting.length > 0; ) {
      const part = waiting.pop()!;
      if (part !== shape && this.mayFit(part)) parts.push(part);
      if (!isHtmlName(part.name, 'template'))
        for (const child of part.children) if (isShape(child)) waiting.push(child);
    }
    // Remembering each leaf of a large template would cost more than it saves.
    if (shape.size > 2) this.#parts.set(shape, parts);
    return parts;
  }
}

export const ID = new Key('id');
export const NAME = new Key('name');

/** For each value, its holders: the elements that have it, and the lazy ones that have it somewhere below. */
class AttributeIndex implements Lookup {
  readonly isForTree = true;
  readonly key: Key;
  readonly #root: DomParent;
  /** Most values have one holder, and a set for each would triple the size. */
  readonly #holders = new Map<string, DomElement | Set<DomElement>>();

  constructor(root: DomParent, key: Key) {
    this.key = key;
    this.#root = root;
    build(root);
    this.#below(root, true);
  }

  holdersOf(value: string): Iterable<DomElement> {
    const holders = this.#holders.get(value);
    return holders instanceof Set ? holders : holders ? [holders] : [];
  }

  /** The elements below `scope` with a value, in no order. Undefined if the tree has many. */
  find(scope: DomParent, value: string): DomElement[] | undefined {
    const found: DomElement[] = [];
    let count = 0;
    for (const holder of this.holdersOf(value)) {
      const fits = this.key.valueFor(holder.tag, holder.attrs, holder) === value;
      if (!fits && !isLazy(holder)) this.#delete(value, holder);
      else if (++count > MANY) return undefined;
      else if (scope.contains(holder)) {
        if (isLazy(holder) && this.#valuesBelow(holder).includes(value)) {
          // Building hands the value on to one of its children.
          build(holder);
          return this.find(scope, value);
        }
        if (fits && holder !== scope) found.push(holder);
      }
    }
    return found;
  }

  leaving(element: DomElement): void {
    this.#note(element, false);
    this.#below(element, false);
  }

  arrived(element: DomElement): void {
    this.#note(element, true);
    this.#below(element, true);
  }

  changing(element: DomElement, attribute: string): void {
    if (attribute === this.key.attribute) this.#note(element, false);
  }

  changed(element: DomElement, attribute: string): void {
    if (attribute === this.key.attribute) this.#note(element, true);
  }

  reshaping(element: DomElement): void {
    this.leaving(element);
  }

  reshaped(element: DomElement): void {
    this.arrived(element);
  }

  #below(parent: DomParent, present: boolean): void {
    for (let at: Link = parent; at !== parent.endLink; ) {
      at = at.nextLink!;
      if (isRun(at) && present) {
        // A run cannot be a holder, since it splits. The siblings that hold a value become lazy elements.
        const { shape, from, to } = at;
        let index = from;
        while (index < to && !this.#mayHold(shape.children[index]!)) index++;
        if (index < to) at = at.take(index);
      }
      if (isElement(at)) this.#note(at, present);
    }
  }

  #mayHold(part: Shape['children'][number]): boolean {
    return isShape(part) && (this.key.mayFit(part) || this.key.partsBelow(part).length > 0);
  }

  #valuesBelow({ lazyShape, slotValues }: DomElement): (string | null)[] {
    return this.key
      .partsBelow(lazyShape!)
      .map((part) => this.key.valueFor(part.name, attributesWith(part, slotValues)));
  }

  #note(element: DomElement, present: boolean): void {
    if (element === this.#root) return;
    const { key } = this;
    const { tag, attrs, lazyShape, slotValues } = element;
    // What leaves may have stopped fitting since it came.
    if (present) this.#add(key.valueFor(tag, attrs, element), element);
    else this.#delete(valueIn(attrs, key.attribute), element);
    if (!isLazy(element)) return;
    for (const part of key.partsBelow(lazyShape!)) {
      const attributes = attributesWith(part, slotValues);
      if (present) this.#add(key.valueFor(part.name, attributes), element);
      else this.#delete(valueIn(attributes, key.attribute), element);
    }
  }

  #add(value: string | null, holder: DomElement): void {
    if (!value) return;
    const holders = this.#holders.get(value);
    if (holders instanceof Set) holders.add(holder);
    else this.#holders.set(value, holders && holders !== holder ? new Set([holders, holder]) : holder);
  }

  #delete(value: string | null, holder: DomElement): void {
    if (!value) return;
    const holders = this.#holders.get(value);
    if (holders instanceof Set) holders.delete(holder);
    if (holders instanceof Set ? holders.size === 0 : holders === holder) this.#holders.delete(value);
  }
}

const isIndex = (lookup: Lookup): lookup is AttributeIndex => lookup instanceof AttributeIndex;

const knownIndex = (root: DomParent, key: Key): AttributeIndex | undefined =>
  lookupsOf(root).find((lookup): lookup is AttributeIndex => isIndex(lookup) && lookup.key === key);

function indexOf(root: DomParent, key: Key): AttributeIndex {
  const known = knownIndex(root, key);
  if (known) return known;
  const index = new AttributeIndex(root, key);
  addLookup(root, index);
  holds.count++;
  return index;
}

/** Whether the tree has this value outside one of its elements. It builds no lazy element. */
export function isHeldOutside(element: DomElement, key: Key, value: string): boolean {
  for (const holder of indexOf(rootOf(element), key).holdersOf(value)) {
    if (!element.contains(holder)) return true;
  }
  return false;
}

/** Says that an element has come to fit a key, by other means than that key's attribute. */
export function admit(element: DomElement, key: Key): void {
  knownIndex(rootOf(element), key)?.changed(element, key.attribute);
}

/** What `findAll` gives for the elements that have this value. */
export function findBy(
  scope: DomParent,
  key: Key,
  value: string,
  { filter, test, most }: { filter?: Filter; test?: Test | undefined; most?: number | undefined } = {},
): DomElement[] {
  if (value === '') return [];
  const root = rootOf(scope);
  const index = knownIndex(root, key);
  const indexed = index?.find(scope, value);
  if (indexed) {
    const passes: Test = (element) => (filter?.(element.tag, element.attrs) ?? true) && (test?.(element) ?? true);
    return inTreeOrder(indexed.filter(passes)).slice(0, most);
  }
  let steps = 0;
  const mayFit: Filter = (name, attributes) => {
    steps++;
    return valueIn(attributes, key.attribute) === value && (filter?.(name, attributes) ?? true);
  };
  const fits: Test = (element) =>
    key.valueFor(element.tag, element.attrs, element) !== null && (test?.(element) ?? true);
  const found = findAll(scope, mayFit, fits, most);
  if (!index && steps > SHORT) countSearch(root, key, steps);
  return found;
}

function countSearch(root: DomParent, key: Key, steps: number): void {
  const extras = extrasOf(root);
  extras.searched = (extras.searched ?? 0) + Math.min(steps, LONG);
  if (extras.searched < ENOUGH) return;
  extras.searched = 0;
  indexOf(root, key);
}

export const findById = (root: DomParent, id: string): DomElement | null =>
  findBy(root, ID, id, { most: 1 })[0] ?? null;
