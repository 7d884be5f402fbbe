// Dragging a column's edge, with no round trip until it is let go.

import { watch } from '../support/mount.ts';
import { Overlay } from './overlay.ts';
import { headersOf, report, widthsOf } from './view.ts';

const LEAST_WIDTH = 32;

export function dragEdges(grid: HTMLTableElement, signal: AbortSignal): void {
  const overlay = new Overlay();
  let drag: { column: number; x: number; width: number; widths: number[] } | undefined;
  const options = { signal };

  grid.addEventListener(
    'pointerdown',
    ({ target, button, pointerId, clientX }) => {
      if (button !== 0 || !(target instanceof Element) || !target.matches('.domcast-grip')) return;
      const column = headersOf(grid).findIndex((cell) => cell.contains(target));
      if (column < 0) return;
      const widths = widthsOf(grid);
      drag = { column, x: clientX, width: widths[column]!, widths };
      target.setPointerCapture(pointerId);
    },
    options,
  );
  grid.addEventListener(
    'pointermove',
    ({ clientX }) => {
      if (!drag) return;
      const { column, x, width, widths } = drag;
      const sign = getComputedStyle(grid).direction === 'rtl' ? -1 : 1;
      widths[column] = Math.max(LEAST_WIDTH, Math.round(width + sign * (clientX - x)));
      const fixed = widths.slice(0, column + 1).map((pixels, at) => [`--domcast-w${at}`, `${pixels}px`]);
      overlay.set(grid, Object.fromEntries(fixed));
    },
    options,
  );
  const settle = (): void => {
    if (!drag && !grid.tHead?.hasAttribute('data-domcast-pending')) overlay.set(grid, {});
  };
  grid.addEventListener(
    'lostpointercapture',
    () => {
      if (drag && drag.widths[drag.column] !== drag.width) report(grid, { widths: drag.widths, resized: drag.column });
      drag = undefined;
      settle();
    },
    options,
  );
  watch(grid, signal, settle);
}
