import { isAbsolute } from 'node:path';
import { freezeDocument, HTML, parseSource, SVG } from '../dom/index.ts';
import type { Limits } from '../limits.ts';
import { Cache } from './cache.ts';
import { declareUtf8 } from './charset.ts';
import { errorFragment, fillPiece } from './fragment.ts';
import { fileAt, findFile, toPath } from './lookup.ts';
import { type Piece, parsePiece } from './piece.ts';
import { type Markup, namedFile, type TemplateSource } from './source.ts';

export { addStyles, copyPiece } from './fragment.ts';
export { serialize } from './serialize.ts';
export type { TemplateSource };

/** An application's templates: found, decoded and parsed once, then copied for each use. */
export class Templates {
  readonly #folders: readonly string[];
  readonly #foldersGiven: boolean;
  readonly #dev: boolean;
  readonly #pages: Cache<() => Document>;
  readonly #htmlPieces: Cache<Piece>;
  readonly #svgPieces: Cache<Piece>;
  readonly #files = new Set<string>();

  constructor({ dirs, limits, dev }: { dirs?: (string | URL)[] | undefined; limits: Limits; dev: boolean }) {
    this.#foldersGiven = Boolean(dirs?.length);
    this.#folders = (dirs?.length ? dirs : ['.']).map(toPath);
    this.#dev = dev;
    this.#pages = new Cache(limits, parsePage);
    this.#htmlPieces = new Cache(limits, (markup) => parsePiece(markup, HTML));
    this.#svgPieces = new Cache(limits, (markup) => parsePiece(markup, SVG));
  }

  /** Throws now what `document` would throw later. */
  check(source: TemplateSource): void {
    this.#page(source);
  }

  /** A fresh copy of a page. */
  document(source: TemplateSource): Document {
    return this.#page(source)();
  }

  /** The content of a view or a nested layout, to be copied. As a page is, it is named by the programmer. */
  piece(source: TemplateSource): Piece {
    return this.#load(this.#htmlPieces, source, !this.#foldersGiven);
  }

  /** A filled piece of markup for `document`. A broken one is reported, and in dev mode shows its error in place. */
  fragment(
    document: Document,
    source: TemplateSource,
    values: object | undefined,
    report: (error: unknown) => void,
  ): DocumentFragment {
    try {
      const pieces = document.documentElement?.namespaceURI === SVG ? this.#svgPieces : this.#htmlPieces;
      return fillPiece(this.#load(pieces, source, false), document, values);
    } catch (error) {
      report(error);
      return this.#dev ? errorFragment(document, error) : document.createDocumentFragment();
    }
  }

  /** The real paths of the files read so far, broken ones too. */
  files(): string[] {
    return [...this.#files];
  }

  /** A page is named by the programmer, so its absolute path is trusted. A fragment's name may come from a visitor. */
  #page(source: TemplateSource): () => Document {
    return this.#load(this.#pages, source, !this.#foldersGiven);
  }

  #load<T>(cache: Cache<T>, source: TemplateSource, trustAbsolute: boolean): T {
    const { file: name, encoding } = namedFile(source) ?? {};
    if (name === undefined) return cache.inline(Object(source));
    const anywhere = name instanceof URL || (trustAbsolute && (isAbsolute(name) || name.startsWith('file:')));
    const file = anywhere ? fileAt(name) : findFile(name, this.#folders);
    this.#files.add(file.path);
    return cache.file(file, encoding);
  }
}

function parsePage({ text, ...options }: Markup): () => Document {
  const document = parseSource(text, options);
  declareUtf8(document);
  return freezeDocument(document);
}
