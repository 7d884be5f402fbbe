import { MOST_CELLS } from '../../../protocol/cells/data-table.ts';

const MOST_CHARACTERS = 2 ** 21;

interface Cell {
  readonly row: number;
  readonly column: number;
}

/** Text that was refused for a cell, and why. */
export interface Problem extends Cell {
  readonly text: string;
  readonly message: string;
}

const nameOf = ({ row, column }: Cell): string => `${row} ${column}`;

/** The refused values, each of which stays in its cell until it is corrected or dismissed. */
export class Problems {
  readonly #problems = new Map<string, Problem>();
  #characters = 0;

  /** The oldest first. */
  get all(): Problem[] {
    return [...this.#problems.values()];
  }

  at(cell: Cell): Problem | undefined {
    return this.#problems.get(nameOf(cell));
  }

  add(problem: Problem): void {
    this.remove(problem);
    for (const oldest of this.#problems.values()) {
      if (this.#problems.size < MOST_CELLS && this.#characters < MOST_CHARACTERS) break;
      this.remove(oldest);
    }
    this.#problems.set(nameOf(problem), problem);
    this.#characters += problem.text.length;
  }

  remove(cell: Cell): void {
    this.#characters -= this.at(cell)?.text.length ?? 0;
    this.#problems.delete(nameOf(cell));
  }
}
