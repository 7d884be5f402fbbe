import { customDataOf, isCustom, isHtml } from '../dom/index.ts';
import { formatDate } from './dates.ts';
import { type Control, fieldsOf, inputsOf, invalid, pathOf, typeOf } from './fields.ts';

const TEXT_FIELD = '[data-field]:not(input, select, textarea, button, option, script, style)';

/**
 * Sets a form's controls from an object, by name or else by id, in any letter case, and its `data-field` texts.
 * Null clears a control, and one that the object says nothing about stays as it is.
 */
export function populateForm(form: Element, values: object): void {
  const fields = fieldsOf(form);
  if (typeof values !== 'object' || values === null) {
    throw invalid('populateForm takes a form and an object, such as populateForm(form, { name: "Ada" }).');
  }
  for (const { name, controls } of fields) {
    const value = lookUp(values, name);
    if (value !== undefined) {
      setField(controls, value);
      continue;
    }
    for (const control of controls) {
      const byId = control.id ? lookUp(values, control.id) : undefined;
      if (byId !== undefined) setField([control], byId);
    }
  }
  for (const element of form.querySelectorAll(TEXT_FIELD)) {
    // One that holds elements is a wrapper, such as that of a label and its control.
    const value = element.firstElementChild ? undefined : lookUp(values, element.getAttribute('data-field')!);
    if (value !== undefined) element.textContent = textOf(value, '');
  }
}

function lookUp(values: object, name: string): unknown {
  const whole = memberOf(values, name);
  return whole === undefined ? pathOf(name).reduce<unknown>(memberOf, values) : whole;
}

function memberOf(holder: unknown, key: string): unknown {
  // Null clears all that is below it.
  if (typeof holder !== 'object' || holder === null) return holder === null ? null : undefined;
  // A class's getters count, but not what every object inherits, and no method.
  const isExact = key in Object.prototype ? Object.hasOwn(holder, key) : key in holder;
  const match = isExact ? key : namesIn(holder).find((name) => name.toLowerCase() === key.toLowerCase());
  const member: unknown = match === undefined ? undefined : Reflect.get(holder, match);
  return typeof member === 'function' ? undefined : member;
}

/** An object's own names first, then those of its classes. */
function namesIn(holder: object | null): string[] {
  if (holder === null || holder === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(holder), ...namesIn(Object.getPrototypeOf(holder))];
}

/** Until a browser has said, a custom element's name is all there is to go by. */
const isSwitch = (control: Control): boolean =>
  customDataOf(control)?.checked !== undefined || /-(checkbox|switch|toggle|radio)$/.test(control.localName);

function setField(controls: Control[], value: unknown): void {
  const list: unknown[] = Array.isArray(value) || value instanceof Set ? [...value] : [value];
  const choices = [...inputsOf(controls, 'radio'), ...inputsOf(controls, 'checkbox')];
  if (choices.length > 0) {
    const chosen = textsOf(list);
    const isTicked = choices.length === 1 && (value === true || value === 1 || value === 'true');
    for (const choice of choices) choice.checked = isTicked || chosen.has(choice.value);
  } else if (controls.every(isCustom) && (typeof value === 'boolean' || controls.every(isSwitch))) {
    const chosen = textsOf(list);
    for (const control of controls) control.checked = value === true || chosen.has(`${control.value}`);
  } else if (controls.length === 1 && isCustom(controls[0]) && (Array.isArray(value) || value instanceof Set)) {
    controls[0].value = [...textsOf(list)];
  } else if (controls.length === 1 && isHtml(controls[0], 'select') && controls[0].multiple) {
    const chosen = textsOf(list);
    for (const option of controls[0].options) option.selected = chosen.has(option.value);
  } else {
    for (const [index, control] of controls.entries()) {
      // Only the visitor can choose a file.
      if (typeOf(control) === 'file') continue;
      control.value = textOf(controls.length === 1 ? value : list[index], typeOf(control));
    }
  }
}

function textsOf(values: unknown[]): Set<string> {
  return new Set(values.filter((value) => value !== null).map((value) => textOf(value, '')));
}

function textOf(value: unknown, type: string): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return formatDate(value, type);
  // JSON and databases give a date as a full ISO 8601 time, which a date control would refuse.
  if (
    typeof value === 'string' &&
    /^(date|month|week|time)/.test(type) &&
    /^\d{4}-.+T.+(Z|[+-]\d\d:\d\d)$/.test(value)
  ) {
    return formatDate(new Date(value), type);
  }
  return typeof value === 'object' && !('toString' in value) ? '' : String(value);
}
