import { attr, setAttr, valueIn } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import type { Attribute, Name } from '../core/names.ts';
import { fire } from '../events/dispatch.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import { flag, integer, reflect, text, url } from '../nodes/reflect.ts';
import { staticList } from '../query/collections.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import type { FileFacts } from './controls.ts';
import { pressButton, SUBMITTER_ATTRIBUTES } from './form.ts';
import { isOneOf } from './form-owner.ts';
import { formerPasswords } from './former-passwords.ts';
import { boundsOf, DAY, SCALES, stepsFromBase, tidy } from './input-numbers.ts';
import { inputType, isCheckable, isChecked, modeOf, sanitize, TEXT_TYPES, textValue, typeFrom } from './input-value.ts';
import { clearIndeterminate, readProperty, writeProperty } from './properties.ts';
import { checkedInGroup, claimGroup, setChecked } from './radio.ts';
import { TextControl } from './text-control.ts';

function unsupported(input: DomElement, member: string): never {
  throw new DOMException(`${member} does not apply to an input of type ${inputType(input)}.`, 'InvalidStateError');
}

const DATE_TYPES = ['date', 'month', 'week', 'time'];

export class HTMLInputElement extends TextControl {
  constructor(document: DomDocument, name: Name, attributes: readonly Attribute[]) {
    super(document, name, attributes);
    if (valueIn(attributes, 'checked') !== null && inputType(this) === 'radio') document.hasCheckedRadios = true;
  }

  override get value(): string {
    const mode = modeOf(inputType(this));
    if (mode === 'value') return textValue(this);
    if (mode !== 'filename') return attr(this, 'value') ?? (mode === 'default' ? '' : 'on');
    const [file] = this.files!;
    return file ? `C:\\fakepath\\${file.name}` : '';
  }

  override set value(given: string | null) {
    const value = given === null ? '' : `${given}`;
    const mode = modeOf(inputType(this));
    if (mode === 'value') super.value = value;
    else if (mode !== 'filename') setAttr(this, 'value', value);
    else if (value !== '') throw new DOMException("A file input's value can only be set to ''.", 'InvalidStateError');
    else {
      extrasOf(this).files = undefined;
      announce(this);
    }
  }

  get checked(): boolean {
    return isChecked(this);
  }

  set checked(checked: boolean) {
    setChecked(this, Boolean(checked));
  }

  get indeterminate(): boolean {
    return readProperty(this, 'indeterminate', false);
  }

  set indeterminate(value: boolean) {
    writeProperty(this, 'indeterminate', Boolean(value));
  }

  get files(): readonly FileFacts[] | null {
    return inputType(this) === 'file' ? ((this.extras?.files as FileFacts[] | undefined) ?? staticList([])) : null;
  }

  get list(): DomElement | null {
    const list = this.isConnected ? this.ownerDocument.getElementById(attr(this, 'list') ?? '') : null;
    return isOneOf(list, 'datalist') ? list : null;
  }

  override get hasSelection(): boolean {
    return inputType(this) !== 'email' && TEXT_TYPES.includes(inputType(this));
  }

  get valueAsNumber(): number {
    return SCALES[inputType(this)]?.parse(this.value) ?? Number.NaN;
  }

  set valueAsNumber(value: number) {
    if (Math.abs(value) === Number.POSITIVE_INFINITY) throw new TypeError('valueAsNumber must be finite.');
    const scale = SCALES[inputType(this)] ?? unsupported(this, 'valueAsNumber');
    this.value = Number.isNaN(Number(value)) ? '' : scale.format(Number(value));
  }

  get valueAsDate(): Date | null {
    const [type, number] = [inputType(this), this.valueAsNumber];
    if (!DATE_TYPES.includes(type) || Number.isNaN(number)) return null;
    return new Date(type === 'month' ? Date.UTC(1970, number) : number);
  }

  set valueAsDate(date: Date | null) {
    const type = inputType(this);
    if (date && typeof date.getTime !== 'function') throw new TypeError('valueAsDate must be a Date, or null.');
    if (!DATE_TYPES.includes(type)) unsupported(this, 'valueAsDate');
    const time = date?.getTime() ?? Number.NaN;
    this.valueAsNumber = date && type === 'month' ? (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth() : time;
  }

  stepUp(count = 1): void {
    const type = inputType(this);
    const bounds = SCALES[type] && boundsOf(this, type);
    if (!bounds || Number.isNaN(bounds.step)) unsupported(this, 'Stepping');
    const current = this.valueAsNumber || 0;
    const from = stepsFromBase(current, bounds);
    let steps = count === 0 ? from : (count > 0 ? Math.floor(from) : Math.ceil(from)) + Math.trunc(count);
    const lowest = stepsFromBase(type === 'time' ? bounds.min || 0 : bounds.min, bounds);
    if (steps < lowest) steps = Math.ceil(lowest);
    const highest = stepsFromBase(type === 'time' && Number.isNaN(bounds.max) ? DAY - 1 : bounds.max, bounds);
    if (steps > highest) steps = Math.floor(highest);
    const value = tidy(bounds.base + steps * bounds.step);
    if (!(bounds.min > bounds.max) && (this.value === '' || (value - current) * count >= 0)) this.valueAsNumber = value;
  }

  stepDown(count = 1): void {
    this.stepUp(-count);
  }

  override copy(document: DomDocument): DomElement {
    const copy = super.copy(document);
    if (formerPasswords.has(this)) formerPasswords.add(copy);
    if (this.indeterminate) writeProperty(copy, 'indeterminate', true);
    return copy;
  }

  override attributeChanged(name: string, oldValue: string | null): void {
    if (name === 'type') changeType(this, typeFrom(oldValue));
    const data = dataOf(this);
    if (name === 'checked' && !data.dirty && data.checked !== undefined) {
      writeData(this, { checked: undefined });
    }
    if (['checked', 'name', 'type', 'form'].includes(name)) claimGroup(this);
    if (data.value !== undefined && ['type', 'min', 'max', 'step', 'multiple'].includes(name)) {
      const value = sanitize(this, data.value);
      // On a shared page, a write would make what one visitor has typed everyone's.
      if (value !== data.value) writeData(this, { value });
    }
  }

  override resetState(): void {
    extrasOf(this).files = undefined;
    super.resetState();
    claimGroup(this);
  }

  /** A checkbox or radio changes before the listeners run, and changes back if they cancel the click. */
  override activate(): ((cancelled: boolean) => void) | undefined {
    if (inputType(this) === 'hidden') return undefined;
    if (!isCheckable(this)) return pressButton(this);
    const { checked } = this;
    const radio = inputType(this) === 'radio';
    const former = checkedInGroup(this);
    const restore = radio ? undefined : clearIndeterminate(this);
    this.checked = radio || !checked;
    return (cancelled) => {
      if (cancelled) {
        restore?.();
        setChecked(former ?? this, former !== undefined);
      } else if (this.isConnected && this.checked !== checked) {
        fire(this, 'input', { bubbles: true, composed: true });
        fire(this, 'change', { bubbles: true });
      }
    };
  }
}

function changeType(input: DomElement, formerType: string): void {
  const type = inputType(input);
  if (formerType === 'password' && type !== 'password') formerPasswords.add(input);
  const hadSelection = formerType !== 'email' && TEXT_TYPES.includes(formerType);
  if (!hadSelection && input.extras?.selection) input.extras.selection = undefined;
  const [from, to] = [modeOf(formerType), modeOf(type)];
  const { value } = dataOf(input);
  if (from === to) return;
  if (input.extras?.files) input.extras.files = undefined;
  if (value === undefined) return;
  writeData(input, { value: undefined });
  if (value !== '' && to !== 'filename') setAttr(input, 'value', value);
}

reflect(HTMLInputElement, {
  ...SUBMITTER_ATTRIBUTES,
  type: { get: inputType },
  'accept alt max min pattern step defaultValue=value': text,
  'multiple webkitdirectory defaultChecked=checked': flag,
  size: integer(20, 1),
  'width height': integer(0, 0),
  src: url,
});
