// Makes the server's tree in the page the snapshot's, with as little change as it can. What others did stays.

import { isElementSpec } from '../../../protocol/nodes.ts';
import { call, contentOf, get, inert } from '../../dom.ts';
import type { Others } from '../../extensions.ts';
import type { ServerNode } from '../../nodes.ts';
import { isAtHome, parentOf } from '../others/places.ts';
import { makeAsParsed } from '../shared/as-parsed.ts';
import {
  build,
  holdsServerNode,
  link,
  observe,
  register,
  reportedValues,
  serverNodeOf,
  setAttribute,
  typedIn,
  userIsAhead,
} from '../shared/core.ts';
import { isEditable } from '../state/editable.ts';
import { childrenOf, type Matcher, serverValueOf } from './match.ts';
import type { Wanted } from './wanted.ts';

export interface Repair {
  others: Others;
  matcher: Matcher;
  /** Whether nodes are paired by their looks, because ids cannot pair them. */
  guess: boolean;
  /** An operation has failed, so a node may be out of its parent through no choice of another script's. */
  bringHome: boolean;
}

function create({ spec }: Wanted): Node {
  if (isElementSpec(spec)) return build([spec[0], spec[1], spec[2]]);
  if (typeof spec === 'string' || spec[0] === 8) return build(spec);
  const [type, data, name, systemId = ''] = spec;
  if (type === 10) return inert.implementation.createDocumentType(name, data, systemId);
  if (type === 7) return inert.createProcessingInstruction(name, data);
  return inert.implementation.createDocument(null, null).createCDATASection('');
}

function updateAttributes({ others }: Repair, item: ServerNode, element: Element, { attributes }: Wanted): void {
  // Whether a <details> or a <dialog> is open is settled with the controls' values.
  const isState = (name: string): boolean => name === 'open' && userIsAhead(element);
  const set: typeof setAttribute = (...args) => {
    others.$reveal(item);
    setAttribute(...args);
  };

  for (const { name, namespaceURI } of [...get(element, 'attributes')]) {
    if (name === 'data-domcast' || isState(name) || attributes.some(([wanted]) => wanted === name)) continue;
    if (serverValueOf(element, name) !== null)
      set(element, name, null, name.includes(':') && !namespaceURI ? undefined : namespaceURI);
  }
  for (const [name, value, namespace] of attributes) {
    const node = call<Attr | null>(element, 'getAttributeNode', name);
    const misplaced = node && namespace !== undefined && node.namespaceURI !== namespace;
    if (misplaced) call(element, 'removeAttributeNode', node);
    if (!isState(name) && (misplaced || serverValueOf(element, name) !== value)) set(element, name, value, namespace);
  }
}

function updateText({ others }: Repair, item: ServerNode, { spec }: Wanted): void {
  const data = typeof spec === 'string' ? spec : `${spec[1]}`;
  if (serverValueOf(item.node, null) === data) return;
  others.$reveal(item);
  item.node.nodeValue = data;
  observe(({ type }) => type === 'characterData');
}

/** Within a session, a text that has crossed as a value comes as one again, and must not look like the user's input. */
const isEdited = ({ guess }: Repair, element: Element): boolean =>
  typedIn.has(element) || userIsAhead(element) || (!guess && reportedValues.has(element));

const isIgnored = (element: Element): boolean => call(element, 'hasAttribute', 'data-domcast-ignore');

/** A widget owns its element's children, and so does the user who edits an element. */
function updateElement(repair: Repair, item: ServerNode, element: Element, wanted: Wanted): void {
  const wasOwned = isIgnored(element) || isEditable(element);
  updateAttributes(repair, item, element, wanted);
  if (isIgnored(element) || (isEditable(element) && isEdited(repair, element))) {
    keepOwned(repair, item, wanted.children);
    return;
  }
  if (wasOwned) {
    for (const node of [...get(element, 'childNodes')]) if (!holdsServerNode(node)) call(node, 'remove');
    for (const child of childrenOf(item)) repair.others.$reveal(child);
  }
  reconcile(repair, item, wanted.children);
}

/** Leaves an element's children as they are, and gives back their ids to those that the snapshot has too. */
function keepOwned(repair: Repair, parent: ServerNode, wanted: Wanted[]): void {
  const children = childrenOf(parent);
  const nodes = children.map(({ node }) => node);
  if (repair.guess) repair.matcher.pairSiblings(wanted, nodes);
  const paired = new Map(wanted.map((item) => [item.node, item]));
  for (const child of children) {
    const item = paired.get(child.node);
    repair.matcher.taken.add(child.node);
    if (item) register(child.node, item.id, child);
    keepOwned(repair, child, item?.children ?? []);
  }
}

const isAllNew = ({ node, children }: Wanted): boolean => !node && children.every(isAllNew);

function add(repair: Repair, wanted: Wanted, parent: ServerNode, previous: ServerNode | undefined): ServerNode {
  const { others } = repair;
  // A script and a custom element need their children as they enter the page. A kept node must not leave it, though.
  const isFilledFirst = isAllNew(wanted);
  const item = register(create(wanted), wanted.id);
  if (item.node instanceof CharacterData) updateText(repair, item, wanted);
  if (isFilledFirst) reconcile(repair, item, wanted.children);
  makeAsParsed(link(item, parent, previous));
  wanted.node = item.node;
  const [container, before] = others.$placeFor(item);
  call(container, 'insertBefore', item.node, before);
  if (!isFilledFirst) reconcile(repair, item, wanted.children);
  return item;
}

function isMissing({ others, bringHome }: Repair, item: ServerNode): boolean {
  return parentOf(item.node) ? bringHome && !isAtHome(item) : !others.$hasStandIn(item);
}

export function reconcile(repair: Repair, parent: ServerNode, children: Wanted[]): void {
  const { others, matcher } = repair;
  const present = childrenOf(parent);
  if (repair.guess) {
    matcher.pairSiblings(
      children,
      present.map(({ node }) => node),
    );
  }
  const here = new Set<Node | undefined>(children.map(({ node }) => node));
  // A document can have only one doctype and one root, even for a moment.
  if (contentOf(parent.node) === document) for (const { node } of present) if (!here.has(node)) call(node, 'remove');

  /** The kept children that have yet to be reached, in their old order, backwards. */
  const ahead = present.filter(({ node }) => here.has(node)).reverse();
  const reached = new Set<ServerNode>();
  let previous: ServerNode | undefined;
  for (const wanted of children) {
    const item = serverNodeOf(wanted.node);
    observe();
    if (!item) {
      previous = add(repair, wanted, parent, previous);
      continue;
    }
    register(item.node, wanted.id, item);
    while (reached.has(ahead.at(-1)!)) ahead.pop();
    if (item !== ahead.at(-1)) others.$show(link(item, parent, previous));
    else if (isMissing(repair, item)) others.$show(item);
    reached.add(item);
    previous = item;
    if (item.node instanceof Element) updateElement(repair, item, item.node, wanted);
    else if (item.node instanceof CharacterData) updateText(repair, item, wanted);
  }
}
