import { hasAttr } from '../core/attributes.ts';
import { isElement } from '../core/store.ts';
import type { Target } from '../events/listeners.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { isOneOf } from './form-owner.ts';
import { inputType } from './input-value.ts';

const isInteractive = (element: DomElement): boolean =>
  isOneOf(element, 'button', 'details', 'embed', 'iframe', 'label', 'select', 'textarea') ||
  (isOneOf(element, 'input') && inputType(element) !== 'hidden') ||
  (isOneOf(element, 'a') && hasAttr(element, 'href')) ||
  (isOneOf(element, 'img') && hasAttr(element, 'usemap')) ||
  (isOneOf(element, 'audio', 'video') && hasAttr(element, 'controls'));

/** Whether a click inside a label or a summary belongs to something in between, and so not to that. */
export function isOnInteractive(target: Target, holder: DomElement): boolean {
  for (let node = target as DomNode | null; node && node !== holder; node = node.parentNode) {
    if (isElement(node) && isInteractive(node)) return true;
  }
  return false;
}
