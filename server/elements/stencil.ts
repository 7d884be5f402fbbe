// A pattern, ready to be stamped. A stamped element keeps all that is known about it in its one array of values:
// its slots, then the value that it shows, then its suffix if the pattern has ids, then its key if sync gave one.
import { type Shape, shapeOf, stamp, stampedShapeOf, stampedValuesOf, walk } from '../dom/index.ts';
import { dropFixedId, nextSuffix, SUFFIX } from './ids.ts';
import { type Area, analyse, type Part, type Spot } from './parts.ts';

export interface Recipe {
  readonly kind: 'item' | 'row' | 'node' | 'label';
  /** The application's own structure, which `areasOf` follows. */
  readonly structure: object | undefined;
  areasOf(pattern: Element): Area[];
  /** For a row, a number for each column that stays with it when columns come, go and move. */
  readonly columns?: readonly number[];
}

const SHARED_STENCILS = 256;
const SHARED_KEY_LENGTH = 16_384;

/** Every session of a page has the same patterns, and a stencil belongs to no document, so they share one. */
const shared = new Map<string, Stencil>();
const stencils = new WeakMap<Shape, Stencil>();
const valuesOfUnstamped = new WeakMap<Element, unknown>();

export class Stencil {
  readonly kind: Recipe['kind'];
  readonly structure: object | undefined;
  readonly parts: readonly Part[];
  readonly frame: Part;
  /** The frame with every part's `${name}` places too, to fill them all in one pass. */
  readonly whole: Part;
  readonly columns: readonly number[];
  /** For each column's number, the index of its part. */
  readonly positions: ReadonlyMap<number, number>;
  readonly valueAt: number;
  readonly keyAt: number;
  readonly #shape: Shape;
  readonly #blank: readonly unknown[];
  readonly #withIds: readonly Spot[];

  static of(pattern: Element, recipe: Recipe): Stencil {
    const key = recipe.structure ? undefined : `${recipe.kind} ${recipe.columns} ${spell(pattern)}`;
    if (key === undefined || key.length > SHARED_KEY_LENGTH) return new Stencil(pattern, recipe);
    const stencil = shared.get(key) ?? new Stencil(pattern, recipe);
    // A Map keeps its order of insertion, so the first key is the one that was used longest ago.
    shared.delete(key);
    shared.set(key, stencil);
    if (shared.size > SHARED_STENCILS) shared.delete(shared.keys().next().value!);
    return stencil;
  }

  private constructor(pattern: Element, { kind, structure, areasOf, columns }: Recipe) {
    const copy = stamp(shapeOf(pattern), pattern.ownerDocument, []);
    dropFixedId(copy);
    // A label has only one copy of its pattern, so its ids can stay.
    const { shape, spots, parts, frame } = analyse(copy, areasOf(copy), kind !== 'label');
    this.kind = kind;
    this.structure = structure;
    this.parts = parts;
    this.frame = frame;
    this.whole = { ...frame, spots: [frame, ...parts].flatMap((part) => part.spots).filter(({ formula }) => formula) };
    this.columns = columns ?? parts.map((_, index) => index);
    this.positions = new Map(this.columns.map((column, index) => [column, index]));
    this.#shape = shape;
    this.#withIds = spots.filter(({ written, attribute }) => attribute && written.includes(SUFFIX));
    this.valueAt = spots.length;
    this.keyAt = this.valueAt + (this.#withIds.length > 0 ? 2 : 1);
    this.#blank = Array.from({ length: this.keyAt }, (_, index) => spots[index]?.written);
    stencils.set(shape, this);
  }

  /** A lazy clone that shows the pattern's own text. */
  stamp(document: Document, key?: unknown): Element {
    // Both calls make an array of the exact size, which push would not.
    const values = key === undefined ? this.#blank.slice() : this.#blank.concat([key]);
    if (this.#withIds.length > 0) {
      const suffix = nextSuffix(document);
      values[this.valueAt + 1] = suffix;
      for (const { slot, written } of this.#withIds) values[slot] = written.replaceAll(SUFFIX, suffix);
    }
    return stamp(this.#shape, document, values);
  }

  /** What follows the fixed ids in a clone of this stencil. */
  suffixOf(clone: Element): string {
    if (this.#withIds.length === 0) return '';
    // A copy made with cloneNode has the slots only.
    const values = keptBy<string>(clone);
    values[this.valueAt + 1] ??= nextSuffix(clone.ownerDocument);
    return values[this.valueAt + 1]!;
  }

  /** A copy of the pattern as the designer wrote it. */
  pattern(document: Document): Element {
    return stamp(this.frame.content, document, []);
  }
}

export function stencilOf(element: Element): Stencil | undefined {
  const shape = stampedShapeOf(element);
  return shape && stencils.get(shape);
}

/** A stamped element's array. The list or table that asks is the one that filled it, and knows with what. */
export function keptBy<T>(clone: Element): (T | undefined)[] {
  return stampedValuesOf<T | undefined>(clone)!;
}

/** What `remember` last stored for an element. */
export function recall<T>(element: Element): T | undefined;
export function recall(element: Element): unknown {
  const stencil = stencilOf(element);
  return stencil ? keptBy(element)[stencil.valueAt] : valuesOfUnstamped.get(element);
}

export function remember(element: Element, value: unknown): void {
  const stencil = stencilOf(element);
  if (stencil) stampedValuesOf(element)![stencil.valueAt] = value;
  else valuesOfUnstamped.set(element, value);
}

/** A copy of the children that a part's content element has in the pattern. */
export function contentFragment(part: Part, document: Document): DocumentFragment {
  const content = stamp(part.content, document, []);
  const fragment = document.createDocumentFragment();
  while (content.firstChild) fragment.appendChild(content.firstChild);
  return fragment;
}

/** Equal for equal trees only, which markup is not: it hides namespaces, and the seams between texts. */
function spell(pattern: Element): string {
  const tokens: unknown[] = [];
  walk(pattern, {
    open(name, attributes) {
      const spelled = attributes.map(({ name, value }) => [name.namespaceURI, name.qualifiedName, value]);
      tokens.push([name.namespaceURI, name.qualifiedName, spelled]);
      return true;
    },
    close: () => tokens.push(0),
    leaf: (type, data, name, _node, trusted) => tokens.push(type, data, name, trusted),
  });
  return JSON.stringify(tokens);
}
