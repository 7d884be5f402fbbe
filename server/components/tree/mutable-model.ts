import { isDeepStrictEqual } from 'node:util';
import { checkIndex, invalid } from '../checks.ts';
import { Subscribers } from '../subscribers.ts';
import type { TreeChange, TreeModel, TreePath } from './model.ts';

/** With `children`, even none, it is a branch. */
export interface TreeNodeInit<V> {
  value: V;
  children?: readonly TreeNodeInit<V>[];
}

/** A node of a `MutableTreeModel`, which is what changes it. */
export interface TreeNode<V> {
  readonly value: V;
  readonly parent: TreeNode<V> | undefined;
  readonly children: readonly TreeNode<V>[];
}

class OwnNode<V> implements TreeNode<V> {
  value: V;
  parent: OwnNode<V> | undefined;
  readonly children: OwnNode<V>[];
  isBranch: boolean;

  constructor(init: TreeNodeInit<V>, parent: OwnNode<V> | undefined) {
    if (typeof init !== 'object' || init === null || !('value' in init)) {
      throw invalid(`A tree node is given as { value, children? }, but this is ${String(init)}.`);
    }
    this.value = init.value;
    this.parent = parent;
    this.children = (init.children ?? []).map((child) => new OwnNode(child, this));
    this.isBranch = init.children !== undefined;
  }

  toString(): string {
    return defaultText(this.value);
  }
}

/** A record's `label`, `name` or `title`, and anything else as a string. */
export function defaultText(node: unknown): string {
  const { label, name, title } = Object(node);
  return String(label ?? name ?? title ?? node);
}

/** A tree of values that tells its listeners of each change. */
export class MutableTreeModel<V> implements TreeModel<TreeNode<V>> {
  #root: OwnNode<V>;
  readonly #subscribers = new Subscribers<TreeChange<TreeNode<V>>>();

  constructor(root: TreeNodeInit<V>) {
    this.#root = new OwnNode(root, undefined);
  }

  get root(): TreeNode<V> {
    return this.#root;
  }

  getChildren(node: TreeNode<V>): readonly TreeNode<V>[] {
    return node.children;
  }

  isLeaf(node: TreeNode<V>): boolean {
    return node instanceof OwnNode && !node.isBranch;
  }

  pathOf(node: TreeNode<V>): TreePath<TreeNode<V>> {
    const path: TreeNode<V>[] = [];
    for (let step: TreeNode<V> | undefined = node; step; step = step.parent) path.push(step);
    return path.reverse();
  }

  /** The path whose nodes have these values, from the root down. Values are compared by their contents. */
  findPath(values: readonly V[]): TreePath<TreeNode<V>> | undefined {
    let node: TreeNode<V> | undefined;
    for (const value of values) {
      node = (node?.children ?? [this.#root]).find((child) => isDeepStrictEqual(child.value, value));
      if (!node) break;
    }
    return node && this.pathOf(node);
  }

  setRoot(root: TreeNodeInit<V>): TreeNode<V> {
    this.#root = new OwnNode(root, undefined);
    this.#subscribers.tell({ type: 'root' });
    return this.#root;
  }

  setValue(node: TreeNode<V>, value: V): void {
    this.#own(node).value = value;
    this.#subscribers.tell({ type: 'node', node });
  }

  /** At the end, if no index is given. A leaf that gets a child is a branch from then on. */
  insert(parent: TreeNode<V>, init: TreeNodeInit<V>, index = parent.children.length): TreeNode<V> {
    const owner = this.#own(parent);
    checkIndex('place for a child at', index, owner.children.length + 1);
    const node = new OwnNode(init, owner);
    owner.children.splice(index, 0, node);
    owner.isBranch = true;
    this.#subscribers.tell({ type: 'children', node: parent });
    return node;
  }

  remove(node: TreeNode<V>): void {
    this.#subscribers.tell({ type: 'children', node: this.#detach(this.#own(node)) });
  }

  /** `index` is the place that it will have among its new siblings. Default: the last. */
  move(node: TreeNode<V>, parent: TreeNode<V>, index?: number): void {
    const [moved, owner] = [this.#own(node), this.#own(parent)];
    if (this.pathOf(parent).includes(node)) throw invalid(`The node "${node}" cannot be moved into itself.`);
    const last = owner.children.length - (moved.parent === owner ? 1 : 0);
    checkIndex('place for a child at', index ?? last, last + 1);
    const former = this.#detach(moved);
    owner.children.splice(index ?? last, 0, moved);
    owner.isBranch = true;
    moved.parent = owner;
    for (const changed of new Set([former, owner])) this.#subscribers.tell({ type: 'children', node: changed });
  }

  subscribe(listener: (change: TreeChange<TreeNode<V>>) => void): () => void {
    return this.#subscribers.add(listener);
  }

  /** Returns the former parent. */
  #detach(node: OwnNode<V>): OwnNode<V> {
    const { parent } = node;
    if (!parent) throw invalid('The root cannot be removed. Use setRoot to replace it.');
    parent.children.splice(parent.children.indexOf(node), 1);
    node.parent = undefined;
    return parent;
  }

  #own(node: TreeNode<V>): OwnNode<V> {
    if (node instanceof OwnNode && this.pathOf(node)[0] === this.#root) return node;
    throw invalid(`The node "${node}" is not in this model. It may have been removed.`);
  }
}
