import { indexIn, readAttribute, writeAttribute } from '../core/attributes.ts';
import { extrasOf } from '../core/extras.ts';
import { type Attribute, type Name, sameName } from '../core/names.ts';
import { ATTRIBUTE, mixIn, share } from '../core/store.ts';
import { LiveList } from '../query/collections.ts';
import type { DomDocument } from './document.ts';
import type { DomElement } from './element.ts';
import { DomNode } from './node.ts';

/** The parts of a name, for elements and attributes. */
export class NameParts {
  declare readonly tag: Name;

  get namespaceURI(): string | null {
    return this.tag.namespaceURI;
  }

  get prefix(): string | null {
    return this.tag.prefix;
  }

  get localName(): string {
    return this.tag.localName;
  }
}

/** A view of one entry in an element's attributes, made on demand. */
export class Attr extends DomNode {
  declare ownerDocument: DomDocument;
  readonly tag: Name;
  ownerElement: DomElement | null = null;
  /** The value while no element has the attribute. */
  private ownValue: string;

  constructor(document: DomDocument, name: Name, value: string) {
    super(document);
    this.tag = name;
    this.ownValue = value;
  }

  get nodeName(): string {
    return this.tag.qualifiedName;
  }

  get name(): string {
    return this.tag.qualifiedName;
  }

  get value(): string {
    return this.ownerElement ? readAttribute(this.ownerElement, this.tag)! : this.ownValue;
  }

  set value(value: string) {
    if (this.ownerElement) writeAttribute(this.ownerElement, this.tag, `${value}`);
    else this.ownValue = `${value}`;
  }

  override get nodeValue(): string {
    return this.value;
  }

  override set nodeValue(value: string | null) {
    this.value = value ?? '';
  }

  copy(document: DomDocument): Attr {
    return new Attr(document, this.tag, this.value);
  }

  attach(element: DomElement): this {
    const extras = extrasOf(element);
    extras.attrNodes = [...(extras.attrNodes ?? []), this];
    this.ownerElement = element;
    this.ownerDocument = element.ownerDocument;
    return this;
  }

  detach(): void {
    const extras = extrasOf(this.ownerElement!);
    extras.attrNodes = extras.attrNodes!.filter((node) => node !== this);
    this.ownValue = this.value;
    this.ownerElement = null;
  }
}
share(Attr, { nodeType: ATTRIBUTE, specified: true });
mixIn(NameParts, Attr);

export function attrNode(element: DomElement, attribute: Attribute | undefined): Attr | null {
  if (!attribute) return null;
  const known = element.extras?.attrNodes?.find((node) => sameName(node.tag, attribute.name));
  return known ?? new Attr(element.ownerDocument, attribute.name, '').attach(element);
}

export function setAttrNode(element: DomElement, node: Attr): Attr | null {
  if (!(node instanceof Attr)) throw new TypeError('Expected an Attr node.');
  if (node.ownerElement === element) return node;
  if (node.ownerElement) throw new DOMException('Another element has this attribute node.', 'InUseAttributeError');
  const former = attrNode(element, element.attrs[indexIn(element.attrs, node.tag)]);
  former?.detach();
  writeAttribute(element, node.tag, node.value);
  node.attach(element);
  return former;
}

export function removeAttrNode(element: DomElement, node: Attr | null): Attr {
  if (node?.ownerElement !== element) throw new DOMException('The element has no such attribute.', 'NotFoundError');
  writeAttribute(element, node.tag, null);
  return node;
}

export class DomNamedNodeMap extends LiveList<Attr> {
  private readonly element: DomElement;

  constructor(element: DomElement) {
    super({ length: () => element.attrs.length, at: (index) => attrNode(element, element.attrs[index]) });
    this.element = element;
  }

  namedItem(name: string): Attr | null {
    return this.element.getAttributeNode(name);
  }

  getNamedItem(name: string): Attr | null {
    return this.element.getAttributeNode(name);
  }

  getNamedItemNS(namespace: string | null, localName: string): Attr | null {
    return this.element.getAttributeNodeNS(namespace, localName);
  }

  setNamedItem(node: Attr): Attr | null {
    return setAttrNode(this.element, node);
  }

  setNamedItemNS(node: Attr): Attr | null {
    return setAttrNode(this.element, node);
  }

  removeNamedItem(name: string): Attr {
    return removeAttrNode(this.element, this.getNamedItem(name));
  }

  removeNamedItemNS(namespace: string | null, localName: string): Attr {
    return removeAttrNode(this.element, this.getNamedItemNS(namespace, localName));
  }
}
