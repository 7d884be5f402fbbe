import { inspect } from 'node:util';
import { isElement, isNode } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';

/** A value, short enough for an error's message. An element reads as its start tag: `<ul id="messages">`. */
export function describe(value: unknown): string {
  if (isElement(value)) return `<${value.localName}${value.id ? ` id="${value.id}"` : ''}>`;
  if (isNode(value)) return `a ${value.nodeName} node`;
  return inspect(value, { depth: 0, maxArrayLength: 5, maxStringLength: 40, breakLength: Infinity });
}

export function invalid(expected: string, value: unknown): DomcastError {
  return new DomcastError('ARGUMENT_INVALID', `Expected ${expected}, but got ${describe(value)}.`);
}

export function isIndex(index: number, count: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < count;
}

/** Throws unless `index` is one of the first `count` whole numbers. */
export function checkIndex(name: string, index: number, count: number): void {
  if (isIndex(index, count)) return;
  const advice = count > 0 ? `Give a whole number from 0 to ${count - 1}.` : 'There is none yet: add one first.';
  throw new DomcastError('INDEX_OUT_OF_RANGE', `The ${name} ${describe(index)} is out of range. ${advice}`);
}

/** Checks a range that includes both its ends, and tells whether it has anything in it. */
export function checkRange(name: string, from: number, to: number, count: number): boolean {
  if (Number.isInteger(from) && Number.isInteger(to) && from > to) return false;
  checkIndex(name, from, count);
  checkIndex(name, to, count);
  return true;
}

/** Checks the move of a range whose first member ends up at `to`, and tells whether it changes anything. */
export function checkMove(name: string, start: number, end: number, to: number, count: number): boolean {
  if (!checkRange(name, start, end, count)) return false;
  checkIndex('destination', to, count - (end - start));
  return to !== start;
}

export function checkCount(name: string, count: number): void {
  if (!Number.isSafeInteger(count) || count < 0) throw invalid(`a whole number from 0 up as the ${name}`, count);
}

export function checkArray(name: string, values: readonly unknown[]): void {
  if (!Array.isArray(values)) throw invalid(`an array of ${name}`, values);
}

/** Throws for a node that cannot be put somewhere inside `parent`, or that is one of its items already. */
export function checkInsertable(node: Node, parent: Element): void {
  const { nodeType } = node;
  if (nodeType === node.DOCUMENT_NODE || nodeType === node.DOCUMENT_TYPE_NODE || nodeType === node.ATTRIBUTE_NODE) {
    throw invalid('an element, a text or a fragment', node);
  }
  if (node.contains(parent) || (isElement(node) && node.parentNode === parent)) {
    throw invalid(`a node that is neither an item of ${describe(parent)} nor around it`, node);
  }
}

export function checkNewElement(element: Element, parent: Element): void {
  if (!isElement(element)) throw invalid('an element', element);
  checkInsertable(element, parent);
}
