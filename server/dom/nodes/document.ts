import { checkNode } from '../core/checks.ts';
import { clone } from '../core/clone.ts';
import { viewOf } from '../core/extras.ts';
import type { InnerHooks } from '../core/hooks.ts';
import {
  type Attribute,
  checkName,
  HTML,
  lowerCase,
  type Name,
  NO_ATTRIBUTES,
  nameOf,
  parseName,
} from '../core/names.ts';
import type { Run } from '../core/run.ts';
import { CDATA, COMMENT, DOCUMENT, mixIn, share, TEXT } from '../core/store.ts';
import { adopt, remove } from '../core/tree.ts';
import { createEvent } from '../events/create-event.ts';
import type { DomEvent } from '../events/event.ts';
import { knownTypes } from '../events/event-types.ts';
import { defineHandlers } from '../events/listeners.ts';
import { radiosArrived } from '../html/radio.ts';
import { elementClassFor } from '../html/registry.ts';
import { findById } from '../query/attribute-index.ts';
import { DomWindow } from '../window.ts';
import { copyOrigin, originOf } from '../xml/declaration.ts';
import { createEntityReference } from '../xml/index.ts';
import { Attr, removeAttrNode } from './attr.ts';
import {
  DomCDATASection,
  type DomCharacterData,
  DomComment,
  DomProcessingInstruction,
  DomText,
} from './character-data.ts';
import { DomDocumentType } from './document-type.ts';
import type { DomElement } from './element.ts';
import { DomImplementation } from './implementation.ts';
import type { DomNode } from './node.ts';
import { DomNodeIterator } from './node-iterator.ts';
import { baseUrlOf, type DocumentContext, PageMembers } from './page.ts';
import { DomFragment, DomParent } from './parent.ts';
import { refuseScreenMembers } from './screen.ts';
import { type Acceptor, DomTreeWalker } from './traversal.ts';

export class DomDocument extends DomParent {
  contentType: string;
  readonly isHtml: boolean;
  mode: 'no-quirks' | 'quirks' | 'limited-quirks' = 'no-quirks';
  context: DocumentContext | undefined;
  window: DomWindow | undefined;
  hooks: InnerHooks | undefined;
  focused: DomElement | null = null;
  /** Whether a MutationObserver or a NodeIterator has ever watched a node of this document. */
  observed = false;
  /** Until one of its nodes has remembered a search, no change needs to be told of. */
  hasLookups = false;
  /** The runs of unbuilt siblings that have ids. */
  runs: Set<Run> | undefined;
  /** Until a radio button is checked, no insertion needs to look for one. */
  hasCheckedRadios = false;

  constructor(contentType = 'application/xml') {
    super(null);
    this.contentType = contentType;
    this.isHtml = contentType === 'text/html';
  }

  get nodeName(): string {
    return '#document';
  }

  override get baseURI(): string {
    return baseUrlOf(this);
  }

  get documentElement(): DomElement | null {
    return this.firstElementChild;
  }

  get doctype(): DomNode | null {
    return this.childArray.find((child) => child instanceof DomDocumentType) ?? null;
  }

  get inputEncoding(): string {
    return originOf(this).inputEncoding;
  }

  get xmlVersion(): string | null {
    return this.isHtml ? null : (originOf(this).version ?? '1.0');
  }

  get xmlEncoding(): string | null {
    return originOf(this).encoding ?? null;
  }

  get xmlStandalone(): boolean {
    return originOf(this).standalone === 'yes';
  }

  get defaultView(): DomWindow {
    this.window ??= new DomWindow(this);
    return this.window;
  }

  get implementation(): DomImplementation {
    return viewOf(this, 'implementation', () => new DomImplementation(this));
  }

  /** An empty document. Other files make documents this way, since importing the class would close a cycle. */
  makeDocument(contentType: string): DomDocument {
    return emptyDocument(contentType);
  }

  /** These two make a node with no checks, for the parser, for clones and for lazy elements. */
  makeElement(name: Name, attributes: readonly Attribute[]): DomElement {
    return new (elementClassFor(name))(this, name, attributes);
  }

  makeLeaf(type: number, data: string, target: string, trusted: boolean): DomCharacterData {
    if (type === COMMENT) return new DomComment(this, data);
    if (type === CDATA) return new DomCDATASection(this, data);
    if (type !== TEXT) return new DomProcessingInstruction(this, data, target);
    const text = new DomText(this, data);
    if (trusted) text.trusted = true;
    return text;
  }

  radiosArrived(root: DomElement): void {
    radiosArrived(root);
  }

  copy(): DomDocument {
    const copy = new (this.constructor as typeof DomDocument)(this.contentType);
    copy.mode = this.mode;
    copyOrigin(this, copy);
    return copy;
  }

  createElement(name: string): DomElement {
    const localName = checkName('element', this.isHtml ? lowerCase(`${name}`) : `${name}`);
    const namespace = this.isHtml || this.contentType === 'application/xhtml+xml' ? HTML : null;
    return this.makeElement(nameOf(namespace, localName), NO_ATTRIBUTES);
  }

  createElementNS(namespace: string | null, name: string): DomElement {
    return this.makeElement(parseName('element', namespace, name), NO_ATTRIBUTES);
  }

  createDocumentFragment(): DomFragment {
    return new DomFragment(this);
  }

  createTextNode(data: string): DomText {
    return new DomText(this, `${data}`);
  }

  createComment(data: string): DomComment {
    return new DomComment(this, `${data}`);
  }

  createCDATASection(data: string): DomCDATASection {
    if (this.isHtml) throw new DOMException('An HTML document cannot hold CDATA sections.', 'NotSupportedError');
    return new DomCDATASection(this, without(']]>', `${data}`));
  }

  createProcessingInstruction(target: string, data: string): DomProcessingInstruction {
    return new DomProcessingInstruction(this, without('?>', `${data}`), checkName('target', `${target}`));
  }

  createEntityReference(name: string): DocumentFragment {
    return createEntityReference(this as unknown as Document, name);
  }

  createAttribute(name: string): Attr {
    return new Attr(this, nameOf(null, checkName('attribute', this.isHtml ? lowerCase(`${name}`) : `${name}`)), '');
  }

  createAttributeNS(namespace: string | null, name: string): Attr {
    return new Attr(this, parseName('attribute', namespace, name), '');
  }

  createEvent(kind: string): DomEvent {
    return createEvent(kind);
  }

  createNodeIterator(root: DomNode, whatToShow?: number, filter?: Acceptor): DomNodeIterator {
    return new DomNodeIterator(root, whatToShow, filter);
  }

  createTreeWalker(root: DomNode, whatToShow?: number, filter?: Acceptor): DomTreeWalker {
    return new DomTreeWalker(root, whatToShow, filter);
  }

  importNode(node: DomNode, options: boolean | { selfOnly?: boolean } | null = false): DomNode {
    checkPortable(node);
    return clone(node, this, typeof options === 'object' && options ? !options.selfOnly : Boolean(options));
  }

  adoptNode(node: DomNode): DomNode {
    checkPortable(node);
    if (node instanceof DomFragment && node.template) return node;
    if (node instanceof Attr && node.ownerElement) removeAttrNode(node.ownerElement, node);
    if (node.parentNode) remove(node);
    if (node.ownerDocument !== this) adopt(node, this);
    return node;
  }

  getElementById(id: string): DomElement | null {
    return findById(this, `${id}`);
  }
}

export class HTMLDocument extends DomDocument {}
export class XMLDocument extends DomDocument {}

export const emptyDocument = (contentType = 'application/xml'): DomDocument =>
  new (contentType === 'text/html' ? HTMLDocument : XMLDocument)(contentType);

function without(ending: string, data: string): string {
  if (data.includes(ending)) throw new DOMException(`The data cannot hold "${ending}".`, 'InvalidCharacterError');
  return data;
}

function checkPortable(node: DomNode): void {
  checkNode(node);
  if (node.nodeType === DOCUMENT) throw new DOMException('A document cannot go into another.', 'NotSupportedError');
}

share(DomDocument, {
  nodeType: DOCUMENT,
  characterSet: 'UTF-8',
  charset: 'UTF-8',
  readyState: 'complete',
  currentScript: null,
});
mixIn(PageMembers, DomDocument);
defineHandlers(DomDocument, knownTypes);
refuseScreenMembers(DomDocument, 'scrollingElement', 'elementFromPoint elementsFromPoint');
