import { checkInsertion, isNode } from '../core/checks.ts';
import { documentOf, elementFrom, nextOf, previousOf } from '../core/store.ts';
import { remove } from '../core/tree.ts';
import type { DomElement } from './element.ts';
import type { DomNode } from './node.ts';

export type Content = DomNode | string;

/** Turns the arguments of `append` and its kin into one node. Nothing moves unless `parent` can take them all. */
export function gather(parent: DomNode, contents: Content[]): DomNode {
  const document = documentOf(parent);
  const nodes = contents.map((each) => (isNode(each) ? each : document.createTextNode(each)));
  if (nodes.length === 1) return nodes[0]!;
  if (parent !== document) for (const node of nodes) checkInsertion(parent, node, null);
  const fragment = document.createDocumentFragment();
  for (const node of nodes) fragment.appendChild(node);
  return fragment;
}

function siblingOutside(node: DomNode, contents: Content[], step: typeof nextOf): DomNode | null {
  let sibling = step(node);
  const moving = new Set(contents);
  while (sibling && moving.has(sibling)) sibling = step(sibling);
  return sibling;
}

/** The standard's ChildNode, mixed into elements, character data and doctypes. */
export class ChildMethods {
  get previousElementSibling(): DomElement | null {
    return elementFrom(previousOf(this as unknown as DomNode), previousOf);
  }

  get nextElementSibling(): DomElement | null {
    return elementFrom(nextOf(this as unknown as DomNode), nextOf);
  }

  before(this: DomNode, ...contents: Content[]): void {
    const parent = this.parentNode;
    if (!parent) return;
    const previous = siblingOutside(this, contents, previousOf);
    parent.insertBefore(gather(parent, contents), previous ? nextOf(previous) : parent.firstChild);
  }

  after(this: DomNode, ...contents: Content[]): void {
    const parent = this.parentNode;
    const next = parent && siblingOutside(this, contents, nextOf);
    parent?.insertBefore(gather(parent, contents), next);
  }

  replaceWith(this: DomNode, ...contents: Content[]): void {
    const parent = this.parentNode;
    if (!parent) return;
    const next = siblingOutside(this, contents, nextOf);
    const node = gather(parent, contents);
    if (this.parentNode === parent) parent.replaceChild(node, this);
    else parent.insertBefore(node, next);
  }

  remove(this: DomNode): void {
    if (this.parentNode) remove(this);
  }
}
