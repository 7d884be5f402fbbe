import { parseDocument, serialize } from 'domcast';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folder.ts';
import { failure, templatesIn } from './folder.ts';

const latin1 = (text) => Buffer.from(text, 'latin1');
const declared = (document) => [
  document.xmlVersion,
  document.xmlEncoding,
  document.xmlStandalone,
  document.inputEncoding,
];

test('an XML document keeps its declaration, and writes it back as UTF-8', () => {
  const source = latin1(`<?xml version='1.0'\n encoding = "ISO-8859-2" standalone="yes" ?><a>\xb1</a>`);
  const document = parseDocument(source, { type: 'xml' });
  const written = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><a>ą</a>';
  for (const each of [document, document.cloneNode(true)]) {
    expect(declared(each)).toEqual(['1.0', 'ISO-8859-2', true, 'ISO-8859-2']);
    expect([serialize(each), new each.defaultView.XMLSerializer().serializeToString(each)]).toEqual([written, written]);
  }
  expect(serialize(document.documentElement)).toBe('<a>ą</a>');
});

test('a document with no declaration is given none', () => {
  const document = parseDocument('<?xml-stylesheet version="2"?><a/>', { type: 'xml' });
  expect([declared(document), serialize(document)]).toEqual([
    ['1.0', null, false, 'UTF-8'],
    '<?xml-stylesheet version="2"?><a/>',
  ]);
  expect(declared(parseDocument(latin1('<p>\xe9')))).toEqual([null, null, false, 'windows-1252']);
});

test('a given encoding beats the declaration, but not a byte-order mark', () => {
  const textOf = (bytes, encoding) => parseDocument(bytes, { encoding }).body.textContent;
  expect(textOf(latin1('<p>\xb1'), 'latin2')).toBe('ą');
  expect(textOf(Buffer.from('<meta charset="latin1"><p>é'), 'utf-8')).toBe('é');
  expect(textOf(Buffer.from('\uFEFF<p>é'), 'latin2')).toBe('é');
  expect(() => textOf(latin1('<p>\xe9'), 'utf-8')).toThrow(failure('ENCODING_INVALID', 'the encoding given'));
  for (const wrong of ['ebcdic', '', 8, null])
    expect(() => textOf(latin1('<p>'), wrong)).toThrow(failure('OPTION_INVALID'));
});

test('a template is read in the encoding that it is given, as a page and as a fragment', () => {
  const templates = templatesIn([scratchFolder({ 'old.html': latin1('<p>\xb1') })]);
  const source = { file: 'old.html', encoding: 'iso-8859-2' };
  const [told, untold] = [templates.document(source), templates.document('old.html')];
  expect([told.body.textContent, told.inputEncoding, untold.body.textContent]).toEqual(['ą', 'ISO-8859-2', '±']);
  expect(templates.fragment(untold, source, {}, expect.unreachable).textContent).toBe('ą');
  expect(() => templates.document({ ...source, file: '../old.html' })).toThrow(failure('TEMPLATE_OUTSIDE'));
});

test('DOMParser reads HTML and XML, and gives a parsererror for what is malformed', () => {
  const parser = new (parseDocument('').defaultView.DOMParser)();
  expect(parser.parseFromString('<p>a', 'text/html').body.innerHTML).toBe('<p>a</p>');
  expect(parser.parseFromString('<?xml version="1.0" standalone="yes"?><a/>', 'text/xml').xmlStandalone).toBe(true);
  expect(parser.parseFromString('<a>', 'text/xml').documentElement.localName).toBe('parsererror');
});
