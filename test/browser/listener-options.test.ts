import { ElementList } from '../../server/index.ts';
import { expect, SLOW_LINK, test } from '../support/live.ts';

/** Notes, in the page, each event that reaches the window, and whether it was prevented. */
const watchPage = (page, type) =>
  page.evaluate((watched) => {
    window.seen = [];
    addEventListener(watched, (event) => seen.push(`${event.key ?? event.target.id} ${event.defaultPrevented}`));
  }, type);

const seenIn = (page) => page.evaluate(() => window.seen);

test('prevent holds for a listener further up, and follows the attribute as it comes and goes', async ({ open }) => {
  const heard = [];
  const { page, $, flush, logs } = await open('<main><input type="checkbox" id="box"></main>', (_, $) =>
    $('main').addEventListener('click', (event) => heard.push(event.defaultPrevented)),
  );
  $('#box').setAttribute('data-domcast-prevent', 'keydown click');
  await flush();
  await page.click('#box');
  await expect.poll(() => heard).toEqual([true]);
  expect(await page.isChecked('#box')).toBe(false);

  $('#box').removeAttribute('data-domcast-prevent');
  await flush();
  await page.click('#box');
  await expect.poll(() => heard).toEqual([true, false]);
  expect(await page.isChecked('#box')).toBe(true);
  expect(logs.filter(({ event }) => event)).toEqual([]);
});

test('each row of a list has the options that its own values declare', async ({ open }) => {
  const heard = [];
  const markup = '<ul><li><input type="checkbox" id="${id}" data-domcast-prevent="${locked}"></li></ul>';
  const { page, list, flush } = await open(markup, (_, $) => {
    $('ul').addEventListener('click', (event) => heard.push(`${event.target.id} ${event.defaultPrevented}`));
    return { list: new ElementList($('ul')) };
  });
  list.addElement({ id: 'a', locked: '' });
  list.addElement({ id: 'b', locked: 'click' });
  await flush();
  await page.click('#a');
  await page.click('#b');
  await expect.poll(() => heard).toEqual(['a false', 'b true']);
  expect([await page.isChecked('#a'), await page.isChecked('#b')]).toEqual([true, false]);
});

test('stop ends the bubbling at its element on both sides, and leaves capturing alone', async ({ open }) => {
  const heard = [];
  const markup =
    '<main><p data-domcast-stop="click"><button id="in">in</button></p><button id="out">out</button></main>';
  const { page } = await open(markup, (_, $) => {
    $('main').addEventListener('click', () => heard.push('capture'), true);
    for (const name of ['main', 'p']) $(name).onclick = () => heard.push(name);
  });
  await watchPage(page, 'click');
  await page.click('#in');
  await page.click('#out');
  await expect.poll(() => heard).toEqual(['capture', 'p', 'capture', 'main']);
  expect(await seenIn(page)).toEqual(['out false']);
});

test("keys filters key events alone, limits prevent, and gives way to a listener's own keys", async ({ open }) => {
  const heard = [];
  const markup = `<main><p data-domcast-keys="Escape">
    <input data-domcast-keys="Enter Space" data-domcast-prevent="keydown"></p></main>`;
  const { page, $ } = await open(markup, ({ document }, $) => {
    for (const name of ['input', 'p', 'main']) $(name).onkeydown = ({ key }) => heard.push(`${name} ${key}`);
    $('input').oninput = () => heard.push('typed');
    document.addEventListener('keydown', ({ key }) => heard.push(`document ${key}`), { keys: ['b'] });
  });
  await page.evaluate(() => {
    window.sent = [];
    addEventListener('domcast:send', ({ detail }) => detail.key && sent.push(detail.key));
  });
  for (const key of ['a', 'Space', 'b', 'Escape']) await page.press('input', key);
  await expect
    .poll(() => heard)
    .toEqual(['typed', 'input  ', 'main  ', 'document b', 'typed', 'p Escape', 'main Escape']);
  expect($('input').value).toBe('ab');
  expect(await page.evaluate(() => window.sent)).toEqual([' ', 'b', 'Escape']);
});

test('allow lets a form that has a listener submit itself', async ({ open }) => {
  const heard = [];
  const markup = '<dialog open><form method="dialog" data-domcast-allow="submit"><button>ok</button></form></dialog>';
  const { page } = await open(markup, ({ document }) => {
    document.addEventListener('submit', (event) => heard.push(event.defaultPrevented));
  });
  await page.click('button');
  await expect.poll(() => heard).toEqual([false]);
  expect(await page.isVisible('dialog')).toBe(false);
});

test('an event with no listener on its path is left alone', async ({ open }) => {
  const markup = '<input type="checkbox" data-domcast-prevent="click"><button></button>';
  const { page } = await open(markup, (_, $) => $('button').addEventListener('click', () => {}));
  await page.click('input');
  expect(await page.isChecked('input')).toBe(true);
});

test('a debounced event is heard once, though the attribute goes while it waits', async ({ open }) => {
  const heard = [];
  const markup = '<form data-domcast-debounce="600000 input"><input><button type="button">go</button></form>';
  const { page, $, flush } = await open(
    markup,
    ({ document }, $) => {
      document.addEventListener('input', () => heard.push($('input').value));
      document.addEventListener('click', () => heard.push('click'));
    },
    SLOW_LINK,
  );
  await page.locator('input').pressSequentially('abc');
  $('form').removeAttribute('data-domcast-debounce');
  await flush();
  expect(heard).toEqual([]);
  await page.click('button');
  await expect.poll(() => heard, { timeout: 10_000 }).toEqual(['abc', 'click']);
});

test("the nearest time counts, and a listener's own comes first", async ({ open }) => {
  const heard = [];
  const markup = '<p data-domcast-throttle="600000"><input id="a"><input id="b" data-domcast-debounce="0"></p>';
  const own = [];
  const { page } = await open(markup, (_, $) => {
    $('p').addEventListener('input', ({ target }) => heard.push(target.value));
    $('#a').addEventListener('input', ({ target }) => own.push(target.value), { debounce: 1 });
  });
  await page.locator('#a').pressSequentially('abc');
  await expect.poll(() => own.at(-1)).toBe('abc');
  expect(heard).toEqual(['a']);
  await page.locator('#b').pressSequentially('xy');
  await expect.poll(() => heard).toEqual(['a', 'abc', 'x', 'xy']);
});

test('a time that is no number is logged, and the event still arrives', async ({ open }) => {
  let clicks = 0;
  const { page, logs } = await open('<button data-domcast-debounce="soon">go</button>', (_, $) =>
    $('button').addEventListener('click', () => clicks++),
  );
  await page.click('button');
  await expect.poll(() => clicks).toBe(1);
  expect(JSON.stringify(logs)).toContain('Give a number of milliseconds');
});
