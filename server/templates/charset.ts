import { type Attribute, attributesOf, HTML, type Name } from '../dom/index.ts';

const CHARSET_PARAMETER = /(?<=charset\s*=\s*["']?)[^\s"';]+/i;

/** The attributes of an element, with a `<meta>` that declares another encoding now declaring UTF-8. */
export function declaringUtf8(
  { localName, namespaceURI }: Pick<Name, 'localName' | 'namespaceURI'>,
  attributes: readonly Attribute[],
): readonly Attribute[] {
  if (localName !== 'meta' || namespaceURI !== HTML) return attributes;
  const isContentType = attributes.some(
    ({ name, value }) => name.qualifiedName === 'http-equiv' && value.toLowerCase() === 'content-type',
  );
  return attributes.map(({ name, value }) => {
    if (name.qualifiedName === 'charset') return { name, value: utf8(value) };
    if (name.qualifiedName === 'content' && isContentType)
      return { name, value: value.replace(CHARSET_PARAMETER, utf8) };
    return { name, value };
  });
}

/** Once a file is decoded its declaration is stale, and would mislead whoever saves the served page. */
export function declareUtf8(document: Document): void {
  for (const meta of Array.from(document.querySelectorAll('meta'))) {
    for (const { name, value } of declaringUtf8(meta, attributesOf(meta))) {
      if (meta.getAttribute(name.qualifiedName) !== value) meta.setAttribute(name.qualifiedName, value);
    }
  }
}

function utf8(label: string): string {
  return label.toLowerCase() === 'utf-8' ? label : 'utf-8';
}
