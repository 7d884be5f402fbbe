/** Every change to a child list goes through here, after the checks. */
import type { DomDocument } from '../nodes/document.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { dropIndex } from './child-index.ts';
import { tellCursors } from './cursors.ts';
import type { Extras } from './extras.ts';
import { build } from './lazy.ts';
import { tellLookups } from './lookups.ts';
import { follow, record } from './observer.ts';
import {
  documentOf,
  FRAGMENT,
  firstOf,
  isElement,
  isMarker,
  isParent,
  isRun,
  type Link,
  link,
  nextOf,
  previousOf,
  unlink,
} from './store.ts';

/** Inserts a node, or the children of a fragment. `quiet` leaves the observers' record to the caller. */
export function insert(parent: DomParent, node: DomNode, before: DomNode | null, quiet = false): void {
  build(parent);
  const document = documentOf(parent);
  if (node.nodeType !== FRAGMENT) {
    attach(parent, node, before, document);
    if (document.observed && !quiet) recordChildren(parent, [node], [], previousOf(node), before);
    return;
  }
  const nodes = (node as DomParent).childArray;
  if (nodes.length === 0) return;
  replaceAll(node as DomParent, null);
  for (const each of nodes) attach(parent, each, before, document);
  if (document.observed && !quiet) recordChildren(parent, nodes, [], previousOf(nodes[0]!), before);
}

function attach(parent: DomParent, node: DomNode, before: DomNode | null, document: DomDocument): void {
  const reordered = node.parentNode === parent;
  const { focused } = document;
  if (node.parentNode !== null) remove(node);
  if (node.ownerDocument !== document) adopt(node, document);
  const element = isElement(node);
  if (element) parent.childChanging(node);
  link(parent, node, before);
  // The script keeps the focus through a move. A library that saw it lost would put it back, late and with an old caret.
  if (focused !== document.focused && document.hooks && parent.isConnected) document.focused = focused;
  if (parent.extras?.childNodes) listChild(parent.extras, node, before);
  if (element) {
    parent.extras?.childIndex?.add(node);
    tellLookups('arrived', node);
  }
  // A template's own children, unlike its content, are in no markup and are not mirrored.
  const mirrored = parent.template ?? parent;
  if (mirrored.wireId !== 0 && !parent.templateContent) document.hooks?.inserted(node, mirrored);
  if (element) {
    parent.childAdded(node);
    if (document.hasCheckedRadios && !reordered) document.radiosArrived(node);
  }
}

export function remove(node: DomNode, quiet = false): void {
  const parent = node.parentNode!;
  const document = node.ownerDocument!;
  const element = isElement(node);
  if (element) parent.childChanging(node);
  if (node.wireId !== 0) document.hooks?.removing(node);
  if (document.observed) {
    tellCursors(node);
    follow(node);
    if (!quiet) recordChildren(parent, [], [node], previousOf(node), nextOf(node));
  }
  if (document.focused && node.contains(document.focused)) document.focused = null;
  if (element) tellLookups('leaving', node);
  unlink(node);
  if (parent.extras?.childNodes) unlistChild(parent.extras, node);
  if (element) {
    parent.extras?.childIndex?.delete(node);
    parent.childRemoved(node);
  }
}

/** These two keep the list behind `childNodes` where the place is at hand, and otherwise leave it to be made again. */
function listChild(extras: Extras, node: DomNode, before: DomNode | null): void {
  const nodes = extras.childNodes!;
  const index = before ? nodes.guess(before) : nodes.length;
  if (index < 0) extras.childNodes = undefined;
  else nodes.insert(index, [node]);
}

function unlistChild(extras: Extras, node: DomNode): void {
  const index = extras.childNodes!.guess(node);
  if (index < 0) extras.childNodes = undefined;
  else extras.childNodes!.remove(index, 1);
}

export function replace(parent: DomParent, node: DomNode, child: DomNode): void {
  if (node.parentNode && node !== child) remove(node);
  const [previous, next] = [previousOf(child), nextOf(child)];
  const added = node.nodeType === FRAGMENT ? (node as DomParent).childArray : [node];
  remove(child, true);
  insert(parent, node, next, true);
  if (documentOf(parent).observed) recordChildren(parent, added, [child], previous, next);
}

export function replaceAll(parent: DomParent, node: DomNode | null): void {
  build(parent);
  const { observed } = documentOf(parent);
  if (node?.parentNode) remove(node);
  const removed = observed ? parent.childArray : undefined;
  // Dropping the index is cheaper than taking each child out of it.
  dropIndex(parent);
  for (let child = firstOf(parent); child; child = firstOf(parent)) remove(child, true);
  if (node) insert(parent, node, null, true);
  if (removed && (removed.length > 0 || firstOf(parent)))
    recordChildren(parent, parent.childArray, removed, null, null);
}

function recordChildren(
  target: DomParent,
  addedNodes: readonly DomNode[],
  removedNodes: readonly DomNode[],
  previousSibling: DomNode | null,
  nextSibling: DomNode | null,
): void {
  record({
    type: 'childList',
    target,
    addedNodes: [...addedNodes],
    removedNodes: [...removedNodes],
    previousSibling,
    nextSibling,
  });
}

/** Hands a node with no parent to another document. Its ids mean nothing there. */
export function adopt(root: DomNode, document: DomDocument): void {
  const former = root.ownerDocument!;
  document.observed ||= former.observed;
  document.hasLookups ||= former.hasLookups;
  document.hasCheckedRadios ||= former.hasCheckedRadios;
  const last = isParent(root) ? root.endLink : root;
  for (let at: Link = root; ; at = at.nextLink!) {
    if (isRun(at)) at.number(0, former);
    else if (!isMarker(at)) {
      if (at.wireId !== 0) former.hooks?.unbuilt(at);
      at.wireId = 0;
      at.ownerDocument = document;
      if (at.extras?.attrNodes) for (const attribute of at.extras.attrNodes) attribute.ownerDocument = document;
      if (isElement(at) && at.templateContent) adopt(at.templateContent, document);
    }
    if (at === last) return;
  }
}
