import { writeAttribute } from '../core/attributes.ts';
import { viewOf } from '../core/extras.ts';
import { type Attribute, checkName, HTML, lowerCase, type Name, nameOf, parseName } from '../core/names.ts';
import { type Attr, attrNode, DomNamedNodeMap, removeAttrNode, setAttrNode } from './attr.ts';
import type { DomElement } from './element.ts';

const fold = (element: DomElement, name: string): string =>
  element.tag.namespaceURI === HTML && element.ownerDocument.isHtml ? lowerCase(`${name}`) : `${name}`;

function find(element: DomElement, given: string): Attribute | undefined {
  const wanted = fold(element, given);
  for (const attribute of element.attrs) if (attribute.name.qualifiedName === wanted) return attribute;
  return undefined;
}

const findNS = (element: DomElement, namespace: string | null, localName: string): Attribute | undefined =>
  element.attrs.find(({ name }) => name.localName === localName && name.namespaceURI === (namespace || null));

const newName = (element: DomElement, name: string): Name => nameOf(null, checkName('attribute', fold(element, name)));

/** An element's methods for attributes, mixed into its class. */
export class AttributeMethods {
  get attributes(): DomNamedNodeMap {
    const element = this as unknown as DomElement;
    return viewOf(element, 'attributes', () => new DomNamedNodeMap(element));
  }

  hasAttributes(this: DomElement): boolean {
    return this.attrs.length > 0;
  }

  getAttributeNames(this: DomElement): string[] {
    return this.attrs.map(({ name }) => name.qualifiedName);
  }

  getAttribute(this: DomElement, name: string): string | null {
    return find(this, name)?.value ?? null;
  }

  getAttributeNS(this: DomElement, namespace: string | null, localName: string): string | null {
    return findNS(this, namespace, localName)?.value ?? null;
  }

  hasAttribute(this: DomElement, name: string): boolean {
    return find(this, name) !== undefined;
  }

  hasAttributeNS(this: DomElement, namespace: string | null, localName: string): boolean {
    return findNS(this, namespace, localName) !== undefined;
  }

  setAttribute(this: DomElement, name: string, value: string): void {
    writeAttribute(this, find(this, name)?.name ?? newName(this, name), `${value}`);
  }

  setAttributeNS(this: DomElement, namespace: string | null, name: string, value: string): void {
    writeAttribute(this, parseName('attribute', namespace, name), `${value}`);
  }

  removeAttribute(this: DomElement, name: string): void {
    const found = find(this, name);
    if (found) writeAttribute(this, found.name, null);
  }

  removeAttributeNS(this: DomElement, namespace: string | null, localName: string): void {
    const found = findNS(this, namespace, localName);
    if (found) writeAttribute(this, found.name, null);
  }

  toggleAttribute(this: DomElement, name: string, force?: boolean): boolean {
    const found = find(this, name);
    const target = found?.name ?? newName(this, name);
    const wanted = force === undefined ? !found : Boolean(force);
    if (wanted !== Boolean(found)) writeAttribute(this, target, wanted ? '' : null);
    return wanted;
  }

  getAttributeNode(this: DomElement, name: string): Attr | null {
    return attrNode(this, find(this, name));
  }

  getAttributeNodeNS(this: DomElement, namespace: string | null, localName: string): Attr | null {
    return attrNode(this, findNS(this, namespace, localName));
  }

  setAttributeNode(this: DomElement, node: Attr): Attr | null {
    return setAttrNode(this, node);
  }

  setAttributeNodeNS(this: DomElement, node: Attr): Attr | null {
    return setAttrNode(this, node);
  }

  removeAttributeNode(this: DomElement, node: Attr): Attr {
    return removeAttrNode(this, node);
  }
}
