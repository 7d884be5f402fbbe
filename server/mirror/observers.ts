import { idOf, parentOf } from '../dom/index.ts';
import type { Changes } from './encode/changes.ts';

/** Hears what each commit has changed. It must have read the whole document, since lazy nodes' changes are not told. */
export interface CommitObserver {
  nodeLeft(node: Node): void;
  childrenChanged(parent: Node): void;
  /** Its data or its attributes. */
  nodeChanged(node: Node): void;
  controlChanged(element: Element): void;
  listenersChanged(target: Node | Window): void;
}

/** Tells an observer of one commit's changes. */
export function inform(observer: CommitObserver, changes: Changes): void {
  const parents = new Set<Node | null>();
  for (const { node, id, parent } of changes.removed ?? []) {
    if (idOf(node) !== id) observer.nodeLeft(node);
    parents.add(parent);
  }
  for (const node of changes.inserted ?? []) parents.add(parentOf(node));
  // Attributes come first, since one of them may be what makes the rest private.
  for (const element of changes.attributes?.keys() ?? []) observer.nodeChanged(element);
  for (const parent of parents) if (parent) observer.childrenChanged(parent);
  for (const node of changes.texts ?? []) observer.nodeChanged(node);
  for (const element of changes.controls ?? []) observer.controlChanged(element);
  for (const element of changes.properties ?? []) observer.controlChanged(element);
  for (const target of changes.listeners ?? []) observer.listenersChanged(target);
}
