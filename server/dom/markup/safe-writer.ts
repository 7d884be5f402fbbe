/**
 * Writes HTML in which no text, comment or attribute can become other markup.
 *
 * A tree can be one that the parser never builds, so the writer cannot be sure which state the parser is in. It
 * therefore writes a value's `<` only where that is harmless in every state that the parser could be in.
 */
import { foreignContent, type Token } from 'parse5';
import { type Attribute, HTML, lowerCase, MATHML, type Name, SVG, XLINK, XML, XMLNS } from '../core/names.ts';
import { CDATA, COMMENT, DOCTYPE, TEXT } from '../core/store.ts';
import type { InnerVisitor } from '../core/walk.ts';
import type { DomDocumentType } from '../nodes/document-type.ts';
import type { DomNode } from '../nodes/node.ts';
import { DROPS_NEWLINE, ESCAPABLE_TEXT, escaper, RAW_TEXT, VOID } from './syntax.ts';

const escapeText = escaper('&<>\r');
const escapeValue = escaper('&<>"\r');
/** NUL and half a surrogate pair have no spelling in HTML. */
const UNWRITABLE = /[\0\ud800-\udfff]/u;
const MARKUP_START = /<(?=[a-z/!?])/gi;
const FOREIGN_ATTRIBUTE = /^(xlink:(actuate|arcrole|href|role|show|title|type)|xml:(lang|space)|xmlns(:xlink)?)$/;
const FOREIGN_NAMESPACES: Record<string, string> = { xlink: XLINK, xml: XML, xmlns: XMLNS };

/** How an element is written. */
interface Spelling {
  readonly tag: string;
  readonly content: 'none' | 'raw' | 'text' | 'any';
  /** The parser may take all inside it for text, until it meets the end tag. */
  readonly textual: boolean;
  /** Inside it, the parser may read the text of a script as markup. */
  readonly treacherous: boolean;
  readonly dropsNewline: boolean;
  readonly exact: boolean;
}

const spellings = new WeakMap<Name, Spelling>();

function spell(name: Name): Spelling {
  const { namespaceURI, qualifiedName } = name;
  const lower = lowerCase(qualifiedName);
  const html = namespaceURI === HTML;
  const possible = html ? lower === qualifiedName : namespaceURI === SVG || namespaceURI === MATHML;
  // <plaintext> has no end, so it would swallow the rest of the page.
  const exact = possible && /^[a-z]/.test(lower) && lower !== 'plaintext';
  const own = exact && html;
  const textual = exact && (RAW_TEXT.has(lower) || ESCAPABLE_TEXT.has(lower));
  return {
    tag: exact ? qualifiedName : 'domcast-unknown',
    content: own && VOID.has(lower) ? 'none' : own && textual ? (RAW_TEXT.has(lower) ? 'raw' : 'text') : 'any',
    textual,
    treacherous: !html || ['svg', 'math', 'select', 'frameset'].includes(lower),
    dropsNewline: own && DROPS_NEWLINE.has(lower),
    exact: exact && name.prefix === null,
  };
}

export class SafeWriter implements InnerVisitor {
  text = '';
  /** False once a browser's parse will give other text or attributes than the tree has. */
  exact = true;
  private readonly parents: Spelling[] = [];
  private parent: Spelling | undefined;
  /** How deep the visit is inside elements that cannot be written. */
  private muted = 0;
  private textual = 0;
  private treacherous = 0;
  /** Set for good once the parser may have lost track of which elements are open. */
  private astray = false;
  private atNewlineTrap = false;
  private raw = '';
  private rawTrusted = false;

  open(name: Name, attributes: readonly Attribute[]): boolean {
    if (this.muted > 0 || (this.parent && this.parent.content !== 'any')) {
      this.muted++;
      this.exact = false;
      return true;
    }
    let spelling = spellings.get(name);
    if (!spelling) {
      spelling = spell(name);
      spellings.set(name, spelling);
    }
    this.astray ||= this.misleads(name);
    this.exact &&= spelling.exact;
    let tag = `<${spelling.tag}`;
    for (const attribute of attributes) {
      this.exact &&= isSpellable(attribute.name, name) && !UNWRITABLE.test(attribute.value);
      tag += ` ${attribute.name.qualifiedName}="${escapeValue(attribute.value)}"`;
    }
    this.text += `${tag}>`;
    this.parents.push(spelling);
    this.parent = spelling;
    if (spelling.textual) this.textual++;
    if (spelling.treacherous) this.treacherous++;
    this.atNewlineTrap = spelling.dropsNewline;
    return true;
  }

  close(): void {
    if (this.muted > 0) {
      this.muted--;
      return;
    }
    const { tag, content, textual, treacherous } = this.parents.pop()!;
    this.parent = this.parents[this.parents.length - 1];
    if (textual) this.textual--;
    if (treacherous) this.treacherous--;
    if (content === 'raw') this.writeRaw(tag);
    if (content !== 'none') this.text += `</${tag}>`;
    this.atNewlineTrap = false;
  }

  leaf(type: number, data: string, name: string, node: DomNode | undefined, trusted: boolean): void {
    const content = this.parent?.content ?? 'any';
    const isText = type === TEXT || type === CDATA;
    if (this.muted > 0 || content === 'none' || (content !== 'any' && !isText)) {
      this.exact = false;
      return;
    }
    this.exact &&= (type === TEXT || type === COMMENT || type === DOCTYPE) && !UNWRITABLE.test(data);
    if (content === 'raw') {
      if (data !== '') this.rawTrusted = trusted && this.raw === '';
      this.raw += data;
    } else if (isText) this.text += (this.atNewlineTrap && data[0] === '\n' ? '\n' : '') + escapeText(data);
    else if (type === DOCTYPE) this.writeDoctype(node as DomDocumentType);
    else this.writeComment(type === COMMENT ? data : `?${name} ${data}?`);
    if (!isText || data !== '') this.atNewlineTrap = false;
  }

  /** Whether the parser may ignore an end tag, or the start tags of scripts, after this start tag. */
  private misleads({ namespaceURI, localName }: Name): boolean {
    if (namespaceURI !== HTML) return /^(frameset|col|select)$/i.test(localName);
    if (this.treacherous > 0) return localName !== 'option' && localName !== 'optgroup';
    return localName === 'frameset' || (localName === 'col' && this.parent?.tag !== 'colgroup');
  }

  private writeRaw(tag: string): void {
    const { raw } = this;
    const sure = this.textual === 0 && this.treacherous === 0 && !this.astray;
    let safe: string;
    if (tag === 'script' && (sure || this.rawTrusted)) {
      // An escaped letter means the same in a string, a name, a regular expression and JSON.
      const dangers = raw.includes('<!--') ? /(<\/?)(s)(?=cript)/gi : /(<\/)(s)(?=cript[\t\n\f\r />])/gi;
      safe = raw.replace(dangers, (_, start, letter) => `${start}\\u00${letter === 's' ? 73 : 53}`);
    } else if (this.rawTrusted && !lowerCase(raw).includes(`</${tag}`)) safe = raw;
    else safe = raw.replace(MARKUP_START, tag === 'script' ? '\\u003c' : tag === 'style' ? '\\3c ' : '&lt;');
    this.exact &&= safe === raw && !raw.includes('\r');
    this.text += safe;
    this.raw = '';
  }

  private writeComment(data: string): void {
    let safe = data.replace(/(^-?|--!?)>/g, '$1&gt;');
    if (this.textual > 0) safe = safe.replaceAll('<', '&lt;');
    this.exact &&= safe === data && !data.includes('\r');
    this.text += `<!--${safe}-->`;
  }

  private writeDoctype({ name, publicId, systemId }: DomDocumentType): void {
    const quoted = (id: string) => {
      const quote = id.includes('"') ? "'" : '"';
      const safe = id.replaceAll('>', '').replaceAll(quote, '');
      this.exact &&= safe === id;
      return ` ${quote}${safe}${quote}`;
    };
    const keyword = publicId ? ` PUBLIC${quoted(publicId)}` : systemId && ' SYSTEM';
    this.text += `<!DOCTYPE ${name}${name && keyword + (systemId && quoted(systemId))}>`;
  }
}

/** The parser gives a few attributes of SVG and MathML a namespace, and puts all other names in lower case. */
function isSpellable(attribute: Name, element: Name): boolean {
  const { namespaceURI, qualifiedName } = attribute;
  if (element.namespaceURI === HTML) return namespaceURI === null && !/[A-Z]/.test(qualifiedName);
  if (FOREIGN_ATTRIBUTE.test(qualifiedName)) return namespaceURI === FOREIGN_NAMESPACES[qualifiedName.split(':')[0]!];
  const parsed = { attrs: [{ name: lowerCase(qualifiedName), value: '' }] } as Token.TagToken;
  if (element.namespaceURI === SVG) foreignContent.adjustTokenSVGAttrs(parsed);
  else foreignContent.adjustTokenMathMLAttrs(parsed);
  return namespaceURI === null && parsed.attrs[0]!.name === qualifiedName;
}
