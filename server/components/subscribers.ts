/** The listeners of a model. */
export class Subscribers<Change> {
  readonly #listeners = new Set<{ listener: (change: Change) => void }>();

  add(listener: (change: Change) => void): () => void {
    const entry = { listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  /** Every listener hears of the change, even if one before it throws, or some pages would fall out of step. */
  tell(change: Change): void {
    const errors: unknown[] = [];
    for (const { listener } of [...this.#listeners]) {
      try {
        listener(change);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
