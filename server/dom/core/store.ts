/**
 * linkedom is the node store. A tree is one doubly linked list in document order, where each parent is followed by
 * its descendants and then by an end marker. This is the only file that imports linkedom.
 *
 * Two things are added to save memory. A parent is bare, and its own end, until its first child is linked. And a run
 * stands in the list for siblings that are still unbuilt; the routines here build the one that they step on.
 */
import { DOMParser, Node as LinkedomNode } from 'linkedom';
import type { DomDocument } from '../nodes/document.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import type { Run } from './run.ts';

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
export const CDATA = 4;
export const INSTRUCTION = 7;
export const COMMENT = 8;
export const DOCUMENT = 9;
export const DOCTYPE = 10;
export const FRAGMENT = 11;
export const MARKER = -1;
export const RUN = -2;

// linkedom does not export its symbols, so they are read off a sample node.
const sample: object = new DOMParser().parseFromString('', 'text/xml').createElement('sample');

function symbolOf(holder: object, description: string): never {
  const symbol = Object.getOwnPropertySymbols(holder).find((each) => each.description === description);
  if (!symbol) throw new Error(`linkedom has no "${description}" link. Install the version that domcast names.`);
  return symbol as never;
}

export const NEXT: unique symbol = symbolOf(sample, 'next');
export const PREV: unique symbol = symbolOf(sample, 'prev');
export const END: unique symbol = symbolOf(sample, 'end');
export const START: unique symbol = symbolOf(Reflect.get(sample, END), 'start');

/** Inherits from linkedom's Node without running its constructor, which puts a Map for each node in a WeakMap. */
export const StoredNode = function StoredNode() {} as unknown as new () => object;
StoredNode.prototype = LinkedomNode.prototype;

/** Gives a class those of linkedom's routines that it has only on its own subclasses. */
export function borrow(target: { prototype: object }, names: string[]): void {
  for (const name of names) {
    let holder = sample;
    while (!Object.hasOwn(holder, name)) holder = Object.getPrototypeOf(holder);
    Object.defineProperty(target.prototype, name, Object.getOwnPropertyDescriptor(holder, name)!);
  }
}

/** Puts values that all instances share on the prototype, where they cost an instance nothing. */
export function share(target: { prototype: object }, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    Object.defineProperty(target.prototype, name, { value, writable: true, configurable: true });
  }
}

/** Copies the members of a class that exists only to be mixed into others. */
export function mixIn(source: { prototype: object }, ...targets: { prototype: object }[]): void {
  const { constructor: _, ...members } = Object.getOwnPropertyDescriptors(source.prototype);
  for (const target of targets) Object.defineProperties(target.prototype, members);
}

export class EndMarker {
  declare readonly nodeType: typeof MARKER;
  declare [NEXT]: Link | null;
  declare [PREV]: Link | null;
  declare readonly [START]: DomParent;

  constructor(start: DomParent) {
    this[NEXT] = null;
    this[PREV] = start;
    this[START] = start;
  }
}
share(EndMarker, { nodeType: MARKER });

export type Link = DomNode | EndMarker | Run;

export const isMarker = (link: Link): link is EndMarker => link.nodeType === MARKER;
export const isRun = (link: Link): link is Run => link.nodeType === RUN;
export const isElement = (link: Link): link is DomElement => link.nodeType === ELEMENT;
export const isParent = (node: DomNode): node is DomParent =>
  node.nodeType === ELEMENT || node.nodeType === DOCUMENT || node.nodeType === FRAGMENT;
export const isBare = (parent: DomParent): boolean => parent[END] === parent;
export const isLazy = (parent: DomParent): parent is DomElement =>
  isBare(parent) && (parent as DomElement).lazyShape !== undefined;
export const documentOf = (node: DomNode): DomDocument => node.ownerDocument ?? (node as DomDocument);

/** The last link that belongs to a child. */
const endOf = (child: DomNode | Run): Link => (isElement(child) ? child[END] : child);

function nodeStartingAt(link: Link | null): DomNode | null {
  if (link === null || isMarker(link)) return null;
  return isRun(link) ? link.take(link.from) : link;
}

function nodeEndingAt(link: Link): DomNode {
  if (isMarker(link)) return link[START];
  return isRun(link) ? link.take(link.to - 1) : link;
}

/** The first child, where a lazy element has none. */
export const firstOf = (parent: DomParent): DomNode | null => (isBare(parent) ? null : nodeStartingAt(parent[NEXT]));

export const lastOf = (parent: DomParent): DomNode | null =>
  isBare(parent) || parent[END][PREV] === parent ? null : nodeEndingAt(parent[END][PREV]!);

export const nextOf = (node: DomNode): DomNode | null => nodeStartingAt(endOf(node)[NEXT]);

/** linkedom's own routine takes a doctype or a processing instruction for the start of the list. */
export function previousOf(node: DomNode): DomNode | null {
  const previous = node[PREV];
  return previous === null || previous === node.parentNode ? null : nodeEndingAt(previous);
}

export function elementFrom(node: DomNode | null, step: (node: DomNode) => DomNode | null): DomElement | null {
  while (node !== null && !isElement(node)) node = step(node);
  return node;
}

export function rootOf<T extends DomNode>(start: T): T | DomParent {
  let node: T | DomParent = start;
  while (node.parentNode !== null) node = node.parentNode;
  return node;
}

function join(previous: Link, next: Link | null): void {
  previous[NEXT] = next;
  if (next) next[PREV] = previous;
}

/** Gives a bare parent its end marker. */
export function addMarker(parent: DomParent): void {
  const marker = new EndMarker(parent);
  join(marker, parent[NEXT]);
  parent[NEXT] = marker;
  parent[END] = marker;
}

/** Drops a parent's children with its end marker, and tells nobody. */
export function makeBare(parent: DomParent): void {
  join(parent, parent[END][NEXT]);
  parent[END] = parent;
}

/** Links a node with no parent into the list, and tells nobody. */
export function link(parent: DomParent, node: DomNode | Run, before: Link | null = null): void {
  if (isBare(parent)) addMarker(parent);
  const next = before ?? parent[END];
  const previous = next[PREV]!;
  const end = endOf(node);
  previous[NEXT] = node;
  node[PREV] = previous;
  end[NEXT] = next;
  next[PREV] = end;
  node.parentNode = parent;
}

export function unlink(node: DomNode | Run): void {
  const end = endOf(node);
  const previous = node[PREV]!;
  const next = end[NEXT]!;
  previous[NEXT] = next;
  next[PREV] = previous;
  node[PREV] = null;
  end[NEXT] = null;
  node.parentNode = null;
}
