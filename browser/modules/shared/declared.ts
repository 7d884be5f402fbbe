// Reads the attributes that stand for a listener's options.

import { attributeOf } from './elements.ts';

/** The words of one such attribute, or undefined if the node lacks it. */
export function declared(node: EventTarget, option: string): string[] | undefined {
  const value = node instanceof Element ? attributeOf(node, `data-domcast-${option}`) : null;
  return value?.match(/\S+/g) ?? undefined;
}
