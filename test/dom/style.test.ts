import fc from 'fast-check';
import { expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.ts';
import { page } from './support.ts';

test('ordinary values are written as browsers write them', () => {
  const { body } = page();
  body.setAttribute('style', 'COLOR:red;/* ; */background:url(data:a;b) ;content:"a;b"!important;;junk');
  body.style.width = '10px';
  body.style.color = 'blue';
  body.style.setProperty('--Gap', 'calc(1px + 2em)');
  body.style.background = '';
  expect(body.getAttribute('style')).toBe(
    'color: blue; content: "a;b" !important; width: 10px; --Gap: calc(1px + 2em);',
  );
  expect([body.style.length, body.style[2], body.style.getPropertyPriority('content'), body.style.top]).toEqual([
    4,
    'width',
    'important',
    '',
  ]);
});

test('a value never adds a declaration in Chromium, nor hides the next one', async ({ onTestFinished }) => {
  const pieces = [
    ';top:1px;',
    ';',
    '"',
    "'",
    '\\',
    '(',
    ')',
    '[',
    ']',
    '{',
    '}',
    'url(',
    'xurl(',
    'u\\72l(',
    '/*',
    '*/',
    '\n',
    '\0',
    ' ',
    'a',
    '!important',
  ];
  const values = fc.sample(fc.array(fc.constantFrom(...pieces), { maxLength: 7, size: 'max' }), {
    seed: 9,
    numRuns: 30_000,
  });
  const { body } = page();
  const styles = values.map((value) => {
    body.removeAttribute('style');
    body.style.color = value.join('');
    body.style.left = '2px';
    return body.getAttribute('style');
  });
  const distinct = [...new Set(styles)];
  expect(distinct.length).toBeGreaterThan(200);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const harmful = await tab.evaluate(
    (styles) =>
      styles.filter((style) => {
        document.body.setAttribute('style', style);
        return document.body.style.top !== '' || document.body.style.left !== '2px';
      }),
    distinct,
  );
  expect(harmful).toEqual([]);
});
