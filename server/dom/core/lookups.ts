/** What an element remembers of searches below it, kept in step with the tree. */
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';
import { extrasOf } from './extras.ts';
import { documentOf } from './store.ts';

export interface Lookup {
  /** It covers a whole tree, and so ends when its root joins another. */
  readonly isForTree?: boolean;
  /** An element is about to leave with all that it holds, and then one has come. */
  leaving(element: DomElement): void;
  arrived(element: DomElement): void;
  /** Before and after an attribute changes: the element's own, or one below it while it is lazy. */
  changing?(element: DomElement, attribute: string): void;
  changed(element: DomElement, attribute: string): void;
  /** Before and after a lazy element's children are built, or are taken back. */
  reshaping?(element: DomElement): void;
  reshaped?(element: DomElement): void;
}

const NONE: readonly Lookup[] = [];

export const lookupsOf = (root: DomParent): readonly Lookup[] => root.extras?.lookups ?? NONE;

export function addLookup(root: DomParent, lookup: Lookup): void {
  extrasOf(root).lookups = [...lookupsOf(root), lookup];
  documentOf(root).hasLookups = true;
}

export function dropLookups(root: DomParent, test: (lookup: Lookup) => boolean): void {
  const kept = lookupsOf(root).filter((lookup) => !test(lookup));
  if (root.extras?.lookups) root.extras.lookups = kept.length > 0 ? kept : undefined;
}

/** Tells each lookup that covers an element. The element's own lookups do not care where it is. */
export function tellLookups(news: Exclude<keyof Lookup, 'isForTree'>, element: DomElement, attribute = ''): void {
  if (!element.ownerDocument.hasLookups) return;
  if (news === 'arrived' && element.extras?.lookups) dropLookups(element, (lookup) => lookup.isForTree === true);
  const moves = news === 'leaving' || news === 'arrived';
  for (let root = moves ? element.parentNode : element; root; root = root.parentNode) {
    if (root.extras?.lookups) for (const lookup of root.extras.lookups) lookup[news]?.(element, attribute);
  }
}

/** How often a lookup has taken hold of nodes. Those that a search built meanwhile must not be taken back. */
export const holds = { count: 0 };
