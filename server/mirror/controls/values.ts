// A control's state as the protocol writes it, in both directions.

import { type ControlValue, closedValue, fileSpecOf, returnValueOf } from '../../../protocol/controls.ts';
import {
  type CustomElement,
  idOf,
  isControlDirty,
  isCustom,
  isDisabled,
  isHtml,
  openStateOf,
  readControl,
  setControl,
  setOpenState,
} from '../../dom/index.ts';
import type { NodeTable } from '../node-table.ts';
import { customValue, takeCustomValue } from './custom.ts';
import { editableText, editedHosts, isEditable } from './editable.ts';
import { takeFiles } from './files.ts';

const isFileInput = (element: Element): element is HTMLInputElement =>
  isHtml(element, 'input') && element.type === 'file';

/** A custom element that is a popover, or editable, has that for its state. */
const isCustomControl = (element: Element): element is CustomElement =>
  isCustom(element) && !element.hasAttribute('popover') && !isEditable(element);

export function controlValue(element: Element): ControlValue | undefined {
  if (isFileInput(element)) return Array.from(element.files ?? [], fileSpecOf);
  if (isCustomControl(element)) return customValue(element);
  const state = readControl(element);
  if (state !== undefined) return typeof state === 'object' ? state.map(idOf) : state;
  const open = openStateOf(element);
  if (open === 0 && isHtml(element, 'dialog')) return closedValue(element.returnValue);
  return open ?? (isEditable(element) ? editableText(element) : undefined);
}

/** Whether a control's markup fails to give a browser its state. */
export function hasOwnState(element: Element): boolean {
  if (isControlDirty(element) || (editedHosts.has(element) && isEditable(element))) return true;
  const open = openStateOf(element);
  return open === 2 || (open === 1 && element.hasAttribute('popover'));
}

export const isOpenModal = (dialog: Element): boolean => dialog.isConnected && openStateOf(dialog) === 2;

export const sameValue = (a: ControlValue | undefined, b: ControlValue | undefined): boolean =>
  typeof a === 'object' ? JSON.stringify(a) === JSON.stringify(b) : a === b;

function takeOptions(select: HTMLSelectElement, ids: unknown[], table: NodeTable): boolean {
  if (ids.length > (select.multiple ? select.length : 1)) return false;
  const options: HTMLOptionElement[] = [];
  for (const id of ids) {
    const option = table.find(id);
    if (!isHtml(option, 'option') || option.closest('select') !== select) return false;
    if (isDisabled(option) && !option.selected) return false;
    options.push(option);
  }
  // No click leaves a drop-down with nothing chosen.
  if (options.length === 0 && !select.multiple && select.size <= 1) return false;
  setControl(select, options);
  return true;
}

/** What is behind a modal dialog is refused, so a browser must not be able to talk its way out of one. */
function mayClose(dialog: Element): boolean {
  // The page says that only the server closes this dialog, whatever is in it.
  if (dialog.hasAttribute('data-domcast-held')) return false;
  return (
    dialog.getAttribute('closedby') !== 'none' ||
    dialog.querySelector('[method=dialog i], [formmethod=dialog i], [command$=close]') !== null
  );
}

function takeOpenState(element: Element, value: ControlValue): boolean {
  if (openStateOf(element) === 2 && (typeof value !== 'string' || !mayClose(element))) return false;
  if (isHtml(element, 'dialog') && typeof value === 'string') {
    element.returnValue = returnValueOf(value);
    setOpenState(element, 0);
  } else if (value === 0 || value === 1 || (value === 2 && isHtml(element, 'dialog'))) {
    setOpenState(element, value);
  } else {
    return false;
  }
  return true;
}

/** Whether no user could change this control now. A browser ignores `readonly` on a box, but the intent is plain. */
export const isLocked = (element: Element): boolean =>
  isDisabled(element) ||
  ((isHtml(element, 'input') || isHtml(element, 'textarea')) && (element.type === 'hidden' || element.readOnly));

/** Gives a control the value that a browser reports, unless it is not one that the control can have. */
export function takeValue(element: Element, value: ControlValue, table: NodeTable): boolean {
  if (isFileInput(element)) return Array.isArray(value) && takeFiles(element, value);
  if (isHtml(element, 'select')) return Array.isArray(value) && takeOptions(element, value, table);
  if (isHtml(element, 'input') || isHtml(element, 'textarea')) {
    const state = readControl(element);
    if (typeof value !== typeof state || (typeof value !== 'string' && typeof value !== 'boolean')) return false;
    setControl(element, value);
    return true;
  }
  if (isCustomControl(element)) return takeCustomValue(element, value);
  if (openStateOf(element) !== undefined) return takeOpenState(element, value);
  if (!isEditable(element) || typeof value !== 'string') return false;
  element.textContent = value;
  return true;
}
