import { expect, SLOW_LINK, settled, test } from '../support/live.ts';

const upperCase =
  (property = 'textContent') =>
  (_, $) =>
    $('div').addEventListener('input', () => {
      $('div')[property] = $('div')[property].toUpperCase();
    });

/** Presses keys, and waits after each for the server's answer if `patient`. */
async function press(page, keys, patient = true) {
  for (const key of keys) {
    await page.keyboard.press(key);
    if (patient) await settled(page);
  }
  await settled(page);
}

const shown = (page) => page.innerText('body > div');

test.for([
  ['a quick link', {}, true],
  ['a slow link', SLOW_LINK, true],
  ['a slow link, typing ahead', SLOW_LINK, false],
])('a rewritten editable element keeps its caret, on %s', async ([, options, patient], { open }) => {
  const { page, $ } = await open('<div contenteditable>AD</div>', upperCase(), options);
  await page.click('div');
  await press(page, ['Home', 'ArrowRight', 'b', 'c'], patient);
  expect([await shown(page), $('div').textContent]).toEqual(['ABCD', 'ABCD']);
});

test.for([
  ['contenteditable', 'textContent'],
  ['contenteditable', 'innerText'],
  ['contenteditable="plaintext-only"', 'textContent'],
  ['contenteditable style="white-space: pre-line"', 'textContent'],
])('<div %s> keeps its lines and spaces while its %s is rewritten', async ([attributes, property], { open }) => {
  const { page } = await open(`<div ${attributes}></div>`, upperCase(property));
  await page.click('div');
  await press(page, ['a', 'Enter', 'b', 'c']);
  expect(await shown(page)).toBe('A\nBC');
  await press(page, [' ', ' ', 'd', 'Enter', 'Enter', 'e', 'ArrowUp', 'f', 'g']);
  expect(await shown(page)).toBe('A\nBC  D\nFG\nE');
});

test.for(['contenteditable', 'contenteditable="plaintext-only"', 'contenteditable style="text-transform: uppercase"'])(
  'the server reads the lines of <div %s> as they were typed',
  async (attributes, { open }) => {
    const read = [];
    const { page } = await open(`<div ${attributes}></div>`, (_, $) =>
      $('div').addEventListener('input', () => read.push($('div').textContent)),
    );
    await page.click('div');
    await press(page, ['a', 'Enter', 'Enter', 'b', ' ', ' ', 'c', 'Shift+Enter', 'd', 'Control+a', 'Backspace'], false);
    const lines = ['a', 'a\n', 'a\n\n', ...['b', 'b ', 'b  ', 'b  c', 'b  c\n', 'b  c\nd'].map((end) => `a\n\n${end}`)];
    expect(read).toEqual([...lines, '']);
  },
);

test("saved lines come back in a new page, and a template's indentation is not taken for lines", async ({ open }) => {
  const { page, $, expectMirrored } = await open(
    '<div contenteditable></div><p contenteditable>\n    Some\n    <b>words</b>\n  </p>',
    (_, $) => {
      $('div').textContent = 'one\n\ntwo';
    },
  );
  await expectMirrored();
  expect(await shown(page)).toBe('one\n\ntwo');
  for (const selector of ['div', 'p']) {
    await page.click(selector);
    await press(page, ['Control+End', '!']);
  }
  await expect.poll(() => [$('div').textContent, $('p').textContent]).toEqual(['one\n\ntwo!', 'Some words!']);
});

test('a text that the server wrote into an empty element shows once after a snapshot', async ({ open }) => {
  const { page, $, flush, app } = await open('<div contenteditable></div><p data-domcast-ignore></p>');
  $('div').textContent = 'one\n';
  await flush();
  $('p').removeAttribute('data-domcast-ignore');
  await flush();
  expect([app.stats().repairs, await page.textContent('div')]).toEqual([1, 'one\n']);
});

test('typed lines show once after a snapshot', async ({ open }) => {
  const { page, $, flush, app } = await open('<div contenteditable></div><p data-domcast-ignore></p>', upperCase());
  await page.click('div');
  // With the clock stopped, the element still counts as just typed in when the snapshot comes.
  await page.evaluate(() => Object.assign(window, { setTimeout: () => 0 }) && 0);
  await page.keyboard.type('1\n2');
  await expect.poll(() => $('div').textContent).toBe('1\n2');
  await flush();
  $('p').removeAttribute('data-domcast-ignore');
  await flush();
  expect([app.stats().repairs, await shown(page)]).toEqual([1, '1\n2']);
});
