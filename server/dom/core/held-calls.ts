// A call such as `focus()` does nothing to a node that is not in the page, unless its tree is about to enter the page.

import type { DomNode } from '../nodes/node.ts';

const held = new WeakMap<DomNode, (() => void)[]>();

export const holdCalls = (root: DomNode): void => void held.set(root, []);

/** Returns false if the node's tree holds no calls. */
export function holdCall(node: DomNode, call: () => void): boolean {
  return node.parentNode ? holdCall(node.parentNode, call) : !!held.get(node)?.push(call);
}

export function releaseCalls(root: DomNode): void {
  const calls = held.get(root) ?? [];
  held.delete(root);
  for (const call of calls) call();
}
