import { attr, hasAttr } from '../core/attributes.ts';
import type { DomElement } from '../nodes/element.ts';
import { CustomElement, customDataOf, withCustomControls } from './custom-element.ts';
import { ancestorNamed, controlsOf, isDisabled, isOneOf } from './form-owner.ts';
import { inputType, isCheckable, isChecked } from './input-value.ts';
import { optionValue, selectedOptionsOf } from './select-state.ts';

/** Node's FormData, which can also read a form. A file's content is still in the browser, so file inputs are left out. */
export class DomFormData extends FormData {
  constructor(form?: DomElement, submitter?: DomElement | null) {
    super();
    if (form === undefined) return;
    if (!isOneOf(form, 'form')) throw new TypeError('FormData reads a <form> element.');
    for (const control of withCustomControls(form, controlsOf(form))) {
      const name = attr(control, 'name');
      if (!name || isDisabled(control) || ancestorNamed(control, 'datalist')) continue;
      for (const value of valuesOf(control, submitter)) this.append(name, value);
    }
  }
}

function valuesOf(control: DomElement, submitter: DomElement | null | undefined): readonly string[] {
  if (control instanceof CustomElement) {
    if (control === submitter) return [`${control.value}`];
    return hasAttr(control, 'disabled') ? [] : (customDataOf(control)?.entries ?? []);
  }
  const type = isOneOf(control, 'input') ? inputType(control) : control.tag.localName;
  if (type === 'select')
    return selectedOptionsOf(control)
      .filter((option) => !isDisabled(option))
      .map(optionValue);
  if (['file', 'image', 'reset', 'fieldset', 'output', 'object'].includes(type)) return [];
  if (type === 'button' || type === 'submit' ? control !== submitter : isCheckable(control) && !isChecked(control))
    return [];
  return [Reflect.get(control, 'value')];
}
