// Where the server's nodes are, in a page where others may have wrapped them or moved them.

import type { Core } from '../../core.ts';
import { contentOf, get } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';

export const parentOf = (node: Node): Node | null => get(node, 'parentNode');

/** Whether a node is in this parent, with nothing but other scripts' wrappers in between. */
export function isIn({ serverNodeOf }: Core, node: Node, parent: ServerNode | undefined): boolean {
  const home = parent && contentOf(parent.node);
  let up = parentOf(node);
  while (up && up !== home && !serverNodeOf(up)) up = parentOf(up);
  return up === home;
}

export const isAtHome = (core: Core, item: ServerNode): boolean => isIn(core, item.node, item.parent);

/** The outermost wrapper that holds this node and no other of the server's, or else the node itself. */
export function wrapperOf(core: Core, node: Node, isStandIn: (node: Node) => boolean): Node {
  const wrapper = parentOf(node);
  if (!(wrapper instanceof Element) || core.serverNodeOf(wrapper)) return node;
  for (const sibling of get(wrapper, 'childNodes')) {
    if (sibling !== node && (isStandIn(sibling) || core.holdsServerNode(sibling))) return node;
  }
  return wrapperOf(core, wrapper, isStandIn);
}
