// Tells the server which rows are in view, and goes where the server says.

import { isLive, sender } from '../support/commands.ts';
import { watch } from '../support/mount.ts';
import { Lookahead } from './lookahead.ts';
import { Overlay } from './overlay.ts';
import { Scroller } from './scroller.ts';

const REPORT_MS = 40;
/** The server refuses reports while the table is inert, so one that brought no rows is repeated. */
const REPEAT_MS = 1000;

/** Frozen columns that take more of the view than this would leave no room for the others, and so scroll with them. */
const MOST_FROZEN = 0.75;

export const headersOf = (grid: HTMLTableElement): HTMLElement[] => [...(grid.tHead?.rows[0]?.cells ?? [])];
export const widthsOf = (grid: HTMLTableElement): number[] => headersOf(grid).map((cell) => cell.offsetWidth);

/** Its target is the header, so that the rows and the grid are pending only for keys and clicks. */
export function report(grid: HTMLTableElement, detail: object): void {
  grid.tHead?.dispatchEvent(new CustomEvent('domcast:table', { detail, bubbles: true }));
}

/** A hidden grid cannot, nor can one whose stylesheet is still on its way. */
const canScroll = (grid: HTMLTableElement): boolean =>
  grid.clientHeight > 0 && getComputedStyle(grid).overflowY !== 'visible';

/** The widths of the columns that stay in view. */
function frozenWidths(grid: HTMLTableElement): number[] {
  const widths = headersOf(grid).flatMap((cell) =>
    cell.hasAttribute('data-frozen') ? cell.getBoundingClientRect().width : [],
  );
  return sum(widths) > MOST_FROZEN * grid.clientWidth ? [] : widths;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

function revealColumn(grid: HTMLTableElement, column: number): void {
  const cell = headersOf(grid)[column]?.getBoundingClientRect();
  const frozen = frozenWidths(grid);
  if (!cell || column < frozen.length) return;
  const left = grid.getBoundingClientRect().left + grid.clientLeft;
  const [atLeft, atRight] = getComputedStyle(grid).direction === 'rtl' ? [0, sum(frozen)] : [sum(frozen), 0];
  grid.scrollLeft += Math.min(cell.left - left - atLeft, Math.max(0, cell.right - left - grid.clientWidth + atRight));
}

/** What the stylesheet needs to know of the columns' widths: where each frozen one sticks, and where placeholders go. */
function columnStyles(grid: HTMLTableElement, widths: number[]): Keyframe {
  const frozen = frozenWidths(grid);
  const bars = widths.map((width, place) => {
    const [start, end] = [12, width * 0.6].map((offset) => sum(widths.slice(0, place)) + offset);
    return `var(--domcast-background) 0 ${start}px, transparent 0 ${end}px`;
  });
  const towards = getComputedStyle(grid).direction === 'rtl' ? 'left' : 'right';
  return {
    ...Object.fromEntries(frozen.map((_, place) => [`--domcast-frozen-${place}`, `${sum(frozen.slice(0, place))}px`])),
    '--domcast-gaps': `linear-gradient(to ${towards}, ${[...bars, 'var(--domcast-background) 0']})`,
  };
}

export interface View {
  /** How many rows a page is. */
  page(): number;
  /** Scrolls as little as brings a cell into view. An index of -1 leaves the rows alone. */
  reveal(index: number, place: number): void;
}

export function followView(grid: HTMLTableElement, signal: AbortSignal): View {
  const scroller = new Scroller(grid);
  const lookahead = new Lookahead(REPORT_MS);
  const overlay = new Overlay();
  const numbers = (name: string): number[] => grid.getAttribute(name)?.split(' ').map(Number) ?? [];
  const seen = new Map<string, string | null>();
  const hasChanged = (name: string): boolean => {
    const former = seen.get(name);
    seen.set(name, grid.getAttribute(name));
    return grid.hasAttribute(name) && former !== seen.get(name);
  };
  /** What the server takes the view to be. */
  let known = { top: 0, size: 0, widths: '' };
  let sentAt = -Infinity;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function update(): void {
    clearTimeout(timer);
    if (signal.aborted || !canScroll(grid)) return;
    const [start = 0, end = 0, stamp] = numbers('data-rows');
    lookahead.answered(stamp);
    const [moves, row = -1, column = -1] = numbers('data-reveal');
    const [top = 0, scrolledBy] = numbers('data-follow');
    // A table's first move is to its first row, and the user may have scrolled since.
    const isStart = seen.size === 0 && moves === 1;
    // A session that was mounted again counts its moves from the start, and must not take the user's place away.
    const isNewSession = moves! < Number.parseInt(seen.get('data-reveal') ?? '', 10);
    scroller.layOut(Number(grid.getAttribute('aria-rowcount')) - 1, start);
    if (hasChanged('data-reveal') && !isNewSession && !isStart) {
      if (row >= 0) scroller.reveal(row);
      revealColumn(grid, column);
      if (row >= 0) known.top = scroller.top;
    }
    if (hasChanged('data-follow') && scrolledBy !== sender && !grid.tHead?.hasAttribute('data-domcast-pending')) {
      scroller.scrollToRow(top);
      known.top = scroller.top;
    }

    const widths = widthsOf(grid);
    overlay.set(grid, columnStyles(grid, widths));
    const now = { top: scroller.top, size: scroller.size, widths: `${widths}` };
    const isFilled = scroller.isFilledBy(start, end);
    const isNews = now.top !== known.top || now.size !== known.size || now.widths !== known.widths;
    if ((isFilled && !isNews) || !isLive(grid)) return;
    const wait = sentAt + (isNews ? REPORT_MS : REPEAT_MS) - performance.now();
    timer = setTimeout(update, wait > 0 ? wait : REPEAT_MS);
    if (wait > 0) return;
    report(grid, {
      ...((now.top !== known.top || !isFilled) && { top: now.top, moves, sender }),
      ...lookahead.report(scroller.exactTop, scroller.size),
      size: now.size,
      ...(now.widths !== known.widths && { widths }),
    });
    known = now;
    sentAt = performance.now();
  }

  // The session may be a new one, which knows nothing of the view.
  const tellAgain = (): void => {
    known = { ...known, size: 0, widths: '' };
    update();
  };
  document.addEventListener('domcast:status', tellAgain, { signal });
  grid.addEventListener('scroll', update, { signal });
  watch(grid, signal, update);
  // Laying out inside the observer's callback can resize what it observes, which browsers report as an error.
  const resizes = new ResizeObserver(() => requestAnimationFrame(update));
  resizes.observe(grid);
  // The header is as high as a row, so it tells when that height changes.
  if (grid.tHead) resizes.observe(grid.tHead);
  signal.addEventListener('abort', () => resizes.disconnect());
  update();

  return {
    page() {
      // A message under the rows takes room from them only once it has arrived, and must not change where a key leads.
      const messages = [...grid.parentElement!.querySelectorAll(':scope > :is(.domcast-problem, .domcast-status)')];
      const height = grid.clientHeight + sum(messages.map((line) => line.clientHeight));
      return Math.max(1, Math.floor(height / scroller.rowHeight) - 1);
    },
    reveal(index, place) {
      update();
      if (!canScroll(grid)) return;
      if (index >= 0) scroller.reveal(index);
      revealColumn(grid, place);
      update();
    },
  };
}
