/** A step of more views than this is a jump, which says nothing of where the next one will go. */
const JUMP = 3;
/** Room for a scroll that speeds up, and for a slow answer. */
const SPARE = 1.5;

/** Works out how many rows a scroll will pass before a report of it is answered. */
export class Lookahead {
  readonly #reportMs: number;
  /** The times of the reports that are on their way. */
  #stamps: number[] = [];
  #roundTripMs = 100;
  #last = { top: 0, stamp: 0 };
  /** In rows a millisecond. */
  #speed = 0;

  constructor(reportMs: number) {
    this.#reportMs = reportMs;
  }

  report(top: number, size: number): { ahead: number; stamp: number } {
    const stamp = Math.round(performance.now());
    const step = Math.abs(top - this.#last.top);
    const speed = step / Math.max(1, stamp - this.#last.stamp);
    this.#speed = step > JUMP * size ? 0 : Math.max(speed, (speed + this.#speed) / 2);
    this.#last = { top, stamp };
    this.#stamps = [...this.#stamps.slice(-100), stamp];
    return { ahead: Math.round(SPARE * this.#speed * (this.#roundTripMs + this.#reportMs)), stamp };
  }

  /** The server gives each report's stamp back along with the rows. */
  answered(stamp: number | undefined): void {
    const at = this.#stamps.indexOf(stamp!);
    if (at < 0) return;
    const measured = performance.now() - stamp!;
    this.#roundTripMs = Math.max(measured, (measured + this.#roundTripMs) / 2);
    this.#stamps.splice(0, at + 1);
  }
}
