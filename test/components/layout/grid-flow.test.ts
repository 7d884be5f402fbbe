import { Grid } from 'domcast/components';
import fc from 'fast-check';
import { expect, test } from '../../support/live.ts';
import { boxOf, pageWith, VIEWPORT } from './support.ts';

const CELL = { rowHeight: 10, columnWidth: 10 };
const block = (document, id) => Object.assign(document.createElement('div'), { id });

test('a child flows into the empty cells beside and below it, and gives them up to a newcomer', async ({ open }) => {
  const mount = ({ document }) => {
    const grid = new Grid(document.body, { columns: 4, ...CELL });
    grid.add(block(document, 'a'), { row: 0, column: 0, flow: 'both' });
    grid.add(block(document, 'b'), { row: 2, column: 3 });
    return { grid };
  };
  const { page, grid, document, $, flush } = await open(pageWith(''), mount, VIEWPORT);
  const shown = () => flush().then(() => boxOf(page, '#a'));
  expect(await shown()).toEqual([0, 0, 40, 20]);
  grid.element.append(block(document, 'c'));
  await expect.poll(shown).toEqual([0, 0, 10, 30]);
  grid.remove($('#c')).setLayout($('#a'), { flow: 'across' });
  expect(await shown()).toEqual([0, 0, 40, 10]);
  grid.setLayout($('#a'), {});
  expect(await shown()).toEqual([0, 0, 10, 10]);
  expect(() => grid.add(block(document, 'd'), { flow: true })).toThrow(/flow/);
});

test('flowing moves no child, covers none, and leaves no empty line beside one that flows', async ({ open }) => {
  const span = fc.constantFrom(1, 1, 2);
  const child = fc.record({
    rowSpan: span,
    columnSpan: span,
    flow: fc.constantFrom(undefined, 'across', 'down', 'both'),
  });
  const cases = fc.sample(fc.tuple(fc.constantFrom('columns', 'rows'), fc.array(child, { maxLength: 6 })), {
    seed: 20,
    numRuns: 60,
  });
  const mount = ({ document }) => {
    for (const [side, children] of cases) {
      for (const flows of [false, true]) {
        const grid = new Grid(document.body, { [side]: 3, ...CELL });
        for (const data of [...children, { row: 1, column: 2 }])
          grid.add(block(document, ''), flows ? data : { ...data, flow: undefined });
      }
    }
  };
  const { page } = await open(pageWith(''), mount, VIEWPORT);
  const grids = await page.$$eval('.domcast-grid', (all) =>
    all.map((grid) =>
      [...grid.children].map((cell) => ({
        x: cell.offsetLeft - grid.offsetLeft,
        y: cell.offsetTop - grid.offsetTop,
        width: cell.offsetWidth,
        height: cell.offsetHeight,
      })),
    ),
  );
  const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  for (const [index, [, children]] of cases.entries()) {
    const [plain, flowed] = grids.slice(2 * index);
    const [right, bottom] = [
      Math.max(30, ...plain.map((box) => box.x + box.width)),
      Math.max(...plain.map((box) => box.y + box.height)),
    ];
    expect(flowed.map(({ x, y }) => [x, y])).toEqual(plain.map(({ x, y }) => [x, y]));
    for (const [at, box] of flowed.entries()) {
      const isFree = (wanted) => !flowed.some((other) => other !== box && meet(wanted, other));
      const { flow } = children[at] ?? {};
      expect(isFree(box)).toBe(true);
      if (/across|both/.test(flow) && box.x + box.width < right)
        expect(isFree({ ...box, width: box.width + 10 })).toBe(false);
      if (/down|both/.test(flow) && box.y + box.height < bottom)
        expect(isFree({ ...box, height: box.height + 10 })).toBe(false);
    }
  }
});
