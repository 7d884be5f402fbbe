import { attr, hasAttr, valueIn } from '../core/attributes.ts';
import { childElements } from '../core/child-index.ts';
import { HTML } from '../core/names.ts';
import { rootOf } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { findAll, named } from '../query/search.ts';

export const isOneOf = (element: DomElement | null, ...localNames: string[]): boolean =>
  element?.tag.namespaceURI === HTML && localNames.includes(element.tag.localName);

export function ancestorNamed(element: DomElement, localName: string): DomElement | null {
  let ancestor = element.parentElement;
  while (ancestor && !isOneOf(ancestor, localName)) ancestor = ancestor.parentElement;
  return ancestor;
}

export function formOf(control: DomElement): DomElement | null {
  const id = attr(control, 'form');
  if (id === null || !control.isConnected) return ancestorNamed(control, 'form');
  const form = control.ownerDocument.getElementById(id);
  return isOneOf(form, 'form') ? form : null;
}

export const isListed = named('button', 'fieldset', 'input', 'object', 'output', 'select', 'textarea');

/** The controls that a form owns. Those outside it can be its own only by naming its id. */
export function controlsOf(form: DomElement): DomElement[] {
  const owned = (control: DomElement) => formOf(control) === form;
  const inside = findAll(form, isListed, owned);
  const id = attr(form, 'id');
  if (!id || !form.isConnected) return inside;
  const namesForm: typeof isListed = (name, attributes) =>
    valueIn(attributes, 'form') === id && isListed(name, attributes);
  const outside = findAll(rootOf(form) as DomParent, namesForm, (control) => !form.contains(control) && owned(control));
  const after = outside.findIndex((control) => form.compareDocumentPosition(control) & 4);
  return after < 0 ? [...outside, ...inside] : [...outside.slice(0, after), ...inside, ...outside.slice(after)];
}

/** Whether a control is disabled by its own attribute, by its optgroup or by a fieldset. */
export function isDisabled(element: DomElement): boolean {
  if (isOneOf(element, 'option', 'optgroup')) {
    const parent = element.parentElement;
    const inGroup = isOneOf(element, 'option') && isOneOf(parent, 'optgroup');
    return hasAttr(element, 'disabled') || (inGroup && hasAttr(parent!, 'disabled'));
  }
  if (!isOneOf(element, 'button', 'input', 'select', 'textarea', 'fieldset')) return false;
  if (hasAttr(element, 'disabled')) return true;
  for (let child = element, parent = child.parentElement; parent; child = parent, parent = child.parentElement) {
    if (parent.tag.localName !== 'fieldset' || !hasAttr(parent, 'disabled')) continue;
    if (child !== childElements(parent).find((each) => isOneOf(each, 'legend'))) return true;
  }
  return false;
}
