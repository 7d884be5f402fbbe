// A block of cells as spreadsheets put it on the clipboard: tabs between cells, and line breaks between rows.

/** A cell is quoted only if its closing quote is its end. Spreadsheets leave `"Hi" there` and `5"` as they are. */
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/y;

/** Always gives at least one cell. Rows may differ in length. */
export function readBlock(clipboard: string): string[][] {
  const text = clipboard.replace(/^\uFEFF/, '');
  const rows: string[][] = [[]];
  for (CELL.lastIndex = 0; ; ) {
    const [, quoted, plain = '', end] = CELL.exec(text)!;
    rows.at(-1)!.push(quoted?.replaceAll('""', '"').replace(/\r\n?/g, '\n') ?? plain);
    if (end === '\t') continue;
    // Excel ends the last row with a line break too, and Sheets does not.
    if (CELL.lastIndex === text.length) return rows;
    rows.push([]);
  }
}

const quote = (cell: string): string => (/^"|[\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

export function writeBlock(rows: readonly (readonly string[])[]): string {
  const lines = rows.map((cells) => cells.map(quote).join('\t'));
  // Or an empty last row would pass for the end of the one before it.
  return lines.join('\n') + (lines.at(-1) === '' ? '\n' : '');
}

/** What a paste writes, from a range's first cell on. One value fills the range, and a block keeps its own size. */
export function fitBlock(block: string[][], height: number, width: number): string[][] {
  if (block.length > 1 || block[0]!.length > 1) return block;
  return Array<string[]>(height).fill(Array<string>(width).fill(block[0]![0]!));
}
