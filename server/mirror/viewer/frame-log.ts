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
  /** The cost of the largest change and of the latest. A change is one frame, or its parts. */
  #largest = 0;
  #latest = 0;
  /** The numbers of the frames that go on with the change before them. */
  #laterParts: number[] | undefined;

  constructor(last: number) {
    this.last = last;
  }

  /** The log's size without its largest change, so that one large change alone never costs a snapshot. */
  get backlog(): number {
    return this.#bytes - this.#largest;
  }

  add(frame: string): number {
    this.#frames.push(frame);
    return this.#count(frame, ++this.last);
  }

  expectPart(): void {
    this.#laterParts = [...(this.#laterParts ?? []), this.last + 1];
  }

  #count(frame: string, number: number): number {
    const cost = frame.length + OVERHEAD;
    this.#bytes += cost;
    this.#latest = this.#laterParts?.includes(number) ? this.#latest + cost : cost;
    if (this.#latest > this.#largest) this.#largest = this.#latest;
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
    this.#laterParts &&= this.#laterParts.filter((part) => part > number);
    this.#bytes = this.#largest = this.#latest = 0;
    for (const frame of this.#frames) this.#count(frame, ++number);
  }

  replay(): Buffer[] {
    return this.#frames.map((frame) => Buffer.from(frame, 'latin1'));
  }
}
