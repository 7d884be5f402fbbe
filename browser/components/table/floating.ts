// A menu or a picker that opens inside a cell would be cut off by the cell and by the table. It is lifted to the top
// layer, where nothing clips, and stays where it is in the document.

import { watch } from '../support/mount.ts';
import { Overlay } from './overlay.ts';

/** What a browser's own styles for a popover would change. */
const KEPT = ['color', 'backgroundColor', 'border', 'padding', 'overflow'] as const;

interface Lifted {
  cell: Element;
  /** From the cell's corner. */
  x: number;
  y: number;
  styles: Keyframe;
  overlay: Overlay;
}

function sticksOut(element: Element, cell: Element): boolean {
  if (element.matches('dialog, .domcast-editor, .domcast-grip')) return false;
  if (getComputedStyle(element).position !== 'absolute' || !isShown(element)) return false;
  const [inner, outer] = [element.getBoundingClientRect(), cell.getBoundingClientRect()];
  return inner.height > 1 && (inner.bottom > outer.bottom + 1 || inner.top < outer.top - 1);
}

const isShown = (element: Element): boolean => element.checkVisibility({ visibilityProperty: true });

export function liftMenus(grid: HTMLTableElement, signal: AbortSignal): void {
  const lifted = new Map<HTMLElement, Lifted>();
  /** The cell that the user last worked in. */
  let cell: Element | undefined;
  let isDue = false;

  function lift(element: HTMLElement, cell: Element): void {
    const [{ x, y, width }, corner] = [element.getBoundingClientRect(), cell.getBoundingClientRect()];
    const style = getComputedStyle(element);
    const kept = Object.fromEntries(KEPT.map((name) => [name, style[name]]));
    const styles = {
      ...kept,
      position: 'fixed',
      right: 'auto',
      bottom: 'auto',
      margin: '0',
      transform: 'none',
      boxSizing: 'border-box',
      width: `${width}px`,
    };
    lifted.set(element, { cell, x: x - corner.x, y: y - corner.y, styles, overlay: new Overlay() });
    element.popover = 'manual';
    element.showPopover();
  }

  function update(): void {
    isDue = false;
    for (const element of cell?.querySelectorAll('*') ?? []) {
      if (element instanceof HTMLElement && !element.closest(':is(td, th) [popover]') && sticksOut(element, cell!))
        lift(element, cell!);
    }
    for (const [element, { cell, x, y, styles, overlay }] of lifted) {
      if (!isShown(element)) {
        lifted.delete(element);
        element.popover = null;
        overlay.set(element, {});
        continue;
      }
      const corner = cell.getBoundingClientRect();
      const top = Math.max(0, Math.min(corner.y + y, innerHeight - element.offsetHeight));
      const left = Math.max(0, Math.min(corner.x + x, innerWidth - Number.parseFloat(`${styles.width}`)));
      overlay.set(element, { ...styles, top: `${top}px`, left: `${left}px` });
    }
  }

  // Libraries place what they have opened a moment later, but before the next frame.
  function schedule(): void {
    if (isDue || (!cell?.firstElementChild && lifted.size === 0)) return;
    isDue = true;
    requestAnimationFrame(update);
  }

  function onUse({ target }: Event): void {
    if (!(target instanceof Node)) return;
    cell = [...grid.querySelectorAll(':scope > * > tr > *')].find((candidate) => candidate.contains(target)) ?? cell;
    schedule();
  }

  for (const type of ['click', 'focusin', 'toggle', 'input'])
    grid.addEventListener(type, onUse, { signal, capture: true });
  for (const type of ['scroll', 'focusout']) document.addEventListener(type, schedule, { signal, capture: true });
  watch(grid, signal, schedule);
}
