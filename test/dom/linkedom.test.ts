import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { END, NEXT, PREV, START } from '../../node_modules/linkedom/esm/shared/symbols.js';
import { MARKER } from '../../server/dom/core/store.ts';
import { page } from './support.ts';

const MARKUP = '<p>a<b>c</b><!--d--></p>';

function linksOf(element) {
  const links = [];
  for (let at = element; at !== element[END][NEXT]; at = at[NEXT]) {
    links.push([at.nodeType === MARKER ? `/${at[START].nodeName}` : at.nodeName, at[NEXT][PREV] === at]);
  }
  return links;
}

test("linkedom's nodes are linked as ours are", () => {
  const theirs = parseHTML(`<html><body>${MARKUP}</body></html>`).document.querySelector('p');
  expect(linksOf(theirs)).toEqual(['P', '#text', 'B', '#text', '/B', '#comment', '/P'].map((name) => [name, true]));
  expect(linksOf(page(MARKUP).querySelector('p'))).toEqual(linksOf(theirs));
});

test('the routines that we take from linkedom work on our nodes', () => {
  const document = page(MARKUP);
  const bold = document.querySelector('b');
  expect(bold.getRootNode()).toBe(document);
  expect(bold.parentElement.localName).toBe('p');
  expect(document.documentElement.parentElement).toBeNull();
  expect([bold.hasChildNodes(), bold.firstChild.hasChildNodes(), bold.isSameNode(bold)]).toEqual([true, false, true]);
});

test("an application's own linkedom documents keep working", () => {
  const { document, Event } = parseHTML(`<html><body>${MARKUP}</body></html>`);
  const heard = [];
  document.body.addEventListener('ping', (event) => heard.push(event.type));
  document.querySelector('b').dispatchEvent(new Event('ping', { bubbles: true }));
  document.querySelector('b').setAttribute('id', 'x');
  expect([heard, document.body.innerHTML]).toEqual([['ping'], '<p>a<b id="x">c</b><!--d--></p>']);
  expect(() => page().body.appendChild(document.querySelector('b'))).toThrow(/another DOM library/);
});
