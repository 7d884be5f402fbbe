// A large change comes compressed and in parts.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { ElementList } from 'domcast';
import fc from 'fast-check';
import { expect, test, waitForStatus } from '../support/live.ts';

const items = (count) => Array.from({ length: count }, (_, index) => `item ${index}`);
const lengthIn = (page) => page.evaluate(() => document.querySelector('ul').children.length);
const withList = (_, $) => ({ list: new ElementList($('ul')) });

/** A `before` that holds a module back, and gives the function that lets it through. */
function holding(name) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const before = (page) => page.route(`**/${name}.js*`, (route) => released.then(() => route.continue()));
  return { before, release };
}

test('the first rows show at once, and events and widgets wait for the rest', async ({ open }) => {
  const { before, release } = holding('inflate');
  const seen = [];
  const mount = (session, $) => {
    $('button').addEventListener('click', () => seen.push('click'));
    return withList(session, $);
  };
  const markup = '<button>Go</button><p data-domcast-widget="count"></p><ul><li>item</li></ul>';
  const { page, list, $, expectMirrored } = await open(markup, mount, { before, proxy: { delay: 25 } });
  await page.evaluate(() => {
    window.steps = [];
    const step = () => steps.push(document.querySelector('ul').children.length);
    domcast.widget('count', { mount: step, update: step });
    addEventListener('domcast:send', step);
  });
  await expect.poll(() => page.evaluate('steps')).toEqual([0]);
  list.setElementValues(items(5000));
  $('p').title = 'filled';
  await expect.poll(() => lengthIn(page)).toBe(100);
  await page.click('button');
  expect([await page.evaluate('steps'), seen]).toEqual([[0], []]);
  release();
  await expect.poll(() => page.evaluate('steps')).toEqual([0, 5000, 5000]);
  await expectMirrored();
  expect(seen).toEqual(['click']);
});

test('a link that is cut between parts brings each part once', async ({ open }) => {
  const { before, release } = holding('inflate');
  const { page, list, proxy, app, expectMirrored } = await open('<ul><li>item</li></ul>', withList, {
    before,
    proxy: {},
  });
  list.setElementValues(items(5000));
  await expect.poll(() => lengthIn(page)).toBe(100);
  proxy.cut();
  await expect.poll(() => app.stats().resumes).toBe(1);
  release();
  await expectMirrored();
  await waitForStatus(page, 'live');
  expect(app.stats().repairs).toBe(0);
});

test('a browser with no DecompressionStream inflates by hand', async ({ open }) => {
  const before = (page) => page.addInitScript('delete window.DecompressionStream');
  const { list, app, expectMirrored } = await open('<ul><li>item</li></ul>', withList, { before });
  list.setElementValues(items(1500));
  await expectMirrored();
  expect(app.stats().repairs).toBe(0);
});

test('whatever the application does between parts, the page ends up the same', async ({ open }) => {
  const { document, $, app, expectMirrored } = await open('<main></main>');
  const make = (name, text) => Object.assign(document.createElement(name), { textContent: text });
  const CHANGES = {
    remove: (item) => item.remove(),
    write: (item) => item.append('!'),
    insert: (item) => item.before(make('li', 'new'), 'text'),
    raise: (item) => item.parentNode.prepend(item),
    lower: (item) => item.parentNode.append(item),
    leave: (item) => $('main').append(item),
    focus: (item) => item.focus(),
    clear: (item) => item.parentNode.replaceChildren(),
    rest: () => {},
  };
  const step = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.constantFrom(0, 99, 100, 101, 2099, 2100, 4200));
  const property = fc.asyncProperty(fc.boolean(), fc.array(step, { maxLength: 4 }), async (isNested, steps) => {
    const list = make('ul', '');
    $('main').replaceChildren(list);
    if (!isNested) await nextTurn();
    for (const text of items(4500)) list.append(make('li', text));
    for (const [name, index] of steps) {
      await nextTurn();
      if (list.children[index]) CHANGES[name](list.children[index]);
    }
    await expectMirrored();
  });
  await fc.assert(property, { seed: 19, numRuns: 12 });
  expect(app.stats().repairs).toBe(0);
});
