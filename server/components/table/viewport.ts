import { clamp, isIndex } from '../checks.ts';
import { setAttribute } from '../markup.ts';

/** Rows that exist on each side of those in view, so that scrolling a little shows no gap. */
const OVERSCAN = 10;
/** How many rows are taken to fit until a browser has said. */
const FIRST_SIZE = 20;
/** No browser gets more rows than this at once, whatever it says. */
const MOST_ROWS = 200;

/** The most rows that are sent ahead of a scroll. */
const MOST_AHEAD = 120;

/** Which rows are in view. The browser's half is browser/components/table/scroller.ts. */
export class Viewport {
  /** How many whole rows fit. */
  size = FIRST_SIZE;
  /** The browser's clock at its last report. It gets that back with the rows, and so learns the round trip. */
  stamp = 0;
  readonly #grid: Element;
  readonly #shared: boolean;
  #top = 0;
  /** How many more rows a scroll will reach before its next report is answered. They stay behind it too, in case it turns. */
  #ahead = 0;
  /** The greatest size so far, which on a shared page suits every visitor. */
  #capacity = FIRST_SIZE;
  /** How many times the server has moved the view. */
  #moves = 0;

  constructor(grid: Element, shared: boolean) {
    this.#grid = grid;
    this.#shared = shared;
  }

  /** The indexes of the rows that are to exist: the first, and the one past the last. */
  range(count: number): [start: number, end: number] {
    const top = clamp(this.#top, 0, count - this.#capacity);
    const extra = OVERSCAN + this.#ahead;
    return [Math.max(0, top - extra), Math.min(count, top + this.#capacity + extra)];
  }

  /** Scrolls as little as brings a cell into view. A row or a column of -1 leaves that direction alone. */
  reveal(index: number, column: number): void {
    if (index >= 0) this.#top = clamp(this.#top, index - this.size + 1, index);
    setAttribute(this.#grid, 'data-reveal', `${++this.#moves} ${index} ${column}`);
    this.#grid.removeAttribute('data-follow');
  }

  /** Takes what a browser says of its view, which may be anything. */
  take({ top, ahead, size, moves, sender, stamp }: Record<string, unknown>): void {
    if (isIndex(stamp, 2 ** 48)) this.stamp = stamp;
    if (isIndex(size, Infinity) && size > 0) {
      this.size = Math.min(size, MOST_ROWS);
      this.#capacity = Math.max(this.#capacity, this.size);
    }
    // A report that crossed a later move on the wire would take the rows away from where the browser is going.
    if (!isIndex(top, 2 ** 48) || moves !== this.#moves) return;
    this.#top = top;
    this.#ahead = isIndex(ahead, Infinity) ? Math.min(ahead, MOST_AHEAD) : 0;
    if (this.#shared) setAttribute(this.#grid, 'data-follow', `${top} ${isIndex(sender, 2 ** 32) ? sender : 0}`);
  }
}
