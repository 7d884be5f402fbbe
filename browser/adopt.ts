// Finds the server's nodes in the page that it served, which scripts may have changed while it loaded.

import { hashNode, type Id, type IdRuns } from '../protocol/nodes.ts';
import { type AnyNode, contentOf, get, walk } from './dom.ts';
import { eachBelow, forget, idReader, link, register, type ServerNode } from './nodes.ts';
import { observe, readTurn, serverValues, turns } from './observer.ts';
import { page } from './page.ts';

/** Each node's children as the parser gave them to it, as far as the script can tell. */
export const parsedChildren = new Map<Node, Node[]>();

/** Takes all that is now in a tree for the parser's work. */
export const noteChildren = (root: Node): void =>
  walk(root, (node) => parsedChildren.set(node, [...get(contentOf(node), 'childNodes')]));

function noteInsertions(): void {
  const seen = new Set(parsedChildren.keys());
  for (const [records, byScript] of turns) {
    for (const { target, addedNodes } of records) {
      for (const node of addedNodes) {
        if (seen.has(node)) continue;
        seen.add(node);
        if (byScript) continue;
        parsedChildren.get(target)?.push(node);
        // No observer sees into a template.
        if (contentOf(node) === node) parsedChildren.set(node, []);
        else noteChildren(node);
      }
    }
  }
}

/** Numbers the parsed nodes, if they are the tree that the server wrote. */
export function adopt(expectedHash: number | null, runs: IdRuns): boolean {
  const nextId = idReader(runs);
  let hash = 0;
  function number(parsed: Node, parentId: Id): ServerNode {
    const node: AnyNode = parsed;
    const item = register(node, nextId());
    const name = get(node, 'localName');
    const text = name ? get(node, 'namespaceURI') : (serverValues.get(node)?.get(null) ?? get(node, 'nodeValue'));
    hash = hashNode(hash, parentId, name ?? `${get(node, 'nodeType')}`, text?.length ?? 0);
    let previous: ServerNode | undefined;
    for (const child of parsedChildren.get(node)!) previous = link(number(child, item.id), item, previous);
    return item;
  }

  observe();
  noteInsertions();
  const root = number(document, 0);
  if (hash !== expectedHash) {
    eachBelow(root, forget);
    return false;
  }
  page.$adopted = true;
  parsedChildren.clear();
  turns.splice(0).forEach(readTurn);
  return true;
}
