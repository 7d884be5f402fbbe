import type { Attr } from '../nodes/attr.ts';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { XML, XMLNS } from './names.ts';
import { ATTRIBUTE, DOCUMENT, isElement } from './store.ts';

/** The elements whose declarations are in scope at a node, nearest first. */
function* scopesOf(node: DomNode): Generator<DomElement> {
  let element = isElement(node) ? node : node.parentElement;
  if (node.nodeType === DOCUMENT) element = (node as DomDocument).documentElement;
  if (node.nodeType === ATTRIBUTE) element = (node as Attr).ownerElement;
  for (; element; element = element.parentElement) yield element;
}

export function namespaceFor(node: DomNode, prefix: string | null): string | null {
  const declaration = prefix === null ? 'xmlns' : `xmlns:${prefix}`;
  for (const { tag, attrs } of scopesOf(node)) {
    if (prefix === 'xml' || prefix === 'xmlns') return prefix === 'xml' ? XML : XMLNS;
    if (tag.namespaceURI !== null && tag.prefix === prefix) return tag.namespaceURI;
    const found = attrs.find(({ name }) => name.namespaceURI === XMLNS && name.qualifiedName === declaration);
    if (found) return found.value || null;
  }
  return null;
}

export function prefixFor(node: DomNode, namespace: string): string | null {
  for (const { tag, attrs } of scopesOf(node)) {
    if (tag.namespaceURI === namespace && tag.prefix !== null) return tag.prefix;
    const found = attrs.find(({ name, value }) => name.prefix === 'xmlns' && value === namespace);
    if (found) return found.name.localName;
  }
  return null;
}
