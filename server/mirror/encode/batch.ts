import { attributesOf, isElement, lazyShapeOf, type Shape, type SlotValue } from '../../dom/index.ts';
import type { BrowserNeeds } from '../needs.ts';
import { LikeReader, readLazyValues, type Subtree } from './subtree.ts';

/** A longer run goes in several batches, whose arrays are then small enough to die young. */
const LARGEST_BATCH = 1024;

/** New siblings of one structure, with all their values in a row. */
export class Batch {
  readonly first: Subtree;
  readonly nodes: Node[];
  readonly values: SlotValue[];
  readonly #reader: LikeReader;

  constructor(node: Node, first: Subtree, needs: BrowserNeeds) {
    this.first = first;
    this.nodes = [node];
    this.values = [...first.values];
    this.#reader = new LikeReader(needs, first, this.values);
  }

  /** Takes the node if it belongs here. */
  take(node: Node): boolean {
    if (this.first.shallow || this.nodes.length === LARGEST_BATCH) return false;
    const shape = isElement(node) && lazyShapeOf(node);
    const belongs = shape ? this.#takeLazy(node, shape) : this.#reader.take(node);
    if (belongs) this.nodes.push(node);
    return belongs;
  }

  #takeLazy(element: Element, shape: Shape): boolean {
    const { structure } = this.first;
    const attributes = attributesOf(element);
    if (shape !== structure[0] || attributes.length !== structure.length - 1) return false;
    for (let at = 0; at < attributes.length; at++) if (attributes[at]!.name !== structure[at + 1]) return false;
    readLazyValues(element, shape, this.values);
    return true;
  }
}
