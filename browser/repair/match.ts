// Finds, for the nodes of a snapshot, the nodes in the page that they most likely are.

import type { NodeSpec } from '../../protocol/nodes.ts';
import { type AnyNode, call, contentOf, get, XHTML } from '../dom.ts';
import type { Wanted } from './wanted.ts';

export const childrenOf = (node: Node): AnyNode[] => [...get(contentOf(node), 'childNodes')];

const CDATA = 4;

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
interface Features {
  kind: string;
  text: () => string;
  attribute: (name: string) => string | null | undefined;
}

/** Just what `textContent` gives, or a node would be paired with the wrong sibling. That skips a template's content. */
function textOf({ spec, children }: Wanted): string {
  if (typeof spec === 'string') return spec;
  if (spec[0] === CDATA) return `${spec[1]}`;
  return kindOfSpec(spec) === `template ${XHTML}` ? '' : children.map(textOf).join('');
}

const ofWanted = (wanted: Wanted): Features => ({
  kind: kindOfSpec(wanted.spec),
  text: () => textOf(wanted),
  attribute: (name) => wanted.attributes.find((attribute) => attribute[0] === name)?.[1],
});

const ofNode = (node: AnyNode): Features => ({
  kind: kindOfNode(node),
  text: () => (get(node, 'nodeType') === 8 ? '' : (get(node, 'textContent') ?? '')),
  attribute: (name) => (node instanceof Element ? call(node, 'getAttribute', name) : null),
});

/** What tells one field from another, and one script or stylesheet from another. */
function identity({ kind, attribute }: Features): string {
  const type = attribute('type');
  const choice = type === 'radio' || type === 'checkbox' ? attribute('value') : null;
  const source = /^(script|link) /.test(kind) ? (attribute('src') ?? attribute('href')) : null;
  return JSON.stringify([kind, attribute('id'), attribute('name'), type, choice, source]);
}

const KEYS: ((features: Features) => string)[] = [
  (features) => `${identity(features)}${features.attribute('class') ?? ''} ${features.text()}`,
  (features) => `${identity(features)}${features.attribute('class') ?? ''}`,
  identity,
];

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

/** Pairs siblings: first those that look just the same, then those that are only alike, each in order. */
export function matchSiblings(wanted: Wanted[], candidates: AnyNode[], taken: Set<Node>): void {
  for (const key of KEYS) {
    const open = wanted.filter(({ node }) => !node);
    const free = candidates.filter((node) => !taken.has(node));
    if (!open.length || !free.length) return;
    const groups = groupBy(free.reverse(), (node) => key(ofNode(node)));
    for (const item of open) {
      item.node = groups.get(key(ofWanted(item)))?.pop();
      if (item.node) taken.add(item.node);
    }
  }
}

/** Pairs the elements whose id or name is the only one of its kind on both sides, wherever they now stand. */
export function matchNamed(wanted: Wanted[], candidates: AnyNode[], taken: Set<Node>): void {
  const nameOf = (features: Features): string =>
    features.attribute('id') || features.attribute('name') ? identity(features) : '';
  const groups = groupBy(candidates, (node) => nameOf(ofNode(node)));
  for (const [name, [item, twin]] of groupBy(wanted, (item) => nameOf(ofWanted(item)))) {
    const [node, other] = groups.get(name) ?? [];
    if (!name || !item || !node || twin || other) continue;
    item.node = node;
    taken.add(node);
  }
}
