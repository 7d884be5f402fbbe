/** Reading a tree without building its lazy parts. */
import type { DomCharacterData } from '../nodes/character-data.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import type { DomParent } from '../nodes/parent.ts';
import { type Attribute, HTML, isHtmlName, type Name, SVG } from './names.ts';
import type { Run } from './run.ts';
import { attributesWith, dataOf, isShape, type Leaf, type Shape, type SlotValue } from './shape.ts';
import {
  CDATA,
  DOCTYPE,
  documentOf,
  INSTRUCTION,
  isBare,
  isElement,
  isLazy,
  isMarker,
  isParent,
  isRun,
  type Link,
  TEXT,
} from './store.ts';

/** `node` is the real node, or undefined for an unbuilt one, whose id is always one more than that of the node before. */
export interface TreeVisitorOf<N, E> {
  /** Returning false skips the children and `close`. */
  open(name: Name, attributes: readonly Attribute[], node: E | undefined): boolean;
  close(name: Name): void;
  /**
   * `name` is a processing instruction's target or a doctype's name. `trusted` marks the text of a raw text element
   * that came from the parser and has not been written since.
   */
  leaf(type: number, data: string, name: string, node: N | undefined, trusted: boolean): void;
}

export type InnerVisitor = TreeVisitorOf<DomNode, DomElement>;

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
    walkParts(parent.lazyShape!, parent.slotValues, visitor);
    return;
  }
  const container = parent.templateContent ?? parent;
  if (isBare(container)) return;
  const end = container.endLink;
  for (let at = container.nextLink!; at !== end; at = at.nextLink!) {
    if (isElement(at)) at = visitElement(at, visitor);
    else if (isMarker(at)) visitor.close((at.startLink as DomElement).tag);
    else if (!isRun(at)) visitLeaf(at, visitor);
    else if (!followsInIds(at)) at = at.take(at.from).previousLink!;
    else for (let index = at.from; index < at.to; index++) walkPart(at.shape.children[index]!, visitor);
  }
}

/** Returns the last link that has been dealt with. Built children are left to the caller's loop. */
function visitElement(element: DomElement, visitor: InnerVisitor): Link {
  if (!visitor.open(element.tag, element.attrs, element)) return element.endLink;
  if (!isBare(element) && !element.templateContent) return element;
  walkChildren(element, visitor);
  visitor.close(element.tag);
  return element.endLink;
}

/** Whether a visitor can tell a run's ids by counting on. If not, it must meet the first sibling as a real node. */
function followsInIds(run: Run): boolean {
  const previous = run.previousLink!;
  if (run.wireId === 0) return true;
  if (isMarker(previous) || isRun(previous)) return false;
  if (previous === run.parentNode) return (run.parentNode.template ?? previous).wireId + 1 === run.wireId;
  if (!isElement(previous)) return previous.wireId + 1 === run.wireId;
  if (isLazy(previous)) return previous.wireId + previous.lazyShape!.size === run.wireId;
  return !(previous as DomElement).templateContent && (previous as DomElement).wireId + 1 === run.wireId;
}

function visitLeaf(node: DomNode, visitor: InnerVisitor): void {
  const type = node.nodeType;
  const { data = '', trusted = false } = node as Partial<DomCharacterData>;
  visitor.leaf(type, data, type === INSTRUCTION || type === DOCTYPE ? node.nodeName : '', node, trusted);
}

/** Without values, a text slot is empty and an attribute slot is present and empty. */
function walkShape(shape: Shape, visitor: InnerVisitor, values?: readonly SlotValue[]): void {
  if (!visitor.open(shape.name, attributesWith(shape, values), undefined)) return;
  walkParts(shape, values, visitor);
  visitor.close(shape.name);
}

function walkParts(shape: Shape, values: readonly SlotValue[] | undefined, visitor: InnerVisitor): void {
  for (const part of shape.children) walkPart(part, visitor, values);
}

function walkPart(part: Shape | Leaf, visitor: InnerVisitor, values?: readonly SlotValue[]): void {
  if (isShape(part)) walkShape(part, visitor, values);
  else visitor.leaf(part.type, dataOf(part, values), part.target, undefined, part.trusted);
}

/** Calls `each` for a node and its real descendants, with those in templates. */
export function eachBuilt(node: DomNode, each: (node: DomNode) => void, eachRun?: (run: Run) => void): void {
  each(node);
  if (isParent(node)) eachBuiltBelow(node, each, eachRun);
}

export function eachBuiltBelow(parent: DomParent, each: (node: DomNode) => void, eachRun?: (run: Run) => void): void {
  const container = parent.templateContent ?? parent;
  if (isBare(container)) return;
  const end = container.endLink;
  for (let at = container.nextLink!; at !== end; at = at.nextLink!) {
    if (isRun(at)) eachRun?.(at);
    else if (!isMarker(at)) each(at);
    if (isElement(at) && at.templateContent) {
      eachBuiltBelow(at, each, eachRun);
      at = at.endLink;
    }
  }
}

/** Takes a node's id away, and says so to the hooks. */
function clearId(node: DomNode): void {
  if (node.wireId !== 0) documentOf(node).hooks?.unbuilt(node);
  node.wireId = 0;
}

const clearRunIds = (run: Run): void => run.number(0);

export const clearIds = (root: DomNode): void => eachBuilt(root, clearId, clearRunIds);

/** Hears of a built node that has its id, and of how many ids it holds with its unbuilt descendants. */
type Numbered = (node: DomNode, size: number) => void;

/** Gives ids in document order, from the node itself. Lazy elements and runs reserve one for each unbuilt node. */
export function numberTree(root: DomNode, first: number, each: Numbered): number {
  if (!isParent(root)) return numberNode(root, first, 1, each);
  let next = numberNode(root, first, idsOf(root), each);
  const container = root.templateContent ?? root;
  if (isBare(container)) return next;
  for (let at = container.nextLink!, end = container.endLink; at !== end; at = at.nextLink!) {
    if (isElement(at)) {
      if (at.templateContent) {
        next = numberTree(at, next, each);
        at = at.endLink;
      } else next = numberNode(at, next, idsOf(at), each);
    } else if (isRun(at)) {
      at.number(next);
      next += at.size;
    } else if (!isMarker(at)) next = numberNode(at, next, 1, each);
  }
  return next;
}

const idsOf = (parent: DomParent): number => (isLazy(parent) ? parent.lazyShape!.size : 1);

function numberNode(node: DomNode, id: number, size: number, each: Numbered): number {
  clearId(node);
  node.wireId = id;
  each(node, size);
  return id + size;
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

/** The text below a parent but for that of its scripts, as an option reads it. */
export function textOutsideScripts(parent: DomParent): string {
  const reader = new TextReader();
  reader.open = (name) =>
    !isHtmlName(name, 'template') && !(name.localName === 'script' && [HTML, SVG].includes(name.namespaceURI!));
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
