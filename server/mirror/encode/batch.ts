import { attributesOf, isElement, lazyShapeOf, type SlotValue } from '../../dom/index.ts';
import { readLazyValues, type Subtree } from './subtree.ts';

/** A longer run goes in several batches, whose arrays are then small enough to die young. */
const LARGEST_BATCH = 1024;

function sameStructure({ structure: a }: Subtree, { structure: b }: Subtree): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** New siblings of one structure, with all their values in a row. */
export class Batch {
  readonly first: Subtree;
  readonly nodes: Node[];
  readonly values: SlotValue[];

  constructor(node: Node, first: Subtree) {
    this.first = first;
    this.nodes = [node];
    this.values = [...first.values];
  }

  /** Takes the node if it belongs here. */
  take(node: Node, subtree: Subtree): boolean {
    if (this.#isFull || !sameStructure(this.first, subtree)) return false;
    this.nodes.push(node);
    for (const value of subtree.values) this.values.push(value);
    return true;
  }

  /** The same for a lazy element, with no `Subtree`. That helps to halve a row's garbage, and so the collections. */
  takeLazy(node: Node): boolean {
    if (this.#isFull || !isElement(node)) return false;
    const { structure } = this.first;
    const shape = lazyShapeOf(node);
    const attributes = attributesOf(node);
    if (!shape || shape !== structure[0] || attributes.length !== structure.length - 1) return false;
    for (let at = 0; at < attributes.length; at++) if (attributes[at]!.name !== structure[at + 1]) return false;
    this.nodes.push(node);
    readLazyValues(node, shape, this.values);
    return true;
  }

  get #isFull(): boolean {
    return this.first.shallow || this.nodes.length === LARGEST_BATCH;
  }
}
