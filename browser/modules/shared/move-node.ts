import { type AnyNode, call, get, listen } from '../../dom.ts';
import { page } from './core.ts';
import { scrolledElements } from './elements.ts';
import './still-focus.ts';

const scrolled = new Set(scrolledElements());
listen('scroll', ({ target }) => scrolled.add(target instanceof Element ? target : document.scrollingElement!));

/**
 * Moves a node, and keeps the focus and the scroll positions. Those inside the node are lost without `moveBefore`, and
 * with it Chromium scrolls a focused field into view.
 */
export function moveNode(node: Node, parent: Node, before: Node | null): void {
  const active: AnyNode | null = get(document, 'activeElement');
  const positions: [Element, number, number][] = [];
  for (const element of scrolled) {
    if (!element?.isConnected) scrolled.delete(element);
    else if ([element, active].some((inner) => call(node, 'contains', inner)))
      positions.push([element, element.scrollLeft, element.scrollTop]);
  }
  page.$muted = true;
  try {
    call(parent, 'moveBefore', node, before);
  } catch {
    // Not every browser has moveBefore, and none moves a node that way into the page or out of it.
    call(parent, 'insertBefore', node, before);
    if (active !== get(document, 'activeElement')) active?.focus?.({ preventScroll: true });
  } finally {
    page.$muted = false;
  }
  for (const [element, left, top] of positions) element.scrollTo({ left, top, behavior: 'instant' });
}
