import type { Awaitable } from '../steps.ts';

/** The nodes from the root down to one node. */
export type TreePath<N> = readonly N[];

/** What a model tells its listeners, once it has changed. */
export type TreeChange<N> =
  /** How the node looks. */
  | { type: 'node'; node: N }
  /** Which children it has, or their order. */
  | { type: 'children'; node: N }
  | { type: 'root' };

export interface TreeModel<N> {
  readonly root: N;
  /** The signal is aborted when the tree ends. */
  getChildren(node: N, options: { signal: AbortSignal }): Awaitable<Iterable<N>>;
  isLeaf(node: N): boolean;
  /** What tells a node from others, if `getChildren` makes new objects each time. Default: the node itself. */
  key?(node: N): unknown;
  /** Returns the function that ends the subscription. */
  subscribe?(listener: (change: TreeChange<N>) => void): () => void;
}
