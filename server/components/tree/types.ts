// The options and events of a Tree.

import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import type { ComponentOptions } from '../component.ts';
import type { Length } from '../style.ts';
import type { TreeModel, TreePath } from './model.ts';

export interface TreePlace<N> {
  readonly node: N;
  readonly path: TreePath<N>;
}

/** Shows a node in `element`, its label. It runs again when the node changes, opens or closes. */
export type TreeRenderer<N> = (
  context: TreePlace<N> & {
    readonly element: Element;
    readonly icon: Element;
    readonly expanded: boolean;
    readonly leaf: boolean;
    readonly isNew: boolean;
  },
) => void;

export const MESSAGES = {
  loading: 'Loading…',
  /** `${name}` stands for the node's text. */
  failed: '“${name}” could not be opened.',
  retry: 'Try again',
};

export interface TreeOptions<N> extends ComponentOptions {
  model: TreeModel<N>;
  /** Default: `single`. */
  selection?: SelectionMode;
  /** Whether setting `selectedPaths` opens all above the nodes. Default: true. */
  expandsSelected?: boolean;
  /** Sends children before their node is opened, so that it opens with no round trip. */
  eager?: boolean;
  /** With false, the root's children are the top level. Default: true. */
  rootVisible?: boolean;
  /** Whether the top level has handles. Default: true. */
  rootHandles?: boolean;
  /** Default: true. */
  icons?: boolean;
  /** Default: false. */
  lines?: boolean;
  /** Default: as high as its rows. */
  height?: Length;
  /** A node's label, which is also what typing searches. Default: its `label`, `name` or `title`, or else itself. */
  text?(node: N): string;
  renderer?: TreeRenderer<N>;
  messages?: Partial<typeof MESSAGES>;
}

export interface TreeEvents<N> {
  /** Enter or a double click. A branch then opens or closes, unless this is cancelled. */
  action: TreePlace<N>;
  selection: object;
  /** Can be cancelled. */
  beforeexpand: TreePlace<N>;
  /** Comes once the children are there. */
  expand: TreePlace<N>;
  /** Can be cancelled. */
  beforecollapse: TreePlace<N>;
  collapse: TreePlace<N>;
}
