// Elements whose children are not mirrored: another script owns them, or the user edits them as text.

import { isElement, isHtml, isText, parentOf } from '../../dom/index.ts';

export function isEditable(element: Element): boolean {
  const setting = element.getAttribute('contenteditable')?.toLowerCase();
  return setting === '' || setting === 'true' || setting === 'plaintext-only';
}

/** The outermost such element that is `node` or holds it. */
export function opaqueHost(node: Node | null): Element | undefined {
  let host: Element | undefined;
  for (let up = node; up; up = parentOf(up)) {
    if (isElement(up) && (up.hasAttribute('data-domcast-ignore') || isEditable(up))) host = up;
  }
  return host;
}

/** The elements whose text has crossed as a value. A browser's nodes in them are no longer the server's. */
export const editedHosts = new WeakSet<Element>();

const BLOCKS = /^(div|p|li|h[1-6]|blockquote|pre|tr)$/;

/** As `textContent`, but with the lines that `innerText` and `innerHTML` make of elements. */
export function editableText(host: Element): string {
  let text = '';
  /** A block has begun or ended since the last text. */
  let atEdge = false;
  const add = (piece: string): void => {
    text += atEdge && text && !text.endsWith('\n') ? `\n${piece}` : piece;
    atEdge = false;
  };
  const visit = (node: Node): void => {
    const isBlock = isElement(node) && BLOCKS.test(node.localName);
    atEdge ||= isBlock;
    if (isHtml(node, 'br')) add('\n');
    else if (isText(node) && !(atEdge && node.data.trim() === '')) add(node.data);
    else for (const child of node.childNodes) visit(child);
    atEdge ||= isBlock;
  };
  for (const child of host.childNodes) visit(child);
  return atEdge ? text.replace(/\n$/, '') : text;
}
