// What keys do in a grid.

import { type Field, isLocked, LINE_BREAK } from '../../../protocol/cells/fields.ts';
import {
  hasControl,
  historyKey,
  isCharacter,
  isShortcut,
  type Step,
  stepOf,
  stepOutOfEdit,
} from '../../../protocol/cells/keys.ts';
import { page } from '../shared/core.ts';
import { controlIn, fieldIn, isTyped, rowsOf } from './cells.ts';
import { clear } from './clipboard.ts';
import type { Cursor } from './cursor.ts';
import { closeDraft, type Draft, openDraft } from './draft.ts';
import { commitShown, revert, travel } from './edits.ts';
import { refusalOf, retry } from './saving.ts';

/** The key before this one was Escape, so Tab leaves the grid. */
let mayLeave = false;

const isReversed = ({ grid }: Cursor): boolean => getComputedStyle(grid).direction === 'rtl';

function rowsInView({ grid, cell }: Cursor): number {
  const height = Math.min(innerHeight, grid.parentElement!.clientHeight || Infinity);
  return Math.max(1, Math.floor(height / (cell!.getBoundingClientRect().height || Infinity)) - 2);
}

export function saveDraft(): void {
  const closed = closeDraft();
  if (closed?.isChanged) commitShown(closed.field);
  else if (closed) retry(closed.field);
}

export function edit(field: Field): void {
  if (isLocked(field)) return;
  if (isTyped(field)) openDraft(field, false);
  else if (field instanceof HTMLSelectElement) field.showPicker?.();
}

/** Returns false past the last cell, where the browser is to take the focus on. */
function tab(cursor: Cursor, isBack: boolean): boolean {
  const next = cursor.beside(isBack ? -1 : 1);
  cursor.goTo(next);
  return next !== undefined;
}

/** Puts the focus at the grid's very end, unheard, so that the Tab under way goes on from there. */
function stepOut({ grid }: Cursor, isBack: boolean): void {
  const cells = rowsOf(grid).flatMap((row) => [...row.children]);
  page.$muted = true;
  controlIn(isBack ? cells.find(controlIn) : cells.findLast(controlIn))?.focus({ preventScroll: true });
  page.$muted = false;
}

/** Returns true if it has taken the key. */
export function keyAtRest(cursor: Cursor, event: KeyboardEvent): boolean {
  const { key, shiftKey } = event;
  const field = fieldIn(cursor.cell);
  const leaves = mayLeave;
  mayLeave = key === 'Escape' || (mayLeave && key === 'Shift');
  const step = stepOf(event, key.startsWith('Page') ? rowsInView(cursor) : 0);
  const way = historyKey(event);
  if (step) {
    if (key.startsWith('Arrow') && isReversed(cursor)) step[1] *= -1;
    if (shiftKey) cursor.extend(step);
    else cursor.move(step);
  } else if (key === 'Tab') {
    if (!leaves) return tab(cursor, shiftKey);
    stepOut(cursor, shiftKey);
    return false;
  } else if (key === 'Escape') {
    cursor.place(cursor.cell!);
    if (field && refusalOf(field)) revert(field);
    return false;
  } else if (way) {
    travel(cursor.grid, way);
  } else if (isShortcut(event, 'a')) {
    cursor.selectAll();
  } else if (key === 'Delete' || key === 'Backspace') {
    clear(cursor);
  } else if (field && (key === 'Enter' || key === 'F2')) {
    edit(field);
  } else {
    // A field for a date has no event for a key that leaves its value incomplete.
    if (field && isTyped(field) && !isLocked(field) && isCharacter(event)) openDraft(field, true);
    return false;
  }
  return true;
}

/** Up and Down belong to a field that has lines or a list. Left and Right leave a new text from its edge. */
function stepOutOf({ field, replaces }: Draft, cursor: Cursor, event: KeyboardEvent): Step | undefined {
  const { key } = event;
  if (!key.startsWith('Arrow')) return stepOutOfEdit(event);
  if (event.altKey || event.shiftKey || hasControl(event)) return undefined;
  if (key === 'ArrowUp' || key === 'ArrowDown') {
    const hasLines = field.localName === 'textarea' && (!replaces || field.value.includes('\n'));
    return hasLines || field.matches('[list], [role=combobox]') ? undefined : stepOutOfEdit(event);
  }
  const isOnward = (key === 'ArrowRight') !== isReversed(cursor);
  const isAtEdge = isTyped(field) && field.selectionStart === (isOnward ? field.value.length : 0);
  return replaces && isAtEdge ? [0, isOnward ? 1 : -1] : undefined;
}

/** Returns true if it has taken the key. */
export function keyInDraft(cursor: Cursor, draft: Draft, event: KeyboardEvent): boolean {
  const { field } = draft;
  const { key } = event;
  mayLeave = false;
  if (key === 'Escape' || historyKey(event) === 'undo') {
    // The browser's own undo would go on into cells that were edited before.
    revert(field);
  } else if (key === 'Enter' && (event.altKey || hasControl(event))) {
    // Unlike a write, this keeps the caret, and fires `input`.
    document.execCommand('insertText', false, field.localName === 'textarea' ? '\n' : LINE_BREAK);
  } else {
    const step = stepOutOf(draft, cursor, event);
    if (!step) return historyKey(event) !== undefined;
    saveDraft();
    if (key === 'Tab') return tab(cursor, event.shiftKey);
    cursor.move(step);
  }
  return true;
}
