// A Tree's commands, and what they do to its cursor and its selection.

import type { SelectionMode } from './commands.ts';
import { hasControl, isCharacter, type Key, type Modifiers } from './keys.ts';

/** `row` is where the user saw the cursor or clicked, and `goal` where they saw it go. */
export type TreeCommand =
  | { type: 'key'; key: Key; row?: Element | null | undefined; goal?: Element | null | undefined; typed: string }
  | { type: 'click' | 'dblclick'; key: Modifiers; row: Element | null | undefined; onHandle: boolean };

/** The rows that show, which are items on the server and elements in a browser. */
export interface Outline<Row> {
  rows(): Row[];
  beside(row: Row, way: 'next' | 'previous'): Row | undefined;
  parentOf(row: Row): Row | undefined;
  textOf(row: Row): string;
}

const PAGE_ROWS = 10;
/** Letters with no longer pause than this between them make one search. */
const TYPING_MS = 700;

export class Typing {
  #text = '';
  #at = -Infinity;

  /** Gives the text to search for, or none if the key is not part of a search. */
  add(event: Key, now: number): string {
    if (event.key === 'Shift') return '';
    const sofar = now - this.#at < TYPING_MS ? this.#text.slice(0, 100) : '';
    const searches = isCharacter(event) && event.key !== '*' && (event.key !== ' ' || sofar !== '');
    this.#text = searches ? sofar + event.key.toLowerCase() : '';
    this.#at = now;
    return this.#text;
  }
}

/** The next row that starts with what has been typed. One letter, again and again, goes through its rows. */
export function search<Row>(outline: Outline<Row>, from: Row, typed: string): Row | undefined {
  const rows = outline.rows();
  const letters = [...new Set(typed)];
  const [prefix, start] = letters.length === 1 ? [letters[0]!, rows.indexOf(from) + 1] : [typed, rows.indexOf(from)];
  return [...rows.slice(start), ...rows.slice(0, start)].find((row) =>
    outline.textOf(row).toLowerCase().startsWith(prefix),
  );
}

/** Where a key that neither opens nor closes takes the cursor. */
export function goalOf<Row>(outline: Outline<Row>, from: Row, key: string): Row | undefined {
  const walk = (way: 'next' | 'previous', count: number): Row => {
    let goal = from;
    for (let left = count; left > 0; left--) goal = outline.beside(goal, way) ?? goal;
    return goal;
  };
  const firstChild = (): Row | undefined => [walk('next', 1)].find((row) => outline.parentOf(row) === from);
  const goals = new Map<string, () => Row | undefined>([
    ['ArrowDown', () => walk('next', 1)],
    ['ArrowUp', () => walk('previous', 1)],
    ['PageDown', () => walk('next', PAGE_ROWS)],
    ['PageUp', () => walk('previous', PAGE_ROWS)],
    ['ArrowRight', firstChild],
    ['ArrowLeft', () => outline.parentOf(from)],
    ['Home', () => outline.rows()[0]],
    ['End', () => outline.rows().at(-1)],
  ]);
  return goals.get(key)?.();
}

export interface Choice<Row> {
  /** Where a range that is selected with Shift starts. */
  anchor: Row | undefined;
  selection: Row[];
}

/** What is selected once the cursor has gone from one row to another. The key may also be `click` or `search`. */
export function choose<Row>(
  outline: Outline<Row>,
  mode: SelectionMode,
  former: Choice<Row>,
  from: Row,
  to: Row,
  event: Key,
): Choice<Row> {
  const { key, shiftKey } = event;
  const { selection } = former;
  const isMultiple = mode === 'multiple';
  const picks = key === 'click' || key === ' ';
  const toggles = picks && (hasControl(event) || (key === ' ' && isMultiple));
  if (mode === 'none' || (!picks && hasControl(event) && !shiftKey)) return former;
  // The Shift that types a capital letter asks for no range.
  if (isMultiple && shiftKey && key !== 'search') {
    const rows = outline.rows();
    const anchor = rows.find((row) => row === former.anchor) ?? from;
    const ends = [rows.indexOf(anchor), rows.indexOf(to)];
    const range = rows.slice(Math.min(...ends), Math.max(...ends) + 1);
    return { anchor, selection: toggles && key === 'click' ? [...selection, ...range] : range };
  }
  const others = toggles && isMultiple ? selection.filter((row) => row !== to) : [];
  return { anchor: to, selection: toggles && selection.includes(to) ? others : [...others, to] };
}
