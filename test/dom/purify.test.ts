import { createRequire } from 'node:module';
import createPurifier from 'dompurify';
import fc from 'fast-check';
import { expect, SLOW_LINK, test } from '../support/live.ts';
import { page as offlinePage } from './support.ts';

const LIBRARY = createRequire(import.meta.url).resolve('dompurify/purify.min.js');

/** The options that docs/dom.md gives. */
const FOR_VISITORS = {
  RETURN_DOM_FRAGMENT: true,
  ALLOW_DATA_ATTR: false,
  SANITIZE_NAMED_PROPS: true,
  FORBID_TAGS: ['style', 'form'],
  FORBID_ATTR: ['style', 'form'],
};

const OPTIONS = [
  {},
  FOR_VISITORS,
  { USE_PROFILES: { html: true }, KEEP_CONTENT: false },
  { ALLOWED_TAGS: ['b', 'a'], ALLOWED_ATTR: ['href'], RETURN_DOM: true },
  { WHOLE_DOCUMENT: true, SAFE_FOR_TEMPLATES: true },
  { FORCE_BODY: true, ADD_TAGS: ['#comment', 'iframe'] },
  { IN_PLACE: true },
];

const PIECES = [
  ...'p b i table tr td select option textarea title style script template form button svg math mtext mglyph desc foreignObject annotation-xml iframe xmp noembed object my-tag caption'
    .split(' ')
    .flatMap((name) => [`<${name}>`, `</${name}>`]),
  ...['text', ' ', '&lt;b&gt;', '&nbsp;', '{{a}}', '<!--', '-->', '<!-- c -->', '<![CDATA[', ']]>', '"', '\0'],
  '<img src="x" onerror="ran()">',
  '<a href="javascript:ran()">',
  '<a href=" jav&#x09;ascript:ran()" target="_blank">',
  '<a href="https://example.com/?a=1&b=2" title="</style><b>">',
  '<a xlink:href="data:text/html,x">',
  '<input name="action" value="v" autofocus onfocus="ran()" form="f">',
  '<img name="getElementById" id="cookie">',
  '<div id="mine" data-domcast-confirm="?" style="position: fixed" aria-label="a" is="x-y">',
  '<use href="#a">',
  '<base href="/elsewhere">',
];

/** Runs here and in Chromium. */
function sanitizeAll([samples, optionSets], purifier = DOMPurify, { document } = window) {
  return optionSets.flatMap((options) =>
    samples.map((markup) => {
      const holder = document.implementation.createHTMLDocument().createElement('div');
      if (options.IN_PLACE) holder.innerHTML = markup;
      try {
        const clean = purifier.sanitize(options.IN_PLACE ? holder : markup, options);
        if (typeof clean === 'string') return [markup, clean];
        if (clean !== holder) holder.append(clean);
        return [markup, holder.innerHTML];
      } catch (error) {
        return [markup, error.name];
      }
    }),
  );
}

test('DOMPurify gives what it gives in Chromium', async ({ browser }) => {
  const markup = fc.array(fc.constantFrom(...PIECES), { minLength: 2, maxLength: 12, size: 'max' });
  const samples = [...PIECES, ...fc.sample(markup, { seed: 1, numRuns: 500 }).map((pieces) => pieces.join(''))];
  const tab = await browser.newPage();
  await tab.route('**', (route) => route.abort());
  await tab.addScriptTag({ path: LIBRARY });
  const expected = await tab.evaluate(sanitizeAll, [samples, OPTIONS]);
  await tab.close();
  const window = offlinePage().defaultView;
  expect(sanitizeAll([samples, OPTIONS], createPurifier(window), window)).toEqual(expected);
});

test("a visitor's markup reaches a live page with its formatting, and with nothing that acts", async ({ open }) => {
  const { page, $, expectMirrored } = await open(
    '<form><textarea></textarea><button>Post</button></form><article></article>',
    (session, $) => {
      const purifier = createPurifier(session.window);
      $('form').onsubmit = () => $('article').append(purifier.sanitize($('textarea').value, FOR_VISITORS));
    },
    SLOW_LINK,
  );
  await page.fill(
    'textarea',
    '<b id="total" data-domcast-ignore onclick="ran()">Hi</b><script>ran()</script><style>* { color: red }</style>' +
      '<svg onload="ran()"></svg><a href="javascript:ran()">link</a>',
  );
  await page.click('button');
  await page.waitForSelector('article b');
  expect($('article').innerHTML).toBe('<b id="user-content-total">Hi</b><svg></svg><a>link</a>');
  await expectMirrored();
});

test("a field loses a name that would hide its form's own members", () => {
  const purifier = createPurifier(offlinePage().defaultView);
  expect(purifier.sanitize('<form onclick="ran()"><input name="attributes"></form>')).toBe('<form><input></form>');
});

test('markup that is past the limits gives nothing', () => {
  const purifier = createPurifier(offlinePage().defaultView);
  const deep = `${'<div>'.repeat(5000)}<img onerror="ran()">`;
  expect([purifier.sanitize(deep), purifier.sanitize(deep, FOR_VISITORS)]).toEqual(['', null]);
});
