import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clearIds, eachBuilt, freezeDocument, idOf, numberTree, setHooks } from '../../server/dom/index.ts';
import { NodeTable } from '../../server/mirror/node-table.ts';
import { page } from './support.ts';

const SECTION = `<section>${'<p>a<b>b</b></p> '.repeat(6)}<template>${'<u>t</u>'.repeat(10)}</template></section>`;
const BODY = `<main>${SECTION.repeat(10)}</main>`;

function tableOf(document) {
  const table = new NodeTable();
  table.addTrees([document]);
  setHooks(document, {
    built: (node) => table.enter(node),
    unbuilt: (node) => table.leave(node),
    removing: (node) => clearIds(node),
    inserted: (node) => table.addTrees([node]),
  });
  return table;
}

test('any id finds the node that an eager document has for it, and none once that is removed', () => {
  const copy = freezeDocument(page(BODY));
  const steps = fc.array(fc.tuple(fc.noBias(fc.nat(600)), fc.nat(5)), { maxLength: 60, size: 'max' });
  const property = fc.property(steps, fc.constantFrom(0, 240, 300), (steps, more) => {
    const [eager, lazy] = [page(BODY), copy()];
    // A long table keeps what is built later apart, and a short one may become long.
    for (const { body } of [eager, lazy]) body.append(...Array(more).fill('text'));
    const table = tableOf(lazy);
    const twins = new Map();
    numberTree(eager, 1, (node) => twins.set(idOf(node), node));
    const show = (node) => node && [idOf(node), node.nodeName, node.textContent];
    for (const [id, action] of steps) {
      const [node, twin] = [table.find(id), twins.get(id)];
      expect(show(node)).toEqual(show(twin));
      if (action === 0) lazy.querySelector('h1 b');
      if (action !== 1 || !node || id < 8) continue;
      eachBuilt(twin, (each) => twins.delete(idOf(each)));
      for (const each of [node, twin]) each.remove();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('nodes stay findable while most of their neighbours leave, in any order', () => {
  const document = page();
  const table = tableOf(document);
  const nodes = Array.from({ length: 200 }, () => document.body.appendChild(document.createElement('p')));
  const ids = nodes.map(idOf);
  for (let step = 0; step < 200; step++) {
    nodes[(step * 77) % 200].remove();
    expect(ids.every((id, index) => table.find(id) === (nodes[index].parentNode ? nodes[index] : undefined))).toBe(
      true,
    );
  }
});

test('a node that is numbered again is found by its new id alone', () => {
  const document = page('<p>a</p><p>b</p>');
  const table = tableOf(document);
  const [first, second] = document.body.children;
  const old = idOf(first);
  table.addTrees([first]);
  expect(table.find(old)).toBeUndefined();
  for (const node of [first, second]) expect(table.find(idOf(node))).toBe(node);
});
