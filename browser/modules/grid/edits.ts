// Makes the user's edits, tells the server, and undoes them.

import { type Field, isLocked, shownText, showText, storedText, UNFIT } from '../../../protocol/cells/fields.ts';
import { type Change, History } from '../../../protocol/cells/history.ts';
import { listen } from '../../dom.ts';
import { page, reportedValues, touch } from '../shared/core.ts';
import { asField, cellOf, gridOf } from './cells.ts';
import { cursorOf } from './cursor.ts';
import { closeDraft, hasDraft } from './draft.ts';
import { expectedText, isSaved, send, setRefusal } from './saving.ts';
import { showTip } from './tip.ts';

/** The server knows a change by its field and its step. */
type Entry = { field: Field; step: number };

const histories = new WeakMap<Element, { token: string; history: History<Entry, string> }>();
/** What each field showed before the user began to change it. */
const earlier = new WeakMap<Field, string>();
const ownEvents = new WeakSet<Event>();
let lastStep = 0;

/** A page that has been mounted again starts afresh, as the server's half of the history does. */
function historyOf(grid: Element): History<Entry, string> {
  if (histories.get(grid)?.token !== page.$token) histories.set(grid, { token: page.$token, history: new History() });
  return histories.get(grid)!.history;
}

/** To be called before anything that may change the field. */
export function noteText(field: Field): void {
  if (!hasDraft(field)) earlier.set(field, shownText(field));
}

const textBefore = (field: Field): string =>
  isSaved(gridOf(field)) ? expectedText(field) : (earlier.get(field) ?? storedText(field));

export const isOwnEvent = (event: Event): boolean => ownEvents.has(event);

function fire(field: Field, ...types: string[]): void {
  // Sent again even if the server has it, so that no write from before this edit replaces it.
  reportedValues.delete(field);
  touch(field);
  for (const type of types) {
    const event = new Event(type, { bubbles: true });
    ownEvents.add(event);
    field.dispatchEvent(event);
  }
}

/** Records one step, of texts that the fields have been given, and tells the server. */
function commit(grid: Element, edits: [field: Field, text: string][], ...events: string[]): void {
  const step = ++lastStep;
  const changes = edits.map(([field]) => ({
    cell: { field, step },
    before: textBefore(field),
    after: shownText(field),
  }));
  historyOf(grid).record(changes, 'edit');
  for (const [field] of edits) setRefusal(field, undefined);
  if (isSaved(grid)) send(grid, step, edits);
  else for (const { cell, before, after } of changes) if (before !== after) fire(cell.field, ...events);
}

/** Makes an edit of what the user has entered in a field. */
export function commitShown(field: Field): void {
  if (field.validity.badInput) setRefusal(field, UNFIT);
  else commit(gridOf(field)!, [[field, shownText(field)]], 'change');
  noteText(field);
}

/** Writes texts into fields, as one step. */
export function write(grid: Element, edits: [field: Field, text: string][]): void {
  const taken = edits.filter(([field, text]) => {
    noteText(field);
    // The server's `parse` may make something of a text that the field cannot hold.
    if (showText(field, text) || isSaved(grid)) return true;
    setRefusal(field, UNFIT);
    showTip(field, UNFIT);
    return false;
  });
  commit(grid, taken, 'input', 'change');
}

/** Drops a field's draft, or the text that was refused. */
export function revert(field: Field): void {
  closeDraft();
  setRefusal(field, undefined);
  const text = textBefore(field);
  if (text === shownText(field) && !field.validity.badInput) return;
  showText(field, text);
  fire(field, 'input');
}

/** Takes a step back or forward. A cell that someone else has changed since stays as it is. */
export function travel(grid: Element, way: 'undo' | 'redo'): void {
  const changes = historyOf(grid).take(way) ?? [];
  const reversed: Change<Entry, string>[] = [];
  for (const { cell, before, after } of changes) {
    const { field } = cell;
    if (!field.isConnected || isLocked(field)) continue;
    const isMine = shownText(field) === after;
    setRefusal(field, undefined);
    if (isMine) showText(field, before);
    // The server has the last word there, and knows an edit that it has tidied from another person's.
    if (isMine || isSaved(grid)) reversed.push({ cell, before: after, after: before });
  }
  historyOf(grid).record(reversed, way);
  const fields = reversed.map(({ cell }) => cell.field);
  const cursor = cursorOf(grid);
  cursor.goTo(cellOf(fields[0] ?? null));
  if (fields.length === 0) {
    if (changes.length > 0) showTip(cursor.cell!, 'That has been changed or removed since.');
  } else if (isSaved(grid)) {
    send(
      grid,
      reversed[0]!.cell.step,
      fields.map((field) => [field]),
    );
  } else {
    for (const field of fields) fire(field, 'input', 'change');
  }
}

// The browser's own `change` comes at a blur, which is not when an edit ends, and never for a paste or an undo.
listen('domcast:send', (event: CustomEvent<Event>) => {
  if (event.detail.type === 'change' && !isOwnEvent(event.detail) && asField(event.target)) event.preventDefault();
});
