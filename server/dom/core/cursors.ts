/** The places in a tree that node iterators hold, kept in step with removals. */
import type { DomNode } from '../nodes/node.ts';
import { extrasOf } from './extras.ts';
import { documentOf } from './store.ts';

export interface Cursor {
  /** A node below the cursor's root is about to leave its parent. */
  leaving(node: DomNode): void;
}

export type Cursors = Set<WeakRef<Cursor>>;

/** Nothing says when an iterator is finished with, so its root holds it weakly. */
const finished = new FinalizationRegistry<[Cursors, WeakRef<Cursor>]>(([cursors, cursor]) => cursors.delete(cursor));

export function addCursor(root: DomNode, cursor: Cursor): void {
  const extras = extrasOf(root);
  const weak = new WeakRef(cursor);
  extras.cursors ??= new Set();
  finished.register(cursor, [extras.cursors.add(weak), weak]);
  documentOf(root).observed = true;
}

export function tellCursors(leaving: DomNode): void {
  for (let root = leaving.parentNode; root; root = root.parentNode) {
    if (root.extras?.cursors) for (const cursor of root.extras.cursors) cursor.deref()?.leaving(leaving);
  }
}
