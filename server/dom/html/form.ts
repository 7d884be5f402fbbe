import { attr, hasAttr, valueIn } from '../core/attributes.ts';
import { unlessBusy, viewOf } from '../core/extras.ts';
import { command } from '../core/hooks.ts';
import { mixIn, rootOf } from '../core/store.ts';
import { fire } from '../events/dispatch.ts';
import type { Target } from '../events/listeners.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { flag, oneOf, reflect, text, tokens, urlOrOwn } from '../nodes/reflect.ts';
import { findBy, findById, Key } from '../query/attribute-index.ts';
import { arraySource, collect, DomHTMLCollection, DomNodeList, querySource, withName } from '../query/collections.ts';
import { matchesOf, merge, type Query } from '../query/matches.ts';
import { type Filter, findFirst, named } from '../query/search.ts';
import { dataOf, writeData } from './control-data.ts';
import { CustomElement, withCustomControls } from './custom-element.ts';
import { controlsOf, controlsQuery, formOf, isDisabled, isListed, isOneOf } from './form-owner.ts';
import { DomHTMLElement } from './html-element.ts';
import { inputType, isChecked, typeFrom } from './input-value.ts';
import { isOnInteractive } from './interactive.ts';
import { isRadioMarkup, setChecked } from './radio.ts';
import { actionOf, buttonType, checkValidity, ValidityMembers } from './validity.ts';

/** An element that a form can own. */
export class OwnedElement extends DomHTMLElement {
  get form(): DomElement | null {
    return formOf(this);
  }
}
mixIn(ValidityMembers, OwnedElement);

/** Mixed into each class that a label can name, and never made itself. */
export class LabelMembers extends DomHTMLElement {
  get labels(): DomNodeList | null {
    return isLabelable(this) ? new DomNodeList(arraySource(() => labelsOf(this))) : null;
  }
}

/** One that takes part in its form, as an `<object>` does not. */
export class FormControl extends OwnedElement {
  /** Goes back to the state that the markup gives. */
  resetState(): void {}
}
mixIn(LabelMembers, FormControl);
reflect(FormControl, { name: text, disabled: flag });

const radioValue = (radio: DomElement) => attr(radio, 'value') ?? 'on';

export class RadioNodeList extends DomNodeList<DomElement> {
  get value(): string {
    const checked = [...this].find((each) => isRadioMarkup(each.tag, each.attrs) && isChecked(each));
    return checked ? radioValue(checked) : '';
  }

  set value(value: string) {
    const radio = [...this].find((each) => isRadioMarkup(each.tag, each.attrs) && radioValue(each) === `${value}`);
    if (radio) setChecked(radio, true);
  }
}

/** A symbol, since any string may be the name of a field. */
const OWNER = Symbol('owner');

const isInElements: Filter = (name, attributes) =>
  isListed(name, attributes) && (name.localName !== 'input' || typeFrom(valueIn(attributes, 'type')) !== 'image');

const elementsOf = (form: DomElement): Query => controlsQuery(form, 'elements', isInElements);

export class HTMLFormControlsCollection extends DomHTMLCollection {
  private readonly [OWNER]: DomElement;

  constructor(form: DomElement) {
    const query = () => elementsOf(form);
    super(querySource(query), query);
    this[OWNER] = form;
  }

  override namedItem(name: string): unknown {
    const query = () => withName(elementsOf(this[OWNER]), `${name}`);
    const found = matchesOf(query());
    return found.length > 1 ? new RadioNodeList(querySource(query)) : (found.at(0) ?? null);
  }
}

export class HTMLFormElement extends DomHTMLElement {
  get elements(): HTMLFormControlsCollection {
    return viewOf(this, 'elements', () => new HTMLFormControlsCollection(this));
  }

  get length(): number {
    return this.elements.length;
  }

  [Symbol.iterator](): Iterator<DomElement> {
    return this.elements[Symbol.iterator]();
  }

  checkValidity(): boolean {
    return controlsOf(this).map(checkValidity).every(Boolean);
  }

  reportValidity(): boolean {
    command(this, 'reportValidity');
    return this.checkValidity();
  }

  reset(): void {
    unlessBusy(this, 'reset', () => {
      if (!fire(this, 'reset', { bubbles: true, cancelable: true })) return;
      for (const control of withCustomControls(this, controlsOf(this))) {
        if (control instanceof FormControl || control instanceof CustomElement) control.resetState();
      }
    });
  }

  /** Runs the `submit` listeners on the server. No page load follows. */
  requestSubmit(submitter: DomElement | null = null): void {
    if (submitter && actionOf(submitter) !== 'submit') throw new TypeError('The submitter is not a submit button.');
    if (submitter && formOf(submitter) !== this)
      throw new DOMException('The submitter belongs to another form.', 'NotFoundError');
    if (!this.isConnected) return;
    unlessBusy(this, 'submit', () => {
      const unchecked = hasAttr(this, 'novalidate') || (submitter && hasAttr(submitter, 'formnovalidate'));
      if (unchecked || this.checkValidity()) fire(this, 'submit', { bubbles: true, cancelable: true, submitter });
    });
  }
}
reflect(HTMLFormElement, {
  'name target rel acceptCharset=accept-charset': text,
  'relList=rel': tokens,
  action: urlOrOwn,
  method: oneOf('get post dialog', 'get'),
  'enctype encoding=enctype': oneOf('multipart/form-data text/plain', 'application/x-www-form-urlencoded'),
  autocomplete: oneOf('off', 'on'),
  noValidate: flag,
});

/** The default action of a button, or of an input that is one. */
export function pressButton(button: DomElement): (cancelled: boolean) => void {
  return (cancelled) => {
    const form = formOf(button) as HTMLFormElement | null;
    if (cancelled || isDisabled(button)) return;
    if (actionOf(button) === 'submit') form?.requestSubmit(button);
    else if (actionOf(button) === 'reset') form?.reset();
  };
}

export const SUBMITTER_ATTRIBUTES = {
  formAction: urlOrOwn,
  formMethod: oneOf('get post dialog', '', 'get'),
  formEnctype: oneOf('multipart/form-data text/plain', '', 'application/x-www-form-urlencoded'),
  formTarget: text,
  formNoValidate: flag,
};

export class HTMLButtonElement extends FormControl {
  override activate(): (cancelled: boolean) => void {
    return pressButton(this);
  }
}
reflect(HTMLButtonElement, { ...SUBMITTER_ATTRIBUTES, value: text, type: { get: buttonType } });

export class HTMLFieldSetElement extends FormControl {
  get type(): string {
    return 'fieldset';
  }

  get elements(): DomHTMLCollection {
    return viewOf(this, 'elements', () => collect({ root: this, name: 'listed', filter: isListed }));
  }
}

/** While an output shows a value, its control data keeps the default. */
export class HTMLOutputElement extends FormControl {
  get type(): string {
    return 'output';
  }

  get value(): string {
    return this.textContent!;
  }

  set value(value: string) {
    writeData(this, { value: this.defaultValue });
    this.textContent = `${value}`;
  }

  get defaultValue(): string {
    return dataOf(this).value ?? this.textContent!;
  }

  set defaultValue(value: string) {
    if (dataOf(this).value === undefined) this.textContent = `${value}`;
    else writeData(this, { value: `${value}` });
  }

  override resetState(): void {
    this.textContent = this.defaultValue;
    writeData(this, { value: undefined });
  }
}
reflect(HTMLOutputElement, { 'htmlFor=for': tokens });

const mayBeLabelled = named('button', 'input', 'meter', 'output', 'progress', 'select', 'textarea');
const isLabelable = (element: DomElement) =>
  mayBeLabelled(element.tag, element.attrs) && !(isOneOf(element, 'input') && inputType(element) === 'hidden');

function labelled(label: DomElement): DomElement | null {
  const id = attr(label, 'for');
  const control = id === null ? findFirst(label, mayBeLabelled, isLabelable) : findById(rootOf(label), id);
  return control && isLabelable(control) ? control : null;
}

const FOR = new Key('for');

function labelsOf(control: DomElement): DomElement[] {
  const test = (label: DomElement) => isOneOf(label, 'label') && labelled(label) === control;
  const around: DomElement[] = [];
  for (let at = control.parentElement; at; at = at.parentElement) if (test(at)) around.unshift(at);
  return merge(around, findBy(rootOf(control), FOR, attr(control, 'id') ?? '', { test }));
}

export class HTMLLabelElement extends DomHTMLElement {
  get control(): DomElement | null {
    return labelled(this);
  }

  get form(): DomElement | null {
    const { control } = this;
    return control instanceof OwnedElement ? control.form : null;
  }

  override focus(...args: unknown[]): void {
    const control = hasAttr(this, 'tabindex') ? null : (labelled(this) as DomHTMLElement | null);
    if (control) control.focus(...args);
    else super.focus(...args);
  }

  override activate(target: Target): (cancelled: boolean) => void {
    return (cancelled) => {
      const control = labelled(this) as DomHTMLElement | null;
      if (!cancelled && !control?.contains(target as DomNode) && !isOnInteractive(target, this)) control?.click();
    };
  }
}
reflect(HTMLLabelElement, { 'htmlFor=for': text });

export class HTMLLegendElement extends DomHTMLElement {
  get form(): DomElement | null {
    return isOneOf(this.parentElement, 'fieldset') ? formOf(this.parentElement!) : null;
  }
}
