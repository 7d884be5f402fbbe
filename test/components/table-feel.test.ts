// A table on a slow link.

import { ArrayTableModel, DataTable } from 'domcast/components';
import fc from 'fast-check';
import { describe, onTestFinished } from 'vitest';
import { expect, settled, test, waitForStatus } from '../support/live.ts';
import { cell, idle, openTable, pressAll, stock, unplug } from './in-browser.ts';
import { axeViolations, madeUpModel, pageWith } from './support.ts';

const columns = ['name', 'price', 'count'];
const SHEET = { columns, editable: true, enterMovesDown: true };
const prices = (records) => records.map(({ price }) => price);

/** What the user sees: the cursor's cell, the selected rows, the range, and the field's text. */
const seen = (page) =>
  page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const plain = getComputedStyle(document.querySelector('.domcast-table')).backgroundColor;
    const grid = document.querySelector('table');
    return {
      cursor: document.getElementById(grid.getAttribute('aria-activedescendant'))?.textContent,
      outlined: all('td')
        .filter((td) => getComputedStyle(td).outlineStyle === 'solid')
        .map((td) => td.textContent),
      selected: all('tbody tr')
        .filter((tr) => getComputedStyle(tr).backgroundColor !== plain)
        .map((tr) => tr.cells[0].textContent),
      range: all('td').filter((td) => getComputedStyle(td).boxShadow !== 'none').length,
      field: document.activeElement.value,
    };
  });

test('the cursor, the selection and the field follow the keys with no server at all', async ({ open }) => {
  const model = stock();
  const live = await openTable(open, { ...SHEET, model, selection: 'multiple' }, { proxy: {} });
  const { page, table } = live;
  await unplug(live);
  await pressAll(page, 'Tab ArrowDown ArrowDown Shift+ArrowDown Shift+ArrowRight');
  expect(await seen(page)).toEqual({ cursor: '4', outlined: ['4'], selected: ['item 2', 'item 3'], range: 4 });
  expect(await axeViolations(page)).toEqual([]);
  await pressAll(page, 'F2 9 9 Control+z 2');
  expect((await seen(page)).field).toBe('42');
  expect(await axeViolations(page)).toEqual([]);
  await pressAll(page, 'Enter 7 Escape');
  expect(await seen(page)).toMatchObject({ cursor: '5', selected: ['item 4'], range: 0 });
  expect(
    await cell(page, '4')
      .or(cell(page, '4 42'))
      .evaluate((td) => getComputedStyle(td, '::after').content),
  ).toBe('"42"');
  live.proxy.down = false;
  await expect.poll(() => prices(model)).toEqual([1, 2, 3, 42, 5, 6]);
  await idle(page);
  expect(table.selectedRows).toEqual([4]);
  await live.expectMirrored();
});

describe.each([75, 300])('with %i ms each way', (delay) => {
  test('numbers that are typed down a column land one in each row, and a refused one stops nothing', async ({
    open,
  }) => {
    const model = stock();
    const { page } = await openTable(open, { ...SHEET, model }, { proxy: { delay } });
    await pressAll(page, 'Tab ArrowRight');
    await page.keyboard.type('100\n200\nabc\n400\n');
    await expect.poll(() => prices(model)).toEqual([100, 200, 3, 400, 5, 6]);
    await page.getByRole('alert').getByText('price: Enter a number.').waitFor();
    expect(await axeViolations(page)).toEqual([]);
    await pressAll(page, 'ArrowUp ArrowUp F2');
    expect(await page.locator('input:focus').inputValue()).toBe('abc');
  });

  test('by default Enter stays in its cell, and the keys after a refused value go into its field', async ({ open }) => {
    const model = stock();
    const { page } = await openTable(open, { model, columns, editable: true }, { proxy: { delay } });
    await pressAll(page, 'Tab ArrowRight 7 Enter 8 Enter ArrowDown 9 x Enter Backspace 0 Enter ArrowDown y Enter');
    await expect.poll(() => prices(model)).toEqual([8, 90, 3, 4, 5, 6]);
    await idle(page);
    expect(await page.locator('input:focus[aria-invalid]').inputValue()).toBe('y');
    expect(await page.getByRole('alert').textContent()).toBe('Enter a number.');
    await page.keyboard.press('Escape');
    await expect.poll(() => page.locator('[aria-invalid], input').count()).toBe(0);
  });

  test('keys land in the cells that were seen, while others sort, insert and remove', async ({ open }) => {
    const records = stock();
    const [first, second, third, fourth, fifth] = records;
    const model = new ArrayTableModel(records);
    const live = await openTable(open, { ...SHEET, model }, { proxy: { delay } });
    const { page, table } = live;
    await pressAll(page, 'Tab ArrowRight');
    await unplug(live);
    const added = { id: 9, name: 'new', price: 0, count: 0 };
    model.insertRow(1, added);
    model.removeRow(3);
    table.sort = { column: 'name', direction: 'descending' };
    await page.keyboard.type('100\n200\n300\n400\n5');
    live.proxy.down = false;
    await page.getByText('The value could not be saved.').waitFor();
    await page.keyboard.type('00\n');
    await expect.poll(() => prices([first, second, third, fourth, fifth, added])).toEqual([100, 200, 3, 400, 500, 0]);
  });
});

const KEYS =
  `ArrowDown ArrowDown ArrowUp ArrowLeft ArrowRight Shift+ArrowDown Shift+ArrowRight Control+ArrowDown PageDown
  PageUp Home End Control+End Control+Home Enter Enter Shift+Enter F2 Escape Delete Backspace Control+z Control+y Space
  1 2 3 5 7 9 0 x`.split(/\s+/);

function sourceOver(records) {
  const later = () => new Promise((resolve) => setTimeout(resolve, 2));
  return {
    async fetch({ start, count, sort }) {
      await later();
      const sign = { ascending: 1, descending: -1 }[sort?.direction] ?? 0;
      const order = (a, b) => sign && sign * `${a[sort.field]}`.localeCompare(`${b[sort.field]}`);
      return { total: records.length, rows: structuredClone(records.toSorted(order).slice(start, start + count)) };
    },
    async setValue({ id }, field, value) {
      await later();
      records[id][field] = value;
    },
  };
}

test.for([
  [75, 'an array', true, 1],
  [300, 'a sorted array', false, 2],
  [300, 'a sorted source', true, 3],
])(
  'random keys at 30 ms store the same with %i ms each way as with no delay, in %s (enterMovesDown: %s)',
  { timeout: 120_000 },
  async ([delay, kind, enterMovesDown, seed], { open }) => {
    const keys = fc.sample(fc.noBias(fc.constantFrom(...KEYS)), { seed, numRuns: 120 });
    async function play(how, pause) {
      const records = stock(300);
      const validate = async (count) => (count > 500 ? 'Too many.' : undefined);
      const { page, table } = await openTable(
        open,
        {
          model: kind.endsWith('source') ? sourceOver(records) : records,
          columns: ['price', 'name', { field: 'count', validate }],
          sort: kind.includes('sorted') ? { column: 'price', direction: 'ascending' } : undefined,
          editable: true,
          enterMovesDown,
          sortable: true,
          selection: 'multiple',
        },
        how,
      );
      await cell(page, 'item 0').waitFor();
      await page.getByRole('grid').focus();
      for (const key of [...keys, 'ArrowDown']) {
        await page.keyboard.press(key);
        await pause(page);
      }
      await idle(page);
      const changed = records.filter((record) => JSON.stringify(record) !== JSON.stringify(stock(300)[record.id]));
      return { changed, selected: table.selectedRecords.map(({ id }) => id).sort(), sorts: table.sorts };
    }
    const [slow, atOnce] = await Promise.all([
      play({ proxy: { delay } }, (page) => page.waitForTimeout(30)),
      play({}, idle),
    ]);
    expect(atOnce.changed.length).toBeGreaterThan(0);
    expect(slow).toEqual(atOnce);
  },
);

test('keys that came before the script go on in its field', async ({ open }) => {
  const model = stock();
  let letThrough;
  const gate = new Promise((resolve) => (letThrough = resolve));
  onTestFinished(letThrough);
  const before = (page) =>
    page.route(/\.js/, async (route) => {
      const response = await route.fetch();
      if ((await response.text()).includes('domcast-table-grid')) await gate;
      await route.fulfill({ response });
    });
  const mount = (_, $) => void new DataTable($('#here'), { ...SHEET, model });
  const { page } = await open(pageWith(), mount, { before, live: false, proxy: { delay: 75 } });
  await pressAll(page, 'Tab ArrowDown ArrowRight 1 2');
  letThrough();
  await page.keyboard.type('34\n56\n', { delay: 60 });
  await expect.poll(() => prices(model)).toEqual([1, 1234, 56, 4, 5, 6]);
});

test('editCell gives the field the focus, and a draft outlives its session', async ({ open }) => {
  const model = stock();
  const live = await openTable(open, { ...SHEET, model }, { proxy: {} });
  const { page, table, session } = live;
  table.editCell(2, 'price');
  await page.locator('input:focus:not([data-caret])').waitFor();
  await page.keyboard.type('0');
  await settled(page);
  await unplug(live);
  session.close();
  live.proxy.down = false;
  await waitForStatus(page, 'live');
  await page.keyboard.type('0\n');
  await expect.poll(() => prices(model)).toEqual([1, 2, 300, 4, 5, 6]);
});

test('two visitors to a shared page each have their own draft, and undo only their own', async ({ open, visit }) => {
  const model = stock();
  const { page, url } = await openTable(open, { ...SHEET, model }, { shared: true });
  const other = await visit(url);
  await cell(page, '1').click();
  await page.keyboard.type('10');
  await cell(other, '5').click();
  await other.keyboard.type('50\n');
  await cell(page, '50').waitFor();
  await page.keyboard.type('0\n20\n');
  await expect.poll(() => prices(model)).toEqual([100, 20, 3, 4, 50, 6]);
  await other.keyboard.press('Control+z');
  await expect.poll(() => prices(model)).toEqual([100, 20, 3, 4, 5, 6]);
});

test('a scroll asks for rows ahead of it, and a jump shows placeholders before any answer', async ({ open }) => {
  const live = await openTable(open, { model: madeUpModel(1_000_000) }, { proxy: { delay: 150 } });
  const { page, table } = live;
  await page.evaluate(() => (window.timer = setInterval(() => document.querySelector('table').scrollBy(0, 100), 20)));
  await expect.poll(() => table.element.querySelectorAll('tbody tr').length).toBeGreaterThan(50);
  await page.evaluate(() => clearInterval(window.timer));
  await unplug(live);
  const behind = await page.evaluate(() => {
    const grid = document.querySelector('table');
    grid.scrollTop = grid.scrollHeight / 2;
    const { x, y } = grid.getBoundingClientRect();
    return getComputedStyle(document.elementFromPoint(x + 30, y + 100)).backgroundImage;
  });
  expect(behind.match(/linear-gradient/g)).toHaveLength(2);
  expect(await axeViolations(page)).toEqual([]);
});
