import { type AnyNode, call, get } from './dom.ts';
import { extensions } from './extensions.ts';
import { reportFault } from './faults.ts';
import { observe, serverValues } from './observer.ts';

/** Sets or removes an attribute as a whole, which suits an element that no other script has seen. */
export function writeAttribute(element: AnyNode, name: string, value: string | null, namespace?: string | null): void {
  try {
    // A content security policy may refuse a style attribute, but never a write through `style`.
    const style = name === 'style' && value ? get(element, 'style') : undefined;
    if (style) style.cssText = value!;
    if (namespace !== undefined) {
      if (value === null) call(element, 'removeAttributeNS', namespace, name.split(':').pop());
      else call(element, 'setAttributeNS', namespace, name, value);
    } else if (value === null) {
      call(element, 'removeAttribute', name);
    } else if (!style || call<string>(element, 'getAttribute', name) !== value) {
      const declared = style?.length;
      call(element, 'setAttribute', name, value);
      if (declared && !style!.length) style!.cssText = value;
    }
  } catch (error) {
    // Trusted Types refuses a few attributes. That is the page's policy at work, and no reason for a repair.
    reportFault(error);
  }
}

/** Sets or removes an attribute in the page. What others did to classes and declarations that did not change stays. */
export function setAttribute(element: AnyNode, name: string, value: string | null, namespace?: string | null): void {
  observe();
  const before = serverValues.get(element)?.get(name);
  const isMerged = before !== undefined && extensions.$others?.$mergeAttribute(element, name, before, value);
  if (!isMerged) writeAttribute(element, name, value, namespace);

  // A custom element may have answered at once, with changes of its own to this attribute or to others.
  const isAsWritten = !isMerged && (name !== 'class' || call<string | null>(element, 'getAttribute', name) === value);
  observe(({ target, attributeName }) => isAsWritten && target === element && attributeName === name);
  if (isAsWritten) serverValues.get(element)?.delete(name);
  else serverValues.get(element)?.set(name, value);
}
