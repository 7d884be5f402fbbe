import { checkChild, checkInsertion, checkNode, isNode } from '../core/checks.ts';
import { clone } from '../core/clone.ts';
import { areEqual, comparePosition } from '../core/compare.ts';
import type { Extras } from '../core/extras.ts';
import { namespaceFor, prefixFor } from '../core/namespaces.ts';
import {
  borrow,
  DOCUMENT,
  documentOf,
  isParent,
  type Link,
  mixIn,
  nextOf,
  previousOf,
  rootOf,
  StoredNode,
  share,
} from '../core/store.ts';
import { insert, remove, replace } from '../core/tree.ts';
import { dispatch } from '../events/dispatch.ts';
import { addListener, type Callback, type Options, removeListener, type Target } from '../events/listeners.ts';
import { arraySource, DomNodeList } from '../query/collections.ts';
import type { DomDocument } from './document.ts';
import type { DomElement } from './element.ts';
import type { DomParent } from './parent.ts';

const NO_NODES = new DomNodeList<DomNode>(arraySource(() => []));

/** The methods that nodes share with the window. */
export class EventMethods {
  addEventListener(this: Target, type: string, callback: Callback | null, options?: Options): void {
    addListener(this, `${type}`, callback, options);
  }

  removeEventListener(this: Target, type: string, callback: Callback | null, options?: Options): void {
    removeListener(this, `${type}`, callback, options);
  }

  dispatchEvent(this: Target, event: unknown): boolean {
    return dispatch(this, event);
  }
}

/** Fields are declared, then assigned: in a base with ten subclasses, V8 took ten times as long to define them. */
export abstract class DomNode extends StoredNode {
  declare readonly isDomcastNode: true;
  declare readonly nodeType: number;
  declare readonly parentElement: DomElement | null;
  declare ownerDocument: DomDocument | null;
  declare parentNode: DomParent | null;
  declare nextLink: Link | null;
  declare previousLink: Link | null;
  /** The mirror's id for this node; 0 until it is sent. */
  declare wireId: number;
  declare extras: Extras | undefined;

  constructor(document: DomDocument | null) {
    super();
    if (document === undefined) throw new TypeError("Illegal constructor. Use a document's create methods.");
    this.ownerDocument = document;
    this.parentNode = null;
    this.nextLink = null;
    this.previousLink = null;
    this.wireId = 0;
    this.extras = undefined;
  }

  abstract get nodeName(): string;

  /** A copy without children. */
  abstract copy(document: DomDocument): DomNode;

  /** Starts a click's default action, and returns the step that follows the listeners. */
  activate?(target: Target): ((cancelled: boolean) => void) | undefined;

  get hostDocument(): DomDocument {
    return documentOf(this);
  }

  get baseURI(): string {
    return this.ownerDocument!.baseURI;
  }

  get isConnected(): boolean {
    return rootOf(this).nodeType === DOCUMENT;
  }

  /** Parents have their own of these three. Libraries take the getters from here, and call them on any node. */
  get childNodes(): DomNodeList {
    return isParent(this) ? this.childNodes : NO_NODES;
  }

  get firstChild(): DomNode | null {
    return isParent(this) ? this.firstChild : null;
  }

  get lastChild(): DomNode | null {
    return isParent(this) ? this.lastChild : null;
  }

  get previousSibling(): DomNode | null {
    return previousOf(this);
  }

  get nextSibling(): DomNode | null {
    return this.parentNode && nextOf(this);
  }

  get nodeValue(): string | null {
    return null;
  }

  set nodeValue(_value: string | null) {}

  get textContent(): string | null {
    return this.nodeValue;
  }

  set textContent(value: string | null) {
    this.nodeValue = value;
  }

  contains(other: DomNode | null): boolean {
    for (let node = other; node; node = node.parentNode) if (node === this) return true;
    return false;
  }

  cloneNode(deep = false): DomNode {
    return clone(this, documentOf(this), deep);
  }

  isEqualNode(other: DomNode | null): boolean {
    return Boolean(other) && areEqual(this, other!);
  }

  compareDocumentPosition(other: DomNode): number {
    checkNode(other);
    return comparePosition(this, other);
  }

  lookupNamespaceURI(prefix: string | null): string | null {
    return namespaceFor(this, prefix || null);
  }

  lookupPrefix(namespace: string | null): string | null {
    return namespace ? prefixFor(this, namespace) : null;
  }

  isDefaultNamespace(namespace: string | null): boolean {
    return namespaceFor(this, null) === (namespace || null);
  }

  appendChild(node: DomNode): DomNode {
    checkInsertion(this, node, null);
    insert(this, node, null);
    return node;
  }

  insertBefore<T extends DomNode>(node: T, child: DomNode | null = null): T {
    checkInsertion(this, node, child);
    insert(this, node, child === node ? nextOf(node) : child);
    return node;
  }

  replaceChild(node: DomNode, child: DomNode): DomNode {
    checkNode(child);
    checkInsertion(this, node, child, [child]);
    replace(this, node, child);
    return child;
  }

  removeChild(child: DomNode): DomNode {
    checkNode(child);
    checkChild(this, child);
    remove(child);
    return child;
  }

  override toString(): string {
    return Object.prototype.toString.call(this);
  }

  /** Without this, `console.log` would follow the links through the whole document. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.nodeValue === null ? this.nodeName : `${this.nodeName} ${JSON.stringify(this.nodeValue)}`;
  }
}

const CONSTANTS = {
  ELEMENT_NODE: 1,
  ATTRIBUTE_NODE: 2,
  TEXT_NODE: 3,
  CDATA_SECTION_NODE: 4,
  ENTITY_REFERENCE_NODE: 5,
  ENTITY_NODE: 6,
  PROCESSING_INSTRUCTION_NODE: 7,
  COMMENT_NODE: 8,
  DOCUMENT_NODE: 9,
  DOCUMENT_TYPE_NODE: 10,
  DOCUMENT_FRAGMENT_NODE: 11,
  NOTATION_NODE: 12,
  DOCUMENT_POSITION_DISCONNECTED: 1,
  DOCUMENT_POSITION_PRECEDING: 2,
  DOCUMENT_POSITION_FOLLOWING: 4,
  DOCUMENT_POSITION_CONTAINS: 8,
  DOCUMENT_POSITION_CONTAINED_BY: 16,
  DOCUMENT_POSITION_IMPLEMENTATION_SPECIFIC: 32,
};
Object.assign(DomNode, CONSTANTS);
share(DomNode, { ...CONSTANTS, isDomcastNode: true });
borrow(DomNode, ['parentElement']);
mixIn(EventMethods, DomNode);

// DOMPurify reads these through what it finds on this prototype, since a form's fields can hide a node's own. Every
// node has them nearer to hand. The last two are fields, which a getter here would keep from being assigned.
for (const name of ['nodeType', 'nodeName', 'ownerDocument', 'parentNode'] as const) {
  function read(this: unknown): unknown {
    if (isNode(this) && this !== DomNode.prototype) return this[name];
    throw new TypeError(`Only a node has a ${name}.`);
  }
  const member = name.startsWith('node') ? { get: read } : { value: read, writable: true };
  Object.defineProperty(DomNode.prototype, name, { ...member, configurable: true });
}
