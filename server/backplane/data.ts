import { createHash } from 'node:crypto';
import { isDate } from 'node:util/types';
import { DomcastError } from '../errors.ts';
import { forUnpacking, Packr } from '../msgpack.ts';

export const MAX_DEPTH = 200;

// Objects are written as msgpackr's records, which leaves MessagePack's maps to mean `Map`.
const packr = new Packr({ moreTypes: true, mapsAsObjects: false, useToJSON: false, copyBuffers: true });

/** Encodes plain data. Anything that would not come back as it went in is refused, with the path to it. */
export function encodeData(value: unknown, rootName = 'value'): Uint8Array {
  const fault = findFault(value, []);
  if (fault) {
    const path = fault.path.length > 12 ? [...fault.path.slice(0, 12), '…'] : fault.path;
    throw new DomcastError(
      'DATA_INVALID',
      `${rootName}${path.join('')} is ${fault.found}, which cannot be saved or sent. Use plain data: objects, arrays, ` +
        'strings, numbers, booleans, null, undefined, bigint, Date, Map, Set and Uint8Array.',
    );
  }
  // msgpackr returns a view of its working buffer, which a kept message would hold on to.
  return new Uint8Array(packr.pack(value));
}

export function decodeData(bytes: Uint8Array): unknown {
  try {
    return packr.unpack(forUnpacking(bytes));
  } catch {
    // msgpackr's own message can quote the data, so it is not passed on to the logs.
    throw new DomcastError('DATA_DAMAGED', `${bytes.byteLength} stored bytes are not data that domcast wrote.`);
  }
}

/** Tells one stored value from another. SHA-1 is the only digest that Redis's scripts have. */
export const digestOf = (bytes: Uint8Array): string => createHash('sha1').update(bytes).digest('hex');

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

const BUILT_IN = new Set<unknown>([Array, Map, Set, Uint8Array, Buffer].map((type) => type.prototype));

/** A subclass would come back as its base class, so it does not count. Date's do: fake timers make every date one. */
export function isBuiltIn(value: object): boolean {
  return BUILT_IN.has(Object.getPrototypeOf(value)) || isDate(value);
}

interface Fault {
  found: string;
  path: string[];
}

function findFault(value: unknown, ancestors: object[]): Fault | undefined {
  if (typeof value === 'function' || typeof value === 'symbol') return { found: `a ${typeof value}`, path: [] };
  if (typeof value !== 'object' || value === null) return undefined;
  if (ancestors.includes(value)) return { found: 'a reference to an object that contains it', path: [] };
  if (ancestors.length >= MAX_DEPTH) return { found: `nested more than ${MAX_DEPTH} levels deep`, path: [] };
  ancestors.push(value);
  const fault = findFaultInside(value, ancestors);
  ancestors.pop();
  return fault;
}

function findFaultInside(value: object, ancestors: object[]): Fault | undefined {
  if (isPlainObject(value)) {
    for (const key of Object.keys(value)) {
      // msgpackr renames the first of these keys, and keeps its own notes under the second.
      if (key === '__proto__' || key === '__keys__') return { found: 'a reserved key', path: [`.${key}`] };
      const fault = findFault(value[key], ancestors);
      if (fault) return within(/^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`, fault);
    }
  } else if (!isBuiltIn(value)) {
    return { found: `an instance of ${value.constructor?.name || 'a class'}`, path: [] };
  } else if (value instanceof Map) {
    return findFaultAmong(value.keys(), '.keys()', ancestors) ?? findFaultAmong(value.values(), '.values()', ancestors);
  } else if (value instanceof Set || Array.isArray(value)) {
    return findFaultAmong(value, value instanceof Set ? '.values()' : '', ancestors);
  }
  return undefined;
}

function findFaultAmong(items: Iterable<unknown>, step: string, ancestors: object[]): Fault | undefined {
  let index = 0;
  for (const item of items) {
    const fault = findFault(item, ancestors);
    if (fault) return within(`${step}[${index}]`, fault);
    index++;
  }
  return undefined;
}

function within(step: string, fault: Fault): Fault {
  fault.path.unshift(step);
  return fault;
}
