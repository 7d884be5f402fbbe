import type { DomDocument } from '../nodes/document.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Shape, sizeOf } from './shape.ts';
import { makeFixed } from './stamp.ts';
import { documentOf, type Link, link, RUN, share, unlink } from './store.ts';

/**
 * Unbuilt siblings, as one link of the list: the children of a slot-free shape from `from` up to `to`. With runs, the
 * way to one child of a wide element does not cost a node for each of the others. A run never leaves its parent.
 */
export class Run {
  declare readonly nodeType: typeof RUN;
  nextLink: Link | null = null;
  previousLink: Link | null = null;
  parentNode: DomParent | null = null;
  readonly shape: Shape;
  from: number;
  to: number;
  /** The number of nodes, with all descendants. */
  size: number;
  /** The id of the first node. Those of the others follow from it. */
  wireId = 0;

  constructor(shape: Shape, from: number, to: number, size: number) {
    this.shape = shape;
    this.from = from;
    this.to = to;
    this.size = size;
  }

  copy(): Run {
    return new Run(this.shape, this.from, this.to, this.size);
  }

  /** A document keeps the runs that have ids, so that a node in one can be found by its id. */
  number(wireId: number, document = documentOf(this.parentNode!)): void {
    this.wireId = wireId;
    if (wireId === 0) document.runs?.delete(this);
    else document.runs = (document.runs ?? new Set()).add(this);
  }

  /** Builds one of the siblings. Those on each side of it stay a run. */
  take(index: number): DomNode {
    if (index > this.from + 1) return this.splitAt(index).takeFirst();
    // A run of one, such as the white space between two elements, would be no smaller than its node.
    if (index > this.from) this.takeFirst();
    return this.takeFirst();
  }

  private takeFirst(): DomNode {
    const parent = this.parentNode!;
    const document = documentOf(parent);
    const part = this.shape.children[this.from++]!;
    const node = makeFixed(part, document);
    node.wireId = this.wireId;
    link(parent, node, this);
    this.size -= sizeOf(part);
    if (this.wireId !== 0) this.wireId += sizeOf(part);
    if (this.size === 0) {
      this.number(0);
      unlink(this);
    }
    if (node.wireId !== 0) document.hooks?.built(node);
    return node;
  }

  /** Hands the siblings from `index` on to a new run. */
  private splitAt(index: number): Run {
    const { shape, from, to } = this;
    // Only the shorter side is counted, so that a pass from either end takes linear time.
    const size =
      to - index < index - from ? sizeBetween(shape, index, to) : this.size - sizeBetween(shape, from, index);
    const rest = new Run(shape, index, to, size);
    this.to = index;
    this.size -= rest.size;
    link(this.parentNode!, rest, this.nextLink);
    if (this.wireId !== 0) rest.number(this.wireId + this.size);
    return rest;
  }
}
share(Run, { nodeType: RUN });

function sizeBetween(shape: Shape, from: number, to: number): number {
  let size = 0;
  for (let index = from; index < to; index++) size += sizeOf(shape.children[index]!);
  return size;
}

/** If a run holds the node with this id, builds the sibling that is that node or has it inside. */
export function takeById(document: DomDocument, id: number): DomNode | undefined {
  for (const run of document.runs ?? []) {
    if (id < run.wireId || id >= run.wireId + run.size) continue;
    let index = run.from;
    for (let next = run.wireId; next <= id; index++) next += sizeOf(run.shape.children[index]!);
    return run.take(index - 1);
  }
  return undefined;
}
