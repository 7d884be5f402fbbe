import { extrasOf } from '../core/extras.ts';
import { command } from '../core/hooks.ts';
import { ownText } from '../core/walk.ts';
import { fire } from '../events/dispatch.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import { flag, integer, reflect, text } from '../nodes/reflect.ts';
import { autocomplete } from './autocomplete.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { setSelection } from './controls.ts';
import { FormControl } from './form.ts';
import { sanitize, textValue } from './input-value.ts';
import { writeProperty } from './properties.ts';

const MODES = ['select', 'start', 'end', 'preserve'];

/** What inputs and textareas share: a value apart from the markup, and a selection. */
export class TextControl extends FormControl {
  get value(): string {
    return textValue(this);
  }

  set value(given: string | null) {
    const former = textValue(this);
    const value = sanitize(this, given === null ? '' : `${given}`);
    writeData(this, { value, typed: false });
    if (value !== former) setSelection(this, value.length, value.length);
    announce(this);
  }

  get hasSelection(): boolean {
    return true;
  }

  get selectionStart(): number | null {
    return this.hasSelection ? Math.min(this.extras?.selection?.start ?? 0, this.value.length) : null;
  }

  set selectionStart(start: number) {
    this.setSelectionRange(start, Math.max(start >>> 0, this.selectionEnd ?? 0), this.selectionDirection);
  }

  get selectionEnd(): number | null {
    return this.hasSelection ? Math.min(this.extras?.selection?.end ?? 0, this.value.length) : null;
  }

  set selectionEnd(end: number) {
    this.setSelectionRange(this.selectionStart ?? 0, end, this.selectionDirection);
  }

  get selectionDirection(): string | null {
    return this.hasSelection ? (this.extras?.selection?.direction ?? 'forward') : null;
  }

  set selectionDirection(direction: string) {
    this.setSelectionRange(this.selectionStart ?? 0, this.selectionEnd ?? 0, direction);
  }

  select(): void {
    this.#select(0, this.value.length, 'forward');
    command(this, 'select');
  }

  setSelectionRange(start: number, end: number, direction?: string | null): void {
    if (end === undefined) throw new TypeError('setSelectionRange needs a start and an end.');
    this.#checkHasSelection();
    const clamp = (offset: number) => Math.min(offset >>> 0, this.value.length);
    this.#select(clamp(start), clamp(end), direction === 'backward' ? direction : 'forward');
    command(this, 'setSelectionRange', start, end, ...(direction ? [direction] : []));
  }

  #checkHasSelection(): void {
    if (!this.hasSelection) throw new DOMException('This type of input has no selection.', 'InvalidStateError');
  }

  #select(start: number, end: number, direction: string): void {
    const read = () => [this.selectionStart, this.selectionEnd, this.selectionDirection];
    const former = read();
    setSelection(this, start, end, direction);
    // A field that is not in the page yet gets no commands.
    if (!this.isConnected && this.hasSelection) writeProperty(this, 'selection', read());
    // On a live page, this event comes from the browser.
    if (this.ownerDocument.hooks || (this.hasSelection && `${read()}` === `${former}`)) return;
    setImmediate(() => fire(this, 'select', { bubbles: true }));
  }

  setRangeText(replacement: string, ...range: [] | [start: number, end: number, mode?: string]): void {
    const [start = this.selectionStart ?? 0, end = this.selectionEnd ?? 0, mode = 'preserve'] = range;
    if (replacement === undefined || ![0, 2, 3].includes(range.length) || !MODES.includes(mode)) {
      throw new TypeError(`setRangeText takes a text, and may take a start, an end and one of ${MODES.join(', ')}.`);
    }
    this.#checkHasSelection();
    if (start >>> 0 > end >>> 0) throw new DOMException('The range ends before it starts.', 'IndexSizeError');
    const { value, selectionStart, selectionEnd, selectionDirection } = this;
    const [from, to] = [Math.min(start >>> 0, value.length), Math.min(end >>> 0, value.length)];
    const after = from + `${replacement}`.length;
    this.value = value.slice(0, from) + replacement + value.slice(to);
    // That has moved the caret, but `select` is for a change from where it was before.
    setSelection(this, selectionStart!, selectionEnd!, selectionDirection!);
    const shift = (offset: number, inside: number) =>
      offset > to ? offset + after - to : offset > from ? inside : offset;
    if (mode === 'preserve') this.setSelectionRange(shift(selectionStart!, from), shift(selectionEnd!, after));
    else this.setSelectionRange(mode === 'end' ? after : from, mode === 'start' ? from : after);
  }

  override copy(document: DomDocument): DomElement {
    const copy = super.copy(document);
    if (this.extras?.control) extrasOf(copy).control = dataOf(this);
    if (dataOf(this).checked) document.hasCheckedRadios = true;
    return copy;
  }

  override resetState(): void {
    const former = this.extras?.selection && this.value;
    writeData(this, { value: undefined, checked: undefined, dirty: false, typed: false });
    if (former !== undefined && former !== this.value) setSelection(this, this.value.length, this.value.length);
    announce(this);
  }
}
reflect(TextControl, {
  'placeholder dirName': text,
  autocomplete,
  'readOnly required': flag,
  'maxLength minLength': integer(-1, 0),
});

export class HTMLTextAreaElement extends TextControl {
  get type(): string {
    return 'textarea';
  }

  get defaultValue(): string {
    return ownText(this);
  }

  set defaultValue(value: string) {
    this.textContent = `${value}`;
  }

  get textLength(): number {
    return this.value.length;
  }
}
reflect(HTMLTextAreaElement, { wrap: text, rows: integer(2, 1), cols: integer(20, 1) });
