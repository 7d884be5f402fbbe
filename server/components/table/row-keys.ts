/** More rows than are ever in the page, and than pass through it while a command is on its way. */
const SPARE = 600;

/** The keys that browsers, histories and refused values know rows by. Unlike an id, a key never means another row. */
export class RowKeys {
  /** By id, with the most recently used last. */
  #keys = new Map<number, number>();
  readonly #ids = new Map<unknown, number>();
  readonly #added: (id: number) => void;
  #last = 0;
  #limit = 2 * SPARE;

  constructor(added: (id: number) => void) {
    this.#added = added;
  }

  get ids(): Iterable<number> {
    return this.#keys.keys();
  }

  has(id: number): boolean {
    return this.#keys.has(id);
  }

  keyOf(id: number): number {
    const key = this.#keys.get(id) ?? ++this.#last;
    if (!this.#keys.delete(id)) this.#added(id);
    this.#keys.set(id, key);
    this.#ids.set(key, id);
    return key;
  }

  /** Undefined if the row has gone. */
  idOf(key: unknown): number | undefined {
    return this.#ids.get(key);
  }

  follow(follow: (id: number) => number | undefined): void {
    const former = this.#keys;
    this.#keys = new Map();
    this.#ids.clear();
    for (const [formerId, key] of former) {
      const id = follow(formerId);
      if (id === undefined) continue;
      this.#keys.set(id, key);
      this.#ids.set(key, id);
    }
  }

  /** Once there are many, forgets the old ones that nothing needs. Tells whether it has. */
  trim(needed: () => number[]): boolean {
    if (this.#keys.size <= this.#limit) return false;
    const kept = new Set([...needed(), ...[...this.#keys.values()].slice(-SPARE)]);
    const keys = this.#keys;
    this.follow((id) => (kept.has(keys.get(id)!) ? id : undefined));
    this.#limit = this.#keys.size + SPARE;
    return true;
  }
}
