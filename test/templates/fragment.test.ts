import { describe, expect, test, vi } from 'vitest';
import { setDocumentContext } from '../../server/dom/index.ts';
import { serialize } from '../../server/templates/index.ts';
import { scratchFolder } from '../support/folder.ts';
import { failure, templatesIn } from './folder.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

function setUp({ files, page = { html: '' }, dev } = {}) {
  const templates = templatesIn([scratchFolder(files)], { dev });
  const document = templates.document(page);
  const report = vi.fn();
  const attempt = (source, values) => templates.fragment(document, source, values, report);
  const fragment = (source, values) => {
    const made = attempt(source, values);
    expect(report.mock.calls).toEqual([]);
    return made;
  };
  return { document, report, attempt, fragment, markup: (html, values) => serialize(fragment({ html }, values)) };
}

describe('markup', () => {
  test.each(['<tr><td>a</td></tr>', '<td>a</td>', '<option>a</option>', 'a <b>b</b> ', '<header>a</header>', ''])(
    '%j is taken as it is',
    (html) => expect(setUp().markup(html)).toBe(html),
  );

  test('a byte-order mark is not text', () => {
    expect(setUp().markup('\uFEFF<td>a</td>')).toBe('<td>a</td>');
  });

  test('places are filled with text, anew for each use', () => {
    const { markup } = setUp();
    const html = '<a title="${name}">${name}</a>';
    expect(markup(html, { name: '"<b>' })).toMatch(/^<a title="&quot;[^"]+">"&lt;b&gt;<\/a>$/);
    expect(markup(html, { name: 'Ada' })).toBe('<a title="Ada">Ada</a>');
  });

  test("a designer's whole page gives its body, and its styles go to the head once", () => {
    const styles = '<link rel="stylesheet" href="card.css"><style>p{}</style>';
    const page = `<!-- draft -->\n<!DOCTYPE html><title>Card</title>${styles}<script></script><body><p>\${a}</p>`;
    const { document, fragment } = setUp({ files: { 'card.html': page } });
    expect([1, 2].map((a) => serialize(fragment('card.html', { a })))).toEqual(['<p>1</p>', '<p>2</p>']);
    expect(document.head.innerHTML).toBe(styles);
  });

  test('a declaration of its encoding stays out of the page', () => {
    const files = { 'a.html': Buffer.from('<meta charset="iso-8859-2"><td>\xb1', 'latin1') };
    expect(serialize(setUp({ files }).fragment('a.html'))).toBe('<td>ą</td>');
  });

  test('an SVG file gives its root, with CDATA as text and its stylesheet linked', () => {
    const svg = `<?xml version="1.0"?><?xml-stylesheet href="a.css?b&amp;c"?><!DOCTYPE svg [<!ENTITY ns "${SVG}">]>
      <svg xmlns="&ns;"><?editor state?><text>a<![CDATA[<\${b}]]></text></svg>`;
    const { document, fragment } = setUp({ files: { 'a.svg': svg } });
    const made = fragment('a.svg', { b: 1 });
    expect(serialize(made)).toBe(`<svg xmlns="${SVG}"><text>a&lt;1</text></svg>`);
    expect([made.firstChild.namespaceURI, made.firstChild.ownerDocument === document]).toEqual([SVG, true]);
    expect(document.head.querySelector('link').getAttribute('href')).toBe('a.css?b&c');
  });

  test('an XHTML file gives its body', () => {
    const files = { 'a.xhtml': `<html xmlns="${XHTML}"><head><title>a</title></head><body><p/><br/></body></html>` };
    expect(serialize(setUp({ files }).fragment('a.xhtml'))).toBe('<p></p><br>');
  });

  test('XML with no namespace takes that of the page, but <svg> is SVG', () => {
    const namespaces = (page, xml) => Array.from(setUp({ page }).fragment({ xml }).children, (e) => e.namespaceURI);
    expect(namespaces({ html: '' }, '<a/>&nbsp;<a/>')).toEqual([XHTML, XHTML]);
    expect(namespaces({ xml: `<svg xmlns="${SVG}"/>` }, '<a/>')).toEqual([SVG]);
    expect(namespaces({ html: '' }, '<svg/>')).toEqual([SVG]);
  });
});

describe('slots', () => {
  test('a slot takes the very node, whose own text is not filled', () => {
    const { document, fragment } = setUp();
    const button = Object.assign(document.createElement('button'), { textContent: '${a}' });
    const made = fragment({ html: '<p>${a}<slot name="action">none</slot></p>' }, { a: 1, action: button });
    expect(serialize(made)).toBe('<p>1<button>${a}</button></p>');
    expect(made.querySelector('button')).toBe(button);
  });

  test.each([
    [undefined, '<p>default</p>'],
    [null, '<p></p>'],
    ['<b>', '<p>&lt;b&gt;</p>'],
    [[0, null, ['x']], '<p>0x</p>'],
  ])('the value %j gives %s', (a, expected) => {
    expect(setUp().markup('<p><slot name="a">default</slot></p>', { a })).toBe(expected);
  });

  test('a name that every object inherits is no value', () => {
    expect(setUp().markup('<slot name="constructor">a</slot>', {})).toBe('a');
  });

  test('a second slot of a name gets a copy, and a slot in replaced content gets nothing', () => {
    const { markup, fragment } = setUp();
    const html = '<slot name="a"><slot name="b"></slot></slot>|<slot name="b"></slot>|<slot name="b"></slot>';
    const b = fragment({ html: '<i></i>' });
    expect(markup(html, { a: 'A', b })).toBe('A|<i></i>|<i></i>');
  });

  test('in a table, a <template slot> takes the rows', () => {
    const { markup, fragment } = setUp();
    const rows = [1, 2].map((n) => fragment({ html: '<tr><td>${n}' }, { n }));
    expect(markup('<table><tbody><template slot="rows"></template></table>', { rows })).toBe(
      '<table><tbody><tr><td>1</td></tr><tr><td>2</td></tr></tbody></table>',
    );
  });
});

test('a stylesheet is linked once, however its URL is spelt and wherever the page has it', () => {
  const { document, markup } = setUp({ page: { html: '<body><link rel="stylesheet" href="/app/own.css">' } });
  setDocumentContext(document, { url: new URL('http://localhost/app/'), referrer: '' });
  for (const href of ['a.css', './a.css', '/app/a.css', 'own.css', 'b.css']) {
    expect(markup('<p><link REL="Stylesheet" href="${href}"></p>', { href })).toBe('<p></p>');
  }
  expect(Array.from(document.head.children, (link) => link.getAttribute('href'))).toEqual(['a.css', 'b.css']);
});

describe('a broken fragment', () => {
  test('is reported and empty, and takes nothing from the page or adds to it', () => {
    const { document, attempt, report } = setUp({ page: { html: '<p>kept</p>' } });
    const before = serialize(document);
    const html = '<link rel="stylesheet" href="a.css"><slot name="p"></slot><a onclick="${a}"></a>';
    expect(attempt({ html }, { p: document.querySelector('p') }).childNodes.length).toBe(0);
    expect(report).toHaveBeenCalledExactlyOnceWith(failure('UNSAFE_PLACE'));
    expect(serialize(document)).toBe(before);
  });

  test('shows its error as text in dev mode', () => {
    const { attempt, report } = setUp({ dev: true });
    const [box] = attempt({ xml: '<b>\n</i>' }).children;
    expect([box.getAttribute('role'), box.children.length]).toEqual(['alert', 0]);
    expect(box.textContent).toMatch(/line 2.*expected <\/b>/);
    expect(report).toHaveBeenCalledExactlyOnceWith(failure('XML_MALFORMED'));
  });
});
