import { attr, setAttr } from '../core/attributes.ts';
import { type Declaration, isSelfContained, parseDeclarations, propertyName, writeDeclarations } from './css.ts';
import type { DomElement } from './element.ts';

const ELEMENT = Symbol('element');

/** An element's inline style. The attribute is the only state. */
export class DomStyle {
  private readonly [ELEMENT]: DomElement;

  constructor(element: DomElement) {
    this[ELEMENT] = element;
  }

  get cssText(): string {
    return writeDeclarations(read(this[ELEMENT]));
  }

  set cssText(text: string | null) {
    write(this[ELEMENT], parseDeclarations(`${text ?? ''}`));
  }

  get length(): number {
    return read(this[ELEMENT]).size;
  }

  item(index: number): string {
    return [...this][index] ?? '';
  }

  [Symbol.iterator](): Iterator<string> {
    return read(this[ELEMENT]).keys();
  }

  getPropertyValue(name: string): string {
    return read(this[ELEMENT]).get(propertyName(name) ?? '')?.value ?? '';
  }

  getPropertyPriority(name: string): string {
    return read(this[ELEMENT]).get(propertyName(name) ?? '')?.important ? 'important' : '';
  }

  /** As in a browser, a value that is not one value is ignored. */
  setProperty(property: string, given: string | null, priority: string | null = ''): void {
    const name = propertyName(`${property}`);
    const value = `${given ?? ''}`.trim();
    if (value === '') this.removeProperty(property);
    if (!name || !value || !isSelfContained(value) || !/^(important)?$/i.test(priority ?? '')) return;
    const declarations = read(this[ELEMENT]);
    // Among a shorthand and its parts the last one counts, so the newest must go last.
    const related = (other: string) => other.startsWith(`${name}-`) || name.startsWith(`${other}-`);
    if (!name.startsWith('--') && [...declarations.keys()].some(related)) declarations.delete(name);
    write(this[ELEMENT], declarations.set(name, { value, important: Boolean(priority) }));
  }

  removeProperty(property: string): string {
    const former = this.getPropertyValue(property);
    const declarations = read(this[ELEMENT]);
    if (declarations.delete(propertyName(property) ?? '')) write(this[ELEMENT], declarations);
    return former;
  }
}

const read = (element: DomElement) => parseDeclarations(attr(element, 'style') ?? '');

function write(element: DomElement, declarations: Map<string, Declaration>): void {
  setAttr(element, 'style', writeDeclarations(declarations));
}

const dashed = (key: string): string =>
  key === 'cssFloat'
    ? 'float'
    : key
        .replace(/^webkit(?=[A-Z])/, '-webkit')
        .replace(/[A-Z]/g, '-$&')
        .toLowerCase();

/** There is no list of properties: each name that the class lacks is taken for one. */
const properties: ProxyHandler<DomStyle> = {
  get(style, key) {
    if (typeof key === 'symbol' || key in style) return Reflect.get(style, key);
    return /^\d+$/.test(key) ? [...style][Number(key)] : style.getPropertyValue(dashed(key));
  },
  set(style, key, value) {
    if (typeof key === 'symbol' || key in style) return Reflect.set(style, key, value);
    if (value !== undefined) style.setProperty(dashed(key), value);
    return true;
  },
};

export const styleOf = (element: DomElement): DomStyle => new Proxy(new DomStyle(element), properties);
