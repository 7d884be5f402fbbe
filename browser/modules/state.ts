// What the user can change besides a plain field: chosen files, editable text, and what is open. Also the
// properties that markup cannot carry.

import { type ControlValue, closedValue, fileSpecOf, returnValueOf } from '../../protocol/controls.ts';
import type { Commands } from '../../protocol/modules.ts';
import { call, get, listen } from '../dom.ts';
import { extensions, serverValues, touch } from './shared/core.ts';
import './writes.ts';
import { isEditable, readText, startEditable, writeText } from './state/editable.ts';
import { dropFormerProperties, writeProperties } from './state/properties.ts';

const isModal = (element: Element): boolean => element.matches(':modal');

function read(element: Node): ControlValue | undefined {
  if (!(element instanceof HTMLElement)) return undefined;
  if (element instanceof HTMLInputElement) return [...(element.files ?? [])].map(fileSpecOf);
  if (get(element, 'popover')) return +call<boolean>(element, 'matches', ':popover-open');
  if (element instanceof HTMLDialogElement)
    return element.open ? 1 + +isModal(element) : closedValue(element.returnValue);
  if (element instanceof HTMLDetailsElement) return +element.open;
  return isEditable(element) ? readText(element)[0] : undefined;
}

function writeDialog(dialog: HTMLDialogElement, value: ControlValue): void {
  if (typeof value === 'string') {
    dialog.returnValue = returnValueOf(value);
    dialog.close();
    return;
  }
  // Taking the attribute from a modal dialog would leave the page behind it inert for good.
  if (isModal(dialog)) dialog.close();
  dialog.open = value === 1;
  if (value === 2) dialog.showModal();
}

function write(element: Node, value: ControlValue): void {
  if (!(element instanceof HTMLElement)) return;
  if (get(element, 'popover')) call(element, 'togglePopover', value === 1);
  else if (element instanceof HTMLDialogElement) writeDialog(element, value);
  else if (element instanceof HTMLDetailsElement) element.open = value === 1;
  else writeText(element, `${value}`);
}

extensions.$controlKinds.push({ owns: (element) => read(element) !== undefined, read, write });
for (const type of ['toggle', 'close']) listen(type, ({ target }) => target instanceof Node && touch(target));
listen('domcast:status', dropFormerProperties);
startEditable();
// The user may have been quicker than this module.
for (const element of call<HTMLElement[]>(document, 'querySelectorAll', 'details, dialog, [popover]')) {
  // A browser that has no popovers throws at their selector.
  if (serverValues.get(element)?.has('open') || (get(element, 'popover') && read(element))) touch(element);
}

export default function state(...[properties]: Commands['state']): void {
  if (properties) writeProperties(JSON.parse(properties));
}
