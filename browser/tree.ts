// Changes the page to match the server's tree.

import { isElementSpec, type NodeSpec } from '../protocol/nodes.ts';
import { writeAttribute } from './attributes.ts';
import { call, contentOf, get, inert } from './dom.ts';
import { extensions, type Place } from './extensions.ts';
import { eachBelow, forget, type ServerNode, unlink } from './nodes.ts';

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

export const placeFor = (item: ServerNode): Place =>
  extensions.$others?.$placeFor(item) ?? [contentOf(item.parent!.node), item.next?.node ?? null];

/** Puts new nodes in the page, where the last of them belongs. */
export function insert(nodes: Node, last: ServerNode): void {
  const [parent, before] = placeFor(last);
  call(parent, 'insertBefore', nodes, before);
}

/** Emptying a longer list is quicker in one call. */
const FEW_NODES = 99;

/** Removes nodes, none of which holds another, and forgets all that was below them. */
export function removeNodes(items: ServerNode[]): void {
  const parent = contentOf(items[0]!.parent!.node);
  extensions.$others?.$detach(items);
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
