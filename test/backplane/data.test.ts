import assert from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeData, encodeData } from '../../server/backplane/index.ts';
import { matches, outlineOf } from '../../server/backplane/outline.ts';
import { range } from './support.ts';

const key = fc.oneof(
  fc.constantFrom('a', 'b', '0', '', 'constructor', 'toJSON', 'hasOwnProperty', 'length', 'a"b'),
  fc.string({ unit: 'binary' }).filter((name) => name !== '__proto__'),
);

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { depthSize: 'small' },
    fc.oneof(
      fc.constantFrom(null, undefined, true, false),
      fc.string({ unit: 'binary' }),
      fc.integer(),
      fc.double().filter((n) => !Object.is(n, -0)),
      fc.bigInt(),
      fc.date(),
      fc.uint8Array(),
      fc.uint8Array().map((array) => Buffer.from(array)),
    ),
    fc.array(tie('data'), { maxLength: 4 }),
    fc.array(tie('data'), { maxLength: 4 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('data'), tie('data')), { maxLength: 3 }).map((entries) => new Map(entries)),
    fc.array(fc.tuple(key, tie('data')), { maxLength: 4 }).map((entries) => Object.fromEntries(entries)),
  ),
}));

test('plain data comes back as it went in', () => {
  const property = fc.property(data, (value) => assert.deepStrictEqual(decodeData(encodeData(value)), value));
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('objects of many shapes and many keys come back', () => {
  const shapes = range(500).map((n) => ({ [`key ${n % 200}`]: { [`inner${n}`]: n } }));
  const wide = Object.fromEntries(range(70_000).map((n) => [`k${n}`, n]));
  expect(JSON.stringify(decodeData(encodeData([shapes, wide])))).toBe(JSON.stringify([shapes, wide]));
});

test('an outline matches its own value and no other', () => {
  const property = fc.property(data, data, (a, b) => {
    const outline = outlineOf(a, Infinity);
    expect(matches(decodeData(encodeData(a)), outline)).toBe(true);
    if (matches(b, outline)) expect(b).toEqual(a);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test('decoded bytes do not share memory with their source', () => {
  const encoded = encodeData([Buffer.from('ab'), new Uint8Array([1])]);
  const decoded = decodeData(encoded);
  encoded.fill(0);
  expect(decoded).toEqual([Buffer.from('ab'), new Uint8Array([1])]);
});

test('one object may appear twice', () => {
  const shared = { n: 1 };
  expect(decodeData(encodeData([shared, shared]))).toEqual([shared, shared]);
});

class Cart {}
class List extends Array {}
const cycle = { list: [] };
cycle.list.push(cycle);

test.each([
  [{ a: [0, { b() {} }] }, 'value.a[1].b is a function'],
  [{ 'my cart': new Cart() }, 'value["my cart"] is an instance of Cart'],
  [new Map([['k', Symbol()]]), 'value.values()[0] is a symbol'],
  [new Set([/x/]), 'value.values()[0] is an instance of RegExp'],
  [{ list: new List() }, 'value.list is an instance of List'],
  [{ later: Promise.resolve() }, 'value.later is an instance of Promise'],
  [cycle, 'value.list[0] is a reference to an object that contains it'],
  [JSON.parse('{"__proto__":1}'), 'value.__proto__ is a reserved key'],
  [range(10_000).reduce((inner) => [inner], []), 'is nested more than 200 levels deep'],
])('what is not plain data is refused with its path (%#)', (value, message) => {
  expect(() => encodeData(value)).toThrow(message);
});

test('an error about damaged bytes does not quote them', () => {
  const damaged = Buffer.concat([encodeData('private'), Buffer.from([1])]);
  expect(() => decodeData(damaged)).toThrow(/^9 stored bytes are not data that domcast wrote\.$/);
});
