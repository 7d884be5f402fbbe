/** The contents of character classes, without the colon and the characters past U+FFFF. */
export const NAME_START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD';
export const NAME_PART = `\\u0300-\\u036F${NAME_START}\\-.0-9\\xB7\\u203F\\u2040`;
/** Those characters as surrogates, since with the `u` flag V8 runs out of stack on a very long match. */
const ASTRAL = '\\uD800-\\uDB7F\\uDC00-\\uDFFF';
export const NAME = `[:${NAME_START}${ASTRAL}][${NAME_PART}:${ASTRAL}]*`;

/** A comment, a CDATA section or an instruction: there, `&` is a plain character. For patterns with the `s` flag. */
export const LITERAL = '<!--.*?(?:-->|$)|<!\\[CDATA\\[.*?(?:\\]\\]>|$)|<\\?.*?(?:\\?>|$)';

/** The characters that XML cannot hold, not even as a reference. */
export const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const WHOLE_NAME = new RegExp(`^${NAME}$`);

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** The character of a reference such as `#233` or `#xE9`. */
export function characterOf(reference: string): string {
  const code = Number(`0${reference.slice(1)}`);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  if (character.search(FORBIDDEN) === 0) throw new Fault(`&${reference}; is not a character that XML allows`);
  return character;
}

/** What is wrong with some XML. The parser adds the file, line and column. */
export class Fault extends Error {
  /** Where in the source, once that is known. */
  offset: number | undefined;
  /** The limit that was passed, if the XML is well-formed but too much. */
  readonly limit: 'depth' | 'entityBytes' | undefined;

  constructor(message: string, limit?: Fault['limit']) {
    super(message);
    this.limit = limit;
  }
}
