import { isElement } from '../dom/index.ts';
import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';

export function checkParent(parent: Element): Element {
  if (isElement(parent)) return parent;
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `Expected an element as the parent, but got ${describe(parent)}.\n` +
      'If it came from querySelector or getElementById, check that the template has such an element.',
  );
}

/** What every list, table, label, tree and tree node has: an element, and room for the application's own values. */
export abstract class ElementGroup {
  protected readonly parent: Element;
  #userValues: Map<string, unknown> | undefined;

  constructor(parent: Element) {
    this.parent = checkParent(parent);
  }

  getParentElement(): Element {
    return this.parent;
  }

  containsUserValueName(name: string): boolean {
    return this.#userValues?.has(name) ?? false;
  }

  getUserValue(name: string): unknown {
    return this.#userValues?.has(name) ? this.#userValues.get(name) : null;
  }

  /** Returns the former value, or null. */
  setUserValue(name: string, value: unknown): unknown {
    const former = this.getUserValue(name);
    this.#userValues ??= new Map();
    this.#userValues.set(name, value);
    return former;
  }

  /** Returns the removed value, or null. */
  removeUserValue(name: string): unknown {
    const former = this.getUserValue(name);
    this.#userValues?.delete(name);
    return former;
  }

  getUserValueNames(): string[] {
    return [...(this.#userValues?.keys() ?? [])];
  }
}
