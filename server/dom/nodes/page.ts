import { DomcastError } from '../../errors.ts';
import { attr, valueIn } from '../core/attributes.ts';
import { misplaced } from '../core/checks.ts';
import { childElements } from '../core/child-index.ts';
import { viewOf } from '../core/extras.ts';
import { HTML, isHtmlName, SVG, splitWords } from '../core/names.ts';
import { replaceAll } from '../core/tree.ts';
import { ownText } from '../core/walk.ts';
import { parseHtml } from '../markup/parse.ts';
import { findBy, NAME } from '../query/attribute-index.ts';
import { collect, DomNodeList, querySource } from '../query/collections.ts';
import { type Filter, findFirst, named } from '../query/search.ts';
import type { DomDocument } from './document.ts';
import type { DomElement } from './element.ts';

/** What a document knows of the request behind it. */
export interface DocumentContext {
  readonly url: URL;
  readonly referrer: string;
  /** There is no request, and no page. */
  readonly isBlank?: true;
  readCookie(): string;
  writeCookie(text: string): void;
}

/** For a document with no request: no address, and cookies that only it sees. */
function blankContext(): DocumentContext {
  const jar = new Map<string, string>();
  return {
    url: new URL('about:blank'),
    referrer: '',
    isBlank: true,
    readCookie: () => Array.from(jar, ([name, value]) => (name ? `${name}=${value}` : value)).join('; '),
    writeCookie(text) {
      if (/;\s*httponly\s*([;=]|$)/i.test(text)) return;
      const [, name = '', value = ''] = /^(?:([^;=]*)=)?([^;]*)/.exec(text)!;
      const maxAge = /;\s*max-age\s*=\s*(-?\d+)/i.exec(text)?.[1];
      const expires = Date.parse(/;\s*expires\s*=([^;]*)/i.exec(text)?.[1] ?? '');
      if (maxAge ? Number(maxAge) <= 0 : expires <= Date.now()) jar.delete(name.trim());
      else jar.set(name.trim(), value.trim());
    },
  };
}

export function contextOf(document: DomDocument): DocumentContext {
  document.context ??= blankContext();
  return document.context;
}

const withAttribute =
  (attribute: string, filter: Filter): Filter =>
  (name, attributes) =>
    filter(name, attributes) && valueIn(attributes, attribute) !== null;

const listOf = (root: DomDocument, name: string, filter: Filter, ...attributes: string[]): unknown =>
  viewOf(root, name, () => collect({ root, name, filter, attributes }));

function rootChild(document: DomDocument, filter: Filter): DomElement | null {
  const root = document.documentElement;
  if (!root || !isHtmlName(root.tag, 'html')) return null;
  return childElements(root).find((child) => filter(child.tag, child.attrs)) ?? null;
}

const isBody = named('body', 'frameset');
const svgRoot = ({ documentElement: root }: DomDocument) => (root?.tag.namespaceURI === SVG ? root : null);

function titleOf(document: DomDocument): DomElement | null {
  const svg = svgRoot(document);
  if (!svg) return findFirst(document, named('title'));
  return childElements(svg).find(({ tag }) => tag.localName === 'title' && tag.namespaceURI === SVG) ?? null;
}

export function baseUrlOf(document: DomDocument): string {
  const url = document.context?.url.href ?? 'about:blank';
  const head = rootChild(document, named('head'));
  const base = head && findFirst(head, withAttribute('href', named('base')));
  return (base && URL.parse(attr(base, 'href')!, url)?.href) ?? url;
}

/** The markup written since `open`. */
const written = new WeakMap<DomDocument, string>();

/** The members that HTML adds to a document. This class is mixed into that one and never made itself. */
export class PageMembers extends (Object as unknown as typeof DomDocument) {
  get URL(): string {
    return this.context?.url.href ?? 'about:blank';
  }

  get documentURI(): string {
    return this.URL;
  }

  get location(): unknown {
    return this.context && !this.context.isBlank ? this.defaultView.location : null;
  }

  set location(url: unknown) {
    this.defaultView.location = url;
  }

  get domain(): string {
    return this.context?.url.hostname ?? '';
  }

  get referrer(): string {
    return this.context?.referrer ?? '';
  }

  get cookie(): string {
    return contextOf(this).readCookie();
  }

  set cookie(text: string) {
    contextOf(this).writeCookie(`${text}`);
  }

  get compatMode(): string {
    return this.mode === 'quirks' ? 'BackCompat' : 'CSS1Compat';
  }

  get head(): DomElement | null {
    return rootChild(this, named('head'));
  }

  get body(): DomElement | null {
    return rootChild(this, isBody);
  }

  set body(body: DomElement) {
    const root = this.documentElement;
    if (!root || !body?.tag || !isBody(body.tag, body.attrs)) misplaced('The body must be a <body> in a root element.');
    const former = this.body;
    if (!former) root.appendChild(body);
    else if (former !== body) root.replaceChild(body, former);
  }

  get activeElement(): DomElement | null {
    return this.focused ?? this.body;
  }

  get title(): string {
    const title = titleOf(this);
    return title ? splitWords(ownText(title)).join(' ') : '';
  }

  set title(text: string) {
    const svg = svgRoot(this);
    const title =
      titleOf(this) ??
      svg?.insertBefore(this.createElementNS(SVG, 'title'), svg.firstChild) ??
      this.head?.appendChild(this.createElementNS(HTML, 'title'));
    if (title) title.textContent = `${text}`;
  }

  get forms(): unknown {
    return listOf(this, 'forms', named('form'));
  }

  get images(): unknown {
    return listOf(this, 'images', named('img'));
  }

  get scripts(): unknown {
    return listOf(this, 'scripts', named('script'));
  }

  get embeds(): unknown {
    return listOf(this, 'embeds', named('embed'));
  }

  get plugins(): unknown {
    return this.embeds;
  }

  get links(): unknown {
    return listOf(this, 'links', withAttribute('href', named('a', 'area')), 'href');
  }

  get anchors(): unknown {
    return listOf(this, 'anchors', withAttribute('name', named('a')), 'name');
  }

  getElementsByName(wanted: string): DomNodeList {
    const filter: Filter = (name, attributes) =>
      name.namespaceURI === HTML && valueIn(attributes, 'name') === `${wanted}`;
    const search = `${wanted}` === '' ? undefined : () => findBy(this, NAME, `${wanted}`, { filter });
    const query = { root: this, name: `name ${wanted}`, filter, attributes: ['name'], search };
    return new DomNodeList(querySource(() => query));
  }

  open(): DomDocument {
    checkWritable(this);
    replaceAll(this, null);
    written.set(this, '');
    return this;
  }

  write(...parts: string[]): void {
    checkWritable(this);
    const markup = (written.get(this) ?? '') + parts.join('');
    const parsed = parseHtml(markup, this.makeDocument('text/html'));
    written.set(this, markup);
    replaceAll(this, null);
    this.mode = parsed.mode;
    for (const child of parsed.childArray) this.appendChild(child);
  }

  writeln(...parts: string[]): void {
    this.write(...parts, '\n');
  }

  close(): void {
    if (written.get(this) === '') this.write();
    written.delete(this);
  }
}

function checkWritable(document: DomDocument): void {
  if (!document.isHtml) throw new DOMException('Only an HTML document can be written to.', 'InvalidStateError');
  if (!document.hooks) return;
  throw new DomcastError(
    'DOCUMENT_LIVE',
    'document.open and document.write would wipe a live page. Change its nodes, or use insertAdjacentHTML.',
  );
}
