import type { DomDocument } from '../nodes/document.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { Run } from './run.ts';
import { defer } from './stamp.ts';
import { isBare, isElement, isLazy, isMarker, isParent, isRun, link } from './store.ts';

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
  let parent = target;
  for (let at = source.nextLink!; at !== source.endLink; at = at.nextLink!) {
    if (isMarker(at)) {
      parent = parent.parentNode!;
      continue;
    }
    if (isRun(at)) {
      link(parent, new Run(at.shape, at.from, at.to, at.size));
      continue;
    }
    const copy = at.copy(document);
    link(parent, copy);
    if (!isElement(at)) continue;
    if (at.templateContent || isBare(at)) {
      cloneChildren(at, copy as DomParent, document);
      at = at.endLink;
    } else parent = copy as DomParent;
  }
}
