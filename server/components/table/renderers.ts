import { invalid } from '../checks.ts';
import type { CellRenderer, TypeRenderers } from './types.ts';

export type RendererFinder<T> = (value: unknown) => CellRenderer<T> | undefined;

/** Finds the renderer of the nearest class that a value belongs to, whatever the order in which they were given. */
export function finderOf<T>(renderers: TypeRenderers<T> = []): RendererFinder<T> {
  const byPrototype = new Map<unknown, CellRenderer<T>>();
  for (const pair of Symbol.iterator in Object(renderers) ? renderers : [undefined]) {
    if (typeof pair?.[0]?.prototype !== 'object' || typeof pair[1] !== 'function') {
      throw invalid("A table's renderers are pairs of a class and a function, such as [[Number, showNumber]].");
    }
    byPrototype.set(pair[0].prototype, pair[1]);
  }
  const find: RendererFinder<T> = (value) => {
    if (value === null || value === undefined) return undefined;
    const prototype: unknown = Object.getPrototypeOf(value);
    return byPrototype.get(prototype) ?? find(prototype);
  };
  return find;
}
