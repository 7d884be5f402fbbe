import { isElementSpec, type NodeSpec } from '../protocol/nodes.ts';
import { setAttribute } from './attributes.ts';
import { type AnyNode, call, contentOf, get, inert, listen, walk } from './dom.ts';
import { forget, idOf } from './nodes.ts';
import { page } from './page.ts';

export function build(spec: NodeSpec): Node {
  if (typeof spec === 'string') return inert.createTextNode(spec);
  if (!isElementSpec(spec)) return inert.createComment(spec[1]);
  const [name, namespace, attributes, ...children] = spec;
  const element = namespace === 0 ? inert.createElement(name) : inert.createElementNS(namespace, name);
  for (const attribute of attributes) setAttribute(element, ...attribute);
  for (const child of children) call(contentOf(element), 'appendChild', build(child));
  return element;
}

/** Removes `count` of the server's nodes, from `first` on. */
export function removeRun(first: Node, count: number): void {
  const parent = get(first, 'parentNode')!;
  const gone = new Set<Node>();
  for (let node = first; gone.size < count; node = get(node, 'nextSibling')!) if (idOf(node)) gone.add(node);
  for (const node of gone) walk(node, forget);
  // Emptying a long list is quicker in one call. The white space around its items loses nothing by being put back.
  const rest = count > 99 ? [...get(parent, 'childNodes')].filter((node) => !gone.has(node)) : [parent];
  if (rest.every((node) => node instanceof Text)) call(parent, 'replaceChildren', ...rest);
  else for (const node of gone) call(node, 'remove');
}

/** The elements that have been scrolled. */
const scrolled = new Set<Element>();
listen('scroll', ({ target }) => scrolled.add(target instanceof Element ? target : document.scrollingElement!));

/**
 * Moves a node that is in the page, and keeps the focus and the scroll positions. Those inside the node are lost without
 * `moveBefore`, and with it Chromium scrolls a focused field into view.
 */
export function moveNode(parent: Node, node: Node, before: Node | null): void {
  if (node === before) return;
  const active: AnyNode | null = get(document, 'activeElement');
  const positions: [Element, number, number][] = [];
  for (const element of scrolled) {
    if (!element?.isConnected) scrolled.delete(element);
    else if ([element, active].some((inner) => call(node, 'contains', inner)))
      positions.push([element, element.scrollLeft, element.scrollTop]);
  }
  page.muted = true;
  try {
    call(parent, 'moveBefore', node, before);
  } catch {
    // Not every browser has moveBefore, and none moves a node that way into a template's content.
    call(parent, 'insertBefore', node, before);
    if (active !== get(document, 'activeElement')) active?.focus?.({ preventScroll: true });
  } finally {
    page.muted = false;
  }
  for (const [element, left, top] of positions) element.scrollTo({ left, top, behavior: 'instant' });
}
