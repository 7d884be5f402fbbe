import { ElementList, ElementTable } from 'domcast';
import { expect, test } from '../support/live.ts';

test('a table written with no tbody has one on both sides, and the right cell changes', async ({ open }) => {
  const { page, $, expectMirrored, app } = await open('<table><tr><td>a<td>b</table>');
  $('td + td').textContent = 'B';
  $('table').insertRow().insertCell().textContent = 'c';
  await expectMirrored();
  expect(await page.locator('tbody td').allTextContents()).toEqual(['a', 'B', 'c']);
  expect(app.stats().repairs).toBe(0);
});

test('a div that mount put in a p ends up there in the browser too, and can be edited', async ({ open }) => {
  const { page, $, expectMirrored } = await open('<p>before</p>', ({ document }, $) => {
    $('p').append(document.createElement('div'), 'after');
  });
  await expectMirrored();
  $('div').textContent = 'inside';
  await expectMirrored();
  expect(await page.innerHTML('body')).toBe('<p>before<div>inside</div>after</p>');
});

test('adjacent and empty text nodes are each edited alone, with no repair', async ({ open }) => {
  const { page, $, flush, app } = await open('<p></p>', (_, $) => $('p').append('a', '', 'b'));
  const texts = () => page.evaluate(() => [...document.querySelector('p').childNodes].map((node) => node.data));
  const wanted = ['a', '', 'b'];
  for (const index of [0, 1, 2]) {
    wanted[index] = `${index}`;
    $('p').childNodes[index].data = `${index}`;
    await flush();
    expect(await texts()).toEqual(wanted);
  }
  expect(app.stats().repairs).toBe(0);
});

test("a pattern's SVG gradient keeps its namespace and letter case, and paints", async ({ open }) => {
  const { page, $, expectMirrored } = await open(`<ul><li><svg width="20" height="20">
    <linearGradient id="g"><stop stop-color="#0000ff"/></linearGradient><rect width="20" height="20" fill="url(#g)"/>
    </svg></li></ul>`);
  new ElementList($('ul')).addElement();
  await expectMirrored();
  const pixel = await page.evaluate(async () => {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(document.querySelector('svg')))}`;
    await image.decode();
    const context = document.createElement('canvas').getContext('2d');
    context.drawImage(image, 0, 0);
    return [...context.getImageData(10, 10, 1, 1).data];
  });
  expect(pixel).toEqual([0, 0, 255, 255]);
});

test("each clone of a pattern's template has its own content, still inert", async ({ open }) => {
  const markup = '<ul><li>x<template><img src="/never"><b>t</b></template></li></ul>';
  const { page, $, list, expectMirrored } = await open(markup, (_, $) => ({ list: new ElementList($('ul')) }));
  list.setLength(2);
  await expectMirrored();
  $('template').content.lastChild.textContent = 'first';
  await expectMirrored();
  const seen = await page.evaluate(() => ({
    contents: [...document.querySelectorAll('template')].map(({ content }) => content.textContent),
    images: document.images.length,
    fetched: performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('/never')).length,
  }));
  expect(seen).toEqual({ contents: ['first', 't'], images: 0, fetched: 0 });
});

test('text that looks like markup stays text, on the first page and in an update', async ({ open, visit }) => {
  const text = '</title></textarea>&lt; " <b>';
  const write = (document, value) => {
    document.title = value;
    document.querySelector('p').title = value;
    document.querySelector('#given').textContent = value;
    document.querySelector('#set').value = value;
    document.querySelector('input').value = value;
  };
  const read = async (page) => [
    await page.title(),
    await page.getAttribute('p', 'title'),
    ...(await Promise.all(['#given', '#set', 'input'].map((selector) => page.inputValue(selector)))),
  ];
  const markup =
    '<title></title><p></p><textarea id="given"></textarea><textarea id="set">old</textarea><input value="old">';
  const live = await open(markup, ({ document }) => write(document, text));
  await live.expectMirrored();
  expect(await read(live.page)).toEqual(Array(5).fill(text));
  write(live.document, `${text}2`);
  await live.expectMirrored();
  expect(await read(live.page)).toEqual(Array(5).fill(`${text}2`));
  expect(live.app.stats().repairs).toBe(0);

  const scriptless = await visit(live.url, {
    live: false,
    before: (page) => page.route('**/client.js*', (route) => route.abort()),
  });
  expect(await read(scriptless)).toEqual(Array(5).fill(text));
});

test('a template of two divs has both in its body', async ({ open }) => {
  const { page, expectMirrored } = await open({ html: '<div>a</div><div>b</div>' });
  await expectMirrored();
  expect(await page.innerHTML('body')).toBe('<div>a</div><div>b</div>');
});

// The server's parser keeps any element in a select, as Chromium's does. WebKit's drops the tags alone.
const SELECTS = {
  'a div around an option': '<select><div><option>c</div></select>',
  'nested wrappers':
    '<select><option>a</option><div><span><option>b</option></span><option selected>c</option></div></select>',
  'a wrapper in a group': '<select><optgroup label="g"><div><option>a</option></div></optgroup></select>',
  'markup in an option': '<select><option>a <b>bold</b> z</option><option><img alt=""><span>b</span></option></select>',
  'a button and a legend':
    '<select><button>Pick</button><optgroup><legend>G</legend><option>a</option></optgroup></select>',
};

for (const [name, markup] of Object.entries(SELECTS)) {
  test(`a select with ${name} has each node once, whatever the browser's parser makes of it`, async ({ open }) => {
    const { page, $, expectMirrored } = await open(markup);
    await expectMirrored();
    expect(await page.locator('option').count()).toBe($('select').options.length);
  });
}

test('table and select methods are mirrored', async ({ open }) => {
  const { page, $, expectMirrored } = await open('<table></table><select><option>a<option>b</select>');
  $('table').insertRow().insertCell().append('1');
  $('table').tBodies[0].insertRow(0).insertCell().append('0');
  $('table').rows[1].insertCell(-1).append('2');
  $('select').value = 'b';
  await expectMirrored();
  expect(await page.locator('td').allTextContents()).toEqual(['0', '1', '2']);
  expect(await page.inputValue('select')).toBe('b');
});

test("fields and forms named like the DOM's own properties do no harm", async ({ open }) => {
  const names =
    'id remove firstChild parentNode nextSibling localName setAttribute insertBefore elements type form options matches';
  const fields = names.split(' ').map((name) => `<input name="${name}">`);
  const submits = [];
  const { page, $, document, expectMirrored, app } = await open(
    `<form name="importNode">${fields.join('')}<button>Go</button></form><img name="activeElement">`,
    (_, $) => $('form').addEventListener('submit', () => submits.push($('[name=remove]').value)),
  );
  const form = $('form');
  form.setAttribute('class', 'changed');
  form.prepend(document.createElement('hr'));
  form.after('after');
  await expectMirrored();
  await page.evaluate(() => document.querySelector('[name=remove]').focus());
  await page.keyboard.type('x');
  await page.keyboard.press('Enter');
  await expect.poll(() => submits).toEqual(['x']);
  document.body.removeChild(form);
  await expectMirrored();
  expect(app.stats().repairs).toBe(0);
});

test('a moved row keeps its identity, and what is scrolled in it', async ({ open }) => {
  const markup =
    '<table><tbody><tr><td><div style="height: 20px; overflow: auto"><p style="height: 200px">x</p></div></td></tr></table>';
  const { page, table, expectMirrored } = await open(markup, (_, $) => {
    const table = new ElementTable($('tbody'));
    for (const value of 'abc') table.addRow([value]);
    return { table };
  });
  await page.evaluate(async () => {
    window.panel = document.querySelectorAll('div')[2];
    window.panel.scrollTop = 50;
    await new Promise((resolve) => window.panel.addEventListener('scroll', resolve));
  });
  table.moveRow(2, 2, 0);
  await expectMirrored();
  expect(await page.evaluate(() => [document.querySelector('div') === window.panel, window.panel.scrollTop])).toEqual([
    true,
    50,
  ]);
});

test('the root element and the doctype can be replaced', async ({ open }) => {
  const { document, page, expectMirrored } = await open('<p>old</p>');
  const root = document.createElement('html');
  root.innerHTML = '<title>new</title><p>new</p>';
  document.documentElement.replaceWith(root);
  document.doctype.replaceWith(document.implementation.createDocumentType('html', '', 'about:legacy-compat'));
  await expectMirrored();
  expect(await page.getAttribute('html', 'data-domcast')).toBe('live');
});

test('a template that has the script tag gets no second one', async ({ open }) => {
  const { page, expectMirrored } = await open('<p>x</p><script defer src="/_domcast/client.js"></script>');
  await expectMirrored();
  expect(await page.locator('script').count()).toBe(1);
});

test('new rows that each have a radio group of their own each keep their checked button', async ({ open }) => {
  const markup = '<ul><li><input type="radio" name="row${id}" checked></li></ul>';
  const { page, list, flush } = await open(markup, (_, $) => ({ list: new ElementList($('ul')) }));
  list.setElementValues([{ id: 1 }, { id: 2 }, { id: 3 }]);
  await flush();
  expect(await page.locator(':checked').count()).toBe(3);
});

test('emptying a long list keeps its white space, and a node that another script put in it', async ({ open }) => {
  const { page, list, flush, expectMirrored, app } = await open('<ul> <li>x</li> </ul>', (_, $) => ({
    list: new ElementList($('ul')),
  }));
  const fillAndEmpty = async (meddle) => {
    list.setLength(3000);
    await flush();
    await page.evaluate(meddle);
    list.removeAllElements();
    await flush();
    return page.innerHTML('ul');
  };
  expect(await fillAndEmpty(() => {})).toBe('  ');
  await expectMirrored();
  expect(await fillAndEmpty(() => document.querySelector('li').after(document.createElement('hr')))).toBe('  <hr>');
  expect(app.stats().repairs).toBe(0);
});

test('a repair of the first page tells a full template from an empty one', async ({ open }) => {
  const markup = '<p></p><template><b>t</b></template><template></template>';
  const { expectMirrored, app } = await open(markup, ({ document }, $) => {
    $('p').append(document.createElement('div'));
  });
  await expectMirrored();
  expect(app.stats().repairs).toBe(1);
});

test('an element that is emptied, and comes back from another document in the same turn, needs no repair', async ({
  open,
}) => {
  const { $, document, expectMirrored, app } = await open('<div><p>old</p></div><hr><br>');
  const paragraph = $('p');
  $('div').remove();
  paragraph.replaceChildren();
  document.implementation.createHTMLDocument('').body.append(paragraph);
  document.body.append(paragraph, $('hr'));
  await expectMirrored();
  expect(app.stats().repairs).toBe(0);
});
