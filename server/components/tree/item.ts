import type { TreePath } from './model.ts';

/** A node of the model, at one place in one tree. */
export class Item<N> {
  node: N;
  readonly key: unknown;
  readonly parent: Item<N> | undefined;
  readonly depth: number;
  /** Among its siblings. */
  index = 0;
  text = '';
  leaf = false;
  expanded = false;
  removed = false;
  /** Undefined until they have been read. */
  children: Item<N>[] | undefined;
  /** While the children are being read. It never rejects. */
  work: Promise<void> | undefined;

  constructor(node: N, key: unknown, parent: Item<N> | undefined) {
    this.node = node;
    this.key = key;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get path(): TreePath<N> {
    return this.parent ? [...this.parent.path, this.node] : [this.node];
  }

  /** Whether all that are above it are open. */
  get isVisible(): boolean {
    return !this.parent || (this.parent.expanded && this.parent.isVisible);
  }

  get #shownChildren(): Item<N>[] {
    return (this.expanded && this.children) || [];
  }

  /** The last row of its own and those below it. */
  get last(): Item<N> {
    return this.#shownChildren.at(-1)?.last ?? this;
  }

  /** The next row down. */
  get next(): Item<N> | undefined {
    let next = this.#shownChildren[0];
    for (let item: Item<N> | undefined = this; item && !next; item = item.parent) {
      next = item.parent?.children?.[item.index + 1];
    }
    return next;
  }

  /** The next row up. */
  get previous(): Item<N> | undefined {
    return this.parent?.children?.[this.index - 1]?.last ?? this.parent;
  }

  isBelow(other: Item<N>): boolean {
    return this.parent === other || (this.parent?.isBelow(other) ?? false);
  }

  /** Itself and all that have been read below it, each before its children. */
  family(): Item<N>[] {
    const items: Item<N>[] = [this];
    for (const item of items) for (const child of item.children ?? []) items.push(child);
    return items;
  }
}
