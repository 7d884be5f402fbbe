interface Waiter {
  /** The frame to wait for, once that is known. */
  frame: number | undefined;
  resolve(): void;
  reject(error: Error): void;
}

/** Those who wait for one browser to apply the changes so far. */
export class Waiters {
  #all: Waiter[] = [];

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  add(): Promise<void> {
    return new Promise((resolve, reject) => this.#all.push({ frame: undefined, resolve, reject }));
  }

  /** Has the newcomers wait for this frame, and tells whether there were any. */
  assign(frame: number): boolean {
    const newcomers = this.#all.filter((waiter) => waiter.frame === undefined);
    for (const waiter of newcomers) waiter.frame = frame;
    return newcomers.length > 0;
  }

  /** The frames that they were waiting for may never be applied, so all are newcomers again. */
  unassign(): void {
    for (const waiter of this.#all) waiter.frame = undefined;
  }

  release(applied: number): void {
    const isDone = ({ frame }: Waiter): boolean => frame !== undefined && frame <= applied;
    for (const waiter of this.#all) if (isDone(waiter)) waiter.resolve();
    this.#all = this.#all.filter((waiter) => !isDone(waiter));
  }

  reject(reason: () => Error): void {
    for (const waiter of this.#all.splice(0)) waiter.reject(reason());
  }
}
