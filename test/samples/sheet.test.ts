import { expect, test } from 'vitest';
import { apply, LIMITS, objection, toSheet, toTable } from '../../samples/grid/sheet.ts';

const start = toSheet(
  '',
  ['AB', 'cd', 'ef'].map((row) => [...row]),
  'k',
);
const after = (...changes) => toTable(changes.reduce(apply, start)).join(' ');

test('an edit finds its cell after others have moved its row and its column', () => {
  expect(
    after(
      { type: 'sort', column: 'k0', descending: true },
      { type: 'move', axis: 'columns', key: 'k0', by: 1 },
      { type: 'edit', row: 'k1', column: 'k0', text: 'x' },
    ),
  ).toBe('B,A f,e d,x');
});

test('a change to a removed row does nothing, and a row inserted after it goes last', () => {
  expect(
    after(
      { type: 'remove', axis: 'rows', key: 'k1' },
      { type: 'remove', axis: 'rows', key: 'k1' },
      { type: 'edit', row: 'k1', column: 'k0', text: 'x' },
      { type: 'insert', axis: 'rows', key: 'new', after: 'k1' },
    ),
  ).toBe('A,B e,f ,');
});

test('the header stays on top, and the last column stays', () => {
  expect(
    after(
      { type: 'move', axis: 'rows', key: 'k1', by: -1 },
      { type: 'move', axis: 'rows', key: 'k0', by: 1 },
      { type: 'remove', axis: 'rows', key: 'k0' },
      { type: 'remove', axis: 'columns', key: 'k0' },
      { type: 'remove', axis: 'columns', key: 'k1' },
    ),
  ).toBe('B d f');
});

test('a sheet does not grow past its limits', () => {
  const wide = toSheet('', [Array(LIMITS.columns).fill('')], 'k');
  const insert = { type: 'insert', axis: 'columns', key: 'new', after: 'k0' };
  expect(objection(wide, insert)).toContain('51 columns');
  expect(apply(wide, insert)).toBe(wide);
  expect(apply(start, { type: 'edit', row: 'k1', column: 'k0', text: 'x'.repeat(LIMITS.characters) })).toBe(start);
});

test.each([
  [['-3', '2.25', '2.5', '900', '1,200', 'apple', 'Éclair', 'fig', '']],
  [['−3', '2,25', '2,5', '900', '1.200', '1 300,5']],
  [['(20)', '10-', '$5', '７', '1e2']],
])('a column sorts to %j', (ascending) => {
  const sheet = toSheet('', [['n'], ...ascending.toReversed().map((text) => [text])], 'k');
  expect(toTable(apply(sheet, { type: 'sort', column: 'k0', descending: false })).flat()).toEqual(['n', ...ascending]);
});
