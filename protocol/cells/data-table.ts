// A DataTable's commands, and the state that they act on. Rows and columns are named by keys, which stay with them.

import type { SelectionMode } from './commands.ts';
import {
  FAR,
  hasControl,
  historyKey,
  isCharacter,
  isShortcut,
  type Key,
  type Modifiers,
  type Step,
  stepOf,
  stepOutOfEdit,
} from './keys.ts';
import { clamp, type Place, type Range, rangeBetween } from './range.ts';

/** The index of the row of titles. */
export const HEADER = -1;
/** The most cells that one paste, copy or Delete may take. */
export const MOST_CELLS = 10_000;

/** The JSON of `data-cursor`. Each `column` is a key. */
export interface Cursor extends Place {
  /** Where a range starts. */
  anchor: Place;
  range: 'cell' | 'span' | 'all';
}

/** The JSON of `data-setup`. The lists are of columns' keys. */
export interface Setup {
  shown: number[];
  editable: number[];
  /** Those whose values can move a row, or hide it. */
  ordering: number[];
  selection: SelectionMode;
  movable: boolean;
  enterMovesDown: boolean;
  /** Whether only some of an editable column's cells may be editable. */
  guarded: boolean;
  /** The rows in view are still in a former order, or could not be read. */
  rows: 'current' | 'behind' | 'failed';
}

export const EFFECTS = ['select', 'toggle', 'extend', 'add', 'keep'] as const;

export interface Move {
  type: 'move';
  /** How far down. */
  rows: number;
  /** The row that the user saw there. */
  row?: number | undefined;
  column: number;
  /** What it does to the selection. */
  effect: (typeof EFFECTS)[number];
  /** Only `up` enters the header. Space and the pointer select even the row that the cursor is on. */
  by: 'key' | 'up' | 'space' | 'pointer';
}

/** The cells that the user saw. Without `rows`, the server goes by its own range. */
export interface Area {
  rows?: number[] | undefined;
  columns?: number[] | undefined;
}

export type TableCommand =
  | Move
  | { type: 'all' | 'undo' | 'redo' | 'dismiss' }
  /** `drops` takes the cell's refused value away too. */
  | { type: 'cancel'; drops?: boolean }
  | { type: 'open' | 'act'; row?: number | undefined; column: number }
  | { type: 'save'; text: string }
  | ({ type: 'paste'; text: string } & Area)
  | ({ type: 'copy' } & Area)
  | { type: 'sort'; column: number; adds: boolean }
  | { type: 'widen'; column: number; pixels: number }
  | { type: 'place'; column: number; place: number };

/** What a key's meaning depends on. */
export interface Situation {
  cursor: Cursor;
  setup: Setup;
  count: number;
}

const WIDTH_STEP = 16;

export function effectOf(event: Modifiers, toggles: boolean): Move['effect'] {
  if (event.shiftKey) return toggles ? 'add' : 'extend';
  return toggles ? 'toggle' : 'select';
}

function moveBy([rows, columns]: Step, from: number, { shown }: Setup): Move {
  const column = shown[clamp(shown.indexOf(from) + columns, 0, shown.length - 1)] ?? from;
  return { type: 'move', rows, column, effect: 'select', by: 'key' };
}

/** What a key that saves an edit does besides. */
export interface Exit {
  /** Comes before the save, which may move rows. */
  move: Move;
  /** Comes after it, so that the save's listeners still find the edited row selected. */
  select: Move | undefined;
  /** The field is to open again if its text is refused. */
  reopens: boolean;
}

/** Undefined for a key that belongs to the field. */
export function exitFor(event: Key, column: number, setup: Setup): Exit | undefined {
  const reopens = event.key === 'Enter' && !setup.enterMovesDown;
  const step: Step | undefined = reopens ? [0, 0] : stepOutOfEdit(event);
  if (!step) return undefined;
  const move = moveBy(step, column, setup);
  if (move.rows === 0) return { move, select: undefined, reopens };
  return { move: { ...move, effect: 'keep' }, select: { ...move, rows: 0, by: 'space' }, reopens };
}

/** What a key means outside an edit. An `open` for a cell that cannot be edited does nothing, and for Enter it acts. */
export function commandFor(event: Key, { cursor, setup, count }: Situation, page: number): TableCommand | undefined {
  const { key, shiftKey } = event;
  const { column } = cursor;
  const inHeader = cursor.index === HEADER || count === 0;
  const step = stepOf(event, page);
  if (step && inHeader && shiftKey && key.startsWith('Arrow') && step[1] !== 0) {
    if (hasControl(event) && setup.movable)
      return { type: 'place', column, place: setup.shown.indexOf(column) + step[1] };
    return { type: 'widen', column, pixels: step[1] * WIDTH_STEP };
  }
  if (step) {
    const effect = hasControl(event) && key.startsWith('Arrow') && !shiftKey ? 'keep' : effectOf(event, false);
    return { ...moveBy(step, column, setup), effect, by: key === 'ArrowUp' && !shiftKey ? 'up' : 'key' };
  }
  const way = historyKey(event);
  if (way) return setup.editable.length > 0 ? { type: way } : undefined;
  if (isShortcut(event, 'a')) return { type: 'all' };
  if (event.altKey && !isCharacter(event)) return undefined;
  if (inHeader) return key === 'Enter' || key === ' ' ? { type: 'sort', column, adds: shiftKey } : undefined;
  if (key === ' ') {
    const toggles = !shiftKey && (setup.selection === 'multiple' || hasControl(event));
    return { type: 'move', rows: 0, column, effect: effectOf(event, toggles), by: 'space' };
  }
  if (setup.editable.includes(column) && (key === 'Enter' || key === 'F2' || isCharacter(event)))
    return { type: 'open', column };
  if (key === 'Enter') return { type: 'act', column };
  if (setup.editable.length === 0) return undefined;
  if (key === 'Delete' || key === 'Backspace') return { type: 'paste', text: '' };
  return key === 'Escape' ? { type: 'dismiss' } : undefined;
}

/** Where a move leads if its row's name does not count. */
export function goalOf({ rows, by }: Move, index: number, count: number): number {
  const least = by === 'up' ? HEADER : rows === -FAR ? 0 : Math.min(index, 0);
  return clamp(index + rows, least, count - 1);
}

/** What a move to `index` does: the cursor after it, and what becomes of the selected rows. */
export function outcomeOf(
  { column, effect, by }: Move,
  index: number,
  { cursor, setup }: Situation,
): [Cursor, 'only' | 'toggle' | 'span' | 'add' | 'keep'] {
  const spans = (effect === 'extend' || effect === 'add') && index !== HEADER && cursor.anchor.index !== HEADER;
  const anchor = spans || effect === 'keep' ? cursor.anchor : { index: Math.max(index, 0), column };
  const next: Cursor = { index, column, anchor, range: spans ? 'span' : 'cell' };
  const stays = index === cursor.index && by !== 'space' && by !== 'pointer';
  if (stays || effect === 'keep' || index === HEADER || setup.selection === 'none') return [next, 'keep'];
  if (spans && setup.selection === 'multiple') return [next, effect === 'add' ? 'add' : 'span'];
  return [next, effect === 'toggle' ? 'toggle' : 'only'];
}

/** The selected cells, by their places on the screen. */
export function rangeOf({ cursor, setup: { shown }, count }: Situation): Range | undefined {
  if (count === 0 || shown.length === 0) return undefined;
  if (cursor.range === 'all') return { top: 0, bottom: count - 1, left: 0, right: shown.length - 1 };
  if (cursor.index === HEADER) return undefined;
  const placeOf = ({ index, column }: Place): Place => ({ index, column: Math.max(0, shown.indexOf(column)) });
  return rangeBetween(placeOf(cursor.range === 'span' ? cursor.anchor : cursor), placeOf(cursor));
}

/** The cells that a copy reads, or a paste writes. One value fills the range, and a block starts at its first cell. */
export function areaOf(situation: Situation, block: string[][] = [['']]) {
  const range = rangeOf(situation);
  if (!range) return undefined;
  const { top, left } = range;
  const width = block.reduce((most, { length }) => Math.max(most, length), 0);
  const fills = block.length === 1 && width === 1;
  return {
    top,
    height: fills ? range.bottom - top + 1 : Math.min(block.length, situation.count - top),
    columns: situation.setup.shown.slice(left, fills ? range.right + 1 : left + width),
  };
}

/** An editable cell gives the text that an edit would start with, so that it can be pasted back. Any other gives what it shows. */
export function copiedTextOf(cell: Element): string {
  const shown = cell.textContent ?? '';
  // A designer's markup has blanks around its text.
  return cell.getAttribute('data-text') ?? (cell.firstElementChild ? shown.replace(/\s+/g, ' ').trim() : shown);
}
