/** A custom element's class is known only in the browser. Here it has what any control would have. */
import { attr, hasAttr, valueIn } from '../core/attributes.ts';
import { HTML, type Name } from '../core/names.ts';
import { rootOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import { flag, reflect, text } from '../nodes/reflect.ts';
import { type Filter, findAll } from '../query/search.ts';
import { announce, type CustomData, dataOf, writeData } from './control-data.ts';
import { formOf, isOneOf } from './form-owner.ts';
import { DomHTMLElement } from './html-element.ts';

export const isCustomName = ({ namespaceURI, localName }: Name): boolean =>
  namespaceURI === HTML && localName.includes('-');

/** What an element most likely gives its form, until a browser has said. */
export function likelyEntries({ value, checked }: CustomData): string[] {
  if (checked !== undefined) return checked ? [`${value || 'on'}`] : [];
  return [value ?? []].flat().map(String);
}

export class CustomElement extends DomHTMLElement {
  get value(): unknown {
    return dataOf(this).custom?.value ?? attr(this, 'value') ?? '';
  }

  set value(value: unknown) {
    write(this, { value: value ?? '' });
  }

  get checked(): boolean {
    return dataOf(this).custom?.checked ?? hasAttr(this, 'checked');
  }

  set checked(checked: boolean) {
    write(this, { checked: Boolean(checked) });
  }

  resetState(): void {
    if (!dataOf(this).custom) return;
    writeData(this, { custom: undefined });
    announce(this);
  }
}
reflect(CustomElement, { name: text, disabled: flag });

function write(element: CustomElement, changes: CustomData): void {
  const data = { ...dataOf(element).custom, ...changes };
  const entries = likelyEntries({ ...data, value: data.value ?? element.value });
  writeData(element, { custom: { ...data, entries } });
  announce(element);
}

/** Undefined until a browser has reported the element as a control, or the application has written it. */
export const customDataOf = (element: DomElement): CustomData | undefined => dataOf(element).custom;

const isNamedCustom: Filter = (name, attributes) => isCustomName(name) && valueIn(attributes, 'name') !== null;

/** These controls of a form, or of any other holder, with its named custom elements, in tree order. */
export function withCustomControls(holder: DomElement, controls: DomElement[]): DomElement[] {
  const isForm = isOneOf(holder, 'form');
  const root = isForm && hasAttr(holder, 'id') ? rootOf(holder) : holder;
  const customs = findAll(root, isNamedCustom, (element) => !isForm || formOf(element) === holder);
  if (customs.length === 0) return controls;
  return [...controls, ...customs].sort((a, b) => (a.compareDocumentPosition(b) & 4 ? -1 : 1));
}
