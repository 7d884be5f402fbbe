/** HTML is parsed by parse5 into its own light tree, which is then copied into nodes. */
import * as parse5 from 'parse5';
import { DomcastError } from '../../errors.ts';
import { defaultLimits, type Limits } from '../../limits.ts';
import { type Attribute, HTML, NO_ATTRIBUTES, nameOf } from '../core/names.ts';
import { COMMENT, documentOf, isElement, link, TEXT } from '../core/store.ts';
import { settleRadios } from '../html/radio.ts';
import type { DomDocument } from '../nodes/document.ts';
import { DomDocumentType } from '../nodes/document-type.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomFragment, DomParent } from '../nodes/parent.ts';
import { parseXmlFragment } from '../xml/index.ts';
import { HtmlParser } from './parser.ts';
import { RAW_TEXT } from './syntax.ts';

type Parsed = parse5.DefaultTreeAdapterTypes.ParentNode;
type ParsedElement = parse5.DefaultTreeAdapterTypes.Element;

export interface ParseOptions {
  limits?: Pick<Limits, 'templateBytes' | 'depth' | 'entityBytes'> | undefined;
  /** The file, for messages. */
  name?: string | undefined;
}

export function checkSize(
  source: string | Uint8Array,
  { limits = defaultLimits, name = 'The document' }: ParseOptions,
) {
  if (source.length <= limits.templateBytes && Buffer.byteLength(source) <= limits.templateBytes) return;
  const limit = `limits.templateBytes (${limits.templateBytes})`;
  throw new DomcastError('LIMIT_EXCEEDED', `${name} is larger than ${limit}. Split it, or raise the limit.`);
}

function checkDepth(depth: number, { limits = defaultLimits, name = 'The document' }: ParseOptions): void {
  if (depth <= limits.depth) return;
  const limit = `limits.depth (${limits.depth})`;
  throw new DomcastError('LIMIT_EXCEEDED', `${name} nests elements deeper than ${limit}. Look for missing end tags.`);
}

/** Refuses during the parse, since parse5's time grows with the square of the depth. */
function adapterFor(options: ParseOptions, depth: number): typeof parse5.defaultTreeAdapter {
  return {
    ...parse5.defaultTreeAdapter,
    onItemPush: () => checkDepth(++depth, options),
    onItemPop: () => void depth--,
  };
}

/** Fills an empty document. */
export function parseHtml(source: string, document: DomDocument, options: ParseOptions = {}): DomDocument {
  const parsed = HtmlParser.parse(source, { treeAdapter: adapterFor(options, 0) });
  document.mode = parsed.mode;
  copyChildren(parsed, document, options, false);
  if (document.hasCheckedRadios) settleRadios(document);
  return document;
}

/** Parses markup as the content of `context`. */
export function parseFragment(source: string, context: DomElement, given: ParseOptions = {}): DomFragment {
  const document = context.ownerDocument;
  if (!document.isHtml) return parseXmlFragment(source, context as unknown as Element) as unknown as DomFragment;
  const options = { name: 'The markup', ...given };
  const treeAdapter = { ...adapterFor(options, -1), getDocumentMode: () => document.mode as parse5.html.DOCUMENT_MODE };
  const parser = HtmlParser.getFragmentParser(standIn(context), { treeAdapter });
  parser.tokenizer.write(source, true);
  const fragment = document.createDocumentFragment();
  copyChildren(parser.getFragment(), fragment, options, isRaw(context));
  return fragment;
}

/** The context as parse5 needs to see it: its name, its attributes, and whether it is inside a form. */
function standIn(context: DomElement): ParsedElement {
  const { createElement } = parse5.defaultTreeAdapter;
  const attributes = context.attrs.map(({ name, value }) => ({ name: name.qualifiedName, value }));
  const element = createElement(context.tag.localName, context.tag.namespaceURI as parse5.html.NS, attributes);
  if (context.closest('form')) element.parentNode = createElement('form', parse5.html.NS.HTML, []);
  return element;
}

const isRaw = (node: DomParent): boolean =>
  isElement(node) && node.tag.namespaceURI === HTML && RAW_TEXT.has(node.tag.localName);

/** parse5 builds text piece by piece, and V8 would keep the chain: 950 bytes for 20 words, where 160 will do. */
function flat(text: string): string {
  Number(text);
  return text;
}

function attributesFrom({ attrs }: ParsedElement): readonly Attribute[] {
  if (attrs.length === 0) return NO_ATTRIBUTES;
  return attrs.map(({ name, namespace, prefix, value }) => ({
    name: nameOf(namespace ?? null, name, prefix || null),
    value: flat(value),
  }));
}

function copyChildren(root: Parsed, target: DomParent, options: ParseOptions, rawRoot: boolean): void {
  const document = documentOf(target);
  const pending: [Parsed, DomParent, number][] = [[root, target, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [source, parent, depth] = next;
    const raw = parent === target ? rawRoot : isRaw(parent);
    for (const child of source.childNodes) {
      if ('tagName' in child) {
        // Misnested tags can make the tree deeper than the parser's stack ever was.
        checkDepth(depth + 1, options);
        const element = document.makeElement(nameOf(child.namespaceURI, child.tagName), attributesFrom(child));
        link(parent, element);
        pending.push(['content' in child ? child.content : child, element.templateContent ?? element, depth + 1]);
      } else if ('value' in child) link(parent, document.makeLeaf(TEXT, flat(child.value), '', raw));
      else if ('data' in child) link(parent, document.makeLeaf(COMMENT, flat(child.data), '', false));
      else link(parent, new DomDocumentType(document, child.name, child.publicId, child.systemId));
    }
  }
}
