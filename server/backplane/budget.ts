/** Bounds the bytes that are under way at once. Takers are served in order, and the last may overdraw. */
export class Budget {
  #left: number;
  readonly #waiting = new Set<[bytes: number, grant: () => void]>();

  constructor(bytes: number) {
    this.#left = bytes;
  }

  /** Calls `grant` once there is room, which may be at once. */
  take(bytes: number, grant: () => void): void {
    this.#waiting.add([bytes, grant]);
    this.give(0);
  }

  give(bytes: number): void {
    this.#left += bytes;
    for (const taker of this.#waiting) {
      if (this.#left <= 0) break;
      this.#waiting.delete(taker);
      this.#left -= taker[0];
      taker[1]();
    }
  }

  /** Holds `bytes` while the task runs. */
  run<Result>(bytes: number, task: () => Promise<Result>): Promise<Result> {
    return new Promise<Result>((resolve) => this.take(bytes, () => resolve(task()))).finally(() => this.give(bytes));
  }
}
