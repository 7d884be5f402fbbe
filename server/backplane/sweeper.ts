import type { Logger } from 'pino';

export interface Swept {
  sweep(now: number): void;
  close(): Promise<void>;
}

/** A round takes 700 ms, which leaves the rest of a second for the write. */
const SLICES = 7;
const TICK_MS = 100;

/** One timer for all of an app's saved states. Each tick visits a slice of them, so that no tick is long. */
export class Sweeper {
  readonly #log: Logger;
  readonly #slices = Array.from({ length: SLICES }, () => new Set<Swept>());
  #timer: NodeJS.Timeout | undefined;
  #added = 0;
  #ticks = 0;
  #closed = false;
  #lastFailure: number | undefined;

  constructor(log: Logger) {
    this.#log = log;
  }

  add(state: Swept): void {
    if (this.#closed) return;
    this.#slices[this.#added++ % SLICES]!.add(state);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS).unref();
  }

  delete(state: Swept): void {
    for (const slice of this.#slices) slice.delete(state);
    if (this.#slices.some((slice) => slice.size > 0)) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  /** Tries a task in each round until it succeeds, or the app closes. */
  retry(task: () => Promise<void>): void {
    const attempt = async () => {
      this.delete(entry);
      await task().catch(() => this.add(entry));
    };
    const entry: Swept = { sweep: attempt, close: attempt };
    this.add(entry);
  }

  /** A full disk fails every session's save in every round, so a run of failures is logged once. */
  failed(err: unknown): void {
    const now = Date.now();
    if (this.#lastFailure === undefined || now - this.#lastFailure > 10_000) {
      this.#log.error({ err }, 'State could not be saved. Live sessions keep theirs and will try again.');
    }
    this.#lastFailure = now;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#slices.flatMap((slice) => [...slice]).map((state) => state.close()));
  }

  #tick(): void {
    // Slices go by the clock, so that a busy event loop's late ticks do not stretch the round.
    const due = Math.floor(performance.now() / TICK_MS);
    const now = Date.now();
    for (let tick = Math.max(this.#ticks + 1, due - SLICES + 1); tick <= due; tick++) {
      for (const state of this.#slices[tick % SLICES]!) state.sweep(now);
    }
    this.#ticks = due;
  }
}
