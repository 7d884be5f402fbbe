/** Constraint validation. */

import { attr, hasAttr } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import { command } from '../core/hooks.ts';
import { fire } from '../events/dispatch.ts';
import type { DomElement } from '../nodes/element.ts';
import { integerIn } from '../nodes/reflect.ts';
import { dataOf } from './control-data.ts';
import { ancestorNamed, isDisabled, isOneOf } from './form-owner.ts';
import { boundsOf, SCALES, stepsFromBase } from './input-numbers.ts';
import { inputType, isChecked, isTyped, TEXT_TYPES, textValue } from './input-value.ts';
import { missesPattern } from './pattern.ts';
import { writeProperty } from './properties.ts';
import { checkedInGroup, isGroupRequired } from './radio.ts';
import { isDropDown, optionsIn, optionValue, selectedOptionsOf } from './select-state.ts';

const LABEL = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?';
const EMAIL = new RegExp(`^[\\w.!#$%&'*+/=?^\`{|}~-]+@${LABEL}(?:\\.${LABEL})*$`, 'i');

const typeOf = (control: DomElement): string =>
  isOneOf(control, 'input') ? inputType(control) : control.tag.localName;

export function buttonType(button: DomElement): string {
  const type = attr(button, 'type')?.toLowerCase();
  return type === 'reset' || type === 'button' ? type : 'submit';
}

/** A button's type, or that of an input, which may be a button too. */
export const actionOf = (control: DomElement): string | undefined =>
  isOneOf(control, 'button')
    ? buttonType(control)
    : isOneOf(control, 'input')
      ? inputType(control).replace('image', 'submit')
      : undefined;

export function willValidate(control: DomElement): boolean {
  if (!isOneOf(control, 'input', 'select', 'textarea', 'button')) return false;
  if (isDisabled(control) || ancestorNamed(control, 'datalist')) return false;
  if (isOneOf(control, 'button')) return buttonType(control) === 'submit';
  if (isOneOf(control, 'select')) return true;
  return !hasAttr(control, 'readonly') && !['hidden', 'reset', 'button', 'image'].includes(typeOf(control));
}

function isMissing(control: DomElement): boolean {
  const type = typeOf(control);
  if (type === 'radio') return Boolean(attr(control, 'name')) && isGroupRequired(control) && !checkedInGroup(control);
  if (!hasAttr(control, 'required')) return false;
  if (type === 'checkbox') return !isChecked(control);
  if (type === 'file') return !control.extras?.files?.length;
  if (type === 'select') {
    const [first] = optionsIn(control);
    const placeholder = first?.parentNode === control && isDropDown(control) && optionValue(first) === '';
    return selectedOptionsOf(control).every((option) => placeholder && option === first);
  }
  const typed = type === 'textarea' || (isOneOf(control, 'input') && isTyped(control));
  return typed && !isDisabled(control) && !hasAttr(control, 'readonly') && textValue(control) === '';
}

/** The values that a text field holds: none if it is empty, and several for a list of addresses. */
function textsOf(control: DomElement): string[] {
  const type = typeOf(control);
  const value = TEXT_TYPES.includes(type) ? textValue(control) : '';
  return value === '' ? [] : type === 'email' && hasAttr(control, 'multiple') ? value.split(',') : [value];
}

function typedLength(control: DomElement): number {
  const type = typeOf(control);
  const counts = dataOf(control).typed && (type === 'textarea' || TEXT_TYPES.includes(type));
  return (counts && textValue(control).length) || Number.NaN;
}

function lengthLimit(control: DomElement, name: string): number {
  const limit = integerIn(control, name) ?? -1;
  return limit < 0 ? Number.NaN : limit;
}

export function numberFaults(control: DomElement): { low?: boolean; high?: boolean; offStep?: boolean } {
  const type = typeOf(control);
  const value = SCALES[type]?.parse(textValue(control)) ?? Number.NaN;
  if (Number.isNaN(value) || type === 'range') return {};
  const bounds = boundsOf(control, type);
  const [low, high] = [value < bounds.min, value > bounds.max];
  const offStep = !Number.isNaN(bounds.step) && !Number.isInteger(stepsFromBase(value, bounds));
  // A range of times may run past midnight.
  return type === 'time' && bounds.min > bounds.max
    ? { low: low && high, high: low && high, offStep }
    : { low, high, offStep };
}

type Rule = [test: (control: DomElement) => boolean | undefined, message: (control: DomElement) => string];

const RULES: Record<string, Rule> = {
  customError: [(control) => Boolean(control.extras?.customValidity), (control) => control.extras!.customValidity!],
  valueMissing: [isMissing, () => 'This field is required.'],
  typeMismatch: [
    (control) =>
      textsOf(control).some((text) =>
        typeOf(control) === 'email' ? !EMAIL.test(text) : typeOf(control) === 'url' && !URL.canParse(text),
      ),
    (control) => (typeOf(control) === 'email' ? 'Enter an email address.' : 'Enter a URL.'),
  ],
  patternMismatch: [(control) => missesPattern(control, textsOf(control)), () => 'Use the requested format.'],
  tooLong: [
    (control) => typedLength(control) > lengthLimit(control, 'maxlength'),
    (control) => `Use at most ${attr(control, 'maxlength')} characters.`,
  ],
  tooShort: [
    (control) => typedLength(control) < lengthLimit(control, 'minlength'),
    (control) => `Use at least ${attr(control, 'minlength')} characters.`,
  ],
  rangeUnderflow: [(control) => numberFaults(control).low, (control) => `The lowest value is ${attr(control, 'min')}.`],
  rangeOverflow: [
    (control) => numberFaults(control).high,
    (control) => `The highest value is ${attr(control, 'max')}.`,
  ],
  stepMismatch: [(control) => numberFaults(control).offStep, () => 'Enter one of the allowed steps.'],
};

const brokenRule = (control: DomElement): Rule | undefined => Object.values(RULES).find(([test]) => test(control));

export const isInvalid = (control: DomElement): boolean => willValidate(control) && brokenRule(control) !== undefined;

export function checkValidity(control: DomElement): boolean {
  if (!isInvalid(control)) return true;
  fire(control, 'invalid', { cancelable: true });
  return false;
}

export class ValidityState {}

function validityOf(control: DomElement): object {
  const validity = {
    // A browser sends an empty value for text that it cannot read, so the server never sees bad input.
    badInput: false,
    get valid() {
      return !brokenRule(control);
    },
  };
  for (const [name, [test]] of Object.entries(RULES)) {
    Object.defineProperty(validity, name, { enumerable: true, get: () => Boolean(test(control)) });
  }
  return Object.setPrototypeOf(validity, ValidityState.prototype);
}

/** Mixed into each control's class, and never made itself. */
export class ValidityMembers extends (Object as unknown as typeof DomElement) {
  get willValidate(): boolean {
    return willValidate(this);
  }

  get validity(): object {
    return validityOf(this);
  }

  get validationMessage(): string {
    return (willValidate(this) && brokenRule(this)?.[1](this)) || '';
  }

  setCustomValidity(given: string): void {
    const message = `${given}`.replace(/\r\n?/g, '\n');
    extrasOf(this).customValidity = message;
    if (this.ownerDocument.hooks?.personal && this.isConnected) command(this, 'setCustomValidity', message);
    else writeProperty(this, 'customValidity', message);
  }

  checkValidity(): boolean {
    return checkValidity(this);
  }

  reportValidity(): boolean {
    command(this, 'reportValidity');
    return checkValidity(this);
  }
}
