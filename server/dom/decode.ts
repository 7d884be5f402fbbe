import { isUtf8 } from 'node:buffer';
import { getBOMEncoding, labelToName, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';
import sniffEncoding from 'html-encoding-sniffer';
import { DomcastError } from '../errors.ts';

export interface DecodeOptions {
  type?: 'html' | 'xml' | undefined;
  /** The file, for messages. */
  name?: string | undefined;
  /** Takes the place of the file's own declaration. */
  encoding?: string | undefined;
}

/** The standard name of the encoding that a label such as `latin1` stands for. */
export function encodingNamed(label: string): string {
  const name = typeof label === 'string' ? labelToName(label) : null;
  if (name && name !== 'replacement') return name;
  throw new DomcastError(
    'OPTION_INVALID',
    `"${label}" is no encoding that browsers read. Give one such as "utf-8", "windows-1252" or "shift_jis".`,
  );
}

/**
 * Decodes a file by its byte-order mark, else as told, else by its `<meta>` or `<?xml encoding="…"?>`, else as UTF-8
 * if valid, else as Windows-1252.
 */
export function decode(view: Uint8Array, options: DecodeOptions = {}): { text: string; encoding: string } {
  const { type, name = 'The document' } = options;
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  const given = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const declaration = type === 'xml' ? xmlDeclaration : htmlDeclaration;
  const label = wideEncoding(bytes) ?? getBOMEncoding(bytes) ?? given ?? declaration(bytes) ?? guess(bytes);
  const encoding = normalizeEncoding(label);
  if (encoding === null || encoding === 'replacement') {
    const cause = encoding ? 'an encoding' : `the encoding ${label},`;
    throw new DomcastError('ENCODING_INVALID', `${name} has ${cause} which browsers do not read. Save it as UTF-8.`);
  }
  // A browser would show U+FFFD for each such byte, and the text would be lost with nobody told.
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    throw new DomcastError(
      'ENCODING_INVALID',
      `${name} is in UTF-8 by ${given ? 'the encoding given' : 'its declaration or its other text'}, but line ${firstBadLine(bytes)} is not. ` +
        'Save it as UTF-8, or declare the encoding that it really has.',
    );
  }
  // Tools that add a mark without looking leave two.
  return { text: legacyHookDecode(bytes, encoding).replace(/^\uFEFF+/, ''), encoding: encodingNamed(encoding) };
}

/** UTF-8 with a few stray bytes is still UTF-8: as Windows-1252, all its other accents would be garbled. */
function guess(bytes: Buffer): string {
  if (isUtf8(bytes)) return 'utf-8';
  const beyondAscii = bytes.toString().replace(/[^\x80-\uFFFF]+/g, '');
  const wellFormed = beyondAscii.replaceAll('\uFFFD', '');
  return wellFormed.length > beyondAscii.length / 2 ? 'utf-8' : 'windows-1252';
}

/** Markup starts with ASCII, so its zero bytes give UTF-16 and UTF-32 away even with no mark. */
function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00)..)$/.test(start)) return 'UTF-32';
  if (/^((?!00)..00){2}$/.test(start)) return 'utf-16le';
  if (/^(00(?!00)..){2}$/.test(start)) return 'utf-16be';
  return undefined;
}

/** A comment, an element whose content is text, or a tag. The bound keeps the matcher's stack small. */
const MARKUP =
  /<!--.*?(?:-->|$)|<(script|style|textarea|title|xmp)[\s>].*?(?:<\/\1|$)|<[a-z](?:[^>=]+|=\s*(?:"[^"]*"|'[^']*')?){0,999}>?/gis;

function htmlDeclaration(bytes: Buffer): string | undefined {
  const early = prescan(bytes);
  if (early) return early;
  // The prescan ends after 1,024 bytes. A browser that meets a later <meta> starts again with its encoding.
  for (const [markup] of bytes.toString('latin1').matchAll(MARKUP)) {
    const late = /^<meta/i.test(markup) && prescan(Buffer.from(markup, 'latin1'));
    if (late) return late;
  }
  // XHTML under an .html name.
  return normalizeEncoding(xmlDeclaration(bytes) ?? '') ?? undefined;
}

function prescan(bytes: Buffer): string | undefined {
  try {
    return sniffEncoding(bytes, { defaultEncoding: '' }) || undefined;
  } catch {
    // html-encoding-sniffer 6 reads past the end of a `content` value that ends in "charset" or "charset=".
    return undefined;
  }
}

function xmlDeclaration(bytes: Buffer): string | undefined {
  const label = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/i.exec(bytes.toString('latin1', 0, 1024))?.[1];
  // A declaration that reads as ASCII is not in UTF-16, whatever it says. .NET writes such files.
  return label && normalizeEncoding(label)?.startsWith('utf-16') ? undefined : label;
}

function firstBadLine(bytes: Buffer): number {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1'))) + 1;
}
