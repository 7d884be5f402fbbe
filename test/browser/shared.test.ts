import { expect, settled, test } from '../support/live.ts';

const FORM = '<form><input><input type="checkbox"><button>Say</button></form><ol></ol>';

test("an event carries its own visitor's values, which no one else is sent", async ({ open, visit }) => {
  const said = [];
  const mount = (_, $) =>
    $('form').addEventListener('submit', ({ visitor }) => {
      said.push([visitor.id, $('input').value, $('[type=checkbox]').checked]);
      $('ol').append(`${said.length}`);
      $('input').value = '';
      $('input').focus();
    });
  const { page: first, url, session: room, $, flush } = await open(FORM, mount, { shared: true });
  const second = await visit(url);
  const [one, two] = room.visitors.map(({ id }) => id);
  await first.fill('input', 'from one');
  await first.check('[type=checkbox]');
  await second.fill('input', 'from two');
  await second.click('button');
  await settled(second);
  await flush();
  expect([
    await first.inputValue('input'),
    await second.inputValue('input'),
    await second.isChecked('[type=checkbox]'),
  ]).toEqual(['from one', '', false]);
  const focused = (page) => page.evaluate(() => document.activeElement.type);
  expect([await focused(first), await focused(second)]).toEqual(['checkbox', 'text']);
  expect([$('input').value, await (await fetch(url)).text()]).toEqual(['', expect.not.stringContaining('from one')]);

  await first.click('button');
  await expect.poll(() => second.textContent('ol')).toBe('12');
  expect(said).toEqual([
    [two, 'from two', false],
    [one, 'from one', true],
  ]);
  expect(await first.inputValue('input')).toBe('');
});

test("an async listener clears its own visitor's field and no other draft", async ({ open, visit }) => {
  const mount = (_, $) =>
    $('form').addEventListener('submit', async () => {
      await new Promise(setImmediate);
      $('form').reset();
    });
  const { page: first, url, flush } = await open(FORM, mount, { shared: true });
  const second = await visit(url);
  await second.fill('input', 'draft');
  await first.fill('input', 'sent');
  await first.click('button');
  await settled(first);
  await flush();
  expect([await first.inputValue('input'), await second.inputValue('input')]).toEqual(['', 'draft']);
});

test('a listener shares a value by writing it', async ({ open, visit }) => {
  const mount = (_, $) =>
    $('form').addEventListener('change', ({ target }) => Object.assign(target, { checked: target.checked }));
  const { page: first, url } = await open(FORM, mount, { shared: true });
  const second = await visit(url);
  await first.check('[type=checkbox]');
  await expect.poll(() => second.isChecked('[type=checkbox]')).toBe(true);
  await second.uncheck('[type=checkbox]');
  await expect.poll(() => first.isChecked('[type=checkbox]')).toBe(false);
});

test('a room hears of comings and goings, and outlasts a reload of its only visitor', async ({ open, visit }) => {
  const heard = [];
  const mount = (room) => {
    for (const event of ['join', 'leave']) room.on(event, () => heard.push(`${event} ${room.visitors.length}`));
  };
  const { page, url, sessions } = await open('<p></p>', mount, { shared: true });
  const second = await visit(url);
  await second.goto('about:blank');
  await expect.poll(() => heard).toEqual(['join 1', 'join 2', 'leave 1']);
  await page.reload();
  await expect.poll(() => heard).toHaveLength(5);
  expect(sessions).toHaveLength(1);
});

test("a visitor's slow listener elsewhere does not open their draft to another's reset", async ({ open, visit }) => {
  let finish = () => {};
  const mount = (_, $) => {
    $('ol').addEventListener('click', () => new Promise((resolve) => (finish = resolve)));
    $('form').addEventListener('submit', async () => {
      $('form').reset();
      await null;
      $('form').reset();
    });
  };
  const { page: first, url, flush } = await open(FORM, mount, { shared: true });
  const second = await visit(url);
  await first.fill('input', 'draft');
  await first.dispatchEvent('ol', 'click');
  await second.click('button');
  await settled(second);
  await flush();
  expect(await first.inputValue('input')).toBe('draft');
  finish();
});

test('a draft outlasts a time in which its field is disabled', async ({ open }) => {
  const seen = [];
  const mount = (_, $) => $('form').addEventListener('submit', () => seen.push($('input').value));
  const { page, $, flush } = await open(FORM, mount, { shared: true });
  await page.fill('input', 'hello');
  for (const disabled of [false, true, false]) {
    $('input').disabled = disabled;
    await flush();
    await page.click('button');
    await settled(page);
  }
  expect(seen).toEqual(['hello', 'hello', 'hello']);
});
