// A form's controls, grouped by the name that they go by.
import { type CustomElement, customDataOf, isCustom, isElement, isHtml, withCustomControls } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLOutputElement | CustomElement;

/** The controls that share a name, such as a radio group. Most fields have one. */
export interface Field {
  readonly name: string;
  /** The name's parts: `address.city` and `lines[0]` reach inside the data. */
  readonly path: readonly string[];
  readonly controls: Control[];
}

const BUTTONS = new Set(['button', 'image', 'reset', 'submit']);

/** Marks a field that only shows the value of the hidden input before it, as a ComboBox's does. */
const FACE = 'data-domcast-face';

export function invalid(message: string): DomcastError {
  return new DomcastError('ARGUMENT_INVALID', message);
}

/** In document order. A control goes by its name, or else by its id. */
export function fieldsOf(form: Element): Field[] {
  if (!isElement(form)) {
    throw invalid(
      `Expected a <form>, or another element that holds controls, but got ${form === null ? 'null' : typeof form}.\n` +
        'If it came from querySelector or getElementById, check that the template has such an element.',
    );
  }
  const fields = new Map<string, Field>();
  const natives = isHtml(form, 'form') ? form.elements : form.querySelectorAll('input,select,textarea,output');
  for (const control of withCustomControls(form, [...natives])) {
    const name = control.getAttribute('name') || control.id;
    if (!name || !isControl(control) || control.hasAttribute(FACE)) continue;
    const field = fields.get(name) ?? { name, path: pathOf(name), controls: [] };
    field.controls.push(control);
    fields.set(name, field);
  }
  return [...fields.values()].map(withoutWrappers);
}

/** A custom element that gives nothing itself, and shares a native control's name, only wraps or adorns that. */
function withoutWrappers(field: Field): Field {
  const sure = field.controls.filter((control) => !isCustom(control) || customDataOf(control)?.entries);
  return sure.some((control) => !isCustom(control)) ? { ...field, controls: sure } : field;
}

/** What the user sees of a control. */
export function faceOf(control: Control): Control {
  const next = control.nextElementSibling;
  return typeOf(control) === 'hidden' && isHtml(next, 'input') && next.hasAttribute(FACE) ? next : control;
}

export function pathOf(name: string): string[] {
  return name.match(/[^.[\]]+/g) ?? [name];
}

export const typeOf = (control: Control): string =>
  isCustom(control) ? (control.getAttribute('type') ?? '') : control.type;

/** The controls that are `<input>`s of a type. */
export function inputsOf(controls: readonly Control[], type: string): HTMLInputElement[] {
  return controls.filter((control) => isHtml(control, 'input')).filter((input) => input.type === type);
}

function isControl(element: Element): element is Control {
  if (isHtml(element, 'input')) return !BUTTONS.has(element.type);
  // Icons and buttons have names too.
  if (isCustom(element)) return !/-(icon|button)$/.test(element.localName) || !!customDataOf(element)?.entries?.length;
  return isHtml(element, 'select') || isHtml(element, 'textarea') || isHtml(element, 'output');
}
