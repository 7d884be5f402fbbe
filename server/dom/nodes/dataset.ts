import { attr, setAttr } from '../core/attributes.ts';
import { checkName } from '../core/names.ts';
import type { DomElement } from './element.ts';

const attributeFor = (key: string): string => `data-${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const keyFor = (name: string): string => name.slice(5).replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());

export class DomStringMap {
  [key: string]: string;
}

export function datasetOf(element: DomElement): Record<string, string> {
  const read = (key: string | symbol) =>
    typeof key === 'string' && !/-[a-z]/.test(key) ? attr(element, attributeFor(key)) : null;
  return new Proxy(new DomStringMap(), {
    get: (target, key) => read(key) ?? Reflect.get(target, key),
    has: (target, key) => read(key) !== null || key in target,
    set(_, key: string, value) {
      if (/-[a-z]/.test(key)) throw new DOMException(`Write the dataset key "${key}" in camel case.`, 'SyntaxError');
      setAttr(element, checkName('attribute', attributeFor(key)), `${value}`);
      return true;
    },
    deleteProperty(_, key: string) {
      if (read(key) !== null) setAttr(element, attributeFor(key), null);
      return true;
    },
    ownKeys: () =>
      element.attrs
        .filter(({ name }) => name.namespaceURI === null && /^data-[^A-Z]*$/.test(name.localName))
        .map(({ name }) => keyFor(name.localName)),
    getOwnPropertyDescriptor(_, key) {
      const value = read(key);
      return value === null ? undefined : { value, writable: true, enumerable: true, configurable: true };
    },
  });
}
