import { hashNode, type Id, type IdRuns } from '../protocol/nodes.ts';
import { type AnyNode, get, walk } from './dom.ts';

const ID: unique symbol = Symbol();

declare global {
  interface EventTarget {
    /** Absent from nodes that others put in the page. */
    [ID]?: Id;
  }
}

export const nodes = new Map<Id, AnyNode>();

export const idOf = (target: EventTarget | null | undefined): Id => target?.[ID] ?? 0;

export const targetOf = (id: Id): EventTarget | undefined => (id ? nodes.get(id) : window);

export function register(node: Node, id: Id): void {
  node[ID] = id;
  nodes.set(id, node);
}

export function forget(node: Node): void {
  nodes.delete(idOf(node));
  node[ID] = 0;
}

/** Hands out the ids of `runs`, one at each call. */
export function counter(runs: IdRuns): () => Id {
  let run = 0;
  let used = 0;
  return () => {
    if (used === runs[run + 1]) {
      run += 2;
      used = 0;
    }
    return runs[run]! + used++;
  };
}

/** Numbers the served page, if it is the tree that the server wrote. */
export function adopt(expectedHash: number | null, runs: IdRuns): boolean {
  const nextId = counter(runs);
  let hash = 0;
  walk(document, (node) => {
    register(node, nextId());
    const name = get(node, 'localName');
    const text = name ? get(node, 'namespaceURI') : get(node, 'nodeValue');
    hash = hashNode(hash, idOf(get(node, 'parentNode')), name ?? `${get(node, 'nodeType')}`, text?.length ?? 0);
  });
  if (hash !== expectedHash) nodes.forEach(forget);
  return hash === expectedHash;
}
