import { expect, test } from 'vitest';
import {
  clearIds,
  eachBuilt,
  fillSlot,
  freezeDocument,
  idOf,
  lazyShapeOf,
  nameOf,
  numberTree,
  serialize,
  shapeOf,
  slotValue,
  stamp,
  takeById,
  walk,
} from '../../server/dom/index.ts';
import { lazyTable, page, tapped } from './support.ts';

const built = (rows) => rows.flatMap((row, index) => (lazyShapeOf(row) ? [] : [index]));
const ROW = '<tr><td>1</td><td><a id="link1" class="link">row 1</a></td><td><b><i>x</i></b></td></tr>';

test('reading markup and text, moving, cloning and removing build no row', () => {
  const { document, body, rows } = lazyTable(50);
  expect(rows[1].outerHTML).toBe(ROW);
  expect(serialize(document)).toContain(ROW);
  expect(rows[2].textContent).toBe('2row 2x');
  body.prepend(rows[7]);
  expect([body.rows[0], rows[7].rowIndex, body.children[1], body.childElementCount]).toEqual([rows[7], 0, rows[0], 50]);
  const copy = rows[1].cloneNode(true);
  body.textContent = '';
  expect(copy.outerHTML).toBe(ROW);
  expect(built([...rows, copy])).toEqual([]);
});

test('a lookup builds only the rows that hold a match', () => {
  const { document, rows } = lazyTable(10);
  expect(document.getElementById('after').localName).toBe('p');
  expect(document.querySelectorAll('input, .missing, p a').length).toBe(0);
  expect(document.getElementsByTagName('tr').length).toBe(10);
  expect(built(rows)).toEqual([]);
  expect(document.getElementById('link3').textContent).toBe('row 3');
  expect(document.querySelector('tr:nth-child(6) i').closest('tr')).toBe(rows[5]);
  expect(built(rows)).toEqual([3, 5]);
});

test('a slot is filled without building, and stays tied to its node afterwards', () => {
  const { document, rows } = lazyTable(1);
  const { calls } = tapped(document);
  fillSlot(rows[0], 0, '0');
  fillSlot(rows[0], 1, '<b>');
  fillSlot(rows[0], 3, 'on');
  expect(calls).toEqual([
    ['slot', rows[0], 1],
    ['attribute', rows[0], nameOf(null, 'class')],
  ]);
  expect(built(rows)).toEqual([]);
  const link = document.body.appendChild(rows[0].querySelector('a'));
  expect(link.textContent).toBe('<b>');
  fillSlot(rows[0], 1, 7);
  expect([link.textContent, slotValue(rows[0], 1)]).toEqual(['7', '7']);
});

test('an attribute slot that comes back has the same place on a lazy and a built row', () => {
  const { rows } = lazyTable(2);
  rows[1].firstChild;
  for (const row of rows) for (const value of [null, 'back']) fillSlot(row, 2, value);
  for (const row of rows) expect(row.innerHTML).toContain('<a id="back" class="link">');
});

test('getElementById follows an id that a slot changes', () => {
  const { document, rows } = lazyTable(2);
  const later = document.getElementById('link1');
  fillSlot(rows[0], 2, 'link1');
  expect(document.getElementById('link1').closest('tr')).toBe(rows[0]);
  rows[0].remove();
  expect(document.getElementById('link1')).toBe(later);
});

test('an observer sees a slot of a lazy row change', () => {
  const { document, body, rows } = lazyTable(1);
  const observer = new document.defaultView.MutationObserver(() => {});
  observer.observe(body, { subtree: true, characterDataOldValue: true });
  fillSlot(rows[0], 1, 'new');
  expect(observer.takeRecords().map(({ oldValue, target }) => [oldValue, target.data])).toEqual([['row 0', 'new']]);
});

test('nodes get the ids that were reserved for them when they are built', () => {
  const original = page('<ul><li>a<b>c</b></li><template><p>in</p></template></ul><p>end</p>');
  const copy = freezeDocument(original)();
  const ids = (document) => {
    const found = [];
    eachBuilt(document, (node) => found.push(`${node.nodeName} ${idOf(node)}`));
    return found;
  };
  const tap = tapped(copy);
  const count = numberTree(original, 1, () => {}) - 1;
  const touch = (node) => [...(node.content ?? node).childNodes].forEach(touch);
  touch(copy);
  expect(ids(copy)).toEqual(ids(original));
  // The document, its doctype and its root were real from the start.
  expect(tap.of('built').length).toBe(count - 3);
});

test('a search that finds nothing in a row tells the tap of each node that it built and took back', () => {
  const { document } = lazyTable(2);
  const tap = tapped(document);
  expect(document.querySelector('p i')).toBeNull();
  expect(tap.of('built').length).toBeGreaterThan(0);
  expect(new Set(tap.of('unbuilt').flat())).toEqual(new Set(tap.of('built').flat()));
});

test('copies of a frozen document are independent, and build only the path to what is used', () => {
  const copy = freezeDocument(page(`<nav>${'<a><b>x</b></a>'.repeat(100)}</nav><p id="n">0</p>`));
  const [first, second] = [copy(), copy()];
  first.getElementById('n').textContent = '1';
  let real = 0;
  eachBuilt(first, () => real++);
  expect(real).toBe(8);
  expect([first.body.lastChild.textContent, second.body.lastChild.textContent]).toEqual(['1', '0']);
});

const WIDE = `<main>${'<p>a<b>b</b></p> '.repeat(50)}<h1 id="n">0</h1>${'<p>c</p> '.repeat(50)}</main>`;

function realIn(root) {
  const names = [];
  eachBuilt(root, (node) => names.push(node.nodeName));
  return names;
}

test('the way to one child of a wide element builds none of its siblings', () => {
  const document = freezeDocument(page(WIDE))();
  const heading = document.getElementById('n');
  const main = heading.parentNode;
  const copy = main.cloneNode(true);
  expect([main.outerHTML, copy.outerHTML, main.querySelector('i')]).toEqual([WIDE, WIDE, null]);
  for (const each of [main, copy]) expect(realIn(each)).toEqual(['MAIN', 'H1']);
  expect([heading.previousSibling.data, heading.nextSibling.outerHTML]).toEqual([' ', '<p>c</p>']);
  expect(realIn(main)).toEqual(['MAIN', '#text', 'H1', 'P']);
  expect([main.childNodes.length, main.children[50], main.isEqualNode(copy)]).toEqual([201, heading, true]);
});

test('a walk lets its visitor count the ids of unbuilt siblings, whatever has come and gone before them', () => {
  const document = freezeDocument(page(WIDE))();
  tapped(document);
  const idsByWalk = () => {
    const ids = [];
    const visit = (node) => ids.push(node ? idOf(node) : ids.at(-1) + 1) > 0;
    walk(document, { open: (_name, _attributes, node) => visit(node), close() {}, leaf: (...leaf) => visit(leaf[3]) });
    return ids;
  };
  const heading = document.getElementById('n');
  heading.textContent = '1';
  heading.parentNode.firstChild.remove();
  const counted = idsByWalk();
  expect(realIn(document).length).toBeLessThan(15);
  const touch = (node) => [...node.childNodes].forEach(touch);
  touch(document);
  expect(counted).toEqual(idsByWalk());
});

test('unbuilt siblings lose their ids with their parent', () => {
  for (const lose of [clearIds, (main) => page().adoptNode(main)]) {
    const document = freezeDocument(page(WIDE))();
    tapped(document);
    const main = document.getElementById('n').parentNode;
    const id = idOf(main);
    expect(takeById(document, id + 11).outerHTML).toBe('<p>a<b>b</b></p>');
    lose(main);
    expect(takeById(document, id + 1)).toBeUndefined();
    expect(new Set([...main.childNodes].map(idOf))).toEqual(new Set([0]));
  }
});

test('each stamp of a pattern with a template has its own inert content', () => {
  const document = page('<div><template><p>in</p></template></div>');
  const shape = shapeOf(document.querySelector('div'));
  const [a, b] = [stamp(shape, document, []), stamp(shape, document, [])];
  a.firstChild.content.firstChild.remove();
  expect([a.innerHTML, b.innerHTML, b.querySelector('p')]).toEqual([
    '<template></template>',
    '<template><p>in</p></template>',
    null,
  ]);
});

test('rows with checked radios stay lazy unless they share a group', () => {
  const document = page('<p><input type="radio" checked name=""></p>');
  const sample = document.body.removeChild(document.body.firstChild);
  const shape = shapeOf(sample, [{ node: sample.firstChild, attribute: nameOf(null, 'name') }]);
  const rows = ['a', 'b', 'c', 'b'].map((name) => document.body.appendChild(stamp(shape, document, [name])));
  expect(built(rows)).toEqual([1, 3]);
  expect(rows.map((row) => row.firstChild.checked)).toEqual([true, false, true, true]);
});

test('a very deep tree is walked, cloned and compared without overflowing the stack', () => {
  const document = page();
  let root = document.createElement('i');
  for (let depth = 1; depth < 20_000; depth++) root = document.createElement('i').appendChild(root).parentNode;
  let closed = 0;
  walk(root.cloneNode(true), { open: () => true, close: () => closed++, leaf() {} });
  expect([closed, root.isEqualNode(root.cloneNode(true))]).toEqual([20_000, true]);
});
