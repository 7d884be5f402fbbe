/** The result of a search, kept up to date at a cost that follows each change. */
import { inTreeOrder, isBefore } from '../core/compare.ts';
import { addLookup, dropLookups, holds, type Lookup, lookupsOf } from '../core/lookups.ts';
import { Sequence } from '../core/sequence.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Filter, findAll, type Test } from './search.ts';

export interface Query {
  readonly root: DomParent;
  /** Queries with the same root, name and basis share their matches. */
  readonly name: string;
  /** Whatever else the matches depend on, apart from the elements below the root. */
  readonly basis?: unknown;
  readonly filter: Filter;
  readonly test?: Test | undefined;
  /** The attributes that the filter and the test read. */
  readonly attributes?: readonly string[] | undefined;
  /** A quicker way to all the matches than looking at every element. */
  readonly search?: (() => DomElement[]) | undefined;
}

/** How many queries one root remembers. */
const KEPT = 8;
/** After this many changes with no reading between them, and more for a long list, a new search is cheaper. */
const PATIENCE = 16;
/** Up to this many matches are forgotten at the end of the turn, so that an idle page holds none. */
const MODEST = 128;

let clock = 0;

export class Matches implements Lookup {
  readonly query: Query;
  readAt = 0;
  readonly #items: Sequence<DomElement>;
  /** What has come or changed. It is searched at the next reading, so that a list that nobody reads builds no row. */
  #unsearched: DomElement[] = [];
  #changes = 0;

  constructor(query: Query) {
    this.query = query;
    this.#items = new Sequence(query.search?.() ?? findAll(query.root, query.filter, query.test));
  }

  get length(): number {
    return this.#items.length;
  }

  at(index: number): DomElement | undefined {
    return this.#items.at(index);
  }

  toArray(): DomElement[] {
    return this.#items.toArray();
  }

  indexOf(element: DomElement): number {
    const index = this.#placeOf(element);
    return this.at(index) === element ? index : -1;
  }

  find(test: Test): DomElement | undefined {
    for (let index = 0; index < this.length; index++) if (test(this.at(index)!)) return this.at(index);
    return undefined;
  }

  leaving(element: DomElement): void {
    if (this.#isWorthKeeping()) this.#cut(element);
  }

  arrived(element: DomElement): void {
    if (this.#isWorthKeeping()) this.#unsearched.push(element);
  }

  changed(element: DomElement, attribute: string): void {
    if (!this.query.attributes?.includes(attribute)) return;
    if (element === this.query.root) this.drop();
    else this.arrived(element);
  }

  catchUp(): void {
    this.readAt = ++clock;
    this.#changes = 0;
    if (this.#unsearched.length === 0) return;
    const { root, filter, test } = this.query;
    holds.count++;
    for (const element of new Set(this.#unsearched.splice(0))) {
      if (!root.contains(element)) continue;
      const found = findAll(element, filter, test);
      if (filter(element.tag, element.attrs) && (test?.(element) ?? true)) found.unshift(element);
      this.#items.insert(this.#cut(element), found);
    }
  }

  drop(): void {
    dropLookups(this.query.root, (lookup) => lookup === this);
  }

  #isWorthKeeping(): boolean {
    if (++this.#changes <= PATIENCE + this.length / PATIENCE) return true;
    this.drop();
    return false;
  }

  /** Takes out an element and all that it holds, and gives the place where they were. */
  #cut(element: DomElement): number {
    const start = this.#placeOf(element);
    let end = start;
    while (end < this.length && element.contains(this.at(end)!)) end++;
    if (end > start) this.#items.remove(start, end - start);
    return start;
  }

  /** How many of the matches come before an element. */
  #placeOf(element: DomElement): number {
    const guess = this.#items.guess(element);
    if (guess >= 0) return guess;
    let low = 0;
    for (let high = this.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (isBefore(this.at(middle)!, element)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

const isMatches = (lookup: Lookup): lookup is Matches => lookup instanceof Matches;

/** The roots that have searched in this turn. */
const recent = new Set<DomParent>();

function forgetModest(): void {
  for (const root of recent) dropLookups(root, (lookup) => isMatches(lookup) && lookup.length <= MODEST);
  recent.clear();
}

/** The elements that a query finds now. The answer is good until the next change, so it is not to be kept. */
export function matchesOf(query: Query): Matches {
  const { root, name, basis } = query;
  let matches = lookupsOf(root).find((each): each is Matches => isMatches(each) && each.query.name === name);
  if (!matches || matches.query.basis !== basis) {
    const others = lookupsOf(root).filter(isMatches);
    (matches ?? others.sort((a, b) => b.readAt - a.readAt)[KEPT - 1])?.drop();
    matches = new Matches(query);
    addLookup(root, matches);
    holds.count++;
    if (recent.size === 0) queueMicrotask(forgetModest);
    recent.add(root);
  }
  matches.catchUp();
  return matches;
}

/** Two results as one, in tree order. */
export const merge = (first: DomElement[], second: DomElement[]): DomElement[] =>
  first.length === 0 ? second : second.length === 0 ? first : inTreeOrder([...new Set([...first, ...second])]);
