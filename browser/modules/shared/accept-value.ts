// Gives a control the server's value, without undoing what the user has done since.

import { type ControlValue, RESET } from '../../../protocol/controls.ts';
import { isField } from '../../controls.ts';
import { type AnyNode, get } from '../../dom.ts';
import { extensions, optionId, outbox, readControl, reportedValues, typedIn, userIsAhead } from './core.ts';

function writeControl(control: AnyNode, value: ControlValue): void {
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
    extensions.$controlKinds.find(({ owns }) => owns(control))?.write(control, value);
  }
}

export function acceptValue(control: AnyNode, value: ControlValue): void {
  if (typedIn.get(control)! > outbox.$handled) return;
  // The user may yet go back to the old value, which the server then needs to hear of.
  if (userIsAhead(control)) return void reportedValues.delete(control);
  writeControl(control, value);
  reportedValues.set(control, `${readControl(control)}`);
  typedIn.delete(control);
}
