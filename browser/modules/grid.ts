// A table of fields that moves, selects and edits with no round trip. The server is told afterwards.

import { type Field, isField } from '../../protocol/cells/fields.ts';
import { stepOutOfEdit } from '../../protocol/cells/keys.ts';
import type { Commands } from '../../protocol/modules.ts';
import { listen } from '../dom.ts';
import { asField, cellOf, controlIn, fieldIn, gridOf, isTyped } from './grid/cells.ts';
import { clear, copy, paste } from './grid/clipboard.ts';
import { type Cursor, cursorOf } from './grid/cursor.ts';
import { closeDraft, draft, hasDraft, leave, openDraft, rest } from './grid/draft.ts';
import { commitShown, isOwnEvent, noteText, travel } from './grid/edits.ts';
import { edit, keyAtRest, keyInDraft, saveDraft } from './grid/keys.ts';
import { isOwn, isSaved, noticeDropped, refusalOf, showStored, takeAnswer } from './grid/saving.ts';
import { STYLES } from './grid/styles.ts';
import { hideTip, showTip } from './grid/tip.ts';
import { extensions, held, idOf, page, typedIn, userIsAhead } from './shared/core.ts';
import './shared/still-focus.ts';
import { addStyles } from './shared/styles.ts';

/** The cursor of the grid that last had the focus, and whether it still has. */
let current: Cursor | undefined;
let hasFocus = false;
/** The cell that the user was typing in has been removed. The rest of that text must not replace its neighbour's. */
let isOrphaned = false;
let isTabbing = false;
let isDragging = false;
let isTouch = false;

/** The cursor, if the target is the control that it stands on. */
const cursorAt = (target: EventTarget | null): Cursor | undefined =>
  current?.cell?.isConnected && target === controlIn(current.cell) ? current : undefined;

/** Gets the cursor's field ready for whatever the user does next. */
function settle(): void {
  const field = hasFocus && !draft && fieldIn(current?.cell);
  if (!field || field !== document.activeElement) return;
  rest(field);
  noteText(field);
}

function onFocus(target: EventTarget | null, from: EventTarget | null): void {
  const cell = cellOf(target);
  if (!cell || target !== controlIn(cell) || page.$muted) return;
  current = cursorOf(gridOf(cell)!);
  hasFocus = true;
  // Tab comes back to where the user left off.
  if (isTabbing && gridOf(from) !== current.grid && cell !== current.cell && controlIn(current.cell)) {
    isTabbing = false;
    current.goTo(current.cell);
    return;
  }
  if (cell !== current.cell) current.place(cell);
  settle();
  const refusal = refusalOf(controlIn(cell)!);
  if (refusal) showTip(cell, refusal);
}

function onBlur({ target }: FocusEvent): void {
  // A window that loses the focus keeps its draft. A field with no id is being removed.
  if (!(target instanceof Element) || target === document.activeElement || !idOf(target)) return;
  leave(target);
  if (page.$muted) return;
  if (draft?.field === target) saveDraft();
  hasFocus = isOrphaned = false;
  if (refusalOf(target)) hideTip();
}

function take(event: Event): void {
  event.preventDefault();
  settle();
}

/** The cursor already stands on the next row, which is where Enter and Down would have taken it. */
function endOrphan(event: KeyboardEvent): void {
  isOrphaned = event.key !== 'Escape' && !stepOutOfEdit(event);
  if (isOrphaned || (event.key !== 'Tab' && event.key !== 'ArrowUp')) event.preventDefault();
}

/** At rest, the grid has a key before the field's own listeners do. */
function onKeyFirst(event: KeyboardEvent): void {
  const cursor = cursorAt(event.target);
  isTabbing = event.key === 'Tab' && !cursor;
  if (!cursor || draft || event.isComposing) return;
  if (isOrphaned) endOrphan(event);
  if (event.defaultPrevented) return;
  if (!/^(Shift|Control|Alt|Meta)$/.test(event.key)) hideTip();
  settle();
  if (!keyAtRest(cursor, event)) return;
  event.stopPropagation();
  take(event);
}

/** In a draft, it has only those that they have left alone. Safari does not mark the key that ends a composition. */
function onKeyLast(event: KeyboardEvent): void {
  const cursor = cursorAt(event.target);
  if (!cursor || !draft || event.defaultPrevented || event.isComposing || event.keyCode === 229) return;
  if (keyInDraft(cursor, draft, event)) take(event);
}

function onBeforeInput(event: InputEvent): void {
  const cursor = cursorAt(event.target);
  if (!cursor) return;
  const way = event.inputType === 'historyUndo' ? 'undo' : event.inputType === 'historyRedo' && 'redo';
  if (way && !draft) travel(cursor.grid, way);
  if (way || isOrphaned) take(event);
  else settle();
}

/** From here on the selection is the input method's. */
function onCompose({ target }: Event): void {
  const field = cursorAt(target) && asField(target);
  settle();
  if (field && !draft) openDraft(field, true);
}

function onInput(event: Event): void {
  const field = asField(event.target);
  if (!field || !event.isTrusted || !isTyped(field) || !cursorAt(field)) return;
  (draft ?? openDraft(field, true)).isChanged = true;
  current!.place(current!.cell!);
}

/** A change that no typing has made: a tick, a choice, or the work of another script, such as a date picker. */
function onChange(event: Event): void {
  const field = asField(event.target);
  if (!field || isOwnEvent(event) || (event.isTrusted && isTyped(field))) return;
  if (draft?.field === field) closeDraft();
  commitShown(field);
  settle();
}

function onClipboard(event: ClipboardEvent): void {
  // With a checkbox or a menu in the cell, the event's target may be any element.
  const cursor = cursorAt(document.activeElement);
  if (!cursor || draft || !event.clipboardData) return;
  if (event.type !== 'paste') event.clipboardData.setData('text/plain', copy(cursor));
  else if (!isOrphaned && event.clipboardData.types.includes('text/plain')) {
    paste(cursor, event.clipboardData.getData('text/plain'));
  }
  if (event.type === 'cut') clear(cursor);
  take(event);
}

function onPress(event: MouseEvent): void {
  const { target } = event;
  const cell = cellOf(target);
  const control = controlIn(cell);
  isTabbing = isOrphaned = false;
  hideTip();
  if (!cell || !control || !(target instanceof Element) || target === draft?.field) return;
  // The cell's other controls, and its menus, are their own.
  const inner = target.closest('a[href], button, input, textarea, select, label, [popover], [tabindex]');
  if (inner && inner !== control && inner !== cell && cell.contains(inner)) {
    // A button that Tab does not reach is not to take the focus from the cursor either.
    if (!inner.matches('button[tabindex="-1"]')) return;
    saveDraft();
    take(event);
    return;
  }
  const cursor = cursorOf(gridOf(cell)!);
  const field = fieldIn(cell);
  const isAgain = cursor.cell === cell && control === document.activeElement;
  if (event.shiftKey && cursorAt(document.activeElement) === cursor) {
    saveDraft();
    cursor.extendTo(cell);
  } else if (event.button === 0 || !cursor.selection.flat().includes(cell)) {
    saveDraft();
    cursor.goTo(cell);
    isDragging = event.button === 0;
    if (field && isTyped(field) && isAgain && isDragging && (isTouch || event.detail > 1)) edit(field);
    // A menu opens, and a slider moves, as the button goes down.
    else if (target === control && !(field && isTyped(field))) isDragging = false;
  }
  if (isDragging || event.shiftKey || event.button !== 0) take(event);
}

function onDrag({ target, buttons }: MouseEvent): void {
  isDragging &&= buttons === 1 && !draft;
  const cell = isDragging && cellOf(target);
  if (cell && gridOf(cell) === current?.grid) current.extendTo(cell);
}

/** Keeps the cursor in the grid when the server has removed its cell. */
function relocate(cursor: Cursor): void {
  const lost = closeDraft();
  const next = cursor.successor();
  if (!next) return;
  const wasOrphaned = isOrphaned;
  if (hasFocus && document.activeElement === document.body) cursor.goTo(next);
  else cursor.place(next);
  isOrphaned = wasOrphaned || lost !== undefined;
  if (lost) showTip(next, 'The cell that you were editing has been removed.');
}

function onMutations(records: MutationRecord[]): void {
  const fields = new Set<Field>();
  let hasMoved = false;
  for (const { type, target, attributeName } of records) {
    const element = target instanceof Element ? target : target.parentElement;
    const grid = gridOf(element);
    if (!grid) continue;
    if (attributeName === 'data-domcast-pending') noticeDropped();
    else if (type === 'childList' && grid === current?.grid) hasMoved = true;
    const field = element!.closest('input, textarea, select');
    if (field && isField(field) && isSaved(grid)) fields.add(field);
  }
  fields.forEach(showStored);
  if (hasMoved && current!.cell?.isConnected) current!.remember();
  else if (hasMoved) relocate(current!);
  // The whole grid may have gone.
  if (draft && !draft.field.isConnected) closeDraft();
}

addStyles(STYLES);
const isUnheard = extensions.$isUnheard;
extensions.$isUnheard = (control) =>
  (isSaved(gridOf(control)) ? isOwn(control) : hasDraft(control)) || isUnheard?.(control) === true;

listen('focusin', ({ target, relatedTarget }: FocusEvent) => onFocus(target, relatedTarget));
listen('focusout', onBlur);
listen('keydown', onKeyFirst);
addEventListener('keydown', onKeyLast);
listen('keyup', () => {
  isTabbing = false;
});
listen('beforeinput', onBeforeInput);
listen('compositionstart', onCompose);
listen('input', onInput);
listen('change', onChange);
for (const type of ['copy', 'cut', 'paste']) listen(type, onClipboard);
listen('pointerdown', ({ pointerType }: PointerEvent) => {
  isTouch = pointerType === 'touch';
});
listen('mousedown', onPress);
listen('mouseover', onDrag);
new MutationObserver(onMutations).observe(document, {
  subtree: true,
  childList: true,
  characterData: true,
  attributeFilter: ['value', 'checked', 'selected', 'data-domcast-pending'],
});

// The user may have been quicker than this module.
for (const [{ type, target }] of [...held]) {
  const field = type === 'change' && asField(target);
  if (field) commitShown(field);
}
const early = asField(document.activeElement);
if (early && isTyped(early) && (typedIn.has(early) || userIsAhead(early))) {
  openDraft(early, true).isChanged = true;
}
onFocus(document.activeElement, null);

export default function grid(...answer: Commands['grid']): void {
  if (answer.length === 2) takeAnswer(...answer);
}
