// Makes the page's tree the snapshot's, with as little change as it can, and leaves foreign nodes where they are.

import { isElementSpec } from '../../protocol/nodes.ts';
import type { Core } from '../core.ts';
import { type AnyNode, call, contentOf, get, inert } from '../dom.ts';
import { childrenOf, matchSiblings } from './match.ts';
import type { Wanted } from './wanted.ts';

export interface Repair {
  core: Core;
  /** The nodes that came from the server. Those that the snapshot has no use for are removed. */
  ours: Set<Node>;
  /** The nodes that stand for a node of the snapshot. */
  taken: Set<Node>;
  /** Whether nodes are paired by their looks, because ids cannot pair them. */
  guess: boolean;
}

function create({ core }: Repair, { spec }: Wanted): Node {
  if (isElementSpec(spec)) return core.build([spec[0], spec[1], spec[2]]);
  if (typeof spec === 'string' || spec[0] === 8) return core.build(spec);
  const [type, data, name, systemId = ''] = spec;
  if (type === 10) return inert.implementation.createDocumentType(name, data, systemId);
  if (type === 7) return inert.createProcessingInstruction(name, data);
  return inert.implementation.createDocument(null, null).createCDATASection('');
}

function updateAttributes({ core }: Repair, element: Element, { attributes }: Wanted): void {
  const changedByOthers = core.serverValues.get(element);
  const serverValue = (name: string): string | null | undefined =>
    changedByOthers?.has(name) ? changedByOthers.get(name) : call(element, 'getAttribute', name);
  // Whether a <details> or a <dialog> is open is settled with the controls' values.
  const isState = (name: string): boolean => name === 'open' && core.userIsAhead(element);

  for (const { name, namespaceURI } of [...get(element, 'attributes')]) {
    if (name === 'data-domcast' || isState(name) || attributes.some(([wanted]) => wanted === name)) continue;
    if (serverValue(name) !== null)
      core.setAttribute(element, name, null, name.includes(':') && !namespaceURI ? undefined : namespaceURI);
  }
  for (const [name, value, namespace] of attributes) {
    const node = call<Attr | null>(element, 'getAttributeNode', name);
    const misplaced = node && namespace !== undefined && node.namespaceURI !== namespace;
    if (misplaced) call(element, 'removeAttributeNode', node);
    if (!isState(name) && (misplaced || serverValue(name) !== value))
      core.setAttribute(element, name, value, namespace);
  }
}

/**
 * A translator takes text nodes out and puts <font> elements in their place. A translation stays for as long as the
 * server leaves that parent's children alone; after a change it goes, so that the new text shows once.
 */
function keepsTranslation({ ours }: Repair, present: AnyNode[], wanted: Wanted[]): boolean {
  const stands = present.filter((node) => !ours.has(node) && (node instanceof Text || node.localName === 'font'));
  const lost = wanted.filter(({ node }) => node instanceof Text && !node.parentNode);

  if (!stands.length || !lost.length) return false;
  const own = present.filter((node) => ours.has(node));
  const staying = wanted.filter((item) => !lost.includes(item));
  const unchanged =
    lost.every(({ node, spec }) => node!.data === spec) &&
    own.length === staying.length &&
    staying.every(({ node }, index) => node === own[index]);
  if (!unchanged) for (const node of stands) call(node, 'remove');
  return unchanged;
}

/** Within a session, a text that has crossed as a value comes as one again, and must not look like the user's input. */
const isEdited = ({ core, guess }: Repair, element: Element): boolean =>
  core.typedIn.has(element) || core.userIsAhead(element) || (!guess && core.known.has(element));

/** A widget owns its element's children, and so does the user who edits an element. */
const isOpaque = (repair: Repair, element: Element): boolean =>
  call<boolean>(element, 'hasAttribute', 'data-domcast-ignore') ||
  (element instanceof HTMLElement && get(element, 'isContentEditable') && isEdited(repair, element));

export function reconcile(repair: Repair, parent: Node, wanted: Wanted[]): void {
  const { core, ours, taken } = repair;
  const container = contentOf(parent);
  const ourChildren = (): AnyNode[] => childrenOf(parent).filter((node) => ours.has(node));
  if (repair.guess) matchSiblings(wanted, ourChildren(), taken);
  const translated = keepsTranslation(repair, childrenOf(parent), wanted);
  const here = new Set<Node | undefined>(wanted.map(({ node }) => node));
  // A document can have only one doctype and one root, even for a moment.
  if (parent === document) for (const node of ourChildren()) if (!here.has(node)) call(node, 'remove');

  let cursor: Node | null = get(container, 'firstChild');
  for (const item of wanted) {
    const kept = item.node;
    const node: AnyNode = kept ?? create(repair, item);
    item.node = node;
    core.register(node, item.id);
    if (translated && !get(node, 'parentNode')) continue;

    let next = cursor;
    while (next && !here.has(next)) next = get(next, 'nextSibling');
    // A script runs as it is inserted, so it needs its text first.
    const filledFirst = !kept && get(node, 'localName') === 'script';
    if (filledFirst) reconcile(repair, node, item.children);
    if (node !== next) {
      if (kept) core.moveNode(container, node, cursor);
      else call(container, 'insertBefore', node, cursor);
    }

    if (node instanceof Element) {
      if (kept) updateAttributes(repair, node, item);
      if (!filledFirst && !(kept && isOpaque(repair, node))) reconcile(repair, node, item.children);
      else if (kept) keepOwned(repair, node, item.children);
    } else if (node instanceof CharacterData) {
      const data = typeof item.spec === 'string' ? item.spec : `${item.spec[1]}`;
      if (node.data !== data) node.data = data;
    }
    // Only now, since the former next sibling may have moved into this node.
    cursor = get(node, 'nextSibling');
  }
}

/** Leaves an opaque element's children as they are, and gives back their ids to those that are still there. */
function keepOwned(repair: Repair, parent: Node, wanted: Wanted[]): void {
  const present = childrenOf(parent);
  if (repair.guess) matchSiblings(wanted, present, repair.taken);
  for (const node of present) {
    const item = wanted.find((candidate) => candidate.node === node);
    repair.taken.add(node);
    if (item) repair.core.register(node, item.id);
    keepOwned(repair, node, item?.children ?? []);
  }
}
