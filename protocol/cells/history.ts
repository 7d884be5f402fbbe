// One person's own edits, to undo and redo.

export interface Change<Cell, Value> {
  readonly cell: Cell;
  readonly before: Value;
  readonly after: Value;
}

const MOST_STEPS = 100;
const MOST_CHANGES = 20_000;

/**
 * A step is all that one action changed. To undo or redo, `take` a step, write `before` into each cell that still holds
 * `after`, and `record` what that changed. A cell that holds anything else has someone else's edit, which must stay.
 */
export class History<Cell, Value> {
  readonly #steps: Record<'undo' | 'redo', Change<Cell, Value>[][]> = { undo: [], redo: [] };

  /** Every cell that it may yet write. */
  get cells(): Cell[] {
    return [...this.#steps.undo, ...this.#steps.redo].flat().map(({ cell }) => cell);
  }

  take(way: 'undo' | 'redo'): Change<Cell, Value>[] | undefined {
    return this.#steps[way].pop();
  }

  record(step: Change<Cell, Value>[], cause: 'edit' | 'undo' | 'redo'): void {
    if (step.length === 0) return;
    if (cause === 'edit') this.#steps.redo = [];
    const steps = this.#steps[cause === 'undo' ? 'redo' : 'undo'];
    steps.push(step);
    let changes = steps.reduce((sum, { length }) => sum + length, 0);
    while (steps.length > MOST_STEPS || (changes > MOST_CHANGES && steps.length > 1)) changes -= steps.shift()!.length;
  }
}
