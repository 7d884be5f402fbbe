import { hashNode, type Id, type IdRuns } from '../protocol/nodes.ts';
import { type AnyNode, get, walk } from './dom.ts';

const ID: unique symbol = Symbol();

declare global {
  interface EventTarget {
    /** Absent from nodes that others put in the page. */
    [ID]?: Id;
  }
}

const PAGE = 64;

/** The nodes by id, in pages. A Map with an entry for each node takes longer to fill than the nodes take to clone. */
export const pages = new Map<Id, (AnyNode | undefined)[]>();

const pageStart = (id: Id): Id => id - (id % PAGE);

export const nodeOf = (id: Id): AnyNode | undefined => pages.get(pageStart(id))?.[id % PAGE];

export const idOf = (target: EventTarget | null | undefined): Id => target?.[ID] ?? 0;

export const targetOf = (id: Id): EventTarget | undefined => (id ? nodeOf(id) : window);

function store(id: Id, node?: Node): void {
  const page = pages.get(pageStart(id)) ?? [];
  if (!page.length) pages.set(pageStart(id), page);
  page[id % PAGE] = node;
  // Nodes mostly leave in order, so the last of a page is the likeliest to be there still.
  if (!node && !page.findLast(idOf)) pages.delete(pageStart(id));
}

export function register(node: Node, id: Id): void {
  store(id, node);
  node[ID] = id;
}

export function forget(node: Node): void {
  store(idOf(node));
  node[ID] = 0;
}

/** Hands out the ids of `runs`, one at each call, and uses the runs up. */
export function counter(runs: IdRuns): () => Id {
  let at = 0;
  return () => {
    if (!runs[at + 1]) at += 2;
    runs[at + 1]!--;
    return runs[at]!++;
  };
}

/** Numbers the served page, if it is the tree that the server wrote. */
export function adopt(expectedHash: number | null, runs: IdRuns): boolean {
  const nextId = counter(runs);
  let hash = 0;
  walk(document, (node) => {
    register(node, nextId());
    const name = get(node, 'localName');
    const text = get(node, name ? 'namespaceURI' : 'nodeValue');
    hash = hashNode(hash, idOf(get(node, 'parentNode')), name ?? `${get(node, 'nodeType')}`, text?.length ?? 0);
  });
  if (hash !== expectedHash) walk(document, forget);
  return hash === expectedHash;
}
