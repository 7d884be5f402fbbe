import type { Registration as Listener } from '../events/listeners.ts';
import type { ControlData } from '../html/control-data.ts';
import type { Properties } from '../html/properties.ts';
import type { Attr } from '../nodes/attr.ts';
import type { DomNode } from '../nodes/node.ts';
import type { ChildIndex } from './child-index.ts';
import type { Cursors } from './cursors.ts';
import type { Lookup } from './lookups.ts';
import type { Registration } from './observer.ts';
import type { Sequence } from './sequence.ts';

/** The state that few nodes have. Keeping it behind one field keeps all the others small. */
export interface Extras {
  listeners?: readonly Listener[];
  observers?: readonly Registration[];
  cursors?: Cursors;
  childIndex?: ChildIndex | undefined;
  childNodes?: Sequence<DomNode> | undefined;
  lookups?: readonly Lookup[] | undefined;
  /** On a tree's root: how many elements its searches have looked at, for want of an index. */
  searched?: number;
  /** The node behind each slot of a stamped element that has been built. */
  slotNodes?: DomNode[] | undefined;
  attrNodes?: Attr[];
  control?: ControlData | undefined;
  selection?: { start: number; end: number; direction: string } | undefined;
  customValidity?: string;
  properties?: Properties | undefined;
  files?: readonly object[] | undefined;
  /** The methods that are running on this element and must not start again. */
  busy?: Set<string>;
  /** Objects such as `classList`, which must be the same at every read. */
  views?: Record<string, unknown>;
}

interface Holder {
  extras: Extras | undefined;
}

export function extrasOf(holder: Holder): Extras {
  holder.extras ??= {};
  return holder.extras;
}

export function viewOf<T>(holder: Holder, key: string, make: () => T): T {
  const extras = extrasOf(holder);
  extras.views ??= {};
  extras.views[key] ??= make();
  return extras.views[key] as T;
}

/** Runs `work`, unless it is already running for this holder. */
export function unlessBusy(holder: Holder, key: string, work: () => void): void {
  const extras = extrasOf(holder);
  extras.busy ??= new Set();
  if (extras.busy.has(key)) return;
  extras.busy.add(key);
  try {
    work();
  } finally {
    extras.busy.delete(key);
  }
}
