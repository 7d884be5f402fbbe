import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  freezeDocument,
  HTML,
  MATHML,
  markupWriter,
  parseDocument,
  SVG,
  serialize,
  walk,
} from '../../server/dom/index.ts';
import { launchChromium } from '../support/chromium.ts';
import { page } from './support.ts';

const RAW = 'title textarea style script noscript xmp iframe noembed noframes plaintext'.split(' ');
const OTHER = 'div p pre br table tr col select option template frameset svg math foreignObject mtext desc'.split(' ');
const PIECES = [
  ...RAW.map((name) => `</${name}>`),
  ...[
    '<evil>',
    '<frame evil>',
    '<input evil>',
    '" evil="',
    "' evil='",
    '<!--',
    '-->',
    '--!>',
    '>',
    '->',
    '<script>',
    '</SCRIPT ',
    '<',
    '/',
  ],
  ...['script>', '<![CDATA[', ']]>', '&lt;', '&', '\r', '\n', '\0', 'a'],
];

const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof({ maxDepth: 5 }, fc.record({ text }), fc.record({ comment: text }), {
    weight: 4,
    arbitrary: fc.record({
      namespace: fc.constantFrom(HTML, HTML, HTML, SVG, MATHML),
      name: fc.constantFrom(...RAW, ...OTHER),
      title: text,
      children: fc.array(tie('tree'), { maxLength: 3 }),
    }),
  }),
}));

function make(document, plan) {
  if ('text' in plan) return document.createTextNode(plan.text);
  if ('comment' in plan) return document.createComment(plan.comment);
  const element = document.createElementNS(plan.namespace, plan.name);
  element.setAttribute('title', plan.title);
  (element.content ?? element).append(...plan.children.map((child) => make(document, child)));
  return element;
}

function write(node) {
  const writer = markupWriter(node.ownerDocument ?? node);
  walk(node, writer);
  return writer;
}

const hostile = fc.array(tree, { minLength: 1, maxLength: 3 }).map((plans) => {
  const document = page();
  document.body.append(...plans.map((plan) => make(document, plan)));
  return serialize(document);
});

test('no text, comment or attribute becomes an element or attribute for parse5', () => {
  const property = fc.property(hostile, (markup) => {
    const names = [];
    walk(parseDocument(markup), {
      open: (name, attributes) => names.push(name.localName, ...attributes.map((each) => each.name.localName)) > 0,
      close() {},
      leaf() {},
    });
    expect(names).not.toContain('evil');
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});

test('nor for Chromium, with scripts on or off', async ({ onTestFinished }) => {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const escaped = await tab.evaluate(
    (pages) => {
      const holdsEvil = (root) =>
        root.querySelector('evil, [evil]') ||
        [...root.querySelectorAll('template')].some((each) => each.content && holdsEvil(each.content));
      const withScripts = document.createElement('html');
      return pages.filter((markup) => {
        withScripts.innerHTML = markup;
        return holdsEvil(withScripts) || holdsEvil(new DOMParser().parseFromString(markup, 'text/html'));
      });
    },
    ['<evil>', ...fc.sample(hostile, { seed: 7, numRuns: 1500 })],
  );
  expect(escaped).toEqual(['<evil>']);
});

test('text comes back exactly, or the writer says that it will not', () => {
  const property = fc.property(fc.constantFrom(...RAW, 'div', 'pre'), text, text, (name, data, title) => {
    const document = page();
    const element = make(document, { namespace: HTML, name, title, children: [{ text: data }] });
    document.body.append(element, document.createElement('hr'));
    const { text: markup, exact } = write(document);
    const [parsed, after] = parseDocument(markup).body.children;
    expect(after.localName).toBe('hr');
    if (['title', 'textarea', 'div', 'pre'].includes(name)) expect(exact).toBe(!`${data}${title}`.includes('\0'));
    if (exact) expect([parsed.textContent, parsed.title]).toEqual([data, title]);
  });
  fc.assert(property, { seed: 8, numRuns: 2000 });
});

test("a template's noscript keeps its markup through copies, until its text is written", () => {
  const markup = '<noscript><img src="a.png"></noscript>';
  const noscript = freezeDocument(page(markup))().querySelector('noscript');
  expect([serialize(noscript), serialize(noscript.cloneNode(true))]).toEqual([markup, markup]);
  noscript.firstChild.data = '<img src="b.png">';
  expect(serialize(noscript)).toBe('<noscript>&lt;img src="b.png"></noscript>');
});

test('JSON in a script keeps its meaning', () => {
  const script = page().createElement('script');
  const value = { text: '</script><!--<SCRIPT> a<b' };
  script.text = JSON.stringify(value);
  expect(JSON.parse(page(serialize(script)).querySelector('script').text)).toEqual(value);
});

test('SVG names and attributes that the parser restores count as exact, and others do not', () => {
  const svg = page('<svg viewBox="0 0 1 1"><linearGradient xlink:href="#a"/></svg>').querySelector('svg');
  expect(write(svg).exact).toBe(true);
  svg.setAttribute('myName', '');
  expect(write(svg).exact).toBe(false);
});
