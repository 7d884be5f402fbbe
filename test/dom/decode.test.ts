import { describe, expect, test } from 'vitest';
import { decode } from '../../server/dom/decode.ts';

const decodeHtml = (bytes, name) => decode(bytes, { name }).text;
const decodeXml = (bytes, name) => decode(bytes, { type: 'xml', name }).text;
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const refusal = (message) =>
  expect.objectContaining({ code: 'ENCODING_INVALID', message: expect.stringMatching(message) });

describe.each([
  ['HTML', decodeHtml, (label) => `<meta charset="${label}">`],
  ['XML', decodeXml, (label) => `<?xml version="1.0" encoding="${label}"?>`],
])('%s', (_, decode, declare) => {
  test.each([
    ['UTF-8', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-8 with two marks', (text) => Buffer.from(`\uFEFF\uFEFF${text}`)],
    ['UTF-16LE', (text) => utf16le(`\uFEFF${text}`)],
    ['UTF-16BE', (text) => utf16be(`\uFEFF${text}`)],
    ['UTF-16LE with no mark', utf16le],
    ['UTF-16BE with no mark', utf16be],
  ])('the first bytes of %s win over a declaration', (_, encode) => {
    const text = `${declare('koi8-r')}<p>é€😀</p>`;
    expect(decode(encode(text))).toBe(text);
  });

  test.each([
    ['iso-8859-2', '\xb1', 'ą'],
    ['ISO-8859-1', '\x80', '€'],
    ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
    ['utf-16', '\xc3\xa9', 'é'],
  ])('a declaration of %s is read as browsers read it', (label, bytes, text) => {
    expect(decode(latin1(declare(label) + bytes))).toBe(declare(label) + text);
  });

  test('with no declaration, valid UTF-8 is UTF-8 and the rest is Windows-1252', () => {
    expect(decode(Buffer.from('<p>é€</p>'))).toBe('<p>é€</p>');
    expect(decode(latin1('<p>\xe9\x80</p>'))).toBe('<p>é€</p>');
    expect(decode(new Uint8Array())).toBe('');
  });

  test('a view into a larger buffer is read alone', () => {
    expect(decode(new TextEncoder().encode('xx<p>é</p>yy').subarray(2, -2))).toBe('<p>é</p>');
  });

  test('a file that wrongly claims UTF-8 is refused with its name and line', () => {
    const bytes = latin1(`${declare('utf-8')}\r\n\r\n<p>caf\xe9</p>`);
    expect(() => decode(bytes, 'menu')).toThrow(refusal(/^menu .* line 3 /));
  });

  test('undeclared UTF-8 with a stray byte is refused, and Windows-1252 that partly looks like UTF-8 is not', () => {
    expect(() => decode(Buffer.concat([Buffer.from('<p>Zoë René\n'), latin1('\xe9')]))).toThrow(refusal(/ line 2 /));
    expect(decode(latin1('<p>\x84Fu\xdf\x93</p>'))).toBe('<p>„Fuß“</p>');
  });

  test('an encoding that browsers lack is refused', () => {
    expect(() => decode(latin1('\xff\xfe\0\0<\0\0\0'))).toThrow(refusal(/UTF-32/));
    expect(() => decode(latin1(declare('iso-2022-kr')))).toThrow(refusal(/Save it as UTF-8/));
  });
});

const padding = `<!--${'x'.repeat(2000)}-->`;

test('a <meta> after the first kilobyte still counts', () => {
  const meta = '<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=iso-8859-2">';
  expect(decodeHtml(latin1(`${padding}${meta}\xb1`)).at(-1)).toBe('ą');
});

test.each([
  '<!-- <meta charset=koi8-r> -->',
  '<script>"<meta charset=koi8-r>"</script>',
  '<a title="><meta charset=koi8-r>">',
])('late text that only looks like a <meta> does not count: %s', (markup) => {
  expect(decodeHtml(Buffer.from(`${padding}${markup}é`)).at(-1)).toBe('é');
});

test('a description that ends in "charset" does not hide the declaration', () => {
  expect(decodeHtml(latin1('<meta content="my charset"><meta charset=iso-8859-2>\xb1')).at(-1)).toBe('ą');
});

test('an unknown XML encoding is named', () => {
  expect(() => decodeXml(latin1('<?xml version="1.0" encoding="ebcdic-x"?><a/>'))).toThrow(refusal(/ebcdic-x/));
});

test('XHTML read as HTML keeps the encoding of its XML declaration', () => {
  expect(decodeHtml(latin1('<?xml version="1.0" encoding="iso-8859-2"?><p>\xb1')).at(-1)).toBe('ą');
});
