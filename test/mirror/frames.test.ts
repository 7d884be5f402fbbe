import { ElementList } from 'domcast';
import { expect, test } from 'vitest';
import { serve } from '../session/support.ts';
import { connect } from '../support/client.ts';

const LIST = '<ul><li>a</li><li>b</li><li>c</li></ul><p>text</p>';
const ID = expect.any(Number);

/** `wire(change)` gives the operations that a change puts on the wire, and checks that they are one frame at most. */
async function live(markup = LIST, options = {}) {
  const { url, sessions } = await serve(markup, undefined, options);
  const client = await connect(url);
  const [session] = sessions;
  const { document } = session;
  const wire = async (change) => {
    await change();
    await session.flush();
    expect(client.frames.length).toBeLessThanOrEqual(1);
    return client.take();
  };
  return { url, client, session, document, wire, $: (selector) => document.querySelector(selector) };
}

const names = (operations) => operations.map(([name]) => name);

test('changes are sent by themselves, in one frame for a turn and its microtasks', async () => {
  const { client, $ } = await live();
  $('p').title = 'one';
  await Promise.resolve();
  $('li').className = 'two';
  await client.until(() => client.frames.length > 0);
  expect([client.frames.length, names(client.take()).sort()]).toEqual([1, ['ATTRIBUTE', 'CLASS']]);
});

test('the last write wins', async () => {
  const { wire, $ } = await live();
  const operations = await wire(() => {
    for (let count = 1; count <= 100; count++) Object.assign($('p'), { textContent: `${count}`, title: `${count}` });
  });
  expect(operations.sort()).toEqual([
    ['ATTRIBUTE', ID, ['title', '100']],
    ['TEXT', [ID], '100'],
  ]);
});

test('changes under a removed node vanish', async () => {
  const { wire, $ } = await live();
  const operations = await wire(() => {
    $('li').append('more');
    $('li').title = 'unseen';
    $('ul').remove();
  });
  expect(operations).toEqual([['REMOVE', ID, 1]]);
});

test('an insert and its removal cancel, and then no frame is sent', async () => {
  const { client, wire, document, $ } = await live();
  await wire(() => $('ul').appendChild(document.createElement('li')).remove());
  expect(client.applied).toBe(1);
});

test('a node that is taken out and put back elsewhere is one move', async () => {
  const { wire, $ } = await live();
  const operations = await wire(() => $('ul').append($('ul').removeChild($('li'))));
  expect(names(operations)).toEqual(['AFTER', 'MOVE']);
});

test('clearing a list is one removal', async () => {
  const { wire, $ } = await live();
  expect(await wire(() => $('ul').replaceChildren())).toEqual([['REMOVE', ID, 3]]);
});

const ROW = '<ul><li class="a-long-class-name"><b>fixed words</b><span>${text}</span></li></ul>';
const ways = {
  'a list': ({ $ }) => {
    const list = new ElementList($('ul'));
    return (text) => list.addElement({ text });
  },
  cloneNode: ({ $ }) => {
    const pattern = $('li');
    return (text) => Object.assign($('ul').appendChild(pattern.cloneNode(true)).lastChild, { textContent: text });
  },
  createElement:
    ({ $, document }) =>
    (text) => {
      const make = (name, properties) => Object.assign(document.createElement(name), properties);
      const row = make('li', { className: 'a-long-class-name' });
      row.append(make('b', { textContent: 'fixed words' }), make('span', { textContent: text }));
      $('ul').append(row);
    },
};

test.each(Object.keys(ways))('with %s, a pattern crosses once, and later rows are only their values', async (way) => {
  const page = await live(ROW);
  const add = ways[way](page);
  const texts = (from) => Array.from({ length: 50 }, (_, index) => `row ${from + index}`);
  const first = JSON.stringify(await page.wire(() => texts(0).forEach(add)));
  expect([first.split('fixed words').length, first.split('a-long-class-name').length]).toEqual([2, 2]);
  expect(await page.wire(() => texts(50).forEach(add))).toEqual([
    ['AFTER', ID],
    ['CREATE', ID, 50, [[ID]], texts(50).join('\0')],
  ]);
});

test("an update's bytes do not depend on the document's size", async () => {
  const sizes = [];
  for (const rows of [1, 5000]) {
    const { client, wire, $ } = await live(`<p>old</p>${'<div>row</div>'.repeat(rows)}`);
    await wire(() => Object.assign($('p'), { textContent: 'new' }));
    sizes.push(client.bytes);
  }
  expect(sizes).toEqual([9, 9]);
});

test('a late visitor of a shared page is sent the pattern, and nothing that was removed before it came', async () => {
  const { url, session, document, wire } = await live('', { shared: true });
  const add = (textContent) => document.body.appendChild(Object.assign(document.createElement('p'), { textContent }));
  await wire(() => add('withdrawn'));
  await wire(() => document.body.replaceChildren());
  const late = await connect(url);
  add('public');
  await session.flush();
  const operations = late.take();
  expect(names(operations)).toContain('DEFINE');
  expect(late.html + JSON.stringify(operations)).not.toContain('withdrawn');
});
