// Tells the server which rows are in view, and goes where the server says.

import { watch } from '../support/mount.ts';
import { Scroller } from './scroller.ts';

const REPORT_MS = 40;
/** The server refuses reports while the table is inert, so one that brought no rows is repeated. */
const REPEAT_MS = 1000;

/** Tells this browser's scrolling from that of other visitors to a shared page. */
const sender = crypto.getRandomValues(new Uint32Array(1))[0];

export const headersOf = (grid: HTMLTableElement): HTMLElement[] => [...(grid.tHead?.rows[0]?.cells ?? [])];
export const widthsOf = (grid: HTMLTableElement): number[] => headersOf(grid).map((cell) => cell.offsetWidth);

/** Its target is the header, so that the rows and the grid are pending only for keys and clicks. */
export function report(grid: HTMLTableElement, detail: object): void {
  grid.tHead?.dispatchEvent(new CustomEvent('domcast:table', { detail, bubbles: true }));
}

/** A hidden grid cannot, nor can one whose stylesheet is still on its way. */
const canScroll = (grid: HTMLTableElement): boolean =>
  grid.clientHeight > 0 && getComputedStyle(grid).overflowY !== 'visible';

function revealColumn(grid: HTMLTableElement, column: number): void {
  const cell = headersOf(grid)[column]?.getBoundingClientRect();
  if (!cell) return;
  const left = grid.getBoundingClientRect().left + grid.clientLeft;
  grid.scrollLeft += Math.min(cell.left - left, Math.max(0, cell.right - left - grid.clientWidth));
}

export function followView(grid: HTMLTableElement, signal: AbortSignal): void {
  const scroller = new Scroller(grid);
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
    const [start = 0, end = 0] = numbers('data-rows');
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
    const now = { top: scroller.top, size: scroller.size, widths: `${widths}` };
    const isFilled = scroller.isFilledBy(start, end);
    const isNews = now.top !== known.top || now.size !== known.size || now.widths !== known.widths;
    if ((isFilled && !isNews) || document.documentElement.getAttribute('data-domcast') !== 'live') return;
    const wait = sentAt + (isNews ? REPORT_MS : REPEAT_MS) - performance.now();
    timer = setTimeout(update, wait > 0 ? wait : REPEAT_MS);
    if (wait > 0) return;
    report(grid, {
      ...((now.top !== known.top || !isFilled) && { top: now.top, moves, sender }),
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
}
