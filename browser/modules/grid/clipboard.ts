// Copying, pasting and clearing the selected cells.

import { readBlock, writeBlock } from '../../../protocol/cells/block.ts';
import { type Field, isLocked, shownText } from '../../../protocol/cells/fields.ts';
import { columnOf, controlIn, fieldIn, rowsOf } from './cells.ts';
import type { Cursor } from './cursor.ts';
import { write } from './edits.ts';
import { showTip } from './tip.ts';

function textIn(cell: Element): string {
  const field = fieldIn(cell);
  return field ? shownText(field) : cell.textContent.trim();
}

export const copy = (cursor: Cursor): string => writeBlock(cursor.selection.map((cells) => cells.map(textIn)));

/** Writes a text into each cell that takes one. Returns how many texts that leaves out. */
function fill({ grid }: Cursor, texts: [cell: Element | undefined, text: string][]): number {
  const edits: [Field, string][] = [];
  let leftOut = 0;
  for (const [cell, text] of texts) {
    const field = fieldIn(cell);
    if (field && !isLocked(field)) edits.push([field, text]);
    else if (text !== '') leftOut++;
  }
  write(grid, edits);
  return leftOut;
}

export function clear(cursor: Cursor): void {
  fill(
    cursor,
    cursor.selection.flat().map((cell) => [cell, '']),
  );
}

/** One value fills the selection. A block keeps its own size, and is then what is selected. */
export function paste(cursor: Cursor, clipboard: string): void {
  const block = readBlock(clipboard);
  const selected = cursor.selection.flat();
  let texts: [Element | undefined, string][];
  if (block.length === 1 && block[0]!.length === 1) {
    texts = selected.map((cell) => [cell, block[0]![0]!]);
  } else {
    const first = selected[0]!;
    const rows = rowsOf(cursor.grid);
    const [top, left] = [rows.indexOf(first.parentElement!), columnOf(first)];
    texts = block.flatMap((line, y) =>
      line.map((text, x): [Element | undefined, string] => [rows[top + y]?.children[left + x], text]),
    );
    const cells = texts.flatMap(([cell]) => cell ?? []);
    cursor.goTo(cells.find(controlIn));
    cursor.extendTo(cells.at(-1)!);
  }
  const leftOut = fill(cursor, texts);
  if (leftOut > 0) showTip(cursor.cell!, `There was no cell to take ${leftOut} of the values.`);
}
