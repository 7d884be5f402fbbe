// A call such as `focus()` on a node that is not in the page does nothing, unless its tree is about to enter the page.

const held = new WeakMap<Node, (() => void)[]>();

export const holdCalls = (root: Node): void => void held.set(root, []);

export const holdCall = (target: Node, call: () => void): void => void held.get(target.getRootNode())?.push(call);

export function releaseCalls(root: Node): void {
  const calls = held.get(root) ?? [];
  held.delete(root);
  for (const call of calls) call();
}
