import type { Criteria } from './criteria.ts';
import { afterSplice } from './index-set.ts';

export const REMOVED = -1;
/** How many rows are read or compared between two chances to pause. */
const STRIDE = 1024;

function countTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/** A stable sort of the numbers below `length` that can pause, which the built-in one cannot. */
function* mergeSort(length: number, compare: (a: number, b: number) => number): Generator<void, Int32Array> {
  let from = countTo(length);
  let to: Int32Array = new Int32Array(length);
  // A plain function, since the engine optimises a loop in a generator much later.
  const merge = (cursor: { left: number; right: number }, middle: number, end: number, at: number): void => {
    let { left, right } = cursor;
    for (const stop = Math.min(at + STRIDE, end); at < stop; at++) {
      const takesLeft = right === end || (left < middle && !(compare(from[left]!, from[right]!) > 0));
      to[at] = from[takesLeft ? left++ : right++]!;
    }
    cursor.left = left;
    cursor.right = right;
  };
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      const middle = Math.min(start + width, length);
      const end = Math.min(middle + width, length);
      const cursor = { left: start, right: middle };
      for (let at = start; at < end; at += STRIDE) {
        merge(cursor, middle, end, at);
        if (at % STRIDE === 0) yield;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/** A model's rows, filtered and sorted. It follows the model's changes, even while it is still being built. */
export class RowOrder {
  readonly criteria: Criteria;
  /** The model's row at each place. It is right once `build` has ended and `settle` has run. */
  rows: Int32Array;
  /** So many rows have changed that building anew is quicker than placing each. */
  outdated = false;
  #modelCount: number;
  /** Rows that may belong somewhere else. */
  #changed = new Set<number>();
  #hasGaps = false;

  /** Starts with the first `length` of the model's rows, as they come. */
  constructor(criteria: Criteria, modelCount: number, length = modelCount) {
    this.criteria = criteria;
    this.rows = countTo(length);
    this.#modelCount = modelCount;
  }

  /** Pauses often, so that other work can run. */
  *build(): Generator<void, void> {
    const { passes, order } = this.criteria;
    // Places are kept and not rows, since a splice during a pause renumbers the rows.
    const places = new Int32Array(this.rows.length);
    const keys: unknown[] = [];
    let count = 0;
    for (let place = 0; place < places.length; place++) {
      const row = this.rows[place]!;
      if (row !== REMOVED && passes(row)) {
        places[count++] = place;
        if (order) keys.push(order.keyOf(row));
      }
      if (place % STRIDE === 0) yield;
    }
    const sorted = order ? yield* mergeSort(count, (a, b) => order.compare(keys[a], keys[b])) : countTo(count);
    for (let at = 0; at < count; at++) sorted[at] = this.rows[places[sorted[at]!]!]!;
    this.rows = sorted;
  }

  /** Stops placing changed rows. */
  outdate(): void {
    this.outdated = true;
    this.#changed.clear();
  }

  touch(row: number, count: number): void {
    if (this.outdated || this.#changed.size + count > Math.max(1000, this.#modelCount / 40)) this.outdate();
    else for (let offset = 0; offset < count; offset++) this.#changed.add(row + offset);
  }

  splice(at: number, delta: number): void {
    if (at < this.#modelCount) {
      const { rows } = this;
      for (let place = 0; place < rows.length; place++) rows[place] = afterSplice(rows[place]!, at, delta) ?? REMOVED;
      this.#changed = new Set([...this.#changed].flatMap((row) => afterSplice(row, at, delta) ?? []));
    }
    this.#modelCount += delta;
    if (delta > 0) this.touch(at, delta);
    else this.#hasGaps = true;
  }

  /** Takes out the removed rows and puts the changed ones where they belong, in one pass for them all. */
  settle(): void {
    if (this.#changed.size === 0 && !this.#hasGaps) return;
    const changed = [...this.#changed];
    this.#changed.clear();
    this.#hasGaps = false;
    this.#takeOut(changed);

    const { passes, order } = this.criteria;
    const entryOf = (row: number) => ({ row, key: order?.keyOf(row) });
    type Entry = ReturnType<typeof entryOf>;
    const compare = (a: Entry, b: Entry): number => order?.compare(a.key, b.key) || a.row - b.row;
    const entries = changed.filter((row) => passes(row)).map(entryOf);
    const arrivals = entries.sort(compare).map((entry) => {
      let low = 0;
      for (let high = this.rows.length; low < high; ) {
        const middle = (low + high) >>> 1;
        if (compare(entryOf(this.rows[middle]!), entry) < 0) low = middle + 1;
        else high = middle;
      }
      return { row: entry.row, place: low };
    });
    this.#putIn(arrivals);
  }

  #takeOut(changed: number[]): void {
    const { rows } = this;
    const leaves = new Uint8Array(this.#modelCount);
    for (const row of changed) leaves[row] = 1;
    let length = 0;
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place]!;
      if (row !== REMOVED && !leaves[row]) rows[length++] = row;
    }
    this.rows = rows.subarray(0, length);
  }

  #putIn(arrivals: { row: number; place: number }[]): void {
    const former = this.rows;
    const length = former.length + arrivals.length;
    const fits = former.buffer.byteLength >= length * Int32Array.BYTES_PER_ELEMENT;
    this.rows = fits ? new Int32Array(former.buffer, 0, length) : new Int32Array(length + STRIDE).subarray(0, length);
    if (!fits) this.rows.set(former);
    for (let count = arrivals.length, end = former.length; count > 0; count--) {
      const { row } = arrivals[count - 1]!;
      // A model that changed without telling can give places that are out of order. No row may be lost to that.
      const place = Math.min(arrivals[count - 1]!.place, end);
      this.rows.copyWithin(place + count, place, end);
      this.rows[place + count - 1] = row;
      end = place;
    }
  }
}
