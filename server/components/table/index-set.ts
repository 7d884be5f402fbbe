/** Where a row is after `delta` rows were inserted at `at`, or removed from there. Undefined if it was removed. */
export function afterSplice(row: number, at: number, delta: number): number | undefined {
  if (row < at) return row;
  return row + delta < at ? undefined : row + delta;
}

/** A set of whole numbers that is kept as ranges, so that all of a million rows cost as much as one. */
export class IndexSet implements Iterable<number> {
  // By its name, tsc would compile the class to an alias that is not yet set here.
  static readonly EMPTY: IndexSet = new this([]);
  /** Ascending. Each pair is a range's first number and the one past its last. */
  readonly #edges: readonly number[];

  private constructor(edges: readonly number[]) {
    this.#edges = edges;
  }

  static range(start: number, end: number): IndexSet {
    return new IndexSet(start < end ? [start, end] : []);
  }

  static of(numbers: ArrayLike<number>): IndexSet {
    const edges: number[] = [];
    for (const number of Uint32Array.from(numbers).sort()) {
      if (number <= (edges.at(-1) ?? -1)) edges[edges.length - 1] = number + 1;
      else edges.push(number, number + 1);
    }
    return new IndexSet(edges);
  }

  get size(): number {
    return this.#edges.reduce((size, edge, at) => size + (at % 2 ? edge : -edge), 0);
  }

  has(number: number): boolean {
    let low = 0;
    for (let high = this.#edges.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.#edges[middle]! <= number) low = middle + 1;
      else high = middle;
    }
    return low % 2 === 1;
  }

  equals(other: IndexSet): boolean {
    return this.#edges.length === other.#edges.length && this.#edges.every((edge, at) => edge === other.#edges[at]);
  }

  union(other: IndexSet): IndexSet {
    return this.#combine(other, (here, there) => here || there);
  }

  without(other: IndexSet): IndexSet {
    return this.#combine(other, (here, there) => here && !there);
  }

  /** Adds the number if it is absent, and takes it out if not. */
  toggle(number: number): IndexSet {
    return this.#combine(IndexSet.range(number, number + 1), (here, there) => here !== there);
  }

  /** Follows rows through an insertion or a removal. Inserted rows are not in the set. */
  splice(at: number, delta: number): IndexSet {
    const edges: number[] = [];
    const add = (start: number, end: number): void => {
      if (start >= end) return;
      if (edges.at(-1) === start) edges[edges.length - 1] = end;
      else edges.push(start, end);
    };
    for (let pair = 0; pair < this.#edges.length; pair += 2) {
      const start = this.#edges[pair]!;
      const end = this.#edges[pair + 1]!;
      add(start, Math.min(end, at));
      add(Math.max(start, at, at - delta) + delta, end + delta);
    }
    return new IndexSet(edges);
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let pair = 0; pair < this.#edges.length; pair += 2) {
      for (let number = this.#edges[pair]!; number < this.#edges[pair + 1]!; number++) yield number;
    }
  }

  #combine(other: IndexSet, keeps: (here: boolean, there: boolean) => boolean): IndexSet {
    const edges: number[] = [];
    for (let here = 0, there = 0; here < this.#edges.length || there < other.#edges.length; ) {
      const edge = Math.min(this.#edges[here] ?? Infinity, other.#edges[there] ?? Infinity);
      if (this.#edges[here] === edge) here++;
      if (other.#edges[there] === edge) there++;
      if (keeps(here % 2 === 1, there % 2 === 1) !== (edges.length % 2 === 1)) edges.push(edge);
    }
    return new IndexSet(edges);
  }
}
