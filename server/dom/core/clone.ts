import type { DomDocument } from '../nodes/document.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { defer } from './stamp.ts';
import { EndMarker, isBare, isElement, isLazy, isMarker, isParent, join, type Link } from './store.ts';

/** Copies a node into a document. What is lazy in the original is lazy in the copy. */
export function clone(node: DomNode, document: DomDocument, deep: boolean): DomNode {
  const copy = node.copy(document);
  if (deep && isParent(node)) cloneChildren(node, copy as DomParent, copy.ownerDocument ?? (copy as DomDocument));
  return copy;
}

function cloneChildren(source: DomParent, target: DomParent, document: DomDocument): void {
  if (isLazy(source)) {
    if (isElement(target))
      defer(target, source.lazyShape!, source.slotValues?.slice(0, source.lazyShape!.slots.length));
    return;
  }
  if (source.templateContent) cloneChildren(source.templateContent, target.templateContent!, document);
  if (isBare(source)) return;
  // The copies come in the order of the list, so each is joined to the last.
  let last: Link = target;
  let parent = target;
  for (let at = source.nextLink!; ; at = at.nextLink!) {
    if (isMarker(at)) {
      parent.endLink = new EndMarker(parent);
      join(last, parent.endLink);
      if (parent === target) return;
      last = parent.endLink;
      parent = parent.parentNode!;
      continue;
    }
    const copy = at.copy(document);
    join(last, copy);
    copy.parentNode = parent;
    last = copy;
    if (!isElement(at)) continue;
    if (at.templateContent || isBare(at)) {
      cloneChildren(at, copy as DomParent, document);
      at = at.endLink;
      last = (copy as DomParent).endLink;
    } else parent = copy as DomParent;
  }
}
