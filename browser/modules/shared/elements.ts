import { call, listen } from '../../dom.ts';
import { idOf } from './core.ts';

/** The element with an attribute that is or holds an event's target, if it is this session's and not another's. */
export function closestWith(target: EventTarget | null, attribute: string): HTMLElement | null {
  const element = target instanceof Element ? call<HTMLElement | null>(target, 'closest', `[${attribute}]`) : null;
  return idOf(element) ? element : null;
}

export const attributeOf = (element: Element, name: string): string | null => call(element, 'getAttribute', name);

/** The match that is nearest to `origin` in the tree, so that one selector serves every row of a list. */
export function nearest(origin: Element, selector: string): Element | null {
  for (let scope: Element | null = origin; scope; scope = scope.parentElement) {
    const found = call<Element | null>(scope, 'querySelector', selector);
    if (found) return found;
  }
  return null;
}

/**
 * Shows `check` each element with an attribute that may have come or gone, looking only at what changed. The function
 * that it returns shows them all.
 */
export function track(attribute: string, check: (element: Element) => void): () => void {
  const selector = `[${attribute}]`;
  const checkBelow = (root: Node): void => call<Element[]>(root, 'querySelectorAll', selector).forEach(check);

  function onRecords(records: MutationRecord[]): void {
    for (const { type, target, addedNodes, removedNodes } of records) {
      if (type === 'attributes' && target instanceof Element) check(target);
      for (const node of [...removedNodes, ...addedNodes]) {
        if (!(node instanceof Element)) continue;
        if (call<boolean>(node, 'matches', selector)) check(node);
        checkBelow(node);
      }
    }
  }

  new MutationObserver(onRecords).observe(document, { subtree: true, childList: true, attributeFilter: [attribute] });
  // A repair can make elements the server's without changing them.
  listen('domcast:status', () => checkBelow(document));
  return () => checkBelow(document);
}

/** domcast/testing runs some modules with nothing to scroll. */
export const hasScreen = typeof requestAnimationFrame === 'function';

export function scrolledElements(): Element[] {
  const all = hasScreen ? [...call<Element[]>(document, 'querySelectorAll', '*')] : [];
  return all.filter((element) => element.scrollTop || element.scrollLeft);
}
