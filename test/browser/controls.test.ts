import { expect, lateStylesheet, SLOW_LINK, settled, test } from '../support/live.ts';

const FIELDS = {
  text: ['typed', 'written'],
  search: ['typed', 'written'],
  password: ['typed', 'written'],
  email: ['a@example.com', 'b@example.com'],
  url: ['https://a.example/', 'https://b.example/'],
  tel: ['1', '2'],
  number: ['1.5', '-2'],
  range: ['10', '90'],
  color: ['#112233', '#aabbcc'],
  date: ['2020-02-29', '1999-12-31'],
  time: ['08:30', '23:59'],
  'datetime-local': ['2020-02-29T08:30', '1999-12-31T23:59'],
  month: ['2020-02', '1999-12'],
  week: ['2020-W09', '1999-W52'],
};

test('every type of field goes both ways, with no listener', async ({ open }) => {
  const { page, $, flush } = await open(
    Object.keys(FIELDS)
      .map((type) => `<input id="${type}" type="${type}">`)
      .join(''),
  );
  for (const [type, [typed]] of Object.entries(FIELDS)) await page.fill(`#${type}`, typed);
  await expect
    .poll(() => Object.keys(FIELDS).map((type) => $(`#${type}`).value))
    .toEqual(Object.values(FIELDS).map(([typed]) => typed));
  for (const [type, [, written]] of Object.entries(FIELDS)) $(`#${type}`).value = written;
  await flush();
  for (const [type, [, written]] of Object.entries(FIELDS)) expect(await page.inputValue(`#${type}`)).toBe(written);
});

test('radio groups and multiple selects go both ways', async ({ open }) => {
  const markup =
    '<input type="radio" name="r" id="a" checked><input type="radio" name="r" id="b"><select multiple><option>x<option>y<option>z</select>';
  const { page, $, flush } = await open(markup);
  const chosen = () => [
    $('#a').checked,
    $('#b').checked,
    ...[...$('select').selectedOptions].map(({ value }) => value),
  ];
  await page.click('#b');
  await page.selectOption('select', ['x', 'z']);
  await expect.poll(chosen).toEqual([false, true, 'x', 'z']);
  $('#a').checked = true;
  $('select').options[0].selected = false;
  await flush();
  expect(
    await page.evaluate(() => [...document.querySelectorAll(':checked')].map((node) => node.id || node.value)),
  ).toEqual(['a', 'z']);
  await page.click('#b');
  await expect.poll(chosen).toEqual([false, true, 'z']);
});

test('state that mount gave shows with scripts off, and the markup is put back with them on', async ({
  open,
  visit,
}) => {
  const markup =
    '<input type="checkbox" id="on"><input type="checkbox" id="off" checked><select><option selected>a<option>b</select>';
  const live = await open(markup, (_, $) => {
    $('#on').checked = true;
    $('#off').checked = false;
    $('select').value = 'b';
  });
  await live.expectMirrored();
  const plain = await visit(live.url, {
    live: false,
    before: (page) => page.route('**/client.js*', (route) => route.abort()),
  });
  for (const page of [live.page, plain]) {
    expect([await page.isChecked('#on'), await page.isChecked('#off'), await page.inputValue('select')]).toEqual([
      true,
      false,
      'b',
    ]);
  }
});

test('an event brings the values of its form, however they were filled, with the focus and the selection', async ({
  open,
}) => {
  let seen;
  const { page } = await open(
    '<form id="f"><input id="a"><button type="button">Go</button></form><input id="b" form="f">',
    ({ document }, $) =>
      $('button').addEventListener('click', () => {
        seen = [
          $('#a').value,
          $('#b').value,
          $('#a').selectionStart,
          $('#a').selectionEnd,
          document.activeElement.localName,
        ];
      }),
  );
  await page.focus('#a');
  await page.evaluate(() => {
    for (const input of document.querySelectorAll('input')) input.value = `filled ${input.id}`;
    document.activeElement.setSelectionRange(2, 4);
  });
  await page.click('button');
  await expect.poll(() => seen).toEqual(['filled a', 'filled b', 2, 4, 'button']);
});

test("a click does not undo a write that is still on its way to the form's other fields", async ({ open }) => {
  const mount = (_, $) => $('button').addEventListener('click', () => {});
  const { page, $, flush } = await open('<form><input><button type="button">Go</button></form>', mount, SLOW_LINK);
  $('input').value = 'written';
  await page.evaluate(() => document.querySelector('button').click());
  await settled(page);
  await flush();
  expect([await page.inputValue('input'), $('input').value]).toEqual(['written', 'written']);
});

test('a write is dropped if it was made before the server saw the latest input', async ({ open }) => {
  const { page, $, flush, proxy } = await open('<input>', undefined, { proxy: {} });
  proxy.drop = 'up';
  await page.fill('input', 'mine');
  $('input').value = 'theirs';
  proxy.cut();
  proxy.drop = undefined;
  await flush();
  await expect.poll(() => $('input').value).toBe('mine');
  expect(await page.inputValue('input')).toBe('mine');
});

test('a reset on either side resets both, and the markup leads again', async ({ open }) => {
  const { page, $, flush } = await open('<form><input value="start"><button type="reset">Reset</button></form>');
  await page.fill('input', 'typed');
  await expect.poll(() => $('input').value).toBe('typed');
  await page.click('button');
  await expect.poll(() => $('input').value).toBe('start');
  $('input').value = 'written';
  await flush();
  $('form').reset();
  await flush();
  expect(await page.inputValue('input')).toBe('start');
  $('input').setAttribute('value', 'new start');
  await flush();
  expect(await page.inputValue('input')).toBe('new start');
});

test('an editable element goes both ways as text, and a stale write is dropped', async ({ open }) => {
  const { page, $, flush, app } = await open(
    '<div contenteditable>ab</div><p></p>',
    (_, $) => $('div').addEventListener('input', () => {}),
    SLOW_LINK,
  );
  await page.click('div');
  await page.keyboard.press('End');
  await page.keyboard.type('c');
  $('div').textContent = 'stale';
  await page.keyboard.press('Enter');
  await page.keyboard.type('<d>');
  await settled(page);
  expect($('div').textContent).toBe('abc\n<d>');
  $('div').textContent = '<b>new</b>';
  $('p').append('after');
  await flush();
  expect([await page.innerHTML('div'), app.stats().repairs]).toEqual(['&lt;b&gt;new&lt;/b&gt;', 0]);
});

test('details and popovers go both ways', async ({ open }) => {
  const markup =
    '<details><summary>More</summary>x</details><button popovertarget="p">Pop</button><div id="p" popover>y</div>';
  const { page, $, expectMirrored } = await open(markup);
  const shown = () =>
    page.evaluate(() => [
      document.querySelector('details').open,
      document.querySelector('#p').matches(':popover-open'),
    ]);
  await page.click('summary');
  await page.click('button');
  await expect.poll(() => [$('details').open, $('#p').matches(':popover-open')]).toEqual([true, true]);
  $('details').open = false;
  $('#p').hidePopover();
  await expectMirrored();
  expect(await shown()).toEqual([false, false]);
  $('details').open = true;
  $('#p').showPopover();
  await expectMirrored();
  expect(await shown()).toEqual([true, true]);
});

test('details go both ways in a browser that has no popovers', async ({ open }) => {
  const before = (page) =>
    page.addInitScript(() => {
      const { matches } = Element.prototype;
      delete HTMLElement.prototype.popover;
      Element.prototype.matches = function (selector) {
        return matches.call(this, selector.replace(':popover-open', ':unknown'));
      };
    });
  const { page, $, expectMirrored, logs } = await open('<details><summary>More</summary></details>', undefined, {
    before,
  });
  await page.click('summary');
  await expect.poll(() => $('details').open).toBe(true);
  $('details').open = false;
  await expectMirrored();
  expect(logs).toEqual([]);
});

test('a modal dialog closes from either side, and leaves the page usable', async ({ open }) => {
  const events = [];
  const markup =
    '<button id="behind">Behind</button><dialog><form method="dialog"><button value="yes">Yes</button></form></dialog>';
  const { page, $, expectMirrored } = await open(markup, (_, $) => {
    $('#behind').addEventListener('click', () => events.push('click'));
    $('dialog').addEventListener('close', () => events.push(`close ${$('dialog').returnValue}`));
    $('dialog').showModal();
  });
  const closers = [
    () => page.keyboard.press('Escape'),
    () => page.click('dialog button'),
    () => $('dialog').close('server'),
  ];
  for (const [round, close] of closers.entries()) {
    await expectMirrored();
    expect(await page.evaluate(() => document.querySelector('dialog').matches(':modal'))).toBe(true);
    // A script can click what a user cannot, and the server refuses it.
    await page.evaluate(() => document.querySelector('#behind').click());
    await settled(page);
    await close();
    await expect.poll(() => events.length).toBe(round * 2 + 1);
    expect($('dialog').open).toBe(false);
    await page.click('#behind');
    await settled(page);
    $('dialog').showModal();
  }
  expect(events).toEqual(['close ', 'click', 'close yes', 'click', 'close server', 'click']);
});

test('focus, selection, scrolling and validity run in order with the changes around them', async ({ open }) => {
  const markup =
    '<div style="height: 50px; overflow: auto"><p style="height: 500px"></p></div><p style="height: 3000px"></p>';
  const { page, document, session, $, flush } = await open(markup);
  const input = document.body.appendChild(document.createElement('input'));
  input.value = 'hello';
  input.focus({ preventScroll: true });
  input.setSelectionRange(1, 3);
  input.setCustomValidity('Not that');
  $('div').scrollTo(0, 120);
  session.window.scrollTo({ top: 200 });
  const read = async () => {
    await flush();
    return page.evaluate(() => {
      const { selectionStart, selectionEnd, validationMessage } = document.querySelector('input');
      const panel = Math.round(document.querySelector('div').scrollTop);
      return [
        document.activeElement.localName,
        selectionStart,
        selectionEnd,
        validationMessage,
        panel,
        Math.round(scrollY),
      ];
    });
  };
  expect(await read()).toEqual(['input', 1, 3, 'Not that', 120, 200]);
  input.select();
  input.blur();
  input.scrollIntoView();
  const after = await read();
  expect(after.slice(0, 3)).toEqual(['body', 0, 5]);
  expect(after[5]).toBeGreaterThan(2000);
});

test('a field that is added and focused with preventScroll does not scroll the page', async ({ open }) => {
  const { page, document, flush } = await open('<p style="height: 3000px"></p>');
  const input = document.body.appendChild(document.createElement('input'));
  input.focus({ preventScroll: true });
  await flush();
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  expect(await page.evaluate(() => [document.activeElement.localName, scrollY])).toEqual(['input', 0]);
});

test('focus that mount gave is there on the first page', async ({ open }) => {
  const { page } = await open('<input><input id="second">', (_, $) => $('#second').focus());
  expect(await page.evaluate(() => document.activeElement.id)).toBe('second');
});

const PANEL = '<link rel="stylesheet" href="/late.css"><div><p></p></div>';
const PANEL_STYLES = 'div { height: 50px; overflow: auto } p { height: 500px }';

test('a scroll that mount made waits for a late stylesheet', async ({ open }) => {
  const { page } = await open(PANEL, (_, $) => $('div').scrollTo(0, 120), { before: lateStylesheet(PANEL_STYLES) });
  await expect.poll(() => page.evaluate(() => Math.round(document.querySelector('div').scrollTop))).toBe(120);
});

test('a measurement on connect waits for a late stylesheet', async ({ open }) => {
  let measured;
  const mount = (session, $) => void session.on('connect', () => (measured = session.measure($('div'))));
  await open(PANEL, mount, { before: lateStylesheet(PANEL_STYLES) });
  expect((await measured).box.height).toBe(50);
});

test('a stylesheet that fails holds up no scroll', async ({ open }) => {
  const markup = '<link rel="stylesheet" href="/missing.css"><p style="height: 3000px"></p>';
  const before = (page) => page.route('**/missing.css', (route) => route.abort());
  const { page } = await open(markup, ({ window }) => window.scrollTo(0, 200), { before });
  await expect.poll(() => page.evaluate(() => Math.round(scrollY))).toBe(200);
});

test('the server refuses what the page could not have sent, and puts the page right', async ({ open }) => {
  const clicks = [];
  const markup = `<form><input id="off" disabled value="a"><input id="fixed" readonly value="b"><input id="secret" type="hidden" value="c">
    <select><option>d<option disabled>no</select><button type="button" id="ok">Ok</button></form>
    <fieldset disabled><button id="inner">x</button></fieldset><div inert><button id="inert">x</button></div>`;
  const { page, document, flush } = await open(markup, ({ document }) =>
    document.addEventListener('click', ({ target }) => clicks.push(target.id)),
  );
  const values = (document = window.document) =>
    [...document.querySelectorAll('input, select')].map(({ value }) => value);
  await page.evaluate(() => {
    for (const node of document.querySelectorAll('*'))
      for (const name of ['disabled', 'inert']) node.removeAttribute(name);
    for (const input of document.querySelectorAll('input')) input.value = 'forged';
    document.querySelector('select').value = 'no';
    for (const id of ['inner', 'inert', 'ok']) document.getElementById(id).click();
  });
  await settled(page);
  await flush();
  expect([clicks, values(document), await page.evaluate(values)]).toEqual([['ok'], [...'abcd'], [...'abcd']]);

  await page.evaluate(() => {
    document.querySelector('select').add(new Option('made up', 'made up', true, true));
    document.getElementById('ok').click();
  });
  await settled(page);
  expect([document.querySelector('select').value, await page.inputValue('select')]).toEqual(['d', 'd']);
});
