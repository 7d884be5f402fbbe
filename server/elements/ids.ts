// Keeps the fixed ids inside a pattern unique from clone to clone.
import { attributesOf, type Name } from '../dom/index.ts';
import { childrenOf } from './children.ts';
import { writePlace } from './variables.ts';

/** Stands for a clone's own suffix. No parser leaves this character in an attribute. */
export const SUFFIX = '\0';

const ID_LISTS = /^(for|form|list|headers|itemref|popovertarget|commandfor)$/;
const ARIA_ID_LISTS = /^aria-(activedescendant|controls|describedby|details|errormessage|flowto|labelledby|owns)$/;

const suffixCounts = new WeakMap<Document, number>();

/** Counted for each document, so that mounting a page again gives the same ids. */
export function nextSuffix(document: Document): string {
  const count = (suffixCounts.get(document) ?? 0) + 1;
  suffixCounts.set(document, count);
  return `--${count}`;
}

/** An id with a `${name}` place in it is the application's to keep unique. */
function hasFixedId(element: Element): boolean {
  return Boolean(element.getAttribute('id')) && !element.getAttribute('id')?.includes('${');
}

export function dropFixedId(element: Element): void {
  if (hasFixedId(element)) element.removeAttribute('id');
}

/** Appends a suffix to each fixed id in a subtree, and to each reference to one. Returns the changed attributes. */
export function suffixIds(root: Element, suffix: string): { node: Element; attribute: Name }[] {
  const elements = [root];
  for (const element of elements) elements.push(...childrenOf(element));
  const ids = new Set(elements.filter(hasFixedId).map((element) => element.getAttribute('id')));
  const follow = (id: string): string => (ids.has(id) ? id + suffix : id);

  const changed: { node: Element; attribute: Name }[] = [];
  for (const node of elements) {
    for (const { name, value } of attributesOf(node)) {
      const renamed = name.localName === 'id' ? follow(value) : followReferences(name.localName, value, follow);
      if (renamed === value) continue;
      writePlace(node, name, renamed);
      changed.push({ node, attribute: name });
    }
  }
  return changed;
}

function followReferences(attribute: string, value: string, follow: (id: string) => string): string {
  if (ID_LISTS.test(attribute) || ARIA_ID_LISTS.test(attribute)) return value.replace(/\S+/g, follow);
  if (attribute === 'href') return value.replace(/(?<=^#).+/, follow);
  return value.replace(/(?<=url\(["']?#)[^"')]+/g, follow);
}
