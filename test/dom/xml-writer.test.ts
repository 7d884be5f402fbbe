import fc from 'fast-check';
import { expect, test } from 'vitest';
import { markupWriter, parseDocument, walk } from '../../server/dom/index.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const XLINK = 'http://www.w3.org/1999/xlink';
const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';
const parse = (source) => parseDocument(source, { type: 'xml' });

function write(document) {
  const writer = markupWriter(document);
  walk(document, writer);
  return writer;
}

function edited(source, edit) {
  const document = parse(source);
  edit(document.documentElement, document);
  const { text, exact } = write(document);
  return [text, exact];
}

test('an untouched document is written as it was, and exactly', () => {
  const source = `<html xmlns="${XHTML}" xml:lang="en"><br /><p></p><s:g xmlns:s="urn:s" s:a="&#9;&#10;&quot;"/></html>`;
  expect(edited(source, () => {})).toEqual([source, true]);
});

test.each([
  ['an element', '<a/>', (a, d) => a.append(d.createElementNS('urn:b', 'p:b')), '<a><p:b xmlns:p="urn:b"/></a>'],
  [
    'no namespace',
    '<a xmlns="u"/>',
    (a, d) => a.append(d.createElementNS(null, 'b')),
    '<a xmlns="u"><b xmlns=""/></a>',
  ],
  ['an attribute', '<a/>', (a) => a.setAttributeNS('u', 'x:h', '1'), '<a xmlns:x="u" x:h="1"/>'],
  ['an unprefixed attribute', '<a/>', (a) => a.setAttributeNS('u', 'h', '1'), '<a xmlns:ns1="u" ns1:h="1"/>'],
  [
    'a prefix that is taken',
    '<x:a xmlns:x="u"/>',
    (a) => a.setAttributeNS('v', 'x:h', '1'),
    '<x:a xmlns:x="u" xmlns:ns1="v" ns1:h="1"/>',
  ],
  [
    'a prefix given to setAttribute',
    `<a xmlns:xlink="${XLINK}"/>`,
    (a) => a.setAttribute('xlink:href', '#b'),
    `<a xmlns:xlink="${XLINK}" xlink:href="#b"/>`,
  ],
])('the namespace of %s is put right', (_, source, edit, expected) => {
  expect(edited(source, edit)).toEqual([expected, false]);
});

test('a name that XML cannot hold is spelt out', () => {
  expect(edited('<a/>', (a) => a.setAttribute('@click', 'x'))).toEqual(['<a _x0040_click="x"/>', false]);
});

const pieces = [
  '<b>',
  '</a>',
  '&',
  '"',
  "'",
  ']]>',
  ']',
  '-',
  '-->',
  '?>',
  '\r',
  '\n',
  '\t',
  ' ',
  '\0',
  '\ud800',
  '😀',
  'x',
];
const text = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((parts) => parts.join(''));
const namespace = fc.constantFrom(null, 'urn:a', 'urn:b', XHTML, XML, XMLNS);
const name = fc.constantFrom('a', 'br', 'p:a', 'q:a', 'ns1:a', 'xml:a', 'xmlns', 'xmlns:p', 'xmlns:xml', 'a@', 'p@:a');
const step = fc.record({
  kind: fc.constantFrom('element', 'attribute', 'attribute', 'plain', 'text', 'comment', 'cdata', 'instruction'),
  at: fc.nat(),
  namespace,
  name,
  value: fc.oneof(text, namespace.map(String)),
});

function build(steps) {
  const document = parse('<root/>');
  const elements = [document.documentElement];
  for (const { kind, at, namespace, name, value } of steps) {
    const parent = elements[at % elements.length];
    const leaf = (node) => parent.append(Object.assign(node, { data: value }));
    try {
      if (kind === 'element') elements.push(parent.appendChild(document.createElementNS(namespace, name)));
      if (kind === 'attribute') parent.setAttributeNS(namespace, name, value);
      if (kind === 'plain') parent.setAttribute(name, value);
      if (kind === 'text') leaf(document.createTextNode(''));
      if (kind === 'comment') leaf(document.createComment(''));
      if (kind === 'cdata') leaf(document.createCDATASection(''));
      if (kind === 'instruction') leaf(document.createProcessingInstruction('t', ''));
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }
  document.normalize();
  return document;
}

/** The markup of a tree, whatever its text says. */
function skeleton(node) {
  const children = Array.from(node.childNodes).filter(({ nodeType }) => nodeType !== 3 && nodeType !== 4);
  return [node.nodeType, node.namespaceURI === XMLNS ? null : node.namespaceURI, children.map(skeleton)];
}

test('any tree is written well-formed with the same markup, and reads back equal when called exact', () => {
  let exactRuns = 0;
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const document = build(steps);
      const { text, exact } = write(document);
      const again = parse(text);
      expect(skeleton(again)).toEqual(skeleton(document));
      if (!exact) return;
      exactRuns++;
      expect(again.isEqualNode(document)).toBe(true);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(exactRuns).toBeGreaterThan(300);
});

test.each([
  ['svg:svg', 'svg:svg'],
  ['a:b:c', 'a:b_x003A_c'],
  [':a', '_x003A_a'],
])('a doctype named %s is written as %s', (name, written) => {
  const document = parse('<a/>');
  document.prepend(document.implementation.createDocumentType(name, '', ''));
  expect(write(document).text).toBe(`<!DOCTYPE ${written}><a/>`);
  expect(parse(write(document).text).doctype.name).toBe(written);
});
