// Lets `sync` skip a custom renderer for an unchanged value. Identity cannot tell, as objects change in place.
import { isNode } from '../dom/index.ts';

const MOST_TOKENS = 500;
const END = Symbol('end');

/** A flat record of some plain data. Undefined for what is large, cyclic, or may have state that cannot be seen. */
export function fingerprintOf(value: unknown): unknown[] | undefined {
  const tokens: unknown[] = [];
  return flatten(value, tokens) ? tokens : undefined;
}

export function sameFingerprint(a: readonly unknown[] | undefined, b: readonly unknown[] | undefined): boolean {
  return a !== undefined && a.length === b?.length && a.every((token, index) => Object.is(token, b[index]));
}

function flatten(value: unknown, tokens: unknown[]): boolean {
  if (tokens.length > MOST_TOKENS) return false;
  if (typeof value !== 'object' || value === null || isNode(value)) {
    tokens.push(value);
    return true;
  }
  const prototype: unknown = Object.getPrototypeOf(value);
  tokens.push(prototype);
  if (value instanceof Date) {
    tokens.push(value.getTime());
    return true;
  }
  if (prototype !== Object.prototype && prototype !== Array.prototype && prototype !== null) return false;
  for (const [name, member] of Object.entries(value)) {
    tokens.push(name);
    if (!flatten(member, tokens)) return false;
  }
  tokens.push(END);
  return true;
}
