// Finds, for the nodes of a snapshot, the nodes in the page that they most likely are.

import { isElementSpec, type NodeSpec } from '../../../protocol/nodes.ts';
import { type AnyNode, call, get, XHTML } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { serverNodeOf, serverValues } from '../shared/core.ts';
import type { Wanted } from './wanted.ts';

export function childrenOf(parent: ServerNode): ServerNode[] {
  const children: ServerNode[] = [];
  for (let child = parent.first; child; child = child.next) children.push(child);
  return children;
}

/** An attribute as the server last gave it, or with no name a text's data. */
export function serverValueOf(node: Node, name: string | null): string | null {
  const value = serverValues.get(node)?.get(name);
  if (value !== undefined) return value;
  return name === null ? get(node, 'nodeValue') : call(node, 'getAttribute', name);
}

/** What must be equal for one node to serve as another. */
export function kindOfNode(node: AnyNode): string {
  const name = get(node, 'localName');
  if (!name) return `${node.nodeType} ${node.nodeType === 7 || node.nodeType === 10 ? node.nodeName : ''}`;
  const prefix = get(node, 'prefix');
  return `${prefix ? `${prefix}:` : ''}${name} ${get(node, 'namespaceURI')}`;
}

export function kindOfSpec(spec: NodeSpec): string {
  if (typeof spec === 'string') return '3 ';
  return typeof spec[0] === 'number' ? `${spec[0]} ${spec[2]}` : `${spec[0]} ${spec[1] === 0 ? XHTML : spec[1]}`;
}

/** One side's view of a node, so that the same keys can be made for both. */
interface Looks {
  kind: string;
  text: () => string;
  attribute: (name: string) => string | null | undefined;
}

type Key = (looks: Looks) => string;

function textOfWanted({ spec, children }: Wanted): string {
  if (typeof spec === 'string') return spec;
  return isElementSpec(spec) ? children.map(textOfWanted).join('') : spec[1];
}

const looksOfWanted = (wanted: Wanted): Looks => ({
  kind: kindOfSpec(wanted.spec),
  text: () => textOfWanted(wanted),
  attribute: (name) => wanted.attributes.find((attribute) => attribute[0] === name)?.[1],
});

/** What tells one field from another, and one script or stylesheet from another. */
function identity({ kind, attribute }: Looks): string {
  const type = attribute('type');
  const choice = type === 'radio' || type === 'checkbox' ? attribute('value') : null;
  const source = /^(script|link) /.test(kind) ? (attribute('src') ?? attribute('href')) : null;
  return JSON.stringify([kind, attribute('id'), attribute('name'), attribute('is'), type, choice, source]);
}

const withClass: Key = (looks) => `${identity(looks)}${looks.attribute('class') ?? ''}`;
const withText: Key = (looks) => `${withClass(looks)} ${looks.text()}`;

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export class Matcher {
  /** The nodes that have been paired. */
  readonly taken = new Set<Node>();

  pair(item: Wanted, node: AnyNode): void {
    item.node = node;
    this.taken.add(node);
  }

  /** Without what others have written in it, where that is known. */
  #textOf(node: Node): string {
    const item = serverNodeOf(node);
    if (!(node instanceof Element)) return serverValueOf(node, null) ?? '';
    if (!item) return get(node, 'textContent') ?? '';
    return childrenOf(item).reduce((text, child) => text + this.#textOf(child.node), '');
  }

  #looksOf(node: AnyNode): Looks {
    return {
      kind: kindOfNode(node),
      text: () => this.#textOf(node),
      attribute: (name) => (node instanceof Element ? serverValueOf(node, name) : null),
    };
  }

  /** Pairs, in order, those that have the same key and that `accept` lets through. */
  #pairBy(
    key: Key,
    wanted: Wanted[],
    candidates: AnyNode[],
    accept?: (items: Wanted[], nodes: Node[]) => boolean,
  ): void {
    const open = wanted.filter(({ node }) => !node);
    const free = open.length > 0 ? candidates.filter((node) => !this.taken.has(node)) : [];
    if (free.length === 0) return;
    const groups = groupBy(free, (node) => key(this.#looksOf(node)));
    for (const [name, items] of groupBy(open, (item) => key(looksOfWanted(item)))) {
      const nodes = groups.get(name);
      if (!name || !nodes || accept?.(items, nodes) === false) continue;
      for (const [index, node] of nodes.slice(0, items.length).entries()) this.pair(items[index]!, node);
    }
  }

  /** First those that look just the same, then those that are only alike. */
  pairSiblings(wanted: Wanted[], candidates: AnyNode[]): void {
    for (const key of [withText, withClass, identity]) this.#pairBy(key, wanted, candidates);
  }

  /** For nodes that are known to be in their first order: where both sides have as many of a sort, their text is moot. */
  pairInOrder(wanted: Wanted[], candidates: AnyNode[]): void {
    this.#pairBy(withClass, wanted, candidates, (items, nodes) => items.length === nodes.length);
  }

  /** For what is left of the served markup, of which a script may have changed any attribute, even the type. */
  pairLoosely(wanted: Wanted[], candidates: AnyNode[]): void {
    this.pairSiblings(wanted, candidates);
    this.#pairBy(
      ({ kind, attribute }) => JSON.stringify([kind, attribute('name'), attribute('id')]),
      wanted,
      candidates,
    );
  }

  /** Pairs the elements whose id or name is the only one of its kind on both sides, wherever they now stand. */
  pairNamed(wanted: Wanted[], candidates: AnyNode[]): void {
    const nameOf: Key = (looks) => (looks.attribute('id') || looks.attribute('name') ? identity(looks) : '');
    this.#pairBy(nameOf, wanted, candidates, (items, nodes) => items.length === 1 && nodes.length === 1);
  }
}
