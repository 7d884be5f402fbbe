import { expect } from 'vitest';
import { lazyShapeOf, parseDocument } from '../../server/dom/index.ts';

export const SEED = 20261221;

/** The first element of some markup, or the one that a selector finds, in a document of its own. */
export function markup(html, selector = 'body > *') {
  return parseDocument(`<!doctype html><body>${html}`).querySelector(selector);
}

export const texts = (elements) => [...elements].map((element) => element.textContent).join(' ');

export const isLazy = (element) => lazyShapeOf(element) !== undefined;

/** The mutation records of a call. */
export function changesOf(node, call) {
  const observer = new node.ownerDocument.defaultView.MutationObserver(() => {});
  observer.observe(node, { subtree: true, childList: true, attributes: true, characterData: true });
  call();
  const records = observer.takeRecords();
  observer.disconnect();
  return records;
}

export function expectRefusal(node, code, call) {
  const changes = changesOf(node, () => expect(call).toThrow(expect.objectContaining({ name: 'DomcastError', code })));
  expect(changes).toHaveLength(0);
}

/** What `moveElement` does, to an array. */
export function move(array, start, end, to) {
  array.splice(to, 0, ...array.splice(start, end - start + 1));
}

/** A range and a destination within a length, from three arbitrary numbers. */
export function moveWithin(length, a, b, c) {
  const start = a % length;
  const end = start + (b % (length - start));
  return [start, end, c % (length - (end - start))];
}
