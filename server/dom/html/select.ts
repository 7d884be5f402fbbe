import { attr, hasAttr } from '../core/attributes.ts';
import { misplaced } from '../core/checks.ts';
import { viewOf } from '../core/extras.ts';
import { HTML, type Name } from '../core/names.ts';
import { remove } from '../core/tree.ts';
import type { DomElement } from '../nodes/element.ts';
import { flag, integer, reflect, text } from '../nodes/reflect.ts';
import { DomHTMLCollection, querySource, SET_ITEM } from '../query/collections.ts';
import { matchesOf } from '../query/matches.ts';
import { autocomplete } from './autocomplete.ts';
import { announce, dataOf, writeData } from './control-data.ts';
import { FormControl } from './form.ts';
import { formOf, isOneOf } from './form-owner.ts';
import { DomHTMLElement } from './html-element.ts';
import {
  choose,
  chosenByMarkup,
  chosenOf,
  isSelected,
  optionsIn,
  optionsQuery,
  optionText,
  optionValue,
  resettle,
  selectedOptionsOf,
  selectedQuery,
  selectOf,
  setSelected,
} from './select-state.ts';

export class HTMLOptionsCollection extends DomHTMLCollection {
  private readonly select: HTMLSelectElement;

  constructor(select: HTMLSelectElement) {
    const query = optionsQuery(select);
    super(
      querySource(() => query),
      () => query,
    );
    this.select = select;
  }

  override get length(): number {
    return super.length;
  }

  override set length(length: number) {
    while (this.length > length >>> 0) remove(this.item(this.length - 1)!);
    // Browsers ignore a length past this one too.
    for (let count = this.length; count < length && length <= 100_000; count++) {
      this.select.appendChild(this.select.ownerDocument.createElementNS(HTML, 'option'));
    }
  }

  get selectedIndex(): number {
    return this.select.selectedIndex;
  }

  set selectedIndex(index: number) {
    this.select.selectedIndex = index;
  }

  override [SET_ITEM](index: number, option: DomElement | null): void {
    if (option && !isOneOf(option, 'option')) throw new TypeError('Only an option can go in options.');
    const former = this.item(index);
    if (!option) this.remove(index);
    else if (former) former.parentNode!.replaceChild(option, former);
    else {
      this.length = index;
      if (this.length === index) this.add(option);
    }
  }

  add(element: DomElement, before?: DomElement | number | null): void {
    this.select.add(element, before);
  }

  remove(index: number): void {
    this.select.remove(index);
  }
}

const firstSelected = (select: DomElement): DomElement | undefined =>
  chosenOf(select).size < 2 ? selectedOptionsOf(select)[0] : matchesOf(selectedQuery(select)).at(0);

export class HTMLSelectElement extends FormControl {
  get type(): string {
    return hasAttr(this, 'multiple') ? 'select-multiple' : 'select-one';
  }

  get options(): HTMLOptionsCollection {
    return viewOf(this, 'options', () => new HTMLOptionsCollection(this));
  }

  get selectedOptions(): DomHTMLCollection {
    const query = () => selectedQuery(this);
    return viewOf(this, 'selectedOptions', () => new DomHTMLCollection(querySource(query), query));
  }

  get length(): number {
    return this.options.length;
  }

  set length(length: number) {
    this.options.length = length;
  }

  get selectedIndex(): number {
    const option = firstSelected(this);
    return option ? matchesOf(optionsQuery(this)).indexOf(option) : -1;
  }

  set selectedIndex(index: number) {
    const option = this.item(index | 0);
    choose(this, option ? [option] : []);
  }

  get value(): string {
    const option = firstSelected(this);
    return option ? optionValue(option) : '';
  }

  set value(value: string) {
    const option = matchesOf(optionsQuery(this)).find((each) => optionValue(each) === `${value}`);
    choose(this, option ? [option] : []);
  }

  item(index: number): DomElement | null {
    return this.options.item(index);
  }

  namedItem(name: string): unknown {
    return this.options.namedItem(name);
  }

  [Symbol.iterator](): Iterator<DomElement> {
    return this.options[Symbol.iterator]();
  }

  add(element: DomElement, before: DomElement | number | null = null): void {
    if (!isOneOf(element, 'option', 'optgroup')) throw new TypeError('A select takes an option or an optgroup.');
    if (element.contains(this)) misplaced('A node cannot be put inside itself.');
    const next = typeof before === 'number' ? this.item(before) : before;
    if (next && !this.contains(next)) throw new DOMException('The option is not in this select.', 'NotFoundError');
    (next?.parentNode ?? this).insertBefore(element, next);
  }

  /** With an index it removes that option, and without one the select itself. */
  remove(...index: number[]): void {
    const leaving = index.length === 0 ? this : this.item(index[0]!);
    if (leaving?.parentNode) remove(leaving);
  }

  override attributeChanging({ localName }: Name): void {
    if (localName === 'multiple' || localName === 'size') chosenOf(this);
  }

  override attributeChanged(name: string, oldValue: string | null, value: string | null): void {
    if (name === 'size' && oldValue !== value) resettle(this);
    if (name !== 'multiple' || (oldValue === null) === (value === null)) return;
    const kept = selectedOptionsOf(this).slice(0, 1);
    // An option that shows only because a drop-down must show one is no choice.
    resettle(
      this,
      value === null ? kept : kept.filter((option) => dataOf(option).dirty || hasAttr(option, 'selected')),
    );
  }

  override resetState(): void {
    for (const option of optionsIn(this))
      if (option.extras?.control) writeData(option, { checked: undefined, dirty: false });
    resettle(this, chosenByMarkup(this));
    announce(this);
  }
}
reflect(HTMLSelectElement, { 'multiple required': flag, size: integer(0, 0), autocomplete });

/** An option or optgroup, whose attributes bear on its select's choice. */
class SelectPart extends DomHTMLElement {
  override attributeChanging({ localName }: Name): void {
    const select = localName === 'selected' || localName === 'disabled' ? selectOf(this) : null;
    if (select) chosenOf(select);
  }
}

export class HTMLOptGroupElement extends SelectPart {}
reflect(HTMLOptGroupElement, { label: text, disabled: flag });

export class HTMLOptionElement extends SelectPart {
  get form(): DomElement | null {
    const select = selectOf(this);
    return select && formOf(select);
  }

  get index(): number {
    const select = selectOf(this);
    return select ? matchesOf(optionsQuery(select)).indexOf(this) : 0;
  }

  get text(): string {
    return optionText(this);
  }

  set text(value: string) {
    this.textContent = `${value}`;
  }

  get selected(): boolean {
    return isSelected(this);
  }

  set selected(selected: boolean) {
    setSelected(this, Boolean(selected));
    writeData(this, { dirty: true });
    const select = selectOf(this);
    if (select) announce(select);
  }

  override attributeChanged(name: string, oldValue: string | null, value: string | null): void {
    if (name === 'selected' && !dataOf(this).dirty && (oldValue === null) !== (value === null))
      setSelected(this, value !== null);
  }
}
reflect(HTMLOptionElement, {
  'disabled defaultSelected=selected': flag,
  value: { get: optionValue },
  label: { get: (option, name) => attr(option, name) ?? optionText(option) },
});
