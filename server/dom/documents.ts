/** The ways to get a document: from markup, or as a copy of another. */
import { DomcastError } from '../errors.ts';
import { hasAttr } from './core/attributes.ts';
import { shapeOf } from './core/shape-of.ts';
import { stamp } from './core/stamp.ts';
import { isElement, link } from './core/store.ts';
import { type DecodeOptions, decode, encodingNamed } from './decode.ts';
import { isChecked } from './html/input-value.ts';
import { isRadioMarkup, settleRadios } from './html/radio.ts';
import { checkSize, type ParseOptions, parseHtml } from './markup/parse.ts';
import { type DomDocument, emptyDocument } from './nodes/document.ts';
import { findFirst } from './query/search.ts';
import { rememberOrigin } from './xml/declaration.ts';
import { parseXml } from './xml/index.ts';

export type DocumentOptions = ParseOptions & DecodeOptions;

export function parseDocument(source: string | Uint8Array, options: DocumentOptions = {}): DomDocument {
  const { type = 'html' } = options;
  if (typeof source !== 'string' && !(source instanceof Uint8Array)) {
    throw new DomcastError(
      'OPTION_INVALID',
      `parseDocument takes markup as a string or as bytes, but got ${typeof source}.`,
    );
  }
  if (type !== 'html' && type !== 'xml') {
    throw new DomcastError('OPTION_INVALID', `The document type is "${type}". Give "html" or "xml".`);
  }
  checkSize(source, options);
  const { text, encoding } =
    typeof source === 'string'
      ? { text: source.replace(/^\ufeff/, ''), encoding: encodingNamed(options.encoding ?? 'utf-8') }
      : decode(source, options);
  const document = emptyDocument(type === 'html' ? 'text/html' : undefined);
  if (type === 'html') parseHtml(text, document, options);
  else document.contentType = parseXml(text, document as unknown as Document, options);
  rememberOrigin(document, encoding, type === 'xml' ? text : '');
  return document;
}

/** Returns a function that gives a lazy copy of the document as it is now, in constant time. */
export function freezeDocument(document: DomDocument): () => DomDocument {
  const blank = document.copy();
  const parts = document.childArray.map((child) => (isElement(child) ? shapeOf(child) : child.copy(blank)));
  // A shape holds markup alone, and so forgets that only the last checked button of a group counts.
  const clash = findFirst(document, isRadioMarkup, (radio) => hasAttr(radio, 'checked') && !isChecked(radio)) !== null;
  return () => {
    const copy = blank.copy();
    for (const part of parts) link(copy, 'slots' in part ? stamp(part, copy, undefined) : part.copy(copy));
    if (clash) settleRadios(copy);
    return copy;
  };
}
