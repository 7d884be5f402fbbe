import type { Attr } from '../nodes/attr.ts';
import type { DomDocumentType } from '../nodes/document-type.ts';
import type { DomNode } from '../nodes/node.ts';
import { indexIn, readAttribute } from './attributes.ts';
import { childElementIndex } from './child-index.ts';
import { sameName } from './names.ts';
import { ATTRIBUTE, DOCTYPE, isElement, isParent, nextOf } from './store.ts';

const DISCONNECTED = 1 | 32;
const PRECEDING = 2;
const FOLLOWING = 4;
const CONTAINS = 8;
const CONTAINED_BY = 16;

/** Separate trees have no order, but the answer must be the same each time. */
const ranks = new WeakMap<DomNode, number>();
let ranked = 0;

function rankOf(root: DomNode): number {
  if (!ranks.has(root)) ranks.set(root, ranked++);
  return ranks.get(root)!;
}

/** From the root down. An attribute counts as a child of its element. */
function pathTo(node: DomNode): DomNode[] {
  const path: DomNode[] = [];
  for (let at: DomNode | null = node; at; at = at.nodeType === ATTRIBUTE ? (at as Attr).ownerElement : at.parentNode) {
    path.push(at);
  }
  return path.reverse();
}

export function comparePosition(node: DomNode, other: DomNode): number {
  if (node === other) return 0;
  const [ours, theirs] = [pathTo(node), pathTo(other)];
  if (ours[0] !== theirs[0]) return DISCONNECTED | (rankOf(ours[0]!) < rankOf(theirs[0]!) ? FOLLOWING : PRECEDING);
  let depth = 1;
  while (ours[depth] === theirs[depth]) depth++;
  const [a, b] = [ours[depth], theirs[depth]];
  if (!a) return CONTAINED_BY | FOLLOWING;
  if (!b) return CONTAINS | PRECEDING;
  if (a.nodeType === ATTRIBUTE && b.nodeType === ATTRIBUTE) {
    const position = (node: DomNode) => indexIn((node as Attr).ownerElement!.attrs, (node as Attr).tag);
    return 32 | (position(a) < position(b) ? FOLLOWING : PRECEDING);
  }
  return precedes(a, b) ? FOLLOWING : PRECEDING;
}

export const isBefore = (node: DomNode, other: DomNode): boolean => (comparePosition(node, other) & FOLLOWING) !== 0;

/** Sorts different nodes of one tree, in place. */
export const inTreeOrder = <T extends DomNode>(nodes: T[]): T[] => nodes.sort((a, b) => (isBefore(a, b) ? -1 : 1));

function precedes(a: DomNode, b: DomNode): boolean {
  if (a.nodeType === ATTRIBUTE || b.nodeType === ATTRIBUTE) return a.nodeType === ATTRIBUTE;
  if (isElement(a) && isElement(b)) return childElementIndex(a) < childElementIndex(b);
  // Going on from both takes no more steps than there are between them.
  for (let x = nextOf(a), y = nextOf(b); ; x = nextOf(x), y = nextOf(y)) {
    if (x === b || !y) return true;
    if (y === a || !x) return false;
  }
}

export function areEqual(first: DomNode, second: DomNode): boolean {
  const pairs: [DomNode, DomNode][] = [[first, second]];
  for (const [a, b] of pairs) {
    if (!areAlike(a, b)) return false;
    if (!isParent(a)) continue;
    let [x, y] = [a.firstChild, b.firstChild];
    for (; x && y; x = nextOf(x), y = nextOf(y)) pairs.push([x, y]);
    if (x || y) return false;
  }
  return true;
}

function areAlike(a: DomNode, b: DomNode): boolean {
  if (a.nodeType !== b.nodeType || a.nodeValue !== b.nodeValue) return false;
  if (isElement(a) && isElement(b)) {
    if (!sameName(a.tag, b.tag) || a.tag.prefix !== b.tag.prefix || a.attrs.length !== b.attrs.length) return false;
    return a.attrs.every(({ name, value }) => readAttribute(b, name) === value);
  }
  if (a.nodeType === ATTRIBUTE) return sameName((a as Attr).tag, (b as Attr).tag);
  const [x, y] = [a as DomDocumentType, b as DomDocumentType];
  if (a.nodeType === DOCTYPE && (x.publicId !== y.publicId || x.systemId !== y.systemId)) return false;
  return a.nodeName === b.nodeName;
}
