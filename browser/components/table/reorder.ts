// Moving a column by dragging its title.

import { isInControl } from '../../../protocol/cells/controls.ts';
import { Marks } from '../support/marks.ts';
import type { Table } from './table.ts';
import { headersOf } from './view.ts';

/** In pixels. A shorter way is a click. */
const LEAST_DRAG = 8;

export function dragTitles(table: Table, signal: AbortSignal): void {
  const { grid, commands } = table;
  const marks = new Marks('drop');
  let drag: { x: number; from: number; to?: number } | undefined;

  function onDown({ target, button, clientX }: MouseEvent): void {
    if (button !== 0 || !(target instanceof Element) || target.matches('.domcast-grip') || isInControl(target, grid))
      return;
    const from = headersOf(grid).findIndex((title) => title.contains(target));
    if (from >= 0 && table.guess.setup.movable) drag = { x: clientX, from };
  }

  function onMove({ clientX }: MouseEvent): void {
    if (!drag || (drag.to === undefined && Math.abs(clientX - drag.x) < LEAST_DRAG)) return;
    const titles = headersOf(grid);
    // The first is the frozen one, where another has scrolled under it.
    const over = titles.findIndex((title) => {
      const { left, right } = title.getBoundingClientRect();
      return clientX >= left && clientX < right;
    });
    const { from } = drag;
    const to = over < 0 ? (drag.to ?? from) : over;
    drag.to = to;
    marks.set(
      [from, to].flatMap((place) =>
        titles[place] ? [[titles[place], place === from ? 'source' : to < from ? 'before' : 'after'] as const] : [],
      ),
    );
  }

  function onUp(event: MouseEvent): void {
    if (!drag) return;
    const { from, to = from } = drag;
    const column = table.guess.setup.shown[from];
    drag = undefined;
    marks.set([]);
    if (to !== from && column !== undefined)
      table.inTurn(event, () => commands.send({ type: 'place', column, place: to }));
  }

  grid.addEventListener('mousedown', onDown, { signal });
  document.addEventListener('mousemove', onMove, { signal });
  document.addEventListener('mouseup', onUp, { signal });
}
