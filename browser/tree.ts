// Changes the page to match the server's tree.

import { isElementSpec, type NodeSpec } from '../protocol/nodes.ts';
import { writeAttribute } from './attributes.ts';
import { type AnyNode, call, contentOf, get, inert, listen } from './dom.ts';
import { extensions, type Place } from './extensions.ts';
import { eachBelow, forget, type ServerNode, unlink } from './nodes.ts';
import { page } from './page.ts';

/** Builds nodes where no custom element is defined, so that none runs before it has its id and its children. */
export function build(spec: NodeSpec): Node {
  if (typeof spec === 'string') return inert.createTextNode(spec);
  if (!isElementSpec(spec)) return inert.createComment(spec[1]);
  const [name, namespace, attributes, ...children] = spec;
  const element = namespace === 0 ? inert.createElement(name) : inert.createElementNS(namespace, name);
  for (const attribute of attributes) writeAttribute(element, ...attribute);
  for (const child of children) call(contentOf(element), 'appendChild', build(child));
  return element;
}

const placeFor = (item: ServerNode): Place =>
  extensions.others?.placeFor(item) ?? [contentOf(item.parent!.node), item.next?.node ?? null];

/** Puts new nodes in the page, where the last of them belongs. */
export function insert(nodes: Node, last: ServerNode): void {
  const [parent, before] = placeFor(last);
  call(parent, 'insertBefore', nodes, before);
}

export function move(item: ServerNode): void {
  if (extensions.others) extensions.others.show(item);
  else moveNode(item.node, ...placeFor(item));
}

/** Emptying a longer list is quicker in one call. */
const FEW_NODES = 99;

/** Removes nodes, none of which holds another, and forgets all that was below them. */
export function removeNodes(items: ServerNode[]): void {
  const parent = contentOf(items[0]!.parent!.node);
  extensions.others?.detach(items);
  for (const item of items) {
    unlink(item);
    eachBelow(item, forget);
  }
  const gone = new Set<Node>(items.map(({ node }) => node));
  // The white space around a list's items loses nothing by being put back.
  if (gone.size > FEW_NODES) {
    const rest = [...get(parent, 'childNodes')].filter((node) => !gone.has(node));
    if (rest.every((node) => node instanceof Text)) call(parent, 'replaceChildren', ...rest);
  }
  for (const node of gone) call(node, 'remove');
}

/** The elements that have been scrolled. */
const scrolled = new Set<Element>();
listen('scroll', ({ target }) => scrolled.add(target instanceof Element ? target : document.scrollingElement!));

/**
 * Moves a node, and keeps the focus and the scroll positions. Those inside the node are lost without `moveBefore`, and
 * with it Chromium scrolls a focused field into view.
 */
export function moveNode(node: Node, parent: Node, before: Node | null): void {
  const active: AnyNode | null = get(document, 'activeElement');
  const positions: [Element, number, number][] = [];
  for (const element of scrolled) {
    if (!element?.isConnected) scrolled.delete(element);
    else if ([element, active].some((inner) => call(node, 'contains', inner)))
      positions.push([element, element.scrollLeft, element.scrollTop]);
  }
  page.muted = true;
  try {
    call(parent, 'moveBefore', node, before);
  } catch {
    // Not every browser has moveBefore, and none moves a node that way into the page or out of it.
    call(parent, 'insertBefore', node, before);
    if (active !== get(document, 'activeElement')) active?.focus?.({ preventScroll: true });
  } finally {
    page.muted = false;
  }
  for (const [element, left, top] of positions) element.scrollTo({ left, top, behavior: 'instant' });
}
