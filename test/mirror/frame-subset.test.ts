import { unpack } from 'msgpackr';
import { expect, test } from 'vitest';
import { decode } from '../../browser/codec.ts';
import { MODULE } from '../../protocol/operations.ts';
import { parseDocument } from '../../server/dom/index.ts';
import { commandOperation, pack } from '../../server/mirror/index.ts';

const withHole = (first, last) => Object.assign([first], { 2: last });

test("nothing that the script cannot decode gets into a frame with a module's arguments", () => {
  const strays = [undefined, {}, new Map(), new Date(), 2n ** 70n, Buffer.of(1), Symbol(), () => {}];
  const numbers = [-1, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32, 2 ** 53, 0.5, Number.NaN];
  const bytes = pack([0, ...commandOperation('measure', strays, [withHole('a', 'b')], numbers)]);
  const frame = [0, MODULE, 'measure', [strays.map(() => null), [['a', null, 'b']], numbers]];
  expect(unpack(bytes)).toEqual(frame);
  expect(decode(new Uint8Array(bytes).buffer)).toEqual(frame);
});

test('a list of keys with a hole is refused', () => {
  const keys = withHole('a', 'b');
  expect(() => parseDocument('').addEventListener('keydown', () => {}, { keys })).toThrow('keys must be a list');
});
