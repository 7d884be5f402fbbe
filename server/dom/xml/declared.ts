import { declarationsOf } from './builder.ts';
import type { EntityDeclaration, Identifiers } from './doctype.ts';
import { parseXmlContent } from './parse.ts';
import { isName } from './syntax.ts';

declare global {
  interface Document {
    /** From the `<?xml …?>` declaration. An XML document with none has version 1.0, and an HTML one null. */
    readonly xmlVersion: string | null;
    readonly xmlEncoding: string | null;
    readonly xmlStandalone: boolean;
  }
  interface DocumentType {
    /** The text between the doctype's brackets. */
    readonly internalSubset: string | null;
    readonly entities: DeclarationMap<Entity>;
    readonly notations: DeclarationMap<Notation>;
  }

  interface Document {
    /** The nodes that `&name;` expands to, ready to insert. For XML documents only. */
    createEntityReference(name: string): DocumentFragment;
  }
}

class Notation {
  readonly nodeType: number = 12;
  readonly nodeName: string;
  readonly publicId: string | null;
  readonly systemId: string | null;

  constructor(name: string, { publicId, systemId }: Identifiers) {
    this.nodeName = name;
    this.publicId = publicId;
    this.systemId = systemId;
  }
}

/** Its content is expanded anew at each reading, so changing those nodes cannot change the entity. */
class Entity extends Notation {
  override readonly nodeType = 6;
  readonly notationName: string | null;
  readonly #expand: () => DocumentFragment;

  constructor(name: string, declaration: EntityDeclaration, doctype: DocumentType) {
    super(name, declaration);
    this.notationName = declaration.notationName;
    this.#expand = () => {
      // The doctype may have left its document, so a copy of it gets a document of its own.
      const { ownerDocument } = doctype;
      const home = ownerDocument.implementation.createDocument(null, '', doctype.cloneNode() as DocumentType);
      return parseXmlContent(declaration.text ? `&${name};` : '', home, ownerDocument.documentElement, named(name));
    };
  }

  get childNodes(): NodeListOf<ChildNode> {
    return this.#expand().childNodes;
  }

  get firstChild(): ChildNode | null {
    return this.#expand().firstChild;
  }

  get lastChild(): ChildNode | null {
    return this.#expand().lastChild;
  }

  get textContent(): string {
    return this.#expand().textContent;
  }

  hasChildNodes(): boolean {
    return this.#expand().hasChildNodes();
  }
}

/** A read-only NamedNodeMap. */
class DeclarationMap<T extends Notation> {
  readonly [index: number]: T;
  readonly #items: ReadonlyMap<string, T>;

  constructor(items: T[]) {
    this.#items = new Map(items.map((item) => [item.nodeName, Object.freeze(item)]));
    Object.freeze(Object.assign(this, items));
  }

  get length(): number {
    return this.#items.size;
  }

  item(index: number): T | null {
    return this[index >>> 0] ?? null;
  }

  getNamedItem(name: string): T | null {
    return this.#items.get(name) ?? null;
  }

  setNamedItem(_item: unknown): never {
    throw readOnly();
  }

  removeNamedItem(_name: string): never {
    throw readOnly();
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.#items.values();
  }
}

const maps = new WeakMap<DocumentType, { entities: DeclarationMap<Entity>; notations: DeclarationMap<Notation> }>();

function mapsOf(doctype: DocumentType) {
  let found = maps.get(doctype);
  if (!found) {
    const { entities = [], notations = [] } = declarationsOf(doctype) ?? {};
    found = {
      entities: new DeclarationMap([...entities].map(([name, entity]) => new Entity(name, entity, doctype))),
      notations: new DeclarationMap([...notations].map(([name, ids]) => new Notation(name, ids))),
    };
    maps.set(doctype, found);
  }
  return found;
}

export function entitiesOf(doctype: DocumentType): DeclarationMap<Entity> {
  return mapsOf(doctype).entities;
}

export function notationsOf(doctype: DocumentType): DeclarationMap<Notation> {
  return mapsOf(doctype).notations;
}

export function internalSubsetOf(doctype: DocumentType): string | null {
  return declarationsOf(doctype)?.internalSubset ?? null;
}

export function createEntityReference(document: Document, name: string): DocumentFragment {
  if (document.contentType === 'text/html') {
    throw new DOMException('Only XML documents have entities. Use createTextNode.', 'NotSupportedError');
  }
  if (!isName(String(name))) throw new DOMException(`"${name}" is not an entity's name.`, 'InvalidCharacterError');
  try {
    return parseXmlContent(`&${name};`, document, document.documentElement, named(name));
  } catch (error) {
    if (declarationsOf(document.doctype)?.entities.has(name)) throw error;
    throw new DOMException(`The document declares no entity named "${name}".`, 'NotFoundError');
  }
}

function named(name: string): { name: string } {
  return { name: `The reference &${name};` };
}

function readOnly(): DOMException {
  return new DOMException("A doctype's entities and notations are read-only.", 'NoModificationAllowedError');
}
