// A form's controls, grouped by the name that they go by.
import { isElement, isHtml } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLOutputElement;

/** The controls that share a name, such as a radio group. Most fields have one. */
export interface Field {
  readonly name: string;
  /** The name's parts: `address.city` and `lines[0]` reach inside the data. */
  readonly path: readonly string[];
  readonly controls: Control[];
}

const BUTTONS = new Set(['button', 'image', 'reset', 'submit']);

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
  for (const control of isHtml(form, 'form') ? form.elements : form.querySelectorAll('input,select,textarea,output')) {
    const name = control.getAttribute('name') || control.id;
    if (!name || !isControl(control)) continue;
    const field = fields.get(name) ?? { name, path: pathOf(name), controls: [] };
    field.controls.push(control);
    fields.set(name, field);
  }
  return [...fields.values()];
}

export function pathOf(name: string): string[] {
  return name.match(/[^.[\]]+/g) ?? [name];
}

/** The controls that are `<input>`s of a type. */
export function inputsOf(controls: readonly Control[], type: string): HTMLInputElement[] {
  return controls.filter((control) => isHtml(control, 'input')).filter((input) => input.type === type);
}

function isControl(element: Element): element is Control {
  if (isHtml(element, 'input')) return !BUTTONS.has(element.type);
  return isHtml(element, 'select') || isHtml(element, 'textarea') || isHtml(element, 'output');
}
