import { idOf, parentOf } from '../dom/index.ts';
import type { Changes } from './encode/changes.ts';

/** Keeps a copy of a mirrored document. It has read the whole document, so nothing in it is lazy. */
export interface Follower {
  nodeLeft(node: Node): void;
  childrenChanged(parent: Node): void;
  /** Its data or its attributes. */
  nodeChanged(node: Node): void;
  controlChanged(element: Element): void;
  listenersChanged(target: Node | Window): void;
}

/** Tells a follower of one commit's changes. */
export function inform(follower: Follower, changes: Changes): void {
  const parents = new Set<Node | null>();
  for (const { node, id, parent } of changes.removed ?? []) {
    if (idOf(node) !== id) follower.nodeLeft(node);
    parents.add(parent);
  }
  for (const node of changes.inserted ?? []) parents.add(parentOf(node));
  // Attributes come first, since one of them may be what makes the rest private.
  for (const element of changes.attributes?.keys() ?? []) follower.nodeChanged(element);
  for (const parent of parents) if (parent) follower.childrenChanged(parent);
  for (const node of changes.texts ?? []) follower.nodeChanged(node);
  for (const element of changes.controls ?? []) follower.controlChanged(element);
  for (const element of changes.properties ?? []) follower.controlChanged(element);
  for (const target of changes.listeners ?? []) follower.listenersChanged(target);
}
