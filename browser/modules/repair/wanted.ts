import { type AttributeSpec, type Id, isElementSpec, type NodeSpec } from '../../../protocol/nodes.ts';
import type { AnyNode } from '../../dom.ts';

/** A node of the snapshot, and the node in the page that is to be it. */
export interface Wanted {
  spec: NodeSpec;
  id: Id;
  attributes: AttributeSpec[];
  children: Wanted[];
  node?: AnyNode;
}

export function want(spec: NodeSpec, nextId: () => Id): Wanted {
  const id = nextId();
  if (!isElementSpec(spec)) return { spec, id, attributes: [], children: [] };
  const [, , attributes, ...children] = spec;
  return { spec, id, attributes, children: children.map((child) => want(child, nextId)) };
}

export function flatten(items: Wanted[], all: Wanted[] = []): Wanted[] {
  for (const item of items) {
    all.push(item);
    flatten(item.children, all);
  }
  return all;
}
