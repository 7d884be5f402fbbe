import { attr, hasAttr } from '../core/attributes.ts';
import { childElementCount, childElementIndex } from '../core/child-index.ts';
import { type Name, sameName } from '../core/names.ts';
import { DOCUMENT, elementFrom, nextOf, previousOf } from '../core/store.ts';
import { ownText } from '../core/walk.ts';
import { controlsOf, formOf, isDisabled, isOneOf } from '../html/form-owner.ts';
import { SCALES } from '../html/input-numbers.ts';
import { inputType, isCheckable, isChecked, isTyped, textValue } from '../html/input-value.ts';
import { isModal, isPopoverOpen } from '../html/open-state.ts';
import { isSelected } from '../html/select-state.ts';
import { actionOf, isInvalid, numberFaults, willValidate } from '../html/validity.ts';
import type { DomElement } from '../nodes/element.ts';
import { findFirst, named, type Test } from './search.ts';
import { countSiblings, hasSibling } from './siblings.ts';

export const never: Test = () => false;

const typeTests = new WeakMap<Name, Test>();

/** One test for each name, since what has been counted is remembered by the test. */
function ofType({ tag }: DomElement): Test {
  if (!typeTests.has(tag)) typeTests.set(tag, (other) => sameName(other.tag, tag));
  return typeTests.get(tag)!;
}

const isFirst: Test = (element) => !elementFrom(previousOf(element), previousOf);
const isLast: Test = (element) => !elementFrom(nextOf(element), nextOf);
const isFirstOfType: Test = (element) => !hasSibling(element, previousOf, ofType(element));
const isLastOfType: Test = (element) => !hasSibling(element, nextOf, ofType(element));
const isLink: Test = (element) => isOneOf(element, 'a', 'area') && hasAttr(element, 'href');
const isFocused: Test = (element) => element.ownerDocument.focused === element;
const canDisable: Test = (element) =>
  isOneOf(element, 'button', 'input', 'select', 'textarea', 'optgroup', 'option', 'fieldset');
const isTextField: Test = (element) => isOneOf(element, 'textarea') || (isOneOf(element, 'input') && isTyped(element));
const isRequired: Test = (element) =>
  hasAttr(element, 'required') &&
  (isTextField(element) || isCheckable(element) || isOneOf(element, 'select') || isFileInput(element));
const isFileInput: Test = (element) => isOneOf(element, 'input') && inputType(element) === 'file';
const isGroup: Test = (element) => isOneOf(element, 'form', 'fieldset');
const holdsInvalid: Test = (element) =>
  findFirst(element, named('input', 'select', 'textarea', 'button'), isInvalid) !== null;

function isWritable(element: DomElement): boolean {
  if (isOneOf(element, 'input', 'textarea'))
    return isTextField(element) && !hasAttr(element, 'readonly') && !isDisabled(element);
  return Reflect.get(element, 'isContentEditable') === true;
}

function isDefault(element: DomElement): boolean {
  if (isOneOf(element, 'option')) return hasAttr(element, 'selected');
  if (isCheckable(element)) return hasAttr(element, 'checked');
  const form = actionOf(element) === 'submit' ? formOf(element) : null;
  return form !== null && controlsOf(form).find((control) => actionOf(control) === 'submit') === element;
}

/** Undefined for an element that has no range. */
function isInRange(element: DomElement): boolean | undefined {
  if (!isOneOf(element, 'input') || !SCALES[inputType(element)] || !willValidate(element)) return undefined;
  const isLimited = inputType(element) === 'range' || hasAttr(element, 'min') || hasAttr(element, 'max');
  const { low, high } = numberFaults(element);
  return isLimited ? !low && !high : undefined;
}

export const PSEUDO_CLASSES: Record<string, Test> = {
  root: (element) => element.parentNode?.nodeType === DOCUMENT,
  empty: (element) => !element.firstElementChild && (Boolean(element.templateContent) || ownText(element) === ''),
  'first-child': isFirst,
  'last-child': isLast,
  'only-child': (element) => isFirst(element) && isLast(element),
  'first-of-type': isFirstOfType,
  'last-of-type': isLastOfType,
  'only-of-type': (element) => isFirstOfType(element) && isLastOfType(element),
  link: isLink,
  'any-link': isLink,
  defined: (element) => !element.tag.localName.includes('-'),
  target: (element) => `#${attr(element, 'id') ?? ''}` === element.ownerDocument.context?.url.hash,
  focus: isFocused,
  'focus-visible': isFocused,
  'focus-within': (element) => element.contains(element.ownerDocument.focused),
  checked: (element) => (isOneOf(element, 'option') ? isSelected(element) : isCheckable(element) && isChecked(element)),
  indeterminate: (element) => Reflect.get(element, 'indeterminate') === true,
  default: isDefault,
  'in-range': (element) => isInRange(element) === true,
  'out-of-range': (element) => isInRange(element) === false,
  disabled: (element) => canDisable(element) && isDisabled(element),
  enabled: (element) => canDisable(element) && !isDisabled(element),
  required: isRequired,
  optional: (element) => isOneOf(element, 'input', 'select', 'textarea', 'button') && !isRequired(element),
  'read-write': isWritable,
  'read-only': (element) => !isWritable(element),
  'placeholder-shown': (element) =>
    isTextField(element) && hasAttr(element, 'placeholder') && textValue(element) === '',
  valid: (element) => (isGroup(element) ? !holdsInvalid(element) : willValidate(element) && !isInvalid(element)),
  invalid: (element) => (isGroup(element) ? holdsInvalid(element) : isInvalid(element)),
  open: (element) => isOneOf(element, 'details', 'dialog') && hasAttr(element, 'open'),
  modal: isModal,
  'popover-open': isPopoverOpen,
  // Only a browser knows these.
  ...Object.fromEntries(
    ['hover', 'active', 'visited', 'autofill', 'fullscreen', 'user-valid', 'user-invalid'].map((name) => [name, never]),
  ),
};

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;

/** For `:dir()`. With `auto`, the text's first letter decides. */
export function directionOf(start: DomElement): string {
  for (let element: DomElement | null = start; element; element = element.parentElement) {
    const direction = attr(element, 'dir')?.toLowerCase() ?? (isOneOf(element, 'bdi') ? 'auto' : '');
    if (direction === 'ltr' || direction === 'rtl') return direction;
    if (direction !== 'auto') continue;
    const [letter = ''] = /\p{L}/u.exec(isTextField(element) ? textValue(element) : element.textContent!) ?? [];
    return RIGHT_TO_LEFT.test(letter) ? 'rtl' : 'ltr';
  }
  return 'ltr';
}

const FORMULA = /^\s*(?:(odd)|(even)|([+-]?\d*)n(?:\s*([+-])\s*(\d+))?|([+-]?\d+))(?:\s+of\s+(.+?))?\s*$/is;

/** `:nth-child` and its kin. css-select's own count the siblings anew for each element. */
export function nthTest(name: string, argument: string, compile: (selectors: string) => Test): Test {
  const [, last, kind] = /^nth-(last-)?(child|of-type)$/.exec(name) ?? [];
  const [formula, odd, even, times, sign, plus, alone, of] = FORMULA.exec(argument) ?? [];
  if (!kind || !formula || (of && kind !== 'child')) throw new Error(`:${name}(${argument}) means nothing.`);
  const step = odd || even ? 2 : times === undefined ? 0 : Number(/\d/.test(times) ? times : `${times}1`);
  const first = odd ? 1 : Number(alone ?? `${sign ?? ''}${plus ?? 0}`);
  const among = of === undefined ? undefined : compile(of);
  const indexOf = (element: DomElement) => {
    if (among || kind !== 'child') return countSiblings(element, last ? nextOf : previousOf, among ?? ofType(element));
    if (!element.parentNode) return 0;
    return last ? childElementCount(element.parentNode) - 1 - childElementIndex(element) : childElementIndex(element);
  };
  return (element) => {
    if (among && !among(element)) return false;
    const distance = indexOf(element) + 1 - first;
    return step === 0 ? distance === 0 : distance % step === 0 && distance / step >= 0;
  };
}
