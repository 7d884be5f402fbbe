import { extrasOf } from '../core/extras.ts';
import { command } from '../core/hooks.ts';
import { ownText } from '../core/walk.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import { flag, integer, reflect, text } from '../nodes/reflect.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { setSelection } from './controls.ts';
import { FormControl } from './form.ts';
import { sanitize, textValue } from './input-value.ts';
import { writeProperty } from './properties.ts';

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
    this.setSelectionRange(start, Math.max(start, this.selectionEnd ?? 0));
  }

  get selectionEnd(): number | null {
    return this.hasSelection ? Math.min(this.extras?.selection?.end ?? 0, this.value.length) : null;
  }

  set selectionEnd(end: number) {
    this.setSelectionRange(this.selectionStart ?? 0, end);
  }

  get selectionDirection(): string | null {
    return this.hasSelection ? (this.extras?.selection?.direction ?? 'forward') : null;
  }

  set selectionDirection(direction: string) {
    this.setSelectionRange(this.selectionStart ?? 0, this.selectionEnd ?? 0, direction);
  }

  select(): void {
    setSelection(this, 0, this.value.length);
    command(this, 'select');
    this.#keepSelection();
  }

  setSelectionRange(start: number, end: number, ...direction: string[]): void {
    if (!this.hasSelection) throw new DOMException('This type of input has no selection.', 'InvalidStateError');
    const clamp = (offset: number) => Math.min(offset >>> 0, this.value.length);
    setSelection(this, clamp(start), clamp(end), direction[0] === 'backward' ? 'backward' : 'forward');
    command(this, 'setSelectionRange', start, end, ...direction);
    this.#keepSelection();
  }

  /** A field that is not in the page yet gets no commands. */
  #keepSelection(): void {
    if (!this.isConnected && this.hasSelection)
      writeProperty(this, 'selection', [this.selectionStart, this.selectionEnd, this.selectionDirection]);
  }

  setRangeText(
    replacement: string,
    start = this.selectionStart ?? 0,
    end = this.selectionEnd ?? 0,
    mode = 'preserve',
  ): void {
    if (!this.hasSelection) throw new DOMException('This type of input has no selection.', 'InvalidStateError');
    if (start > end) throw new DOMException('The range ends before it starts.', 'IndexSizeError');
    const { value, selectionStart, selectionEnd } = this;
    const [from, to] = [Math.min(start, value.length), Math.min(end, value.length)];
    const after = from + `${replacement}`.length;
    this.value = value.slice(0, from) + replacement + value.slice(to);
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
    writeData(this, { value: undefined, checked: undefined, dirty: false, typed: false });
    announce(this);
  }
}
reflect(TextControl, {
  'placeholder autocomplete dirName': text,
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
