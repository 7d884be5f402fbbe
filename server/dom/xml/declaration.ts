/** What a parsed document remembers of its source: its encoding, and its `<?xml …?>` declaration. */

interface Origin {
  readonly inputEncoding: string;
  readonly version?: string | undefined;
  readonly encoding?: string | undefined;
  readonly standalone?: string | undefined;
}

const USUAL: Origin = { inputEncoding: 'UTF-8' };
const origins = new WeakMap<object, Origin>();

export const originOf = (document: object): Origin => origins.get(document) ?? USUAL;

/** `xml` is a source that has parsed as XML, so a declaration in it is well-formed. */
export function rememberOrigin(document: object, inputEncoding: string, xml = ''): void {
  const declaration = /^<\?xml\s[^>]*/.exec(xml)?.[0] ?? '';
  if (!declaration && inputEncoding === USUAL.inputEncoding) return;
  const read = (name: string) => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(declaration)?.[1];
  origins.set(document, {
    inputEncoding,
    version: read('version'),
    encoding: read('encoding'),
    standalone: read('standalone'),
  });
}

export function copyOrigin(from: object, to: object): void {
  if (origins.has(from)) origins.set(to, originOf(from));
}

/** The declaration to write before a node. Only a document that had one has one, and all output is UTF-8. */
export function declarationOf(node: object): string {
  const { version, encoding, standalone } = originOf(node);
  if (!version) return '';
  const rest = (encoding ? ' encoding="UTF-8"' : '') + (standalone ? ` standalone="${standalone}"` : '');
  return `<?xml version="${version}"${rest}?>`;
}
