/** An array that loses its first item as quickly as its last. Emptying 50,000 items by `splice` takes V8 seconds. */
export class Sequence<T> {
  #items: (T | undefined)[];
  /** How many places at the front are empty. */
  #skipped = 0;
  #lastRead = 0;

  constructor(items: T[]) {
    this.#items = items;
  }

  get length(): number {
    return this.#items.length - this.#skipped;
  }

  at(index: number): T | undefined {
    this.#lastRead = index;
    return this.#items[this.#skipped + index];
  }

  /** An item's index if it is where loops mostly work: at either end, or where they read last. Otherwise -1. */
  guess(item: T): number {
    return [this.#lastRead, 0, this.length - 1].find((index) => this.#items[this.#skipped + index] === item) ?? -1;
  }

  toArray(): T[] {
    return this.#items.slice(this.#skipped) as T[];
  }

  remove(index: number, count: number): void {
    if (index > 0) {
      this.#items.splice(this.#skipped + index, count);
      return;
    }
    this.#items.fill(undefined, this.#skipped, this.#skipped + count);
    this.#skipped += count;
    if (this.#skipped <= this.length) return;
    this.#items = this.toArray();
    this.#skipped = 0;
  }

  insert(index: number, items: readonly T[]): void {
    const at = this.#skipped + index;
    // A spread of a long array would overflow the stack.
    if (items.length < 1000) this.#items.splice(at, 0, ...items);
    else this.#items = this.#items.slice(0, at).concat(items, this.#items.slice(at));
  }
}
