/** Reading a tree without building its lazy parts. */
import type { DomCharacterData } from '../nodes/character-data.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Attribute, isHtmlName, type Name } from './names.ts';
import { attributesWith, dataOf, isShape, type Shape, type SlotValue } from './shape.ts';
import { CDATA, DOCTYPE, END, INSTRUCTION, isElement, isLazy, isMarker, isParent, NEXT, START, TEXT } from './store.ts';

/** `node` is the real node, or undefined inside a lazy subtree. */
export interface VisitorOf<N, E> {
  /** Returning false skips the children and `close`. */
  open(name: Name, attributes: readonly Attribute[], node: E | undefined): boolean;
  close(name: Name): void;
  /**
   * `name` is a processing instruction's target or a doctype's name. `trusted` marks the text of a raw text element
   * that came from the parser and has not been written since.
   */
  leaf(type: number, data: string, name: string, node: N | undefined, trusted: boolean): void;
}

export type InnerVisitor = VisitorOf<DomNode, DomElement>;

/** Visits a node and all below it. A document or fragment gives its children, and a template its content. */
export function walk(node: DomNode, visitor: InnerVisitor): void {
  if (!isParent(node)) visitLeaf(node, visitor);
  else if (!isElement(node)) walkChildren(node, visitor);
  else if (visitor.open(node.tag, node.attrs, node)) {
    walkChildren(node, visitor);
    visitor.close(node.tag);
  }
}

export function walkChildren(parent: DomParent, visitor: InnerVisitor): void {
  if (isLazy(parent)) {
    walkParts(parent.blueprint!, parent.slotValues, visitor);
    return;
  }
  const container = parent.templateContent ?? parent;
  const end = container[END];
  for (let at = container[NEXT]!; at !== end; at = at[NEXT]!) {
    if (isMarker(at)) visitor.close((at[START] as DomElement).tag);
    else if (!isElement(at)) visitLeaf(at, visitor);
    else if (!visitor.open(at.tag, at.attrs, at)) at = at[END];
    else if (at.templateContent || isLazy(at)) {
      walkChildren(at, visitor);
      visitor.close(at.tag);
      at = at[END];
    }
  }
}

function visitLeaf(node: DomNode, visitor: InnerVisitor): void {
  const type = node.nodeType;
  const { data = '', trusted = false } = node as Partial<DomCharacterData>;
  visitor.leaf(type, data, type === INSTRUCTION || type === DOCTYPE ? node.nodeName : '', node, trusted);
}

/** Without values, a text slot is empty and an attribute slot is present and empty. */
export function walkShape(shape: Shape, visitor: InnerVisitor, values?: readonly SlotValue[]): void {
  if (!visitor.open(shape.name, attributesWith(shape, values), undefined)) return;
  walkParts(shape, values, visitor);
  visitor.close(shape.name);
}

function walkParts(shape: Shape, values: readonly SlotValue[] | undefined, visitor: InnerVisitor): void {
  for (const part of shape.children) {
    if (isShape(part)) walkShape(part, visitor, values);
    else visitor.leaf(part.type, dataOf(part, values), part.target, undefined, part.trusted);
  }
}

/** Calls `each` for a node and its real descendants, with those in templates. */
export function eachBuilt(node: DomNode, each: (node: DomNode) => void): void {
  each(node);
  if (isParent(node)) eachBuiltBelow(node, each);
}

export function eachBuiltBelow(parent: DomParent, each: (node: DomNode) => void): void {
  const container = parent.templateContent ?? parent;
  const end = container[END];
  for (let at = container[NEXT]!; at !== end; at = at[NEXT]!) {
    if (isMarker(at)) continue;
    each(at);
    if (isElement(at) && at.templateContent) {
      eachBuiltBelow(at, each);
      at = at[END];
    }
  }
}

/** Gives ids in document order, from the node itself. A lazy element reserves one for each unbuilt node. */
export function numberTree(root: DomNode, first: number, each: (node: DomNode) => void): number {
  if (isElement(root) && isLazy(root)) {
    root.serial = first;
    each(root);
    return first + root.blueprint!.size;
  }
  let next = first;
  eachBuilt(root, (node) => {
    node.serial = next;
    next += isElement(node) && isLazy(node) ? node.blueprint!.size : 1;
    each(node);
  });
  return next;
}

class TextReader implements InnerVisitor {
  text = '';

  open(name: Name): boolean {
    return !isHtmlName(name, 'template');
  }

  close(): void {}

  leaf(type: number, data: string): void {
    if (type === TEXT || type === CDATA) this.text += data;
  }
}

export function textBelow(parent: DomParent): string {
  if (parent.templateContent)
    return parent.childArray
      .map((child) => (isParent(child) || child.nodeType === TEXT ? child.textContent : ''))
      .join('');
  const reader = new TextReader();
  walkChildren(parent, reader);
  return reader.text;
}

/** The text of the children alone, as a title or a textarea reads it. */
export function ownText(parent: DomParent): string {
  const reader = new TextReader();
  reader.open = () => false;
  walkChildren(parent, reader);
  return reader.text;
}
