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

const sample: object = new DOMParser().parseFromString('', 'text/xml').createElement('sample');

/** Inherits from linkedom's Node without running its constructor, which puts a Map for each node in a WeakMap. */
export const StoredNode = function StoredNode() {} as unknown as new () => object;
StoredNode.prototype = Object.create(LinkedomNode.prototype);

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

/**
 * V8 keeps a renamed class as a dictionary, and then fails without end to optimise the code that constructs it, which
 * took a third of a busy server's time. Deriving a class from it makes it an ordinary object again.
 */
export function rename(target: new (...args: never[]) => object, name: string): void {
  Object.defineProperty(target, 'name', { value: name });
  void class extends target {};
}

/** Copies the members of a class that exists only to be mixed into others. */
export function mixIn(source: { prototype: object }, ...targets: { prototype: object }[]): void {
  const { constructor: _, ...members } = Object.getOwnPropertyDescriptors(source.prototype);
  for (const target of targets) Object.defineProperties(target.prototype, members);
}

export class EndMarker {
  declare readonly nodeType: typeof MARKER;
  declare nextLink: Link | null;
  declare previousLink: Link | null;
  declare readonly startLink: DomParent;

  constructor(start: DomParent) {
    this.nextLink = null;
    this.previousLink = start;
    this.startLink = start;
  }
}
share(EndMarker, { nodeType: MARKER });

/**
 * linkedom keeps its links under symbols, which V8 reads slowly where many classes meet: with names, 1,000 rows are
 * cloned and sent in a third less time. Each of its symbols, which it does not export, reads the link of ours.
 */
const LINK_NAMES = { next: 'nextLink', prev: 'previousLink', end: 'endLink', start: 'startLink' };
const sampleEnd = Reflect.get(sample, symbolOf(sample, 'end'));
for (const [description, name] of Object.entries(LINK_NAMES)) {
  const symbol = symbolOf(description === 'start' ? sampleEnd : sample, description);
  function get(this: object): unknown {
    return Reflect.get(this, name);
  }
  for (const { prototype } of [StoredNode, EndMarker]) Object.defineProperty(prototype, symbol, { get });
}

function symbolOf(holder: object, description: string): symbol {
  const symbol = Object.getOwnPropertySymbols(holder).find((each) => each.description === description);
  if (!symbol) throw new Error(`linkedom has no "${description}" link. Install the version that domcast names.`);
  return symbol;
}

export type Link = DomNode | EndMarker | Run;

export const isMarker = (link: Link): link is EndMarker => link.nodeType === MARKER;
export const isRun = (link: Link): link is Run => link.nodeType === RUN;
export const isElement = (link: Link): link is DomElement => link.nodeType === ELEMENT;
export const isParent = (node: DomNode): node is DomParent =>
  node.nodeType === ELEMENT || node.nodeType === DOCUMENT || node.nodeType === FRAGMENT;
export const isBare = (parent: DomParent): boolean => parent.endLink === parent;
export const isLazy = (parent: DomParent): parent is DomElement =>
  isBare(parent) && (parent as DomElement).lazyShape !== undefined;
export const documentOf = (node: DomNode): DomDocument => node.ownerDocument ?? (node as DomDocument);

/** The last link that belongs to a child. */
const endOf = (child: DomNode | Run): Link => (isElement(child) ? child.endLink : child);

function nodeStartingAt(link: Link | null): DomNode | null {
  if (link === null || isMarker(link)) return null;
  return isRun(link) ? link.take(link.from) : link;
}

function nodeEndingAt(link: Link): DomNode {
  if (isMarker(link)) return link.startLink;
  return isRun(link) ? link.take(link.to - 1) : link;
}

/** The first child, where a lazy element has none. */
export const firstOf = (parent: DomParent): DomNode | null => (isBare(parent) ? null : nodeStartingAt(parent.nextLink));

export const lastOf = (parent: DomParent): DomNode | null =>
  isBare(parent) || parent.endLink.previousLink === parent ? null : nodeEndingAt(parent.endLink.previousLink!);

export const nextOf = (node: DomNode): DomNode | null => nodeStartingAt(endOf(node).nextLink);

/** linkedom's own routine takes a doctype or a processing instruction for the start of the list. */
export function previousOf(node: DomNode): DomNode | null {
  const previous = node.previousLink;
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

export function join(previous: Link, next: Link | null): void {
  previous.nextLink = next;
  if (next) next.previousLink = previous;
}

/** Gives a bare parent its end marker. */
export function addMarker(parent: DomParent): void {
  const marker = new EndMarker(parent);
  join(marker, parent.nextLink);
  parent.nextLink = marker;
  parent.endLink = marker;
}

/** Drops a parent's children with its end marker, and tells nobody. */
export function makeBare(parent: DomParent): void {
  join(parent, parent.endLink.nextLink);
  parent.endLink = parent;
}

/** Links a node with no parent into the list, and tells nobody. */
export function link(parent: DomParent, node: DomNode | Run, before: Link | null = null): void {
  if (isBare(parent)) addMarker(parent);
  const next = before ?? parent.endLink;
  const previous = next.previousLink!;
  const end = endOf(node);
  previous.nextLink = node;
  node.previousLink = previous;
  end.nextLink = next;
  next.previousLink = end;
  node.parentNode = parent;
}

export function unlink(node: DomNode | Run): void {
  const end = endOf(node);
  const previous = node.previousLink!;
  const next = end.nextLink!;
  previous.nextLink = next;
  next.previousLink = previous;
  node.previousLink = null;
  end.nextLink = null;
  node.parentNode = null;
}
