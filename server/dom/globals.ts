/** Puts the DOM's constructors on the prototype that all windows share. */
import { DomcastError } from '../errors.ts';
import { checkNode, isNode } from './core/checks.ts';
import { viewOf } from './core/extras.ts';
import { HTML } from './core/names.ts';
import { DomMutationObserver, DomMutationRecord } from './core/observer.ts';
import { mixIn, rename, share } from './core/store.ts';
import { walk } from './core/walk.ts';
import { parseDocument } from './documents.ts';
import { eventClasses } from './events/event-types.ts';
import { HTMLFormControlsCollection, RadioNodeList } from './html/form.ts';
import { DomFormData } from './html/form-data.ts';
import { elementClasses } from './html/registry.ts';
import { HTMLOptionsCollection } from './html/select.ts';
import { ValidityState } from './html/validity.ts';
import { xmlWriter } from './markup/standard-writer.ts';
import { Attr, DomNamedNodeMap } from './nodes/attr.ts';
import {
  DomCDATASection,
  DomCharacterData,
  DomComment,
  DomProcessingInstruction,
  DomText,
} from './nodes/character-data.ts';
import { DomStringMap } from './nodes/dataset.ts';
import { DomDocument, emptyDocument, HTMLDocument, XMLDocument } from './nodes/document.ts';
import { DomDocumentType } from './nodes/document-type.ts';
import { DomImplementation } from './nodes/implementation.ts';
import { DomNode, EventMethods } from './nodes/node.ts';
import { DomNodeIterator } from './nodes/node-iterator.ts';
import { DomFragment } from './nodes/parent.ts';
import { DomStyle } from './nodes/style.ts';
import { DomTokenList } from './nodes/token-list.ts';
import { DomTreeWalker, NodeFilter } from './nodes/traversal.ts';
import { DomHTMLCollection, DomNodeList } from './query/collections.ts';
import { DomLocation, DomWindow } from './window.ts';
import { declarationOf } from './xml/declaration.ts';

const XML_TYPES = ['text/xml', 'application/xml', 'application/xhtml+xml', 'image/svg+xml'];

class DomParser {
  parseFromString(source: string, type: string): DomDocument {
    if (type === 'text/html') return parseDocument(`${source}`);
    if (!XML_TYPES.includes(type))
      throw new TypeError(`The type is "${type}". Give text/html or ${XML_TYPES.join(', ')}.`);
    try {
      return Object.assign(parseDocument(`${source}`, { type: 'xml' }), { contentType: type });
    } catch (error) {
      if (!(error instanceof DomcastError) || error.code !== 'XML_MALFORMED') throw error;
      const document = emptyDocument(type);
      document.appendChild(document.createElementNS(HTML, 'parsererror')).textContent = error.message;
      return document;
    }
  }
}

class DomSerializer {
  serializeToString(node: DomNode): string {
    checkNode(node);
    const writer = xmlWriter();
    walk(node, writer);
    return declarationOf(node) + writer.text;
  }
}

/** Node's own EventTarget, which also owns up to nodes and windows, and dispatches as they do. */
class AnyEventTarget extends EventTarget {
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: subclasses inherit this method, and must answer for themselves
    if (this !== AnyEventTarget) return super[Symbol.hasInstance](value);
    return value instanceof EventTarget || value instanceof DomWindow || isNode(value);
  }
}
mixIn(EventMethods, AnyEventTarget);
share(AnyEventTarget, { wireId: 0, parentNode: null, hostDocument: emptyDocument() });

function nameInterface(name: string, { prototype }: { prototype: object }): void {
  Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
  rename(prototype.constructor as new () => object, name);
}

const INTERFACES = {
  ...elementClasses,
  ...eventClasses,
  Attr,
  CDATASection: DomCDATASection,
  CharacterData: DomCharacterData,
  CSSStyleDeclaration: DomStyle,
  Document: DomDocument,
  DocumentType: DomDocumentType,
  DOMImplementation: DomImplementation,
  DOMParser: DomParser,
  DOMStringMap: DomStringMap,
  DOMTokenList: DomTokenList,
  EventTarget: AnyEventTarget,
  FormData: DomFormData,
  HTMLCollection: DomHTMLCollection,
  HTMLDocument,
  HTMLFormControlsCollection,
  HTMLOptionsCollection,
  Location: DomLocation,
  MutationObserver: DomMutationObserver,
  MutationRecord: DomMutationRecord,
  NamedNodeMap: DomNamedNodeMap,
  Node: DomNode,
  NodeIterator: DomNodeIterator,
  NodeList: DomNodeList,
  ProcessingInstruction: DomProcessingInstruction,
  RadioNodeList,
  TreeWalker: DomTreeWalker,
  ValidityState,
  Window: DomWindow,
  XMLDocument,
  XMLSerializer: DomSerializer,
};
for (const [name, each] of Object.entries({
  ...INTERFACES,
  Text: DomText,
  Comment: DomComment,
  DocumentFragment: DomFragment,
}))
  nameInterface(name, each);
share(DomWindow, { ...INTERFACES, NodeFilter, AbortController, AbortSignal, DOMException, URL, URLSearchParams });

/** Defines a constructor that makes a node of the window's own document, and so is made anew for each window. */
function defineMaker(
  name: string,
  like: { prototype: object },
  make: (document: DomDocument, ...args: string[]) => object,
) {
  Object.defineProperty(DomWindow.prototype, name, {
    configurable: true,
    get(this: DomWindow) {
      const { document } = this;
      function Maker(...args: string[]) {
        return make(document, ...args);
      }
      return viewOf(this, name, () =>
        Object.defineProperties(Maker, { name: { value: name }, prototype: { value: like.prototype } }),
      );
    },
  });
}

defineMaker('Text', DomText, (document, data = '') => document.createTextNode(data));
defineMaker('Comment', DomComment, (document, data = '') => document.createComment(data));
defineMaker('DocumentFragment', DomFragment, (document) => document.createDocumentFragment());
defineMaker('Image', elementClasses.HTMLImageElement!, (document, width, height) =>
  Object.assign(
    document.createElementNS(HTML, 'img'),
    width !== undefined && { width },
    height !== undefined && { height },
  ),
);
defineMaker('Option', elementClasses.HTMLOptionElement!, (document, text = '', value, defaultSelected, selected) =>
  Object.assign(
    document.createElementNS(HTML, 'option'),
    { text },
    value !== undefined && { value },
    { defaultSelected },
    Boolean(selected) !== Boolean(defaultSelected) && { selected },
  ),
);
