// The server's tree, as the script knows it. Other scripts may rearrange the page, but they cannot touch these links.

import type { Id, IdRuns } from '../protocol/nodes.ts';
import type { AnyNode } from './dom.ts';

/** One of the server's nodes: where it stands on the server, and the node in the page that is it. */
export interface ServerNode {
  id: Id;
  node: AnyNode;
  parent: ServerNode | undefined;
  first: ServerNode | undefined;
  previous: ServerNode | undefined;
  next: ServerNode | undefined;
}

const SERVER_NODE: unique symbol = Symbol();

declare global {
  interface EventTarget {
    /** Absent from nodes that others put in the page. */
    [SERVER_NODE]?: ServerNode | undefined;
  }
}

const BLOCK = 64;

/** The nodes by id, in blocks. A Map with an entry for each node takes longer to fill than the nodes take to clone. */
export const blocks = new Map<Id, (ServerNode | undefined)[]>();

const blockStart = (id: Id): Id => id - (id % BLOCK);

export const serverNodeAt = (id: Id): ServerNode | undefined => blocks.get(blockStart(id))?.[id % BLOCK];

export const serverNodeOf = (target: EventTarget | null | undefined): ServerNode | undefined => target?.[SERVER_NODE];

/** Whether a node is the server's, or was until the server removed it. */
export const wasRegistered = (node: Node): boolean => SERVER_NODE in node;

export const nodeOf = (id: Id): AnyNode | undefined => serverNodeAt(id)?.node;

export const idOf = (target: EventTarget | null | undefined): Id => serverNodeOf(target)?.id ?? 0;

export const targetOf = (id: Id): EventTarget | undefined => (id ? nodeOf(id) : window);

function store(id: Id, item?: ServerNode): void {
  const block = blocks.get(blockStart(id)) ?? [];
  if (!block.length) blocks.set(blockStart(id), block);
  block[id % BLOCK] = item;
  // Nodes mostly leave in order, so the last of a block is the likeliest to be there still.
  if (!item && !block.findLast(Boolean)) blocks.delete(blockStart(id));
}

/** Makes a node the server's. With `item`, it takes that one's place in the server's tree. */
export function register(
  node: Node,
  id: Id,
  item: ServerNode = { id, node, parent: undefined, first: undefined, previous: undefined, next: undefined },
): ServerNode {
  item.id = id;
  item.node = node;
  node[SERVER_NODE] = item;
  store(id, item);
  return item;
}

export function unlink({ parent, previous, next }: ServerNode): void {
  if (previous) previous.next = next;
  else if (parent) parent.first = next;
  if (next) next.previous = previous;
}

/** Gives a node its place in the server's tree, after `previous` or else first. The page is not changed. */
export function link(item: ServerNode, parent: ServerNode, previous: ServerNode | undefined): ServerNode {
  unlink(item);
  item.parent = parent;
  item.previous = previous;
  item.next = previous ? previous.next : parent.first;
  if (item.next) item.next.previous = item;
  if (previous) previous.next = item;
  else parent.first = item;
  return item;
}

/** Visits a node and all that the server has below it, wherever they now are in the page. */
export function eachBelow(item: ServerNode, visit: (item: ServerNode) => void): void {
  visit(item);
  for (let child = item.first; child; child = child.next) eachBelow(child, visit);
}

export function forget({ id, node }: ServerNode): void {
  store(id);
  node[SERVER_NODE] = undefined;
}

/** Hands out the ids of `runs`, one at each call, and uses the runs up. */
export function idReader(runs: IdRuns): () => Id {
  let at = 0;
  return () => {
    if (!runs[at + 1]) at += 2;
    runs[at + 1]!--;
    return runs[at]!++;
  };
}
