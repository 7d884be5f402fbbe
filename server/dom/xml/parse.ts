import { DomcastError } from '../../errors.ts';
import { defaultLimits } from '../../limits.ts';
import { HTML, SVG } from '../core/names.ts';
import { Builder, declarationsOf, type XmlLimits } from './builder.ts';
import { Fault, LITERAL, NAME } from './syntax.ts';

interface Options {
  limits?: XmlLimits | undefined;
  /** The file, for messages. */
  name?: string | undefined;
}

const CONTENT_TYPES = new Map<unknown, string>([
  [HTML, 'application/xhtml+xml'],
  [SVG, 'image/svg+xml'],
]);

/** Fills an empty XML document, and returns the content type that its root calls for. */
export function parseXml(source: string, document: Document, options: Options = {}): string {
  read(source, document, null, options);
  return CONTENT_TYPES.get(document.documentElement.namespaceURI) ?? 'application/xml';
}

/** Parses markup as the content of `context`, with its namespaces and its document's entities. */
export function parseXmlContent(
  source: string,
  document: Document,
  context: Element | null,
  options: Options = {},
): DocumentFragment {
  const fragment = document.createDocumentFragment();
  const { entityBytes } = declarationsOf(document.doctype) ?? defaultLimits;
  read(source, fragment, context, { limits: { ...defaultLimits, entityBytes }, ...options });
  return fragment;
}

/** The same for `innerHTML` and its kin, which throw the standard's error. */
export function parseXmlFragment(source: string, context: Element): DocumentFragment {
  try {
    return parseXmlContent(source, context.ownerDocument, context, { name: 'The markup' });
  } catch (error) {
    if (!(error instanceof DomcastError) || error.code !== 'XML_MALFORMED') throw error;
    throw new DOMException(error.message, 'SyntaxError');
  }
}

function read(text: string, target: Document | DocumentFragment, context: Element | null, options: Options): void {
  const { limits = defaultLimits, name = 'The document' } = options;
  // saxes would do this too, but then offsets into what it reports would not match the source.
  const source = text.replace(/\r\n?/g, '\n');
  try {
    new Builder(target, limits, context).build(source);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const fault = error.limit ? error : (bareAmpersand(source, error) ?? error);
    // A cause may quote a name, which can be as long as the file.
    const cause = fault.message.slice(0, 300);
    const place = locate(source, fault.offset ?? 0);
    if (!fault.limit) throw new DomcastError('XML_MALFORMED', `${name} is malformed XML at ${place}: ${cause}.`);
    const limit = `limits.${fault.limit} (${limits[fault.limit]})`;
    throw new DomcastError('LIMIT_EXCEEDED', `${name} passes ${limit} at ${place}: ${cause}.`);
  }
}

/** A bare `&`, or a stretch in which one is allowed. A declaration may have one in a URL. */
const AMPERSAND = new RegExp(`${LITERAL}|<![A-Z][^>]*|&(?!#?\\w+;|${NAME};)`, 'gs');

/** saxes takes all up to the next `;` for an entity's name, and so blames a place far past the `&` in `AT&T`. */
function bareAmpersand(source: string, reported: Fault): Fault | undefined {
  for (const match of source.matchAll(AMPERSAND)) {
    if (match.index > (reported.offset ?? 0)) break;
    if (match[0] === '&') return Object.assign(new Fault('write this & as &amp;'), { offset: match.index });
  }
  return undefined;
}

function locate(source: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = source.indexOf('\n'); end >= 0 && end < offset; end = source.indexOf('\n', end + 1)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${Math.max(offset, 0) - lineStart + 1}`;
}
