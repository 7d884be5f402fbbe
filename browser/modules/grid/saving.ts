// For a grid whose edits `editableGrid` takes. A field shows what the user gave it until the server has answered, or
// for as long as that is refused, and otherwise what its markup says.

import {
  type Batch,
  type Field,
  GRID,
  isField,
  NOT_SAVED,
  type Objection,
  SAVED,
  shownText,
  showText,
  storedText,
} from '../../../protocol/cells/fields.ts';
import { announce, listen } from '../../dom.ts';
import { held, outbox, page, reportedValues, touch, typedIn } from '../shared/core.ts';
import { gridOf } from './cells.ts';
import { cursorOf } from './cursor.ts';
import { hasDraft } from './draft.ts';
import { showTip } from './tip.ts';

type Edits = Batch[2];

/** Room in a batch for one edit's field and brackets. */
const EDIT_BYTES = 40;

const batches = new Map<number, { grid: Element; edits: Edits }>();
/** Each field's latest batch, and what it shows meanwhile. */
const unanswered = new WeakMap<Node, { batch: number; text: string }>();
/** The step of each field's latest edit. */
const steps = new WeakMap<Node, number>();
const refusals = new WeakMap<Node, string>();
let lastBatch = 0;
/** The batch that the script is sending just now, if it is sending one. */
let sending: number | undefined;
let token = page.$token;

export const isSaved = (grid: Element | null): boolean => grid?.getAttribute(GRID) === SAVED;
export const refusalOf = (field: Node): string | undefined => refusals.get(field);

/** Whether a field shows the user's own text, which no write of the server's may replace. */
export const isOwn = (field: Node): boolean => hasDraft(field) || unanswered.has(field) || refusals.has(field);

/** What is stored, or will be if the server takes what is on its way. */
export const expectedText = (field: Field): string => unanswered.get(field)?.text ?? storedText(field);

export function setRefusal(field: Field, message: string | undefined): void {
  if (message === refusals.get(field)) return;
  if (message === undefined) refusals.delete(field);
  else refusals.set(field, message);
  field.setCustomValidity(message ?? '');
  field.ariaInvalid = message === undefined ? null : 'true';
}

export function showStored(field: Field): void {
  if (isOwn(field) || !isSaved(gridOf(field))) return;
  if (shownText(field) !== storedText(field)) showText(field, storedText(field));
  // The server may still hold an older text as the field's value.
  if (typedIn.has(field) || reportedValues.has(field)) touch(field);
}

/** Sends one step, in as many batches as it takes. */
export function send(grid: Element, step: number, all: Edits): void {
  const parts: Edits[] = [];
  let room = 0;
  for (const edit of all) {
    const size = 3 * JSON.stringify(edit[1] ?? '').length + EDIT_BYTES;
    if (size > room) {
      parts.push([]);
      room = page.$messageBytes / 2;
    }
    room -= size;
    parts.at(-1)!.push(edit);
  }
  for (const edits of parts) {
    const batch = ++lastBatch;
    batches.set(batch, { grid, edits });
    for (const [field] of edits) {
      unanswered.set(field, { batch, text: shownText(field) });
      steps.set(field, step);
    }
    announce(grid, 'edit', [batch, step, edits] satisfies Batch);
  }
}

/** Sends a refused text again. It is the same step, so what an undo does never hangs on when the refusal came. */
export function retry(field: Field): void {
  const grid = gridOf(field)!;
  if (!refusals.has(field) || !isSaved(grid) || field.validity.badInput) return;
  setRefusal(field, undefined);
  send(grid, steps.get(field) ?? 0, [[field, shownText(field)]]);
}

export function takeAnswer(batch: number, objections: Objection[]): void {
  if (!batches.has(batch)) return;
  const { grid, edits } = batches.get(batch)!;
  const messages = new Map(objections);
  batches.delete(batch);
  for (const [index, [field, text]] of edits.entries()) {
    if (unanswered.get(field)?.batch !== batch) {
      messages.delete(index);
      continue;
    }
    unanswered.delete(field);
    // An undo that was not made leaves nothing to mend.
    if (text !== undefined) setRefusal(field, messages.get(index));
    showStored(field);
  }
  const [first] = messages;
  if (!first) return;
  const [field] = edits[first[0]]!;
  const more = messages.size > 1 ? ` (1 of ${messages.size} cells)` : '';
  showTip(field.isConnected ? field : (cursorOf(grid).cell ?? grid), first[1] + more);
}

function giveUp(batch: number): void {
  takeAnswer(batch, batches.get(batch)?.edits.map((_, index) => [index, NOT_SAVED]) ?? []);
}

/** The server drops an event from behind a modal dialog, or from a grid that has become inert, and gives no answer. */
export function noticeDropped(): void {
  if (batches.size === 0) return;
  setTimeout(() => {
    if (page.$paused || held.length > 0) return noticeDropped();
    if (!outbox.$socket || token !== page.$token) return;
    for (const [batch, { grid }] of batches) if (!grid.hasAttribute('data-domcast-pending')) giveUp(batch);
  }, 100);
}

/** After a repair, only a name or an id of its own tells that a field is still the same cell's. */
const isNamed = ({ id, name }: Field): boolean =>
  id !== '' || (name !== '' && document.getElementsByName(name).length === 1);

/** A page that has been mounted again never got what was unanswered. */
function sendAgain(): void {
  if (token === page.$token) return;
  token = page.$token;
  for (const [batch, { grid, edits }] of [...batches]) {
    const isLatest = (field: Field): boolean => unanswered.get(field)?.batch === batch;
    send(
      grid,
      0,
      edits.filter(([field, text]) => text !== undefined && isLatest(field) && isNamed(field)),
    );
    giveUp(batch);
  }
}

listen('domcast:status', ({ detail }: CustomEvent<string>) => {
  if (detail !== 'live') return;
  sendAgain();
  // A first page and a snapshot bring each field's value, which may be older than its markup.
  for (const element of document.querySelectorAll(`[${GRID}=${SAVED}] :is(input, textarea, select)`)) {
    if (isField(element)) showStored(element);
  }
});
listen('domcast:send', ({ detail }: CustomEvent<CustomEvent<Batch>>) => {
  sending = detail.type === 'domcast:edit' ? detail.detail?.[0] : undefined;
});
listen('domcast:error', ({ detail }: CustomEvent<string>) => {
  if (sending && (detail === 'too-large' || detail === 'queue-full')) giveUp(sending);
});
