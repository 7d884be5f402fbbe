// Scrolls through rows that mostly do not exist. The server's half is server/components/table/viewport.ts.

import { clamp } from '../../../protocol/cells/range.ts';
import { Overlay } from './overlay.ts';

/** Firefox ignores a height above 17 million pixels, and positions lose their fractions well before that. */
const MOST_HEIGHT = 6_000_000;
/** This near either end, a pixel of scrolling is a pixel of rows, so that the wheel reaches the end exactly. */
const END_ZONE = 100_000;
/** A longer step than this came from the scrollbar, and not from a wheel or a finger. */
const JUMP = 2000;
/** The server sends no more rows than this for one view. */
const MOST_ROWS = 200;

/** Carries an offset from a range of one length to a range of another. */
function convert(offset: number, from: number, to: number): number {
  if (offset < END_ZONE || from === to) return offset;
  if (offset > from - END_ZONE) return to - (from - offset);
  return END_ZONE + ((offset - END_ZONE) * (to - 2 * END_ZONE)) / (from - 2 * END_ZONE);
}

/** Rows may be higher in all than an element can be. Then the scrollbar is to scale, and the wheel still is not. */
export class Scroller {
  /** How many whole rows fit. */
  size = 1;
  readonly #grid: HTMLTableElement;
  readonly #overlay = new Overlay();
  #rowHeight = 32;
  #viewHeight = 0;
  #count = 0;
  #first = 0;
  /** How far the view is from the first row, in pixels of rows. */
  #position = 0;
  /** The `scrollTop` that stands for that position. */
  #scrollTop = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(grid: HTMLTableElement) {
    this.#grid = grid;
  }

  /** The index of the first row in view. */
  get top(): number {
    return Math.round(this.#position / this.#rowHeight);
  }

  /** The same, with its fraction. */
  get exactTop(): number {
    return this.#position / this.#rowHeight;
  }

  get rowHeight(): number {
    return this.#rowHeight;
  }

  /** How far the position can go. */
  get #range(): number {
    return Math.max(0, this.#count * this.#rowHeight - this.#viewHeight);
  }

  /** How far `scrollTop` can go. */
  get #room(): number {
    return Math.min(this.#range, MOST_HEIGHT - this.#viewHeight);
  }

  /** Lays out `count` rows, of which those from `first` on exist. */
  layOut(count: number, first: number): void {
    const grid = this.#grid;
    const row = grid.querySelector(':scope > tbody > tr');
    const rowHeight = (row && Number.parseFloat(getComputedStyle(row).height)) || this.#rowHeight;
    // A scroll is read against the layout in which it happened. One from before this script ran is read next time.
    if (this.#count > 0) this.#readScroll();
    const wasScaled = this.#room < this.#range;
    const hasChanged = count !== this.#count;
    const stretch = this.#count > 0 ? rowHeight / this.#rowHeight : 1;
    this.#rowHeight = rowHeight;
    this.#count = count;
    this.#first = first;
    this.#place();
    this.#viewHeight = grid.clientHeight - (grid.tHead?.offsetHeight ?? 0);
    this.size = clamp(Math.floor(this.#viewHeight / this.#rowHeight), 1, MOST_ROWS);
    if (stretch !== 1 || this.#position > this.#range || (hasChanged && wasScaled && this.#room === this.#range))
      this.#moveTo(this.#position * stretch);
  }

  scrollToRow(index: number): void {
    this.#moveTo(index * this.#rowHeight);
  }

  /** Scrolls as little as brings a row into view. */
  reveal(index: number): void {
    const top = index * this.#rowHeight;
    this.#moveTo(Math.min(top, Math.max(this.#position, top + this.#rowHeight - this.#viewHeight)));
  }

  /** Whether the rows from `start` up to `end` fill the view. */
  isFilledBy(start: number, end: number): boolean {
    return start <= this.top && Math.min(this.top + this.size, this.#count) <= end;
  }

  #readScroll(): void {
    const { scrollTop } = this.#grid;
    const step = scrollTop - this.#scrollTop;
    if (step === 0) return;
    const [range, room] = [this.#range, this.#room];
    const isSmall = range > room && Math.abs(step) < JUMP && scrollTop > 0 && scrollTop < room - 1;
    this.#scrollTop = scrollTop;
    this.#position = clamp(isSmall ? this.#position + step : convert(scrollTop, room, range), 0, range);
    clearTimeout(this.#timer);
    // Small steps take the scrollbar out of scale. It is put right once they stop, which moves no row on the screen.
    if (isSmall) this.#timer = setTimeout(() => this.#rescale(), 200);
  }

  #rescale(): void {
    if (this.#grid.clientHeight > 0 && this.#grid.scrollTop === this.#scrollTop) this.#moveTo(this.#position);
  }

  #moveTo(position: number): void {
    const grid = this.#grid;
    this.#position = clamp(position, 0, this.#range);
    grid.scrollTo({ top: convert(this.#position, this.#range, this.#room), behavior: 'instant' });
    this.#scrollTop = grid.scrollTop;
    if (this.#range === this.#room) this.#position = Math.min(this.#scrollTop, this.#range);
    this.#place();
  }

  #place(): void {
    const body = this.#grid.tBodies[0];
    const shift = this.#range > this.#room ? this.#scrollTop - this.#position : 0;
    const offset = clamp(this.#first * this.#rowHeight + shift, -MOST_HEIGHT, MOST_HEIGHT);
    const height = Math.min(this.#count * this.#rowHeight, MOST_HEIGHT);
    if (body) this.#overlay.set(body, { height: `${height}px`, '--domcast-offset': `${offset}px` });
  }
}
