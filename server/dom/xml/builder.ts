import { SaxesParser, type SaxesTagPlain } from 'saxes';
import type { Limits } from '../../limits.ts';
import { HTML, type Name, nameOf, XML, XMLNS } from '../core/names.ts';
import type { DomDocument } from '../nodes/document.ts';
import { type Declarations, readDoctype } from './doctype.ts';
import { Entities } from './entities.ts';
import { Namespaces } from './namespaces.ts';
import { Fault, isName } from './syntax.ts';

export type XmlLimits = Pick<Limits, 'depth' | 'entityBytes'>;

/** Stands around an entity's name in a run of text. XML forbids the character, so the source cannot hold it. */
const MARK = '\uFFFF';

/** Turns what saxes reads into nodes, and adds what it lacks: the doctype's entities and attribute defaults. */
export class Builder {
  readonly #document: Document;
  readonly #limits: XmlLimits;
  readonly #namespaces: Namespaces;
  /** The target, then each open element or its content. */
  readonly #parents: Node[];
  #declarations: Declarations | undefined;
  #entities: Entities;
  #text = '';

  /** `context` is the element whose namespaces are in scope. */
  constructor(target: Document | DocumentFragment, limits: XmlLimits, context: Element | null = null) {
    this.#document = target.ownerDocument ?? target;
    this.#limits = limits;
    this.#namespaces = Namespaces.at(context);
    this.#parents = [target];
    this.#declarations = declarationsOf(this.#document.doctype);
    this.#entities = new Entities(this.#declarations);
  }

  /** Throws a Fault with its offset. The source's line ends are already single line feeds. */
  build(source: string): void {
    this.#read(source, this.#parents[0] !== this.#document, false);
    this.#flushText();
  }

  #read(source: string, fragment: boolean, inEntity: boolean): void {
    // Namespaces are resolved here and not by saxes, since a default attribute may declare one.
    const parser = new SaxesParser({ fragment, position: false, xmlns: false });
    let inTag = false;
    let closed = '';
    parser.ENTITIES = new Proxy({}, { get: (_, name) => this.#reference(String(name), inTag, inEntity) });
    parser.on('doctype', (text) => this.#doctype(text, parser.position - text.length - 1));
    parser.on('opentagstart', () => {
      inTag = true;
    });
    parser.on('opentag', (tag) => {
      inTag = false;
      this.#open(tag);
    });
    parser.on('closetag', (tag) => {
      closed = tag.name;
      this.#close();
    });
    parser.on('text', (text) => this.#characters(text));
    parser.on('cdata', (data) => this.#append(this.#document.createCDATASection(data)));
    parser.on('comment', (data) => this.#append(this.#document.createComment(data)));
    parser.on('processinginstruction', ({ target, body }) => {
      this.#append(this.#document.createProcessingInstruction(target, body));
    });
    parser.on('error', ({ message }) => {
      throw new Fault(message === 'unexpected close tag.' ? `expected </${closed}>` : message.replace(/\.$/, ''));
    });
    try {
      parser.write(source).close();
    } catch (error) {
      if (error instanceof Fault && !inEntity) error.offset ??= Math.min(parser.position - 1, source.length);
      throw error;
    }
  }

  #doctype(text: string, offset: number): void {
    const declarations = readDoctype(text, offset, this.#limits.entityBytes);
    const { name, publicId, systemId } = declarations;
    const doctype = this.#document.implementation.createDocumentType(name, publicId ?? '', systemId ?? '');
    this.#append(Object.assign(doctype, { declarations }));
    this.#declarations = declarations;
    this.#entities = new Entities(declarations);
  }

  /** What saxes puts in a reference's place. With nothing, it reports the bad name. */
  #reference(name: string, inAttribute: boolean, inEntity: boolean): string | undefined {
    if (!isName(name)) return undefined;
    if (!inEntity) this.#entities.charge(name);
    if (!inAttribute && this.#entities.markup(name)) return MARK + name + MARK;
    return this.#entities.text(name, inAttribute);
  }

  #characters(text: string): void {
    if (this.#parents.at(-1) === this.#document) return;
    for (const [index, part] of text.split(MARK).entries()) {
      if (index % 2 === 0) this.#text += part;
      else this.#expand(part);
    }
  }

  #expand(name: string): void {
    try {
      this.#read(this.#entities.markup(name)!, true, true);
    } catch (error) {
      if (error instanceof Fault && !error.limit) error.message += `, in &${name};`;
      throw error;
    }
  }

  #open(tag: SaxesTagPlain): void {
    if (this.#parents.length > this.#limits.depth) throw new Fault('its elements nest too deeply', 'depth');
    const attributes = this.#attributes(tag);
    this.#namespaces.enter();
    for (const [name, value] of attributes) {
      if (name === 'xmlns' || name.startsWith('xmlns:')) this.#declare(name.slice('xmlns:'.length), value);
    }
    if (tag.name === 'xmlns' || tag.name.startsWith('xmlns:')) throw new Fault('an element cannot be named xmlns');
    const element = this.#element(tag.name, attributes);
    this.#append(element);
    this.#parents.push(isTemplate(element) ? element.content : element);
  }

  /** All attributes at once: setting them one by one takes time that grows with the square of their number. */
  #element(tag: string, written: [string, string][]): Element {
    const seen = new Set<string>();
    const attributes = written.map(([qualifiedName, value]) => {
      const name = this.#name(qualifiedName, qualifiedName === 'xmlns' ? XMLNS : '');
      const key = name.prefix && `${name.localName} ${name.namespaceURI}`;
      if (key && seen.has(key)) throw new Fault(`duplicate attribute: ${qualifiedName}`);
      if (key) seen.add(key);
      return { name, value };
    });
    const name = this.#name(tag, this.#namespaces.lookup(''));
    return (this.#document as unknown as DomDocument).makeElement(name, attributes) as unknown as Element;
  }

  #close(): void {
    this.#flushText();
    this.#parents.pop();
    this.#namespaces.leave();
  }

  /** With the doctype's defaults added, and the spaces collapsed in those of a declared type other than CDATA. */
  #attributes({ name: element, attributes }: SaxesTagPlain): [string, string][] {
    const list = this.#declarations?.attributes.get(element);
    if (!list) return Object.entries(attributes);
    for (const [name, preset] of list.presets) attributes[name] ??= this.#entities.preset(name, preset);
    return Object.entries(attributes).map(([name, value]) => [
      name,
      (list.types.get(name) ?? 'CDATA') === 'CDATA' ? value : value.split(' ').filter(Boolean).join(' '),
    ]);
  }

  #declare(prefix: string, namespace: string): void {
    if (prefix === 'xmlns' || namespace === XMLNS || (prefix === 'xml') !== (namespace === XML)) {
      throw new Fault('the prefixes xml and xmlns and their namespaces are reserved');
    }
    if (prefix && !namespace) throw new Fault(`xmlns:${prefix} is empty`);
    this.#namespaces.bind(prefix, namespace);
  }

  #name(name: string, unprefixed: string | undefined): Name {
    if (!name.includes(':')) return nameOf(unprefixed || null, name);
    const [prefix = '', local = '', extra] = name.split(':');
    if (!prefix || !isName(local) || extra !== undefined) throw new Fault(`malformed name: ${name}`);
    const namespace = this.#namespaces.lookup(prefix);
    if (!namespace) throw new Fault(`the prefix of ${name} needs an xmlns:${prefix} attribute`);
    return nameOf(namespace, local, prefix);
  }

  #append(node: Node): void {
    this.#flushText();
    this.#parents.at(-1)!.appendChild(node);
  }

  /** Text gathers until other markup comes, so that it is one node across the edges of entities. */
  #flushText(): void {
    if (this.#text) this.#parents.at(-1)!.appendChild(this.#document.createTextNode(this.#text));
    this.#text = '';
  }
}

export function declarationsOf(doctype: Node | null | undefined): Declarations | undefined {
  return (doctype as { declarations?: Declarations } | null | undefined)?.declarations;
}

function isTemplate(element: Element): element is HTMLTemplateElement {
  return element.localName === 'template' && element.namespaceURI === HTML;
}
