import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { MAX_BYTES, readCsv, writeCsv } from '../../samples/grid/csv.ts';

const TABLE = [
  ['Town', 'Price'],
  ['Nîmes', '5 €'],
  ['Köln', '“7”'],
];
const TEXT = 'Town,Price\nNîmes,5 €\nKöln,“7”\n';
const read = (source) => readCsv(Buffer.from(source));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('reading', () => {
  test.each([
    ['UTF-8', TEXT],
    ['a byte-order mark', `\ufeff${TEXT}`],
    ['UTF-16', utf16(`\ufeff${TEXT}`)],
    ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 with no mark', utf16(TEXT)],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['CR', TEXT.replaceAll('\n', '\r')],
    ['mixed line ends', TEXT.replace('\n', '\r\n')],
    ['semicolons', TEXT.replaceAll(',', ';')],
    ['tabs', TEXT.replaceAll(',', '\t')],
    ['bars', TEXT.replaceAll(',', '|')],
    ['a sep= line', `sep=:\n${TEXT.replaceAll(',', ':')}`],
    ['empty rows', `\n,\n${TEXT.replaceAll('\n', '\n \n,\n')}`],
    ['empty columns at the end', TEXT.replaceAll('\n', ',,\n')],
    ['spaces after commas', TEXT.replaceAll(',', ', ')],
    ['Ctrl+Z at the end', `${TEXT}\x1a`],
    ['a Markdown fence', `\`\`\`csv\n${TEXT}\`\`\`\n`],
  ])('a file with %s gives the same table', (_, source) => {
    expect(read(source)).toEqual({ table: TABLE, title: '', notes: [] });
  });

  test('Windows-1252 keeps its euro sign and curly quotes, and the guess is told', () => {
    const { table, notes } = read(Buffer.from('Town,Price\nN\xeemes,5 \x80\nK\xf6ln,\x937\x94', 'latin1'));
    expect(table).toEqual(TABLE);
    expect(notes).toEqual([expect.stringContaining('Windows-1252')]);
  });

  test.each(['Prices\n\n', 'Prices,\n,\n'])('a title above the header becomes the title: %j', (above) => {
    expect(read(above + TEXT)).toMatchObject({ table: TABLE, title: 'Prices' });
  });

  test('decimal commas are not taken for separators', () => {
    expect(read('Width, m;Height, m\n1,5;2,5\n').table).toEqual([
      ['Width, m', 'Height, m'],
      ['1,5', '2,5'],
    ]);
    expect(read('Price\n1,5\n2,5\n3,5\n').table).toEqual([['Price'], ['1,5'], ['2,5'], ['3,5']]);
  });

  test('a header with a blank first cell is a header', () => {
    expect(read(',n\n0,7\n').table).toEqual([
      ['Column 1', 'n'],
      ['0', '7'],
    ]);
  });

  test.each([
    ['a space before it', 'Name, City\nAda, "London, UK" ', 'London, UK'],
    ['a space and doubled quotes', 'Name; City\nAda;  "The ""Smoke""; UK"', 'The "Smoke"; UK'],
    ['text after it', 'Name,City\nAda,"Hi" she said', 'Hi she said'],
    ['another separator after it', 'Name;City\nAda;"Hi", she said', 'Hi, she said'],
    ['text before it', 'Name,City\nAda,a 5" nail', 'a 5" nail'],
  ])('a quote with %s is read', (_, source, cell) => {
    const table = [
      ['Name', 'City'],
      ['Ada', cell],
    ];
    expect(read(source)).toEqual({ table, title: '', notes: [] });
  });

  test('a column of names with commas keeps its header and its names', () => {
    const table = [['Name'], ['Lovelace, Ada'], ['Turing, Alan']];
    expect(read(table.join('\n'))).toEqual({ table, title: '', notes: [] });
  });

  test.each([
    'Name,Q1,,,\nAda,1,2,3,4\nAlan,5,6,7,8',
    'Name,Q1,,,\n\nAda,1,2,3,4\n\nAlan,5,6,7,8',
    'Name,Q1,,,\nAda,a,b,c,d\nAlan,e,f,g,h',
    'Name,,\nAda,n/a,2\nAlan,5,6',
    'Name\nAda,Lovelace\nAlan,Turing',
  ])('a header with names missing stays the header, and the guess is told: %j', (source) => {
    const { table, title, notes } = read(source);
    expect([table.map(([first]) => first), title]).toEqual([['Name', 'Ada', 'Alan'], '']);
    expect(notes[0]).toContain('taken as the header');
  });

  test.each(['Name, Age\nAda, 36', 'Name,2023,2024\nAda,1,2', 'Name,City,Field\nAda,London,Maths'])(
    'a title needs no empty row above a plain header: %j',
    (source) => {
      const { table, title } = read(`People\n${source}`);
      expect([table[0][0], title]).toEqual(['Name', 'People']);
    },
  );

  test('comment lines above the header become the title', () => {
    const { table, title } = read('# Exported today\n# By Ada\nName,City\nAda,London');
    expect([table[0], title]).toEqual([['Name', 'City'], '# Exported today · # By Ada']);
  });

  test('a long row loses no cell, and is pointed out', () => {
    const { table, notes } = read('a,b\n1\n2,3\n4,5,6,7,8\n');
    expect(table).toEqual([
      ['a', 'b', 'Column 3', 'Column 4', 'Column 5'],
      ['1', '', '', '', ''],
      ['2', '3', '', '', ''],
      ['4', '5', '6', '7', '8'],
    ]);
    expect(notes).toEqual([expect.stringContaining('more cells than the header')]);
  });

  test.each([
    ['nothing', ' \n,,\n', 'It is empty'],
    ['a workbook', 'PK\x03\x04rest', 'workbook'],
    ['NUL bytes', 'ab,c\0\n', 'NUL'],
    ['a stray byte in UTF-8', Buffer.concat([Buffer.from(TEXT), Buffer.of(0xe9)]), 'Line 4 is not valid UTF-8'],
    ['Windows-1251', Buffer.from('Town\n\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1'), 'not in UTF-8, UTF-16 or Windows-1252'],
    ['an open quote', 'a,b\n1,2\n3,"4\n5,6\n', 'quote on line 3'],
    ['an open quote before a quoted cell', 'a,b\n1,"2\n3,"4"\n', 'quote on line 2'],
    ['too many bytes', 'a'.repeat(MAX_BYTES + 1), 'larger than 1 MB'],
    ['too many columns', 'a,'.repeat(51), '51 columns, and the limit is 50'],
    ['too many cells', 'a,b\n'.repeat(5001), '10,002 cells'],
  ])('a file of %s is refused with its cause', (_, source, cause) => {
    expect(() => read(source)).toThrow(cause);
  });
});

describe('writing', () => {
  const saved = (text) => Papa.parse(writeCsv([['name'], [text]]), { delimiter: ',' }).data[1][0];

  test.each(['=1+1', '+A1', '-A1', '-1+A1', '@SUM(A1)', ' =1', '\t=1', '＝1'])('%j is saved as text', (text) => {
    expect(saved(text)).toMatch(/^'/);
  });

  test('a formula does not appear where a spreadsheet splits at semicolons', () => {
    expect(saved('a;=1+1')).toBe("a;'=1+1");
  });

  test.each(['-5', '-1,234.5', '-2e-3', '-.5', "'quoted'", 'a-b'])('%j is saved as it is', (text) => {
    expect(saved(text)).toBe(text);
  });

  test('a saved table opens as it was', () => {
    const text = fc
      .string({ unit: fc.constantFrom(...`a1é€'"=+-@,;|\t\n .`), maxLength: 6 })
      .map((cell) => cell.trim());
    const tables = fc.integer({ min: 1, max: 4 }).chain((width) => {
      const rowOf = (cell) => fc.array(cell, { minLength: width, maxLength: width });
      return fc.tuple(rowOf(text.filter(Boolean)), fc.array(rowOf(text).filter((row) => row.some(Boolean))));
    });
    fc.assert(
      fc.property(tables, ([header, rows]) => {
        expect(read(writeCsv([header, ...rows])).table).toEqual([header, ...rows]);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});
