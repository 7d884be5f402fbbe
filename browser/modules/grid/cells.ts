// Finds a grid's rows, cells and controls in the page.

import { type Field, GRID, isField } from '../../../protocol/cells/fields.ts';
import { closestWith } from '../shared/elements.ts';

/** A browser with no `checkVisibility` still knows what has no box. */
const isShown = (element: Element): boolean => element.checkVisibility?.() ?? element.getClientRects().length > 0;

export const gridOf = (target: EventTarget | null): HTMLElement | null => closestWith(target, GRID);

/** A table's rows are those of all its sections. Any other element's are its children. */
export const rowsOf = (grid: Element): Element[] =>
  [...(grid instanceof HTMLTableElement ? grid.rows : grid.children)].filter(isShown);

const isRowOf = (grid: Element, row: Element): boolean =>
  grid instanceof HTMLTableElement
    ? row.localName === 'tr' && row.closest('table') === grid
    : row.parentElement === grid;

export function cellOf(target: EventTarget | null): Element | undefined {
  const grid = gridOf(target);
  for (let cell = target; grid && cell instanceof Element && cell !== grid; cell = cell.parentElement) {
    if (isRowOf(grid, cell.parentElement!)) return cell;
  }
  return undefined;
}

export const columnOf = (cell: Element): number => [...cell.parentElement!.children].indexOf(cell);

/** What is in a popover is the cell's menu, and not its control. */
function firstIn(cell: Element, selector: string): HTMLElement | undefined {
  const all = [cell, ...cell.querySelectorAll(selector)].filter((element) => element instanceof HTMLElement);
  return all.find((element) => element.matches(selector) && !cell.contains(element.closest('[popover]')));
}

/** What the cursor gives the focus to. A cell with none is passed over. */
export function controlIn(cell: Element | undefined): HTMLElement | undefined {
  if (!cell) return undefined;
  const control = firstIn(cell, 'input:not([type=hidden]), textarea, select') ?? firstIn(cell, 'button, a[href]');
  return control && !control.matches(':disabled') && isShown(control) ? control : undefined;
}

export function fieldIn(cell: Element | undefined): Field | undefined {
  const control = controlIn(cell);
  return control && isField(control) ? control : undefined;
}

/** The target itself, if it is its cell's field. */
export function asField(target: EventTarget | null): Field | undefined {
  const field = fieldIn(cellOf(target));
  return field === target ? field : undefined;
}

/** Whether a field is worked by typing, and so has drafts. Any other's change is an edit at once. */
export const isTyped = (field: Field): field is HTMLInputElement | HTMLTextAreaElement =>
  !/^(checkbox|select-one|range|color)$/.test(field.type);
