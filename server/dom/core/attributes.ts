/** An element's attributes are an immutable array, which clones and shapes share until one of them writes. */
import type { DomElement } from '../nodes/element.ts';
import { tellLookups } from './lookups.ts';
import { type Attribute, type Name, nameOf, sameName } from './names.ts';
import { record } from './observer.ts';

/** The value of the attribute with this name and no namespace. */
export function valueIn(attributes: readonly Attribute[], localName: string): string | null {
  for (let index = 0; index < attributes.length; index++) {
    const { name, value } = attributes[index]!;
    if (name.localName === localName && name.namespaceURI === null) return value;
  }
  return null;
}

export function indexIn(attributes: readonly Attribute[], name: Name): number {
  for (let index = 0; index < attributes.length; index++) if (sameName(attributes[index]!.name, name)) return index;
  return -1;
}

export const attr = (element: DomElement, localName: string): string | null => valueIn(element.attrs, localName);
export const hasAttr = (element: DomElement, localName: string): boolean => valueIn(element.attrs, localName) !== null;

export function readAttribute(element: DomElement, name: Name): string | null {
  const index = indexIn(element.attrs, name);
  return index < 0 ? null : element.attrs[index]!.value;
}

/** Sets the attribute with this name and no namespace; null removes it. */
export function setAttr(element: DomElement, localName: string, value: string | null): void {
  writeAttribute(element, nameOf(null, localName), value);
}

interface Manner {
  /** The mirror is not told. */
  readonly silent?: boolean;
  /** Where a new attribute goes, if not last. */
  readonly position?: number;
}

const USUAL: Manner = {};

/** Every change to an attribute goes through here. */
export function writeAttribute(
  element: DomElement,
  given: Name,
  value: string | null,
  { silent, position }: Manner = USUAL,
): void {
  const { attrs, ownerDocument } = element;
  const index = indexIn(attrs, given);
  if (index < 0 && value === null) return;
  const name = index < 0 ? given : attrs[index]!.name;
  const oldValue = index < 0 ? null : attrs[index]!.value;
  element.attributeChanging(name);
  if (value !== oldValue) tellLookups('changing', element, name.localName);
  if (value === null) {
    for (const node of element.extras?.attrNodes ?? []) if (sameName(node.tag, name)) node.detach();
    element.attrs = attrs.toSpliced(index, 1);
  } else if (index < 0) {
    element.attrs =
      attrs.length === 0 ? [{ name, value }] : attrs.toSpliced(position ?? attrs.length, 0, { name, value });
  } else if (value !== oldValue) {
    element.attrs = attrs.with(index, { name, value });
  }
  if (value !== oldValue) tellLookups('changed', element, name.localName);
  if (ownerDocument.observed) {
    const { localName: attributeName, namespaceURI: attributeNamespace } = name;
    record({ type: 'attributes', target: element, attributeName, attributeNamespace, oldValue });
  }
  // A visitor can change `open`, so a write of the same value may still be news to the browser.
  if (element.wireId !== 0 && !silent && (value !== oldValue || name.localName === 'open')) {
    ownerDocument.hooks?.attribute(element, name);
  }
  if (name.namespaceURI === null) element.attributeChanged(name.localName, oldValue, value);
}
