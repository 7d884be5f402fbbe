import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBlock, writeBlock } from '../../protocol/cells/block.ts';
import { History } from '../../protocol/cells/history.ts';

test.each([
  ['Excel', 'a\tb\r\nc\td\r\n', '[["a","b"],["c","d"]]'],
  ['Sheets', 'a\tb\nc\td', '[["a","b"],["c","d"]]'],
  ['an old Mac', '\uFEFFa\rb\r', '[["a"],["b"]]'],
  ['quoted line breaks and tabs', '"a\r\nb"\t"c\t""d"""\r\n', '[["a\\nb","c\\t\\"d\\""]]'],
  ['quotes that are only text', '"Hi" there\t5"\t"open\nx', '[["\\"Hi\\" there","5\\"","\\"open"],["x"]]'],
  ['empty cells and rows', '\ta\t\r\n\r\n', '[["","a",""],[""]]'],
  ['nothing', '', '[[""]]'],
])('a block is read from %s', (_, text, cells) => {
  expect(JSON.stringify(readBlock(text))).toBe(cells);
});

test('any block is read as it was written', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '"', '\t', '\n', ' ') });
  const block = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(block, (rows) => void expect(readBlock(writeBlock(rows))).toEqual(rows)),
    { seed: 1, numRuns: 500 },
  );
});

test('a history drops its oldest steps, and a new edit ends what could be redone', () => {
  const history = new History();
  for (let cell = 0; cell < 150; cell++) history.record([{ cell, before: 0, after: 1 }], 'edit');
  history.record(history.take('undo'), 'undo');
  expect([history.cells.length, history.cells[0]]).toEqual([100, 50]);
  history.record([{ cell: 'new', before: 0, after: 1 }], 'edit');
  expect(history.take('redo')).toBeUndefined();
});
