import { attributesOf, isElement, isNode, isText, lazyShapeOf, type Name } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';

/** A `${a.b}` in a text or an attribute. */
interface Variable {
  readonly written: string;
  readonly path: readonly string[];
}

/** A text or an attribute's value, cut into its fixed pieces and its variables. */
export type Formula = readonly (string | Variable)[];

/** A text node, or an attribute of an element, that has variables in it. */
export interface Place {
  readonly node: Text | Element;
  readonly attribute: Name | undefined;
  readonly formula: Formula;
}

/** What a place shows. Null is an empty text, or an absent attribute. */
export type Shown = string | number | null;

const VARIABLE = /(\$\{\s*[^\s{}]+\s*\})/;
const UNKNOWN = Symbol('unknown');

const URL_ATTRIBUTES = new Set(['href', 'src', 'action', 'formaction', 'data', 'poster', 'cite', 'background', 'ping']);
/** SVG's <animate> and <set> can write these into an `href`. */
const ANIMATION_ATTRIBUTES = new Set(['from', 'to', 'by', 'values']);

/**
 * Fills the `${name}` places in the text and attributes of a node and all below it, once and in one pass.
 * An unknown name stays as written, and so does the content of a `<template>` further down.
 */
export function fillVariables<N extends Node>(node: N, values: object): N {
  if (!isNode(node) || typeof values !== 'object' || values === null) {
    throw new DomcastError(
      'ARGUMENT_INVALID',
      'fillVariables takes a node and an object, such as fillVariables(element, { name: "Ada" }).',
    );
  }
  const places = findPlaces(node);
  const results = places.map(({ formula, attribute }) => evaluate(formula, attribute, values));
  places.forEach((place, index) => {
    writePlace(place.node, place.attribute, results[index]!);
  });
  return node;
}

/** The places at and below a node, in document order. Throws for one whose value would become code. */
export function findPlaces(root: Node, found: Place[] = []): Place[] {
  const add = (node: Text | Element, attribute: Name | undefined, text: string): void => {
    const formula = parseFormula(text);
    if (!formula) return;
    refuseCode(node, attribute, text);
    found.push({ node, attribute, formula });
  };
  if (isText(root)) add(root, undefined, root.data);
  else if (isElement(root)) for (const { name, value } of attributesOf(root)) add(root, name, value);
  for (let child = root.firstChild; child; child = child.nextSibling) {
    // Reading a lazy element's markup builds nothing, so one without places stays lazy.
    if (!isElement(child) || !lazyShapeOf(child) || child.outerHTML.includes('${')) findPlaces(child, found);
  }
  return found;
}

function parseFormula(text: string): Formula | undefined {
  const pieces = text.split(VARIABLE);
  if (pieces.length === 1) return undefined;
  return pieces
    .map((piece, index) => (index % 2 ? { written: piece, path: piece.slice(2, -1).trim().split('.') } : piece))
    .filter((piece) => piece !== '');
}

/** Whether a browser runs or applies the element's text instead of showing it. */
export function holdsCode(element: Element): boolean {
  return /^(script|style)$/i.test(element.localName);
}

function refuseCode(node: Text | Element, attribute: Name | undefined, text: string): void {
  const element = isElement(node) ? node : node.parentElement;
  if (!element) return;
  if (!holdsCode(element) && !(attribute && /^(on|srcdoc$)/i.test(attribute.localName))) return;
  const where = attribute ? `the ${attribute.qualifiedName} attribute of ` : '';
  throw new DomcastError(
    'UNSAFE_PLACE',
    `${VARIABLE.exec(text)?.[0]} in ${where}<${element.localName}> would turn a value into code.\n` +
      'Put the place in a text or a data-* attribute, and use addEventListener or a class for the rest.',
  );
}

/** What a place shows for the given values. */
export function evaluate(formula: Formula, attribute: Name | undefined, values: object): Shown {
  const only = formula.length === 1 ? formula[0] : undefined;
  let shown: Shown = '';
  if (typeof only === 'object') {
    const value = lookUp(values, only.path);
    if (value === UNKNOWN) return only.written;
    const isFlag = attribute && typeof value === 'boolean' && !/^(aria|data)-/.test(attribute.localName);
    shown = isFlag ? (value ? '' : null) : show(value);
  } else {
    for (const piece of formula) {
      const value = typeof piece === 'string' ? piece : lookUp(values, piece.path);
      shown += value === UNKNOWN && typeof piece === 'object' ? piece.written : String(show(value) ?? '');
    }
  }
  return attribute && typeof shown === 'string' && runsScript(attribute, shown) ? null : shown;
}

function lookUp(values: object, path: readonly string[]): unknown {
  let value: unknown = values;
  for (let index = 0; index < path.length; index++) {
    const name = path[index]!;
    if (value === null || value === undefined) return null;
    const holder: object = Object(value);
    // A class's getters count, but not what every object inherits, and no method.
    if (!Object.hasOwn(holder, name) && (name in Object.prototype || !(name in holder))) return UNKNOWN;
    value = Reflect.get(holder, name);
    if (typeof value === 'function') return UNKNOWN;
  }
  return value;
}

function runsScript({ localName }: Name, value: string): boolean {
  if (!value.includes(':')) return false;
  const name = localName.slice(localName.indexOf(':') + 1).toLowerCase();
  const urls = URL_ATTRIBUTES.has(name) ? [value] : ANIMATION_ATTRIBUTES.has(name) ? value.split(';') : [];
  // A URL parser skips leading control characters and spaces, and tabs and line breaks anywhere.
  return urls.some((url) => /^[\0- ]*javascript:/i.test(url.replace(/[\t\n\r]/g, '')));
}

/** A value as text. Numbers stay numbers, which are smaller in memory and on the wire. */
export function show(value: unknown): Shown {
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (value === null || value === undefined) return null;
  return typeof value === 'object' && !('toString' in value) ? '[object Object]' : String(value);
}

/** Whether a value is for `${name}` places: a plain object, or an instance that has no text of its own. */
export function isRecord(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return value.toString === Object.prototype.toString && !isNode(value);
}

/** Writes a text or an attribute, unless it has that value already. */
export function writePlace(node: Text | Element, attribute: Name | undefined, shown: Shown): void {
  const text = shown === null ? null : String(shown);
  if (!isElement(node)) {
    if (node.data !== (text ?? '')) node.data = text ?? '';
  } else if (attribute && node.getAttributeNS(attribute.namespaceURI, attribute.localName) !== text) {
    if (text === null) node.removeAttributeNS(attribute.namespaceURI, attribute.localName);
    // setAttributeNS refuses a name such as `x-on:click`, which has a colon but no namespace.
    else if (attribute.namespaceURI === null) node.setAttribute(attribute.qualifiedName, text);
    else node.setAttributeNS(attribute.namespaceURI, attribute.qualifiedName, text);
  }
}
