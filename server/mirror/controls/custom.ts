// A custom element's state as the protocol writes it, in both directions.

import { type ControlValue, type CustomState, RESET } from '../../../protocol/controls.ts';
import { type CustomElement, customDataOf, likelyEntries, setCustomData } from '../../dom/index.ts';

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

const isPlain = (value: unknown): value is CustomState['value'] =>
  typeof value === 'string' || typeof value === 'number' || isTexts(value);

export function customValue(element: CustomElement): ControlValue {
  const data = customDataOf(element);
  if (!data) return RESET;
  const { value, checked, entries } = data;
  return JSON.stringify({ value: isPlain(value) ? value : undefined, checked, entries });
}

function parse(json: ControlValue): CustomState | undefined {
  try {
    const { value, checked, entries } = JSON.parse(`${json}`);
    const isValid =
      (value === undefined || isPlain(value)) &&
      (checked === undefined || typeof checked === 'boolean') &&
      (entries === undefined || isTexts(entries));
    return typeof json === 'string' && isValid ? { value, checked, entries } : undefined;
  } catch {
    return undefined;
  }
}

/** An element that no user can change may still say that it is a control, with the value that it already has. */
function isUnchanged(element: CustomElement, { value, checked, entries = [] }: CustomState): boolean {
  const own = likelyEntries({ value: element.value, checked });
  return (
    `${value ?? ''}` === `${element.value}` &&
    (checked ?? false) === element.checked &&
    entries.every((entry) => own.includes(entry))
  );
}

export function takeCustomValue(element: CustomElement, json: ControlValue): boolean {
  const state = parse(json);
  const isLocked = element.disabled || element.hasAttribute('readonly');
  if (!state || (isLocked && !isUnchanged(element, state))) return false;
  // An element with no `value` of its own has only what it gives its form.
  const { entries } = state;
  setCustomData(element, { ...state, value: state.value ?? (entries && entries.length > 1 ? entries : entries?.[0]) });
  return true;
}
