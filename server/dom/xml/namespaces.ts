import { XML, XMLNS } from '../core/names.ts';

/** The prefixes in scope while elements are read or written. `''` is both the default prefix and no namespace. */
export class Namespaces {
  readonly #bound = new Map(Object.entries({ '': '', xml: XML, xmlns: XMLNS }));
  /** For each open element, the bindings that it replaced. */
  readonly #replaced: (Map<string, string | undefined> | undefined)[] = [];

  /** The scope inside an element of a tree. */
  static at(context: Element | null): Namespaces {
    const path: Element[] = [];
    for (let element = context; element; element = element.parentElement) path.push(element);
    const scope = new Namespaces();
    for (const element of path.reverse()) {
      for (const { namespaceURI, prefix, localName, value } of Array.from(element.attributes)) {
        if (namespaceURI === XMLNS) scope.#bound.set(prefix ? localName : '', value);
      }
      scope.#bound.set(element.prefix ?? '', element.namespaceURI ?? '');
    }
    return scope;
  }

  enter(): void {
    this.#replaced.push(undefined);
  }

  leave(): void {
    for (const [prefix, former] of this.#replaced.pop() ?? []) {
      if (former === undefined) this.#bound.delete(prefix);
      else this.#bound.set(prefix, former);
    }
  }

  /** Binds a prefix until the innermost element ends. An element binds each prefix once at most. */
  bind(prefix: string, namespace: string): void {
    const replaced = this.#replaced.pop() ?? new Map();
    this.#replaced.push(replaced.set(prefix, this.#bound.get(prefix)));
    this.#bound.set(prefix, namespace);
  }

  bindsHere(prefix: string): boolean {
    return this.#replaced.at(-1)?.has(prefix) ?? false;
  }

  lookup(prefix: string): string | undefined {
    return this.#bound.get(prefix);
  }

  /** A prefix, other than the default one, that stands for the namespace. */
  prefixOf(namespace: string): string | undefined {
    for (const [prefix, bound] of this.#bound) if (prefix && bound === namespace) return prefix;
    return undefined;
  }
}
