import { type AnyNode, call, get } from './dom.ts';

/** For each attribute that the user or another script has changed: the value that the server gave it. */
export const serverValues = new WeakMap<Node, Map<string, string | null>>();

function noteForeign(records: MutationRecord[]): void {
  for (const { target, attributeName, oldValue } of records) {
    const values = serverValues.get(target) ?? new Map();
    serverValues.set(target, values);
    if (!values.has(attributeName)) values.set(attributeName, oldValue);
  }
}

const observer = new MutationObserver(noteForeign);
observer.observe(document, { subtree: true, attributeOldValue: true });

/** Sets an attribute, or removes it. Classes that others added stay. */
export function setAttribute(element: AnyNode, name: string, value: string | null, namespace?: string | null): void {
  noteForeign(observer.takeRecords());
  const values = serverValues.get(element);
  let text = value;
  if (name === 'class' && values?.has(name)) {
    const ours = `${values.get(name)} ${value}`.split(/\s/);
    const theirs = [...get(element, 'classList')!].filter((token) => !ours.includes(token));
    if (theirs.length) text = [value ?? [], theirs].flat().join(' ');
    values.set(name, value);
  } else {
    values?.delete(name);
  }

  try {
    // A content security policy may refuse a style attribute, but never a write through `style`.
    const style = name === 'style' && text ? get(element, 'style') : undefined;
    if (style) style.cssText = text!;
    if (namespace !== undefined) {
      if (text === null) call(element, 'removeAttributeNS', namespace, name.split(':').pop());
      else call(element, 'setAttributeNS', namespace, name, text);
    } else if (text === null) {
      call(element, 'removeAttribute', name);
    } else if (!style || call<string>(element, 'getAttribute', name) !== text) {
      const declared = style?.length;
      call(element, 'setAttribute', name, text);
      if (declared && !style!.length) style!.cssText = text;
    }
  } catch (error) {
    // Trusted Types refuses a few attributes. That is the page's policy at work, and no reason for a repair.
    reportError(error);
  }
  observer.takeRecords();
}
