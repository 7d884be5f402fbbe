import { parseDocument } from 'domcast';
import fc from 'fast-check';
import { expect, test } from '../support/live.ts';

const NAMES = 'select select option option optgroup hr p b div button span table td applet svg template input li';
const PIECES = [...NAMES.split(' ').flatMap((name) => [`<${name}>`, `</${name}>`]), '<input type=hidden>', 'x'];
const markup = fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => pieces.join(''));

/** Runs on both sides. */
function read([cases, made]) {
  const page = made ?? document;
  return cases.map(([context, source]) => {
    const element = page.createElement(context);
    element.innerHTML = source;
    return `${context} ${source} -> ${element.innerHTML}`;
  });
}

test('markup in and around a select is parsed as the browser parses it', async ({ visit }) => {
  const cases = fc.sample(
    fc.oneof(
      fc.tuple(fc.constant('select'), markup),
      fc.tuple(
        fc.constant('div'),
        fc
          .tuple(fc.constantFrom('', '<p><b>', '<table>', '<table><td>'), markup)
          .map((parts) => parts.join('<select>')),
      ),
    ),
    { seed: 1, numRuns: 2000 },
  );
  const page = await visit('data:text/html,<!doctype html>', { live: false });
  const expected = await page.evaluate(read, [cases]);
  const pairs = read([cases, parseDocument('<!doctype html>')]).map((got, index) => [got, expected[index]]);
  expect(pairs.filter(([got, wanted]) => got !== wanted)).toEqual([]);
});

test('a customizable select keeps its markup and works as a control', async ({ open }) => {
  const { page, $, expectMirrored } = await open(
    '<select><button>Pick</button><div><option value="a"><b>A</b><option value="b"><i>B</i></div></select>',
    (_, $) => $('select').addEventListener('change', () => {}),
  );
  expect([$('select').options.length, $('select').value, $('option b').textContent]).toEqual([2, 'a', 'A']);
  await page.locator('select').selectOption('b');
  await expect.poll(() => $('select').value).toBe('b');
  $('select div').insertAdjacentHTML('beforeend', '<option>c</option>');
  $('select').value = 'c';
  await expectMirrored();
  expect([$('select').value, await page.locator('select').inputValue()]).toEqual(['c', 'c']);
});
