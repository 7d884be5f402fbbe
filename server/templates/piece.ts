import { HTML, isElement, isHtml, parseFragment, parseSource, parseXmlContent, SVG } from '../dom/index.ts';
import type { Markup } from './source.ts';

/** A fragment as parsed: the original that each use copies. */
export interface Piece {
  readonly content: DocumentFragment;
  /** The stylesheet links and styles from the head of a whole page, or from the prolog of an XML file. */
  readonly styles: readonly Element[];
  /** That of a whole page. */
  readonly title?: string | undefined;
}

const COMMENT_OR_INSTRUCTION = /<!--.*?(?:-->|$)|<\?[^>]*>/gs;

/** `namespace` is the one that XML with no `xmlns` of its own is in. */
export function parsePiece(given: Markup, namespace: string): Piece {
  // readFile leaves a byte-order mark in the text.
  const markup = { ...given, text: given.text.replace(/^\uFEFF/, '') };
  const { text, type, ...options } = markup;
  const first = /^\s*<([^\s/>]+)/.exec(text.replace(COMMENT_OR_INSTRUCTION, ''))?.[1]?.toLowerCase() ?? '';
  const isWhole = ['!doctype', 'html', 'head', 'body'].includes(first) || (type === 'xml' && /^\s*<\?xml/.test(text));
  const piece = isWhole
    ? fromPage(parseSource(text, { type, ...options }))
    : { content: type === 'xml' ? fromXml(markup, first === 'svg' ? SVG : namespace) : fromHtml(markup), styles: [] };
  if (type === 'xml') for (const root of [piece.content, ...piece.styles]) dropXmlOnlyNodes(root);
  return piece;
}

export function isStylesheetLink(node: Node): node is HTMLLinkElement {
  return isHtml(node, 'link') && /(?:^|\s)stylesheet(?:\s|$)/i.test(node.getAttribute('rel') ?? '');
}

function fromHtml({ text, name, limits }: Markup): DocumentFragment {
  // A <template> takes any content, even a lone <tr> or <option>.
  const content = parseFragment(text, parseSource('', {}).createElement('template'), { name, limits });
  for (const child of Array.from(content.children)) {
    if (child.matches('meta[charset], meta[http-equiv="content-type" i]')) child.remove();
  }
  return content;
}

function fromXml({ text, name, limits }: Markup, namespace: string): DocumentFragment {
  // The doctype brings HTML's entities, such as &nbsp;.
  const home = parseSource(`<!DOCTYPE html><context xmlns="${namespace}"/>`, { type: 'xml' });
  return parseXmlContent(text, home, home.documentElement, { name, limits });
}

function fromPage(page: Document): Piece {
  const content = page.createDocumentFragment();
  const styles = [
    ...Array.from(page.childNodes).flatMap((node) => linkFor(node, page)),
    ...Array.from(page.head?.children ?? []).filter((child) => isStylesheetLink(child) || isHtml(child, 'style')),
  ];
  const root = page.documentElement;
  const parent = isHtml(root, 'html') ? page.body : isHtml(root, 'body') && root;
  for (const node of parent ? Array.from(parent.childNodes) : [root]) content.appendChild(node);
  return { content, styles, title: page.head?.querySelector('title') ? page.title : undefined };
}

/** `<?xml-stylesheet?>` is how an SVG file links its CSS. */
function linkFor(node: Node, page: Document): Element[] {
  const data = (node.nodeName === 'xml-stylesheet' && node.nodeValue) || '';
  const pseudoAttribute = (name: string) => new RegExp(`(?:^|\\s)${name}\\s*=\\s*(["'])(.*?)\\1`).exec(data)?.[2];
  const href = pseudoAttribute('href');
  if (!href || (pseudoAttribute('type') ?? 'text/css') !== 'text/css') return [];
  const link = page.createElementNS(HTML, 'link');
  const media = pseudoAttribute('media');
  link.setAttribute('rel', 'stylesheet');
  link.setAttribute('href', href.replaceAll('&amp;', '&'));
  if (media) link.setAttribute('media', media);
  return [link];
}

/** An HTML page can hold neither CDATA sections nor processing instructions. */
function dropXmlOnlyNodes(root: Element | DocumentFragment): void {
  const parents = [root];
  for (const parent of parents) {
    for (const child of Array.from(parent.childNodes)) {
      if (isElement(child)) parents.push(isHtml(child, 'template') ? child.content : child);
      else if (child.nodeType === child.CDATA_SECTION_NODE) child.replaceWith(child.nodeValue ?? '');
      else if (child.nodeType === child.PROCESSING_INSTRUCTION_NODE) child.remove();
    }
  }
  root.normalize();
}
