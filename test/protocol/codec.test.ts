import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { unpack } from 'msgpackr';
import { test } from 'vitest';
import { decode, encode } from '../../browser/codec.ts';
import { pack } from '../../server/mirror/index.ts';

const edges = [7, 8, 15, 16, 30, 31, 32, 53].flatMap((bits) => [-1, 0, 1].map((near) => 2 ** bits + near));
const sizes = fc.constantFrom(15, 16, 31, 32, 255, 256, 65_535, 65_536);
const leaf = fc.oneof(
  fc.constantFrom(null, true, false, '\ufeffmark', -32, -33, ...edges, ...edges.map((edge) => -edge)),
  fc.integer(),
  // MessagePack writes minus zero as the integer.
  fc.double().filter((number) => !Object.is(number, -0)),
  fc.string({ unit: 'binary' }),
  fc.tuple(fc.constantFrom('a', 'é', '😀'), sizes).map(([unit, count]) => unit.repeat(count)),
  sizes.map((length) => Array.from({ length }, (_, index) => index)),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, leaf, fc.array(tie('value'), { maxLength: 5 })),
}));
const options = { seed: 1, numRuns: 150 };

test('the script reads what msgpackr writes', () => {
  fc.assert(
    fc.property(value, (item) => {
      deepStrictEqual(decode(new Uint8Array(pack([item])).buffer), [item]);
    }),
    options,
  );
});

test('msgpackr reads what the script writes', () => {
  fc.assert(
    fc.property(value, (item) => {
      deepStrictEqual(unpack(encode(item)), item);
    }),
    options,
  );
});
