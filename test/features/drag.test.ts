import { draggable, dropTarget, ElementList, sortable } from 'domcast';
import { NODE_KEY } from '../../protocol/messages.ts';
import { idOf } from '../../server/dom/index.ts';
import { expect, settled, test } from '../support/live.ts';

const PAGE = `<style>li, div { height: 40px } ul { min-height: 40px; width: 200px }</style>
<ul id="todo" aria-label="To do"><li>\${text}</li></ul><ul id="done" aria-label="Done"><li>\${text}</li></ul>
<div id="bin">Bin</div><div id="coin">Coin</div><div id="slot">Slot</div>`;

const board = (options) => (_, $) => {
  const [todo, done] = [new ElementList($('#todo')), new ElementList($('#done'))];
  const drops = [];
  const onDrop = ({ item, from, fromIndex, to, toIndex }) =>
    drops.push([item.textContent, from.id, fromIndex, to.id, toIndex]);
  for (const list of [todo, done]) sortable(list, { group: 'tasks', onDrop, ...options });
  todo.setElementValues(['a', 'b', 'c']);
  dropTarget($('#bin'), onDrop, { group: 'tasks' });
  draggable($('#coin'));
  dropTarget($('#slot'), onDrop);
  return { todo, done, drops };
};

const valuesOf = (list) => list.getElements().map((_, index) => list.getElementValueAt(index));
const item = (text) => `li:text-is("${text}")`;

async function pointIn(page, selector, share = 0.5) {
  const { x, y, height } = await page.locator(selector).boundingBox();
  return { x: x + 15, y: y + height * share };
}

async function drag(page, from, to, share, beforeRelease) {
  const [start, end] = [await pointIn(page, from), await pointIn(page, to, share)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 3 });
  await beforeRelease?.();
  await page.mouse.up();
  await settled(page);
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
  return page.textContent('[aria-live]');
}

test('a pointer reorders a list and moves items between lists, with their values', async ({ open }) => {
  const { page, todo, done, drops, expectMirrored } = await open(PAGE, board());
  await drag(page, item('a'), item('c'), 0.9, () => page.waitForSelector('[data-domcast-insert=bottom]'));
  await drag(page, item('c'), item('b'), 0.1);
  await drag(page, item('b'), '#done');
  expect([valuesOf(todo), valuesOf(done)]).toEqual([['c', 'a'], ['b']]);
  expect(drops).toEqual([
    ['a', 'todo', 0, 'todo', 2],
    ['c', 'todo', 1, 'todo', 0],
    ['b', 'todo', 1, 'done', 0],
  ]);
  await expectMirrored();
});

test('a drop target takes its own group only, and moves nothing', async ({ open }) => {
  const { page, todo, drops } = await open(PAGE, board());
  await drag(page, item('a'), '#slot');
  await drag(page, '#coin', '#bin');
  await drag(page, '#coin', '#done');
  await drag(page, item('a'), '#bin');
  await drag(page, '#coin', '#slot');
  expect(drops.map(([text, , , to, index]) => [text, to, index])).toEqual([
    ['a', 'bin', -1],
    ['Coin', 'slot', -1],
  ]);
  expect(valuesOf(todo)).toEqual(['a', 'b', 'c']);
});

test('Escape, a refusal and an item that has gone each leave the list alone', async ({ open }) => {
  const { page, todo, drops, flush } = await open(PAGE, board({ accept: ({ item }) => item.textContent !== 'b' }));
  await drag(page, item('a'), '#done', 0.5, () => page.keyboard.press('Escape'));
  await drag(page, item('b'), '#done');
  await drag(page, item('c'), '#done', 0.5, () => todo.removeElementAt(2) && flush());
  expect([valuesOf(todo), drops]).toEqual([['a', 'b'], []]);
});

test('a click on an item is still a click, and a drag is not one', async ({ open }) => {
  let clicks = 0;
  const { page, document, flush } = await open(PAGE, board());
  document.addEventListener('click', () => clicks++);
  await flush();
  await drag(page, item('a'), item('c'), 0.9);
  await page.click(item('b'));
  await settled(page);
  expect(clicks).toBe(1);
});

test('the keyboard moves an item, keeps its focus, and each step is announced', async ({ open }) => {
  const { page, todo, done, drops } = await open(PAGE, board());
  expect(await press(page, 'Tab', 'Space')).toMatch(/^Picked up a\. To do, position 1 of 3\./);
  expect(await press(page, 'ArrowDown')).toBe('To do, position 2 of 3.');
  expect(await press(page, 'End', 'ArrowDown', 'Space')).toBe('Dropped a: To do, position 3 of 3.');
  expect(valuesOf(todo)).toEqual(['b', 'c', 'a']);
  expect(await press(page, 'Space', 'Home', 'Escape')).toBe('a was not moved.');
  expect(await press(page, 'Space', 'ArrowRight', 'Enter')).toBe('Dropped a: Done, position 1 of 1.');
  expect(valuesOf(done)).toEqual(['a']);
  expect(await press(page, 'Space', 'ArrowRight', 'Enter')).toBe('Dropped a: Bin.');
  expect(drops).toHaveLength(3);
});

test('a finger drags by a handle at once, and an item with none after a rest', async ({ open }) => {
  const markup = `<style>li { height: 60px }</style><body style="height:3000px"><ul>
    <li><button data-domcast-handle>=</button>a</li><li id="b">b</li><li id="c">c</li></ul>`;
  const { page, $ } = await open(markup, (_, $) => sortable($('ul')), { hasTouch: true });
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  const order = () => [...$('ul').children].map((child) => child.lastChild.data).join('');

  await touch('touchStart', await pointIn(page, 'button'));
  await touch('touchMove', await pointIn(page, '#c', 0.9));
  await touch('touchEnd');
  await expect.poll(order).toBe('bca');
  await settled(page);
  await touch('touchStart', await pointIn(page, '#c'));
  await page.waitForSelector('[data-domcast-dragging]');
  await touch('touchMove', await pointIn(page, '#b', 0.4));
  await touch('touchEnd');
  await expect.poll(order).toBe('cba');
});

test('the server refuses drops that the page would not have allowed', async ({ open }) => {
  const { page, $, todo, done, drops, logs, flush } = await open(PAGE, board());
  await flush();
  const named = (id) => ({ [NODE_KEY]: id });
  const [a, b, coin, body] = ['li', 'li + li', '#coin', 'body'].map((selector) => named(idOf($(selector))));
  const details = [
    [coin, 0],
    [body, 0],
    [a, b],
    [a, a],
    [named(1e9), 0],
    [named(-1), 0],
    [{ isDomcastNode: true, nodeType: 1 }, 0],
    [a],
    'a',
    null,
    [b, 0],
  ];
  await page.locator('#done').evaluate((zone, details) => {
    for (const detail of details) zone.dispatchEvent(new CustomEvent('domcast:drop', { detail }));
  }, details);
  await settled(page);
  expect([valuesOf(todo), valuesOf(done), drops.length]).toEqual([['a', 'c'], ['b'], 1]);
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
});
