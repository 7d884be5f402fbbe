/** Listener options that attributes declare. The browser has applied them, and the server's dispatch must agree. */
import { attr } from '../core/attributes.ts';
import { isNode } from '../core/checks.ts';
import { isElement } from '../core/store.ts';
import type { DomEvent } from './event.ts';
import type { Target } from './listeners.ts';

export interface Declared {
  /** For each target that they apply to, the keys of its listeners that name none. */
  readonly keys: Map<Target, readonly string[]>;
  prevent: boolean;
  /** No listener's `preventDefault` option counts. */
  allow: boolean;
  stopAt: Target | undefined;
}

function wordsOf(target: Target, option: string): string[] | undefined {
  const value = isNode(target) && isElement(target) ? attr(target, `data-domcast-${option}`) : null;
  return value?.match(/\S+/g) ?? undefined;
}

export function declaredFor({ type, bubbles, values: { key } }: DomEvent, route: Target[]): Declared {
  const declared: Declared = { keys: new Map(), prevent: false, allow: false, stopAt: undefined };
  let keysBelow: string[] | undefined;
  for (const target of route) {
    const own = key === undefined ? undefined : wordsOf(target, 'keys')?.map((name) => (name === 'Space' ? ' ' : name));
    if (own) keysBelow = [...(keysBelow ?? []), ...own];
    if (keysBelow) declared.keys.set(target, own ?? keysBelow);
    if (own && !own.includes(key as string)) continue;
    if (wordsOf(target, 'allow')?.includes(type)) declared.allow = true;
    if (declared.stopAt || !(bubbles || target === route[0])) continue;
    if (wordsOf(target, 'prevent')?.includes(type)) declared.prevent = true;
    if (wordsOf(target, 'stop')?.includes(type)) declared.stopAt = target;
  }
  return declared;
}
