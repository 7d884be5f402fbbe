// The DOM's names and trees, as the protocol writes them.

import type { AttributeSpec, ElementSpec, NodeSpec, SlotSpec } from '../../../protocol/nodes.ts';
import {
  type Attribute,
  DOCTYPE,
  HTML,
  INSTRUCTION,
  type Name,
  TEXT,
  type TreeVisitor,
  walk,
} from '../../dom/index.ts';

export const isHtmlDocument = (document: Document): boolean => document.contentType === 'text/html';

/** `setAttribute` would lower the case of a name on an HTML element, so such a name takes the namespaced way. */
const isOrdinary = (name: Name): boolean => name.namespaceURI === null && !/[A-Z]/.test(name.localName);

export const attributeSpec = (name: Name, value: string | null): AttributeSpec =>
  isOrdinary(name) ? [name.qualifiedName, value] : [name.qualifiedName, value, name.namespaceURI];

export function slotSpec(offset: number, name: Name | undefined): SlotSpec {
  if (!name) return [offset];
  return isOrdinary(name) ? [offset, name.qualifiedName] : [offset, name.qualifiedName, name.namespaceURI];
}

export function elementSpec(name: Name, attributes: readonly Attribute[], html: boolean): ElementSpec {
  const ordinary = html && name.namespaceURI === HTML && name.prefix === null && !/[A-Z]/.test(name.localName);
  return [
    name.qualifiedName,
    ordinary ? 0 : name.namespaceURI,
    attributes.map((attribute) => attributeSpec(attribute.name, attribute.value)),
  ];
}

const isDoctype = (node: Node | undefined): node is DocumentType => node?.nodeType === DOCTYPE;

/** Describes a node, or a document's children, and builds nothing. `each` sees every node, real or not, in order. */
export function describe(
  root: Node,
  html: boolean,
  each?: (node: Node | undefined, name?: Name, attributes?: readonly Attribute[]) => void,
): NodeSpec[] {
  const top: NodeSpec[] = [];
  const open: ElementSpec[] = [];
  const add = (spec: NodeSpec): void => void (open.at(-1) ?? top).push(spec);
  const visitor: TreeVisitor = {
    open(name, attributes, node) {
      each?.(node, name, attributes);
      const spec = elementSpec(name, attributes, html);
      add(spec);
      open.push(spec);
      return true;
    },
    close: () => void open.pop(),
    leaf(type, data, name, node) {
      each?.(node);
      if (isDoctype(node)) add([type, node.publicId, name, node.systemId]);
      else add(type === TEXT ? data : [type, data, type === INSTRUCTION ? name : '']);
    },
  };
  walk(root, visitor);
  return top;
}
