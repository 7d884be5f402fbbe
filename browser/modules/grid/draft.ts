// The cell that is being edited. Outside an edit the field's text is all selected, unseen, so that the browser itself
// replaces it with whatever is typed, by any input method.

import type { Field } from '../../../protocol/cells/fields.ts';
import { isTyped } from './cells.ts';

/** On the field that has the focus. */
const CURSOR = 'data-domcast-cursor';

export interface Draft {
  readonly field: Field;
  /** It began with typing, and not with Enter or F2. */
  readonly replaces: boolean;
  isChanged?: boolean;
}

export let draft: Draft | undefined;

export const hasDraft = (field: Node): boolean => draft?.field === field && draft.isChanged === true;

export function rest(field: Field): void {
  if (field.getAttribute(CURSOR) !== '') field.setAttribute(CURSOR, '');
  if (isTyped(field)) field.select();
}

export const leave = (field: Element): void => field.removeAttribute(CURSOR);

export function openDraft(field: Field, replaces: boolean): Draft {
  draft = { field, replaces };
  field.setAttribute(CURSOR, 'editing');
  if (!replaces) {
    // A new value puts the caret at its end, even in a field for a number, which has no `setSelectionRange`.
    const { value } = field;
    field.value = '';
    field.value = value;
  }
  return draft;
}

/** Gives the draft that it has ended, if there was one. */
export function closeDraft(): Draft | undefined {
  const closed = draft;
  draft = undefined;
  return closed;
}
