// A parent's child elements as a list. The DOM is the only record of it, so plain DOM calls cannot put it out of step.
import { childElementAt, childElementIndex, childElements, isElement, isNode } from '../dom/index.ts';
import { checkIndex } from './checks.ts';

export function childAt(parent: Element, index: number): Element | null {
  return Number.isInteger(index) && index >= 0 ? childElementAt(parent, index) : null;
}

/** The child at an index that must exist. */
export function requireChild(name: string, parent: Element, index: number): Element {
  checkIndex(name, index, parent.childElementCount);
  return childElementAt(parent, index)!;
}

/** The child before which a new one goes so as to have this index; null at the end. */
export function requireGap(name: string, parent: Element, index: number): Element | null {
  checkIndex(name, index, parent.childElementCount + 1);
  return childElementAt(parent, index);
}

export function indexOfChild(parent: Element, element: Element | null): number {
  return isElement(element) && element.parentNode === parent ? childElementIndex(element) : -1;
}

/** The child that is or holds a node. It takes an event's target as it comes. */
export function childFromNode(parent: Element, target: EventTarget | null): Element | null {
  for (let node = isNode(target) ? target : null; node; node = node.parentNode) {
    if (node.parentNode === parent) return isElement(node) ? node : null;
  }
  return null;
}

/** The children from one index to another, both included; by default, all. */
export function childrenOf(parent: Element, from = 0, to = Infinity): Element[] {
  if (from === 0 && to === Infinity) return childElements(parent);
  const children: Element[] = [];
  let child = from === 0 ? parent.firstElementChild : childElementAt(parent, from);
  for (; child && children.length <= to - from; child = child.nextElementSibling) children.push(child);
  return children;
}

/** Moves a range so that its first child has the index `to`. If it passes fewer children than it has, they move. */
export function moveChildren(parent: Element, start: number, end: number, to: number): void {
  // Either way, two neighbouring runs trade places: `first` up to `middle`, and from there up to `after`.
  const [first, middle, after] = to < start ? [to, start, end + 1] : [start, end + 1, to + end - start + 1];
  const lead = after - middle - (middle - first);
  const movesLeftRun = lead > 0 || (lead === 0 && to > start);
  const moved = movesLeftRun ? childrenOf(parent, first, middle - 1) : childrenOf(parent, middle, after - 1);
  const next = childElementAt(parent, movesLeftRun ? after : first);
  for (const child of moved) parent.insertBefore(child, next);
}
