export const HTML = 'http://www.w3.org/1999/xhtml';
export const SVG = 'http://www.w3.org/2000/svg';
export const MATHML = 'http://www.w3.org/1998/Math/MathML';
export const XLINK = 'http://www.w3.org/1999/xlink';
export const XML = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** The name of an element or attribute. Equal names are usually one object, but only `sameName` can tell. */
export interface Name {
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  readonly localName: string;
  readonly qualifiedName: string;
}

export interface Attribute {
  readonly name: Name;
  readonly value: string;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** Names can come from visitors, so the table of shared ones starts afresh at this size. */
const MOST_NAMES = 10_000;
const known = new Map<string | null, Map<string, Name>>();
let knownCount = 0;

export function nameOf(namespaceURI: string | null, localName: string, prefix: string | null = null): Name {
  const key = prefix === null ? localName : `${prefix} ${localName}`;
  const found = known.get(namespaceURI)?.get(key);
  if (found) return found;
  if (++knownCount > MOST_NAMES) {
    known.clear();
    knownCount = 0;
  }
  const name = { namespaceURI, prefix, localName, qualifiedName: prefix === null ? key : `${prefix}:${localName}` };
  known.set(namespaceURI, (known.get(namespaceURI) ?? new Map()).set(key, name));
  return name;
}

export const sameName = (a: Name, b: Name): boolean => a.localName === b.localName && a.namespaceURI === b.namespaceURI;
export const isHtmlName = (name: Name, localName: string): boolean =>
  name.localName === localName && name.namespaceURI === HTML;

export const lowerCase = (text: string): string =>
  /[A-Z]/.test(text) ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text;
export const upperCase = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : text.toUpperCase();
export const splitWords = (text: string): string[] => text.match(/[^\t\n\f\r ]+/g) ?? [];

const PATTERNS = {
  element: /^(?:[A-Za-z][^\0\t\n\f\r />]*|[:_\u0080-\uffff][\w\-.:\u0080-\uffff]*)$/,
  attribute: /^[^\0\t\n\f\r />=]+$/,
  prefix: /^[^\0\t\n\f\r />]+$/,
  doctype: /^[^\0\t\n\f\r >]*$/,
  target: /^[:A-Z_a-z\u00c0-\ufffd][\w\-.:\u00b7\u00c0-\ufffd]*$/,
};

export function checkName(kind: keyof typeof PATTERNS, name: string): string {
  if (PATTERNS[kind].test(name)) return name;
  throw new DOMException(`${JSON.stringify(name)} is not a valid ${kind} name.`, 'InvalidCharacterError');
}

/** The standard's "validate and extract". */
export function parseName(kind: 'element' | 'attribute', namespace: string | null, qualifiedName: string): Name {
  const uri = namespace ? String(namespace) : null;
  const text = String(qualifiedName);
  const colon = text.indexOf(':');
  const prefix = colon < 0 ? null : checkName('prefix', text.slice(0, colon));
  const localName = checkName(kind, text.slice(colon + 1));
  if (
    (prefix !== null && !uri) ||
    (prefix === 'xml' && uri !== XML) ||
    ((prefix ?? text) === 'xmlns') !== (uri === XMLNS)
  ) {
    throw new DOMException(`The name "${text}" cannot be in the namespace ${uri}.`, 'NamespaceError');
  }
  return nameOf(uri, localName, prefix);
}
