import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import type { Readable } from 'node:stream';
import { nodeQuery } from '../../cluster/relay.ts';
import { DomcastError } from '../../errors.ts';
import type { Awaitable } from '../../pages/types.ts';
import type { AppContext } from '../../session/context.ts';
import { newSecret } from '../../session/ids.ts';
import { liveDocumentOf } from '../../session/live-document.ts';
import { perApp } from '../feature.ts';

/** Content that is made on the server. */
export interface AssetContent {
  /** The media type. It is read after `body()` has finished. */
  type: string;
  body(): Awaitable<Uint8Array | Readable>;
  /** Whether browsers may keep it for good. Default: true. */
  cache?: boolean;
}

const FILE_TYPES = new Map([
  ['.css', 'text/css; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
]);

/** Content that was made on the server, by name. It belongs to each app whose page has asked for its address. */
const madeFor = perApp(() => new Map<string, AssetContent>());
/** What no app can own: the program's files, which another node's page may name, and content for a document with no page. */
const common = new Map<string, AssetContent>();

export const findAsset = (context: AppContext, name: string): AssetContent | undefined =>
  madeFor(context).get(name) ?? common.get(name);

/** The file behind each name, since a browser's report has only the name. */
const files = new Map<string, string>();

export const assetFileIn = (text: string): string | undefined =>
  files.get(/assets\/([\w-]+\.js)/.exec(text)?.[1] ?? '');

/** A `data:` URL is how a bundler carries a file. */
function readDataUrl({ href }: URL): [extension: string, bytes: Buffer] {
  const [header = '', type = ''] = /^data:(?:text|application)\/(css|javascript)(?:;[^,]*)?,/.exec(href) ?? [];
  const bytes = Buffer.from(percentDecode(href.slice(header.length)), header.endsWith(';base64,') ? 'base64' : 'utf8');
  return [type === 'javascript' ? '.js' : `.${type}`, bytes];
}

function readFile(file: URL): [name: string, content: AssetContent] {
  const [extension, carried] = file.protocol === 'data:' ? readDataUrl(file) : [extname(file.pathname)];
  const type = FILE_TYPES.get(extension);
  if (!type) {
    const name = carried ? file.href.split(',', 1)[0] : file;
    throw new DomcastError('ARGUMENT_INVALID', `An Asset's file must be .css or .js, but it is ${name}.`);
  }
  const bytes = carried ?? readFileSync(file);
  return [createHash('sha256').update(bytes).digest('base64url').slice(0, 16) + extension, { type, body: () => bytes }];
}

/**
 * Something that pages load from the app, with no route of its own: a component's stylesheet or browser module, named
 * by its content, or content made on the server, under a name that cannot be guessed.
 */
export class Asset {
  readonly #name: string;
  readonly #isFromFile: boolean;
  #content: AssetContent | undefined;
  #servedFrom: Map<string, AssetContent>[] = [];

  constructor(source: URL | AssetContent) {
    if (!(source instanceof URL) && (typeof source?.body !== 'function' || typeof source.type !== 'string')) {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        "An Asset takes a file's URL, or { type, body } with body as a function.",
      );
    }
    const [name, content] = source instanceof URL ? readFile(source) : [newSecret(), source];
    this.#name = name;
    this.#isFromFile = source instanceof URL;
    this.#content = content;
    if (this.#isFromFile) this.#serveFrom(common);
    if (source instanceof URL && source.protocol === 'file:') files.set(name, source.href);
  }

  #serveFrom(contents: Map<string, AssetContent>): void {
    if (!this.#content || this.#servedFrom.includes(contents)) return;
    contents.set(this.#name, this.#content);
    this.#servedFrom.push(contents);
  }

  /** Its address, for the page that `node` belongs to. */
  urlFor(node: Node): string {
    const context = liveDocumentOf(node)?.context;
    if (!this.#isFromFile) this.#serveFrom(context ? madeFor(context) : common);
    // Every node has the files, but other content may have to be fetched from the node that made it.
    const holder = context && !this.#isFromFile ? nodeQuery(context) : '';
    return `${context?.routes.basePath ?? ''}/_domcast/assets/${this.#name}${holder}`;
  }

  /** Links a stylesheet in the page that `node` belongs to, or has that page's browsers load a module. Once is all. */
  addTo(node: Node): void {
    if (!this.#isFromFile)
      throw new DomcastError('ARGUMENT_INVALID', 'Only an Asset made from a .css or .js file can be added to a page.');
    if (this.#name.endsWith('.js')) {
      liveDocumentOf(node)?.mirror.use(`assets/${this.#name.slice(0, -3)}`);
      return;
    }
    const href = this.urlFor(node);
    const head = (node.ownerDocument ?? node.firstChild?.ownerDocument)?.head;
    if (!head || head.querySelector(`link[href="${href}"]`)) return;
    const link = Object.assign(head.ownerDocument.createElement('link'), { rel: 'stylesheet', href });
    // Before the page's own styles, so that those win.
    head.insertBefore(link, head.querySelector(':scope > link[rel~=stylesheet], :scope > style'));
  }

  /** Stops serving it. */
  dispose(): void {
    for (const contents of this.#servedFrom) contents.delete(this.#name);
    this.#content = undefined;
  }
}
