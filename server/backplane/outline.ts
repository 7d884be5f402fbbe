import { isDate } from 'node:util/types';
import { isBuiltIn, isPlainObject, MAX_DEPTH } from './data.ts';

/**
 * A value's keys and leaves in one flat list. Walking the value against its outline finds a change at any depth
 * without encoding or copying anything: an unchanged string is the same pointer. Proxies would tell of changes
 * unasked, but they break `structuredClone` and `===`, and miss writes through a reference taken before assignment.
 */
export type Outline = readonly unknown[];

const OBJECT = Symbol('object');
const ARRAY = Symbol('array');
const MAP = Symbol('map');
const SET = Symbol('set');
const DATE = Symbol('date');
const END = Symbol('end');
const UNSAVABLE = Symbol('unsavable');

/** An outline ends at the first thing that cannot be saved, or after `limit` items. */
export function outlineOf(value: unknown, limit: number): Outline {
  const items: unknown[] = [];
  walk(value, 0, (item) => items.push(item instanceof Uint8Array ? new Uint8Array(item) : item) < limit);
  // A copy has none of the spare room that a growing array reserves.
  return items.slice();
}

let expected: Outline = [];
let cursor = 0;
let differs = false;

// One function for all comparisons, where a closure for each would be garbage 70,000 times a second.
function compare(item: unknown): boolean {
  const before = expected[cursor++];
  differs = !Object.is(item, before) && !sameBytes(item, before);
  return !differs && cursor < expected.length;
}

export function matches(value: unknown, outline: Outline): boolean {
  expected = outline;
  cursor = 0;
  walk(value, 0, compare);
  return !differs;
}

function sameBytes(a: unknown, b: unknown): boolean {
  return a instanceof Uint8Array && b instanceof Uint8Array && Buffer.compare(a, b) === 0;
}

/** Visits items until `visit` returns false or something cannot be saved. Returns whether to go on. */
function walk(value: unknown, depth: number, visit: (item: unknown) => boolean): boolean {
  if (typeof value !== 'object' || value === null) return visit(value);
  if (depth >= MAX_DEPTH) return giveUp(visit);
  if (isPlainObject(value)) {
    if (!visit(OBJECT)) return false;
    for (const key in value) if (!visit(key) || !walk(value[key], depth + 1, visit)) return false;
    return visit(END);
  }
  if (!isBuiltIn(value)) return giveUp(visit);
  if (Array.isArray(value) || value instanceof Set) {
    if (!visit(value instanceof Set ? SET : ARRAY)) return false;
    for (const item of value) if (!walk(item, depth + 1, visit)) return false;
    return visit(END);
  }
  if (value instanceof Map) {
    if (!visit(MAP)) return false;
    for (const [key, item] of value) if (!walk(key, depth + 1, visit) || !walk(item, depth + 1, visit)) return false;
    return visit(END);
  }
  return isDate(value) ? visit(DATE) && visit(value.getTime()) : visit(value);
}

function giveUp(visit: (item: unknown) => boolean): false {
  visit(UNSAVABLE);
  return false;
}
