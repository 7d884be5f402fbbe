// The text of an editable element.

import { isElement, isHtml, isText } from '../dom/index.ts';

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
