import { type ControlValue, RESET } from '../protocol/controls.ts';
import type { Id } from '../protocol/nodes.ts';
import { type AnyNode, get } from './dom.ts';
import { type ControlKind, extensions } from './extensions.ts';
import { idOf } from './nodes.ts';

export const isCheckable = (control: AnyNode): boolean => control.type === 'checkbox' || control.type === 'radio';

export const isField = (node: unknown): node is AnyNode =>
  node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement;

const kindOf = (control: Node): ControlKind | undefined => extensions.$controlKinds.find(({ owns }) => owns(control));

const optionId = (option: HTMLOptionElement): Id => idOf(extensions.$others?.$originalOf(option) ?? option);

/** What the user can change about an element, if anything. */
export function readControl(control: AnyNode): ControlValue | undefined {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(optionId);
  if (isField(control) && !control.files) return isCheckable(control) ? control.checked : control.value;
  return kindOf(control)?.read(control);
}

export function writeControl(control: AnyNode, value: ControlValue): void {
  if (isField(control) && value === RESET) {
    // Half a date, or half a number, shows though the value is empty.
    // WebKit clears it only if the value changes.
    if (!control.value && control.validity!.badInput) control.valueAsNumber = 0;
    if (control.value) control.value = '';
    return;
  }
  if (`${readControl(control)}` === `${value}`) return;
  if (Array.isArray(value)) {
    control.value = '';
    for (const option of control.options ?? []) if (value.some((id) => id === optionId(option))) option.selected = true;
  } else if (typeof value === 'boolean') {
    control.checked = value;
  } else if (isField(control)) {
    const { selectionStart, selectionEnd } = control;
    // The caret keeps its distance from the end, which suits a listener that strips or adds what was just typed.
    const growth = `${value}`.length - control.value!.length;
    control.value = `${value}`;
    if (selectionEnd && control === get(document, 'activeElement')) {
      control.setSelectionRange!(Math.max(0, selectionStart! + growth), Math.max(0, selectionEnd + growth));
    }
  } else {
    kindOf(control)?.write(control, value);
  }
}
