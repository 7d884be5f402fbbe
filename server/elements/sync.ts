import { DomcastError } from '../errors.ts';
import { describe, invalid } from './checks.ts';
import { childrenOf } from './children.ts';

/** What `keyOf` gives for a child that was never given a value. */
export const NO_KEY = Symbol('no key');

interface Steps<T> {
  keyOf(child: Element): unknown;
  remove(child: Element): void;
  insert(value: T, next: Element | null, key: unknown): void;
  update(child: Element, value: T, key: unknown): void;
}

/** Makes a parent's children show `values`, keeping the child of each key. Takes n log n at most. */
export function syncChildren<T>(parent: Element, values: readonly T[], key: (value: T) => unknown, steps: Steps<T>) {
  const indexes = indexKeys(values, key);
  const kept = new Array<Element | undefined>(values.length).fill(undefined);
  const formerOrder: number[] = [];
  const dropped: Element[] = [];
  for (const child of childrenOf(parent)) {
    const index = indexes.get(steps.keyOf(child));
    if (index === undefined || kept[index]) {
      dropped.push(child);
    } else {
      kept[index] = child;
      formerOrder.push(index);
    }
  }

  for (const child of dropped) steps.remove(child);

  // The longest run that is in order already stays, and every other child moves once: no plan has fewer moves.
  const staying = longestIncreasing(formerOrder);
  let passed = 0;
  kept.forEach((child, index) => {
    const anchor = staying[passed];
    if (index === anchor) passed++;
    else if (child) parent.insertBefore(child, anchor === undefined ? null : kept[anchor]!);
  });

  // Values come last and in order, so that a renderer sees each child at its final index.
  let next = parent.firstElementChild;
  for (const [itsKey, index] of indexes) {
    const child = kept[index];
    if (child) {
      next = child.nextElementSibling;
      steps.update(child, values[index]!, itsKey);
    } else {
      steps.insert(values[index]!, next, itsKey);
    }
  }
}

function indexKeys<T>(values: readonly T[], key: (value: T) => unknown): Map<unknown, number> {
  if (typeof key !== 'function') throw invalid('a function that gives the key, such as (item) => item.id', key);
  const indexes = new Map<unknown, number>();
  for (let index = 0; index < values.length; index++) {
    const itsKey = key(values[index]!);
    if (indexes.has(itsKey)) {
      throw new DomcastError(
        'DUPLICATE_KEY',
        `The values at ${indexes.get(itsKey)} and ${index} have the same key, ${describe(itsKey)}.\n` +
          'Give sync a key that differs for every value, such as its id.',
      );
    }
    indexes.set(itsKey, index);
  }
  return indexes;
}

/** A longest increasing subsequence, by patience sorting. */
function longestIncreasing(numbers: readonly number[]): number[] {
  /** For each length, the position of the smallest number that ends a subsequence of that length. */
  const ends: number[] = [];
  const previous = new Int32Array(numbers.length);
  numbers.forEach((number, position) => {
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (numbers[ends[middle]!]! < number) low = middle + 1;
      else high = middle;
    }
    previous[position] = low > 0 ? ends[low - 1]! : -1;
    ends[low] = position;
  });
  const longest: number[] = [];
  for (let position = ends.at(-1) ?? -1; position >= 0; position = previous[position]!) {
    longest.push(numbers[position]!);
  }
  return longest.reverse();
}
