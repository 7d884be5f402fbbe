// Clicks, and selecting a range with the mouse.

import { isInControl } from '../../../protocol/cells/controls.ts';
import { effectOf, type Move } from '../../../protocol/cells/data-table.ts';
import { hasControl } from '../../../protocol/cells/keys.ts';
import { clamp } from '../../../protocol/cells/range.ts';
import { keyOf } from './guess.ts';
import { canOpen } from './keys.ts';
import type { Table } from './table.ts';

/** The share of the pointer's distance from the rows by which they scroll in each frame. */
const PULL = 0.25;

export function takePointer(table: Table, signal: AbortSignal): void {
  const { grid, commands } = table;
  const options = { signal };
  let drag: { x: number; y: number; cell: Element; adds: boolean; hasMoved?: boolean } | undefined;

  const cellOf = (target: unknown): Element | undefined => {
    if (!(target instanceof Element) || target.matches('.domcast-grip') || isInControl(target, grid)) return undefined;
    return [...grid.querySelectorAll(':scope > * > tr > *')].find((cell) => cell.contains(target));
  };
  const columnOf = (cell: Element): number => table.guess.setup.shown[[...cell.parentElement!.children].indexOf(cell)]!;

  function point(event: Event, cell: Element, effect: Move['effect']): void {
    const [row, column] = [keyOf(cell.parentElement!), columnOf(cell)];
    if (row === undefined) return;
    table.inTurn(event, () => {
      table.close(true);
      commands.send({ type: 'move', rows: 0, row, column, effect, by: 'pointer' });
    });
  }

  function follow(): void {
    if (!drag) return;
    requestAnimationFrame(follow);
    if (!drag.hasMoved) return;
    const { left, top } = grid.getBoundingClientRect();
    const x = clamp(drag.x, left + grid.clientLeft + 2, left + grid.clientLeft + grid.clientWidth - 2);
    const y = clamp(drag.y, top + grid.tHead!.offsetHeight + 2, top + grid.clientHeight - 2);
    if (x !== drag.x || y !== drag.y) grid.scrollBy(PULL * (drag.x - x), PULL * (drag.y - y));
    const cell = cellOf(document.elementFromPoint(x, y));
    if (!cell || cell === drag.cell || !keyOf(cell.parentElement!)) return;
    drag.cell = cell;
    point(new Event('drag'), cell, drag.adds ? 'add' : 'extend');
  }

  function onDown(event: MouseEvent): void {
    const cell = cellOf(event.target);
    if (!cell || event.button !== 0 || grid.tHead!.contains(cell)) return;
    point(event, cell, effectOf(event, hasControl(event)));
    if (!drag) requestAnimationFrame(follow);
    drag = { x: event.clientX, y: event.clientY, cell, adds: hasControl(event) };
  }

  function onMove({ clientX: x, clientY: y, buttons }: MouseEvent): void {
    if (drag) drag = buttons & 1 ? { ...drag, x, y, hasMoved: true } : undefined;
  }

  function onUp(event: MouseEvent): void {
    const cell = drag?.hasMoved && cellOf(event.target);
    if (cell && cell !== drag!.cell) point(event, cell, drag!.adds ? 'add' : 'extend');
    drag = undefined;
  }

  function onClick(event: MouseEvent): void {
    const cell = cellOf(event.target);
    if (!cell) return;
    const column = columnOf(cell);
    if (grid.tHead!.contains(cell)) {
      table.inTurn(event, () => {
        table.close(true);
        commands.send({ type: 'sort', column, adds: event.shiftKey });
      });
    } else if (event.detail === 0) {
      // From a screen reader or a script, with no button going down.
      point(event, cell, effectOf(event, hasControl(event)));
    }
  }

  function onDoubleClick(event: MouseEvent): void {
    const cell = cellOf(event.target);
    const row = cell && keyOf(cell.parentElement!);
    if (!row) return;
    const column = columnOf(cell);
    if (cell !== table.guess.cell) point(event, cell, 'keep');
    table.inTurn(
      event,
      (guess) => table.editor || table.open(guess, false) || commands.send({ type: 'act', row, column }),
      (guess) => !guess.isBlind && (!guess.setup.editable.includes(column) || !guess.cell || canOpen(guess, false)),
    );
  }

  grid.addEventListener('mousedown', onDown, options);
  grid.addEventListener('click', onClick, options);
  grid.addEventListener('dblclick', onDoubleClick, options);
  document.addEventListener('mousemove', onMove, options);
  document.addEventListener('mouseup', onUp, options);
  document.addEventListener('dragstart', () => (drag = undefined), options);
}
