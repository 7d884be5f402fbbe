// An element that is added after the first page is as the parser would have made it.

import { expect, test } from '../support/live.ts';

const orders = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

const INPUTS = [
  ['type=range', 'value=180', 'max=220'],
  ['type=range', 'min=200', 'max=300'],
  ['type=range', 'value=0.25', 'step=0.25', 'max=1'],
  ['type=hidden', 'value="a&#10;b"'],
  ['type=checkbox', 'value=x', 'checked'],
  ['type=email', 'value="a@b.c , d@e.f"', 'multiple'],
  ['type=color', 'value=#ff0000'],
  ['type=number', 'value=abc'],
  ['type=text', 'value=abc'],
].flatMap((attributes) => orders(attributes).map((order) => `<input ${order.join(' ')}>`));

test('an input has the same value whatever the order of its attributes', async ({ open }) => {
  const { page, $, expectMirrored } = await open(`<p id="first">${INPUTS.join('')}</p><p id="later"></p>`);
  $('#later').innerHTML = INPUTS.join('');
  await expectMirrored();
  const values = (holder) => page.$$eval(`${holder} input`, (all) => all.map(({ value }) => value));
  expect(await values('#later')).toEqual(await values('#first'));
  expect((await values('#later'))[0]).toBe('180');
});

test('a customized built-in element is upgraded, each to its own class', async ({ open }) => {
  const define = (name) =>
    `customElements.define('x-${name}', class extends HTMLButtonElement { sort = '${name}' }, { extends: 'button' });`;
  const buttons = '<button is="x-a">a</button><button is="x-b">b</button>';
  const { page, $, expectMirrored } = await open(`<script>${define('a')}${define('b')}</script>${buttons}<p></p>`);
  let clicks = 0;
  $('p').innerHTML = buttons;
  $('p button').addEventListener('click', () => clicks++);
  await expectMirrored();
  expect(await page.$$eval('button', (all) => all.map(({ sort }) => sort))).toEqual(['a', 'b', 'a', 'b']);
  await page.click('p button');
  await expect.poll(() => clicks).toBe(1);
});

test('a declared shadow root is attached, and a class may take it over', async ({ open }) => {
  const host = (name) => `<${name}><template shadowrootmode="open"><b>shadow</b></template>light</${name}>`;
  const define = `<script>customElements.define('x-own', class extends HTMLElement {
    constructor() { super(); this.attachShadow({ mode: 'open' }).append('own'); } })</script>`;
  const { page, $, expectMirrored } = await open(`${define}${host('div')}<main></main>`);
  $('main').innerHTML = host('div') + host('x-own');
  await expectMirrored();
  const roots = await page.$$eval('div, x-own', (all) => all.map(({ shadowRoot }) => shadowRoot.innerHTML));
  expect(roots).toEqual(['<b>shadow</b>', '<b>shadow</b>', 'own']);
});

test('a video that is muted by its markup is muted', async ({ open }) => {
  const { page, $, flush } = await open('<p></p>');
  $('p').innerHTML = '<video muted></video>';
  await flush();
  expect(await page.$eval('video', ({ muted }) => muted)).toBe(true);
});

test('a new field with autofocus gets the focus, unless the user is typing elsewhere', async ({ open }) => {
  const { page, $, flush } = await open('<button>Add</button><input id="old"><p></p>');
  const add = async (markup) => {
    $('p').innerHTML = markup;
    await flush();
    return page.evaluate(() => document.activeElement.id);
  };
  await page.focus('button');
  expect(await add('<input id="a" autofocus><input id="b" autofocus>')).toBe('a');
  expect(await add('<input id="c" autofocus>')).toBe('c');
  await page.focus('#old');
  expect(await add('<input id="d" autofocus>')).toBe('old');
});
