import { attr, hasAttr } from '../core/attributes.ts';
import { HTML } from '../core/names.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { findBy, Key } from '../query/attribute-index.ts';
import { childQuery } from '../query/collections.ts';
import { matchesOf, merge, type Query } from '../query/matches.ts';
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

const FORM = new Key('form');

/** What holds all of a form's controls. Those outside it can be its own only by naming its id. */
export function scopeOf(form: DomElement): DomParent {
  const id = attr(form, 'id');
  const document = form.ownerDocument;
  const isNamed = id && form.isConnected && findBy(document, FORM, id, { most: 1 }).length > 0;
  return isNamed && document.getElementById(id) === form ? document : form;
}

/** The controls that a form owns, of those that pass a filter. */
export function controlsQuery(form: DomElement, name: string, filter: typeof isListed): Query {
  const root = scopeOf(form);
  const id = attr(form, 'id');
  const test = (control: DomElement) => formOf(control) === form;
  const search = () =>
    merge(findAll(form, filter, test), root === form ? [] : findBy(root, FORM, id!, { filter, test }));
  return {
    root,
    name: `${name} ${form.isConnected} ${id}`,
    basis: form,
    filter,
    test,
    attributes: ['form', 'type'],
    search,
  };
}

export const controlsOf = (form: DomElement): DomElement[] => controlsQuery(form, 'controls', isListed).search!();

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
    if (!isOneOf(child, 'legend') || child !== matchesOf(childQuery(parent, 'legend')).at(0)) return true;
  }
  return false;
}
