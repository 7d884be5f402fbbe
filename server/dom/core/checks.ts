/** The standard's checks before a tree changes. A call that fails them changes nothing. */
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { ATTRIBUTE, CDATA, DOCTYPE, DOCUMENT, ELEMENT, FRAGMENT, isBare, isParent, TEXT } from './store.ts';

export const isNode = (value: unknown): value is DomNode =>
  typeof value === 'object' && value !== null && (value as DomNode).isDomcastNode === true;

export function checkNode(value: unknown): asserts value is DomNode {
  if (isNode(value)) return;
  const foreign = typeof value === 'object' && value !== null && 'nodeType' in value;
  throw new TypeError(
    foreign
      ? 'This node belongs to another DOM library. Pass its markup to innerHTML or parseDocument instead.'
      : `Expected a node, but got ${value === null ? 'null' : typeof value}.`,
  );
}

export function misplaced(message: string): never {
  throw new DOMException(message, 'HierarchyRequestError');
}

export function checkChild(parent: DomNode, child: DomNode): void {
  if (child.parentNode !== parent) throw new DOMException('The node is not a child of this node.', 'NotFoundError');
}

/** `child` is the node to insert before, and `leaving` the children that the call takes out. */
export function checkInsertion(
  parent: DomNode,
  node: DomNode,
  child: DomNode | null,
  leaving?: readonly DomNode[],
): asserts parent is DomParent {
  checkNode(node);
  if (child !== null) checkNode(child);
  if (!isParent(parent)) misplaced(`A ${parent.nodeName} node cannot have children.`);
  if (node === parent || (isParent(node) && (!isBare(node) || node.templateContent))) {
    for (let ancestor: DomParent | null = parent; ancestor; ancestor = ancestor.parentNode ?? ancestor.template) {
      if (ancestor === node) misplaced('A node cannot be put inside itself.');
    }
  }
  if (child !== null) checkChild(parent, child);
  const type = node.nodeType;
  if (type === DOCUMENT || type === ATTRIBUTE) misplaced(`A ${node.nodeName} node cannot be a child.`);
  if (parent.nodeType === DOCUMENT) checkDocumentChildren(parent, node, child, leaving ?? []);
  else if (type === DOCTYPE) misplaced('Only a document can hold a doctype.');
}

function checkDocumentChildren(document: DomParent, node: DomNode, child: DomNode | null, leaving: readonly DomNode[]) {
  const incoming = node.nodeType === FRAGMENT ? (node as DomParent).childArray : [node];
  const children = document.childArray;
  const position = child ? children.indexOf(child) : children.length;
  const staying = (nodes: DomNode[]) => nodes.filter((each) => !leaving.includes(each));
  const result = [...staying(children.slice(0, position)), ...incoming, ...staying(children.slice(position))];
  const types = result.map((each) => each.nodeType);
  if (types.includes(TEXT) || types.includes(CDATA)) misplaced('A document cannot hold text outside its root element.');
  const order = types.filter((type) => type === ELEMENT || type === DOCTYPE).join();
  if (!['', `${ELEMENT}`, `${DOCTYPE}`, `${DOCTYPE},${ELEMENT}`].includes(order)) {
    misplaced('A document holds at most one doctype and then one element.');
  }
}
