// A call such as `focus()` does nothing to a node that is not in the page, unless its tree is about to enter the page.

import type { DomNode } from '../nodes/node.ts';
import { rootOf } from './store.ts';

const held = new WeakMap<DomNode, (() => void)[]>();

export const holdCalls = (root: DomNode): void => void held.set(root, []);

/** Returns false if the node's tree holds no calls. */
export const holdCall = (node: DomNode, call: () => void): boolean => !!held.get(rootOf(node))?.push(call);

export function releaseCalls(root: DomNode): void {
  const calls = held.get(root) ?? [];
  held.delete(root);
  for (const call of calls) call();
}
