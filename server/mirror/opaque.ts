// Elements whose children are not mirrored: a widget owns them, or the user edits them as text.

import { isElement, parentOf } from '../dom/index.ts';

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
