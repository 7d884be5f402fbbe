// Whether a node still means what it meant to the user, after a repair that could pair nodes only by their looks.

import { call, get } from '../../dom.ts';
import type { ServerNode } from '../../nodes.ts';
import { idOf, page, serverNodeOf } from '../shared/core.ts';
import { childrenOf, kindOfNode, serverValueOf } from './match.ts';

const ROW = 'tr, li, article, [role=row], [role=listitem], [role=treeitem], [role=option]';
const WHOLE_PAGE = 'html, body, main';

const matches = ({ node }: ServerNode, selector: string): boolean =>
  node instanceof Element && call<boolean>(node, 'matches', selector);

const elementsIn = (item: ServerNode): ServerNode[] => childrenOf(item).filter(({ node }) => node instanceof Element);

const outlineOf = (item: ServerNode): string => [item, ...elementsIn(item)].map(({ node }) => kindOfNode(node)).join();

/** Whether a sibling is built in the same way, as the cards of a list are. */
function hasTwin(item: ServerNode): boolean {
  const outline = outlineOf(item);
  const isTwin = (other: ServerNode): boolean => other !== item && outlineOf(other) === outline;
  return elementsIn(item).length > 0 && elementsIn(item.parent!).some(isTwin);
}

/** Whether it has words besides those on its buttons and on the link that was used. They say what it is about. */
function hasSubject(item: ServerNode, path: ServerNode[]): boolean {
  if (item.node instanceof Text) return item.node.data.trim() !== '';
  if (matches(item, path.includes(item) ? 'button, a' : 'button')) return false;
  return childrenOf(item).some((child) => hasSubject(child, path));
}

/** The part of the page that says what an event on this node is about. In doubt, it is the larger part. */
function rowOf(target: ServerNode): ServerNode {
  const path: ServerNode[] = [];
  for (let item = target; item.parent && item.node !== page.$region && !matches(item, WHOLE_PAGE); item = item.parent)
    path.push(item);
  const row = path.find((item) => matches(item, ROW) && hasSubject(item, path));
  if (row) return row;
  // A list of one card has no twin to show that it is a list.
  const card = matches(target, '[id]') ? undefined : path.find((item) => hasSubject(item, path));
  return path.findLast((item) => item === card || matches(item, ROW) || hasTwin(item)) ?? target;
}

function stateOf(node: Node): unknown {
  if (node instanceof HTMLInputElement) return [node.value, node.checked];
  if (node instanceof HTMLTextAreaElement) return node.value;
  return node instanceof HTMLOptionElement && node.selected;
}

/** All that the server has given a node and those below it, and what their controls hold. */
function looksOf(item: ServerNode): unknown {
  const { node } = item;
  if (node instanceof CharacterData) return serverValueOf(node, null);
  const names = node instanceof Element ? call<string[]>(node, 'getAttributeNames') : [];
  const attributes = names
    .filter((name) => !name.startsWith('data-domcast') && serverValueOf(node, name) !== null)
    .sort()
    .map((name) => [name, serverValueOf(node, name)]);
  return [get(node, 'nodeName'), attributes, stateOf(node), childrenOf(item).map(looksOf)];
}

/** Notes how these nodes stand before a repair. Afterwards, the result says of each whether it is as it was. */
export function rememberRows(nodes: Set<Node>): (node: Node) => boolean {
  const rows = new Map([...nodes].map((node) => [node, rowOf(serverNodeOf(node)!)]));
  const allLooks = () => new Map([...new Set(rows.values())].map((row) => [row, JSON.stringify(looksOf(row))]));
  const before = allLooks();
  let after: typeof before | undefined;
  return (node) => {
    const row = rows.get(node);
    let item = idOf(node) ? serverNodeOf(node) : undefined;
    while (item && item !== row) item = item.parent;
    after ??= allLooks();
    return item !== undefined && before.get(item) === after.get(item);
  };
}
