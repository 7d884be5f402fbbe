/** What a kept frame costs besides its bytes. */
const OVERHEAD = 48;

/**
 * The frames that a browser has not acknowledged. They are kept as Latin-1 strings, which many viewers can share,
 * and which do not keep the buffer that they were packed in alive.
 */
export class FrameLog {
  /** The number of the last frame. */
  last: number;
  #frames: string[] = [];
  #bytes = 0;
  #largest = 0;

  constructor(last: number) {
    this.last = last;
  }

  /** The log's size without its largest frame, so that one large change alone never costs a snapshot. */
  get backlog(): number {
    return this.#bytes - this.#largest;
  }

  add(frame: string): number {
    const cost = frame.length + OVERHEAD;
    this.last++;
    this.#frames.push(frame);
    this.#bytes += cost;
    if (cost > this.#largest) this.#largest = cost;
    return cost;
  }

  /** Whether the log has every frame after this one. */
  follows(number: number): boolean {
    return number <= this.last && this.last - number <= this.#frames.length;
  }

  dropThrough(number: number): void {
    const count = this.#frames.length - (this.last - number);
    if (count <= 0) return;
    this.#frames = this.#frames.slice(count);
    this.#bytes = this.#largest = 0;
    for (const { length } of this.#frames) {
      this.#bytes += length + OVERHEAD;
      this.#largest = Math.max(this.#largest, length + OVERHEAD);
    }
  }

  replay(): Buffer[] {
    return this.#frames.map((frame) => Buffer.from(frame, 'latin1'));
  }
}
