// Where the server's nodes are, in a page where others may have wrapped them or moved them.

import { contentOf, get } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { holdsServerNode, serverNodeOf } from '../shared/core.ts';

export const parentOf = (node: Node): Node | null => get(node, 'parentNode');

/** Whether a node is in this parent, with nothing but other scripts' wrappers in between. */
export function isIn(node: Node, parent: ServerNode | undefined): boolean {
  const home = parent && contentOf(parent.node);
  let up = parentOf(node);
  while (up && up !== home && !serverNodeOf(up)) up = parentOf(up);
  return up === home;
}

export const isAtHome = (item: ServerNode): boolean => isIn(item.node, item.parent);

/** The outermost wrapper that holds this node and no other of the server's, or else the node itself. */
export function wrapperOf(node: Node, isStandIn: (node: Node) => boolean): Node {
  const wrapper = parentOf(node);
  if (!(wrapper instanceof Element) || serverNodeOf(wrapper)) return node;
  for (const sibling of get(wrapper, 'childNodes')) {
    if (sibling !== node && (isStandIn(sibling) || holdsServerNode(sibling))) return node;
  }
  return wrapperOf(wrapper, isStandIn);
}
