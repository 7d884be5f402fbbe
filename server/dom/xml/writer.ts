import { type Attribute, HTML, type Name, XML, XMLNS } from '../core/names.ts';
import { CDATA, COMMENT, DOCTYPE, TEXT } from '../core/store.ts';
import { VOID } from '../markup/syntax.ts';
import { declarationsOf } from './builder.ts';
import { Namespaces } from './namespaces.ts';
import { FORBIDDEN, NAME_PART, NAME_START } from './syntax.ts';

const NOT_IN_NAME = new RegExp(`^[^${NAME_START}\\u{10000}-\\u{EFFFF}]|[^${NAME_PART}\\u{10000}-\\u{EFFFF}]`, 'gu');
const NOT_IN_PUBLIC_ID = /[^-\n\r a-zA-Z0-9'()+,./:=?;!*#@$_%]/g;
const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const reference = (character: string) => NAMED[character] ?? `&#${character.charCodeAt(0)};`;

/** Writes any tree as well-formed XML. It declares the namespaces that the tree uses without declaring them. */
export class XmlWriter {
  /** False once a parser would read other names, attributes or text than the tree has. */
  exact = true;
  #text = '';
  readonly #namespaces = new Namespaces();
  readonly #open: string[] = [];
  /** The last start tag still lacks its `>`, since it may yet end in `/>`. */
  #inTag = false;

  get text(): string {
    this.#write('');
    return this.#text;
  }

  set text(text: string) {
    this.#text = text;
  }

  open(name: Name, attributes: readonly Attribute[]): boolean {
    const scope = this.#namespaces;
    scope.enter();
    if (name.namespaceURI === XMLNS) this.exact = false;
    const namespace = name.namespaceURI === XMLNS ? '' : (name.namespaceURI ?? '');
    const prefix = this.#expect(name.prefix ?? '', elementPrefix(namespace, this.#name(name.prefix ?? '')));
    // Declarations count for the whole tag, wherever they stand in it.
    const kept = attributes.filter((attribute) => this.#admit(attribute, prefix, namespace));
    const tag = qualify(
      prefix,
      name.qualifiedName === 'xmlns' ? this.#expect('xmlns', '_xmlns') : this.#name(name.localName),
    );
    let markup = `<${tag}${scope.lookup(prefix) === namespace ? '' : this.#declare(prefix, namespace)}`;
    const written = new Set<string>();
    for (const attribute of kept) markup += this.#attribute(attribute, written);
    this.#write(markup);
    this.#open.push(tag);
    this.#inTag = true;
    return true;
  }

  close(name: Name): void {
    const tag = this.#open.pop();
    const isHtml = name.namespaceURI === HTML;
    // As browsers write it, so that an HTML parser reads the result too.
    if (this.#inTag && (!isHtml || VOID.has(name.localName))) {
      this.#text += isHtml ? ' />' : '/>';
      this.#inTag = false;
    } else {
      this.#write(`</${tag}>`);
    }
    this.#namespaces.leave();
  }

  leaf(type: number, data: string, name: string, node: Node | undefined): void {
    if (type === TEXT) this.#write(this.#allowed(data).replace(/[&<>\r]/g, reference));
    else if (type === CDATA) this.#write(`<![CDATA[${this.#literal(data, /]](?=>)/g, ']]]]><![CDATA[')}]]>`);
    else if (type === COMMENT) this.#write(`<!--${this.#literal(data, /-(?=-|$)/g, '- ')}-->`);
    else if (type === DOCTYPE) this.#doctype(name, node as DocumentType | undefined);
    else this.#instruction(name, data);
  }

  #instruction(name: string, data: string): void {
    const target = this.#expect(name, this.#name(name).replace(/^xml$/i, '_$&'));
    this.#write(`<?${target} ${this.#expect(data, this.#literal(data, /\?>/g, '? >').replace(/^[ \t\n]+/, ''))}?>`);
  }

  #doctype(name: string, node: DocumentType | undefined): void {
    const publicId = node?.publicId.replace(NOT_IN_PUBLIC_ID, '');
    const systemId = this.#allowed(node?.systemId ?? '');
    const quoted = /^[^']*"[^']*$/.test(systemId) ? `'${systemId}'` : `"${systemId.replaceAll('"', '%22')}"`;
    const ids = publicId ? ` PUBLIC "${publicId}" ${quoted}` : systemId && ` SYSTEM ${quoted}`;
    const declarations = declarationsOf(node);
    // A parser would give back the default attributes that the application has removed.
    if (declarations?.attributes.size) this.exact = false;
    const subset = declarations?.internalSubset ? ` [${declarations.internalSubset}]` : '';
    const [, prefix = '', localName = name] = /^([^:]+):(.+)$/s.exec(name) ?? [];
    const written = declarations?.name ?? qualify(this.#name(prefix), this.#name(localName) || '_');
    this.#write(`<!DOCTYPE ${written}${ids}${subset}>`);
  }

  /** Binds what an `xmlns` attribute declares. Refuses one that XML forbids or that contradicts its element. */
  #admit({ name, value }: Attribute, ownPrefix: string, ownNamespace: string): boolean {
    const prefix = declaredPrefix(name);
    if (prefix === undefined) return true;
    const allowed =
      prefix === ownPrefix
        ? value === ownNamespace
        : prefix !== 'xmlns' && value !== XMLNS && (prefix === 'xml') === (value === XML) && (!prefix || value !== '');
    const admitted = allowed && prefix === this.#name(prefix) && !this.#namespaces.bindsHere(prefix);
    if (admitted) this.#namespaces.bind(prefix, value);
    if (!admitted || name.namespaceURI !== XMLNS) this.exact = false;
    return admitted;
  }

  #attribute({ name, value }: Attribute, written: Set<string>): string {
    const declared = declaredPrefix(name);
    if (declared !== undefined) return this.#pair(declared ? `xmlns:${declared}` : 'xmlns', value);
    const { namespaceURI, prefix: wanted, localName } = this.#resolve(name);
    const local = this.#name(localName);
    const key = `${local} ${namespaceURI ?? ''}`;
    if (written.has(key)) return this.#expect(key, '');
    written.add(key);
    if (!namespaceURI) return this.#pair(local, value);
    const prefix = this.#expect(wanted ?? '', this.#attributePrefix(namespaceURI, this.#name(wanted ?? '')));
    const declaration = this.#namespaces.lookup(prefix) === namespaceURI ? '' : this.#declare(prefix, namespaceURI);
    return declaration + this.#pair(`${prefix}:${local}`, value);
  }

  /** `setAttribute('xlink:href', …)` gives a name with a colon and no namespace. It means the prefix in scope. */
  #resolve(name: Name): Omit<Name, 'qualifiedName'> {
    const [, prefix, localName] = (!name.namespaceURI && /^([^:]+):(.+)$/.exec(name.localName)) || [];
    const namespaceURI = prefix && this.#namespaces.lookup(prefix);
    if (!namespaceURI || !localName) return name;
    this.exact = false;
    return { namespaceURI, prefix, localName };
  }

  #attributePrefix(namespace: string, wanted: string): string {
    const scope = this.#namespaces;
    if (wanted && scope.lookup(wanted) === namespace) return wanted;
    const known = scope.prefixOf(namespace);
    if (known) return known;
    // A prefix that is in scope may be in use on this very element, so only a free one will do.
    let prefix = wanted;
    for (let count = 1; !prefix || scope.lookup(prefix) !== undefined; count++) prefix = `ns${count}`;
    return prefix;
  }

  #declare(prefix: string, namespace: string): string {
    this.#namespaces.bind(prefix, namespace);
    this.exact = false;
    return this.#pair(prefix ? `xmlns:${prefix}` : 'xmlns', namespace);
  }

  #pair(name: string, value: string): string {
    return ` ${name}="${this.#allowed(value).replace(/[&<>"\t\n\r]/g, reference)}"`;
  }

  /** The DOM allows names that XML does not, such as `@click`. They are spelt as SQL/XML does: `_x0040_click`. */
  #name(name: string): string {
    const code = (character: string) => character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    return this.#expect(
      name,
      name.replace(NOT_IN_NAME, (character) => `_x${code(character)}_`),
    );
  }

  /** Text in which references mean nothing, with whatever would end it early taken apart. */
  #literal(data: string, end: RegExp, apart: string): string {
    return this.#expect(data, this.#allowed(data).replace(/\r\n?/g, '\n').replace(end, apart));
  }

  #allowed(text: string): string {
    return this.#expect(text, text.replace(FORBIDDEN, '\uFFFD'));
  }

  #expect(wanted: string, written: string): string {
    if (written !== wanted) this.exact = false;
    return written;
  }

  #write(markup: string): void {
    this.#text += this.#inTag ? `>${markup}` : markup;
    this.#inTag = false;
  }
}

function elementPrefix(namespace: string, wanted: string): string {
  if (namespace === XML) return 'xml';
  return namespace ? wanted : '';
}

/** The prefix that an attribute declares, also when `setAttribute` gave it no namespace. */
function declaredPrefix({ namespaceURI, prefix, localName }: Name): string | undefined {
  if (namespaceURI === XMLNS) return prefix ? localName : '';
  const match = namespaceURI ? null : /^xmlns(?::(.+))?$/s.exec(localName);
  return match ? (match[1] ?? '') : undefined;
}

function qualify(prefix: string, localName: string): string {
  return prefix ? `${prefix}:${localName}` : localName;
}
