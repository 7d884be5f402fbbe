import { HTML, isHtml, isNode } from '../dom/index.ts';
import { fillVariables } from '../elements/variables.ts';
import { isStylesheetLink, type Piece } from './piece.ts';

/** Copies a piece for a document and fills it. The page is touched last, so a failure leaves it as it was. */
export function fillPiece(piece: Piece, document: Document, values: object = {}): DocumentFragment {
  const fragment = fillVariables(document.importNode(piece.content, true), values);
  const styles = piece.styles.map((style) => fillVariables(document.importNode(style, true), values));
  const links = takeLinks(fragment);
  fillSlots(fragment, values);
  for (const style of [...styles, ...links]) addOnce(document, style);
  return fragment;
}

/** Copies a piece for a document, with its places as they are, and sets apart what belongs in the head. */
export function copyPiece(piece: Piece, document: Document): Piece & { styles: Element[] } {
  const content = document.importNode(piece.content, true);
  const styles = [...piece.styles.map((style) => document.importNode(style, true)), ...takeLinks(content)];
  const title = Array.from(content.children).find((child) => isHtml(child, 'title'));
  title?.remove();
  return { content, styles, title: title?.text ?? piece.title };
}

/** Adds those that the page lacks. Returns them, and those of `removable` that are still wanted. */
export function addStyles(document: Document, styles: Element[], removable: Element[]): Element[] {
  const inPage = styles.map((style) => addOnce(document, style));
  return [...new Set(inPage)].filter((style) => styles.includes(style) || removable.includes(style));
}

function takeLinks(content: DocumentFragment): Element[] {
  const links = Array.from(content.querySelectorAll('link')).filter(isStylesheetLink);
  for (const link of links) link.remove();
  return links;
}

export function errorFragment(document: Document, error: unknown): DocumentFragment {
  const box = document.createElementNS(HTML, 'pre');
  box.setAttribute('role', 'alert');
  box.setAttribute('style', 'padding:1em;border:2px solid;color:#a40000;background:#fff5f5;white-space:pre-wrap');
  box.textContent = String(error);
  const fragment = document.createDocumentFragment();
  fragment.append(box);
  return fragment;
}

/** `<template slot>` serves where HTML would move a `<slot>` away: in a table. */
function fillSlots(fragment: DocumentFragment, values: object): void {
  const placed = new Map<string, Node[]>();
  for (const slot of Array.from(fragment.querySelectorAll('slot[name], template[slot]'))) {
    // It was in the default content of a slot that has been filled.
    if (!fragment.contains(slot)) continue;
    const isSlot = slot.localName === 'slot';
    const name = slot.getAttribute(isSlot ? 'name' : 'slot') ?? '';
    const value: unknown = name in Object.prototype ? undefined : Reflect.get(values, name);
    if (value === undefined) {
      if (isSlot) slot.replaceWith(...Array.from(slot.childNodes));
      continue;
    }
    const nodes = placed.get(name)?.map((node) => node.cloneNode(true)) ?? nodesOf(value, slot.ownerDocument);
    placed.set(name, nodes);
    for (const node of nodes) slot.parentNode?.insertBefore(node, slot);
    slot.remove();
  }
}

function nodesOf(value: unknown, document: Document): Node[] {
  if (value === null || value === false) return [];
  if (isNode(value)) return value.nodeType === value.DOCUMENT_FRAGMENT_NODE ? Array.from(value.childNodes) : [value];
  if (isIterable(value)) return [...value].flatMap((item) => nodesOf(item ?? null, document));
  return [document.createTextNode(String(value))];
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

/** Returns the element that the page has for this stylesheet. */
function addOnce(document: Document, style: Element): Element {
  const home = document.head ?? document.documentElement;
  const identity = identify(style);
  const isSame = (other: Element) => other.localName === style.localName && identify(other) === identity;
  // The head is asked first, so that a page of many fragments is not searched for each of them.
  return (
    Array.from(home.children).find(isSame) ??
    Array.from(document.querySelectorAll(style.localName)).find(isSame) ??
    home.appendChild(style)
  );
}

function identify(style: Element): string | undefined {
  if (style.localName === 'style') return style.textContent;
  if (!isStylesheetLink(style)) return undefined;
  const href = style.getAttribute('href') ?? '';
  const base = style.ownerDocument.baseURI;
  return `${style.getAttribute('media') ?? 'all'} ${URL.canParse(href, base) ? new URL(href, base) : href}`;
}
