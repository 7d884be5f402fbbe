// What people do in a table: ranges, the clipboard, undoing, and arranging columns.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ArrayTableModel, DataTable } from 'domcast/components';
import Papa from 'papaparse';
import { expect, test } from '../support/live.ts';
import { cell, idle, openTable, pressAll, stock } from './in-browser.ts';
import { axeViolations, cellsOf, madeUpModel, pageWith, parentWith, press } from './support.ts';

const { resolve } = createRequire(import.meta.url);
const columns = ['name', 'price', 'count'];
const CLIPBOARD = { proxy: { delay: 75 }, permissions: ['clipboard-read', 'clipboard-write'] };
const valuesOf = (records) => records.map(({ name, price, count }) => [name, price, count]);
const titlesOf = ({ element }) => [...element.querySelectorAll('thead th')].map((th) => th.textContent);
const clipboardOf = (page) => page.evaluate(() => navigator.clipboard.readText());

async function paste(page, text) {
  await page.evaluate((value) => navigator.clipboard.writeText(value), text);
  await page.keyboard.press('Control+v');
}

async function drag(page, from, to) {
  await from.hover();
  await page.mouse.down();
  await to.hover();
  await page.mouse.up();
}

const textOf = async (chunks) => {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
};

test('a block from Excel is pasted but for what is refused, and is undone as one', async ({ open }) => {
  const model = stock(3);
  const validate = (count) => (count > 9 ? 'Too many.' : undefined);
  const { page } = await openTable(
    open,
    { model, editable: true, columns: ['name', 'price', { field: 'count', validate }] },
    CLIPBOARD,
  );
  await cell(page, 'item 1').click();
  await paste(page, '"two\r\nlines"\t2.5\t10\r\n<b>\t1,5\t3\r\nno room\t1\t1\r\n');
  const pasted = [
    ['item 0', 1, 0],
    ['two\nlines', 2.5, 0],
    ['<b>', 3, 3],
  ];
  await expect.poll(() => valuesOf(model)).toEqual(pasted);
  await page.getByText('cannot be edited: 3.').waitFor();
  expect(await page.locator('[aria-invalid]').evaluateAll((cells) => cells.map((td) => td.dataset.text))).toEqual([
    '10',
    '1,5',
  ]);
  expect(await axeViolations(page)).toEqual([]);
  await pressAll(page, 'F2 s Enter');
  await expect.poll(() => model[1].name).toBe('two\nliness');
  await pressAll(page, 'Control+z Control+z');
  await expect.poll(() => valuesOf(model)).toEqual(valuesOf(stock(3)));
  await pressAll(page, 'Control+Shift+z Control+a Escape');
  await expect.poll(() => page.locator('[aria-invalid]').count()).toBe(0);
  expect(valuesOf(model)).toEqual(pasted);
});

test('a range from the mouse is copied and cleared, and one beyond the page comes from the server', async ({
  open,
}) => {
  const model = stock(500);
  const format = (price) => `$${price}`;
  const { page } = await openTable(
    open,
    { model, editable: true, nullable: true, columns: ['name', { field: 'price', format }, 'count'] },
    CLIPBOARD,
  );
  await drag(page, cell(page, 'item 1'), cell(page, '$3'));
  await pressAll(page, 'Control+c Delete');
  expect(await clipboardOf(page)).toBe('item 1\t2\nitem 2\t3');
  await expect
    .poll(() => valuesOf(model.slice(1, 4)))
    .toEqual([
      ['', null, 0],
      ['', null, 0],
      ['item 3', 4, 0],
    ]);
  await page.keyboard.press('Control+v');
  await expect.poll(() => model).toEqual(stock(500));
  await pressAll(page, 'Control+a Control+c');
  await expect
    .poll(() => clipboardOf(page))
    .toBe(
      valuesOf(model)
        .map((row) => row.join('\t'))
        .join('\n'),
    );
});

test('a copy gives no more of a value than its renderer shows', async ({ open }) => {
  const renderer = ({ element, value }) => element.replaceChildren(`…${value.at(-1)}`);
  const { page } = await openTable(open, { model: stock(100), columns: [{ field: 'name', renderer }] }, CLIPBOARD);
  await pressAll(page, 'Tab Control+a Control+c');
  await expect.poll(() => clipboardOf(page)).toMatch(/^(…\d\n){99}…9$/);
});

test('Shift sorts by several columns, and columns are moved, hidden, frozen and exported', async ({ open }) => {
  const model = stock(4).map((record) => ({ ...record, count: record.id % 2 }));
  const wide = [...columns, 'id'].map((field) => ({ field, width: 400 }));
  const live = await openTable(
    open,
    { model, columns: wide, sortable: true, movable: true, columnMenu: true, frozenColumns: 1 },
    { proxy: { delay: 75 } },
  );
  const { page, table, session } = live;
  const title = (name) => page.getByRole('columnheader', { name });
  const saved = [];
  table.on('arrange', ({ arrangement }) => saved.push(arrangement));
  await title('count').click();
  await title('price').click({ modifiers: ['Shift'] });
  await pressAll(page, 'Shift+Enter Control+Shift+ArrowRight');
  await expect.poll(() => page.locator('th').allTextContents()).toEqual(['name', 'count', 'price', 'id']);
  await drag(page, title('count'), title('name'));
  await expect.poll(() => page.locator('th').allTextContents()).toEqual(['count', 'name', 'price', 'id']);
  await page.getByRole('grid').press('End');
  await expect.poll(() => page.getByRole('grid').evaluate((grid) => grid.scrollLeft)).toBeGreaterThan(300);
  expect((await title('count').boundingBox()).x).toBeLessThan(12);
  await page.getByRole('button', { name: 'Columns' }).click();
  await page.getByRole('checkbox', { name: 'id' }).uncheck();
  await expect.poll(() => titlesOf(table)).toEqual(['count', 'name', 'price']);
  expect(await axeViolations(page)).toEqual([]);

  const [download] = await Promise.all([page.waitForEvent('download'), session.download('a.csv', table.toCsv())]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    '\uFEFFcount,name,price\r\n0,item 2,3\r\n0,item 0,1\r\n1,item 3,4\r\n1,item 1,2\r\n',
  );
  const restored = new DataTable(parentWith(), {
    model,
    columns: wide,
    arrangement: JSON.parse(JSON.stringify(saved.at(-1))),
  });
  expect([cellsOf(restored), restored.frozenColumns]).toEqual([cellsOf(table), 1]);
  await idle(page);
  await live.expectMirrored();
});

test('by default, neither a drag nor a key moves a column', async ({ open }) => {
  const { page, table } = await openTable(open, { model: stock(2), columns });
  const resized = [];
  table.on('columnresize', ({ column }) => resized.push(column));
  await pressAll(page, 'Tab ArrowUp Control+Shift+ArrowRight');
  await drag(page, page.getByRole('columnheader', { name: 'count' }), page.getByRole('columnheader', { name: 'name' }));
  await idle(page);
  expect([titlesOf(table), resized]).toEqual([columns, [0]]);
});

test("Delete clears nothing if the application's listener has taken the key", async ({ open }) => {
  const model = stock(2);
  const { page, table, flush } = await openTable(open, { model, columns, editable: true });
  const heard = [];
  table.element.addEventListener('keydown', ({ key }) => heard.push(key), { keys: ['Delete'], preventDefault: true });
  await flush();
  await pressAll(page, 'Tab Delete ArrowDown Backspace');
  await expect.poll(() => model[1].name).toBe('');
  expect([model[0].name, heard]).toEqual(['item 0', ['Delete']]);
});

test("an edit's listener finds the edited row selected, although the key moves on", async ({ open }) => {
  const { page, table } = await openTable(open, { model: stock(), columns, editable: true });
  const heard = [];
  table.on('edit', ({ row }) => heard.push([row, table.selectedRows]));
  await pressAll(page, 'Tab ArrowDown x ArrowDown');
  await expect.poll(() => table.selectedRows).toEqual([2]);
  expect(heard).toEqual([[1, [1]]]);
});

test("Bootstrap's menu and flatpickr's calendar are not clipped by a cell", async ({ open }) => {
  const markup = `<table><tr><th data-column="field: name">Name<th data-column="field: price">Day
    <tr><td><div class="dropdown"><button data-bs-toggle="dropdown">\${name}</button><div class="dropdown-menu">
    <button class="dropdown-item">Open</button><button class="dropdown-item">Remove</button></div></div>
    <td><input aria-label="Day of \${name}"></table>`;
  const { page, table } = await open(pageWith(markup), (_, $) => ({
    table: new DataTable($('#here'), { label: 'Rows', model: stock(2) }),
  }));
  for (const path of ['bootstrap/dist/css/bootstrap.css', 'flatpickr/dist/flatpickr.css'])
    await page.addStyleTag({ path: resolve(path) });
  for (const path of ['bootstrap/dist/js/bootstrap.bundle.js', 'flatpickr'])
    await page.addScriptTag({ path: resolve(path) });
  await page.evaluate(() => void flatpickr('td input', { static: true, defaultDate: '2030-01-01' }));
  await idle(page);
  const clicked = [];
  table.element.addEventListener('click', ({ target }) => clicked.push(target.textContent));
  const isOnTop = (locator) =>
    locator.evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return (
        y > document.querySelector('table').getBoundingClientRect().bottom &&
        document.elementFromPoint(x + width / 2, y + height / 2) === element
      );
    });
  for (const _ of ['first', 'again']) {
    await page.getByRole('button', { name: 'item 1' }).click();
    const item = page.getByRole('button', { name: 'Remove' });
    await expect.poll(() => isOnTop(item)).toBe(true);
    await item.click();
    await expect.poll(() => page.locator('[popover]').count()).toBe(0);
  }
  await expect.poll(() => clicked).toEqual(['item 1', 'Remove', 'item 1', 'Remove']);
  await page.getByLabel('Day of item 1').click();
  const day = page.locator('.open').getByLabel('January 30, 2030');
  await expect.poll(() => isOnTop(day)).toBe(true);
  await day.click();
  expect(await page.getByLabel('Day of item 1').inputValue()).toBe('2030-01-30');
});

test('nonsense for a command changes nothing, and a locked cell takes no paste', async ({ open }) => {
  const records = stock(3);
  const model = Object.assign(new ArrayTableModel(records), { isCellEditable: (row) => row > 0 });
  const { page, logs } = await openTable(open, { model, columns: ['name', { field: 'price', editable: true }] });
  await page.evaluate(() => {
    const commands = [
      7,
      { type: 'move', rows: 'x', column: {} },
      { type: 'save', text: '9' },
      { type: 'place', column: 0, place: 50 },
      { type: 'paste', text: '9', rows: [1, 99], columns: [0, 1, 99] },
      { type: 'paste', text: '9', rows: [2], columns: [0] },
      { type: 'paste', text: '9', rows: Array(6000).fill(2), columns: [1, 1] },
    ];
    for (const command of commands) {
      const detail = { sender: 1, count: 1, seen: 1, command };
      document.querySelector('table').dispatchEvent(new CustomEvent('domcast:command', { detail }));
    }
  });
  await page.getByText('too many cells').waitFor();
  await idle(page);
  expect([records, logs.filter(({ level }) => level >= 50)]).toEqual([stock(3), []]);
});

const overSource = (records) => ({
  fetch: ({ start, count }) => ({ total: records.length, rows: structuredClone(records.slice(start, start + count)) }),
  setValue: ({ id }, field, value) => Object.assign(records[id], { [field]: value }),
});

test.for([
  ['an array', (records) => records],
  ['a source', overSource],
])("undoing leaves another's later edit alone, in %s", async ([, modelOf]) => {
  const records = stock(400);
  const table = new DataTable(parentWith(), {
    model: modelOf(records),
    columns: ['price'],
    editable: true,
    nullable: true,
  });
  await table.ready();
  press(table, 'ArrowDown', { shiftKey: true });
  press(table, 'Delete');
  press(table, 'End', { ctrlKey: true });
  await expect.poll(() => table.selectedRecords[0]?.id).toBe(399);
  await table.ready();
  records[1].price = 77;
  press(table, 'z', { ctrlKey: true });
  await expect.poll(() => table.element.querySelector('[role=status]').textContent).toMatch(/changed since: 1/);
  expect(records.slice(0, 2).map(({ price }) => price)).toEqual([1, 77]);
});

test('an export makes formulas harmless, and keeps numbers and all other text as they are', async () => {
  const texts = ['=1+1', ' @x', '-2+3', '\tcmd', 'a "b",\nc', ''];
  const model = texts.map((text) => ({ '+title': text, number: -5 }));
  const { data } = Papa.parse(await textOf(new DataTable(parentWith(), { model }).toCsv()), { skipEmptyLines: true });
  expect(data.map(([text]) => text)).toEqual(["'+title", "'=1+1", "' @x", "'-2+3", "'\tcmd", 'a "b",\nc', '']);
  expect(data[1][1]).toBe('-5');
});

test('an export is read a batch at a time, follows the model meanwhile, and fails if that is replaced', async () => {
  const model = new ArrayTableModel(stock(6000));
  const table = new DataTable(parentWith(), { model, columns: ['id'], filter: ({ record }) => record.id % 2 === 0 });
  table.sort = { column: 'id', direction: 'descending' };
  const [chunks, doomed] = [table.toCsv(), table.toCsv()];
  const start = [await chunks.next(), await chunks.next()].map(({ value }) => value).join('');
  model.removeRow(0);
  model.insertRows(0, stock(5));
  const lines = (start + (await textOf(chunks))).trim().split('\r\n');
  expect(lines.slice(1).map(Number)).toEqual(Array.from({ length: 2999 }, (_, at) => 5998 - 2 * at));
  await Promise.all([doomed.next(), doomed.next()]);
  model.setRows([]);
  await expect(textOf(doomed)).rejects.toMatchObject({ code: 'EXPORT_FAILED' });
  const source = new DataTable(parentWith(), { model: overSource(stock(2500)), columns: ['id'] });
  expect((await textOf(source.toCsv())).match(/\n/g)).toHaveLength(2501);
});

test('an arrangement outlives changes of the columns, and a bad one is refused', () => {
  const table = new DataTable(parentWith(), { model: stock(), columns });
  const sorts = [{ column: 'gone', direction: 'ascending' }];
  table.arrangement = {
    version: 1,
    columns: [{ column: 'gone' }, { column: 'count', width: 99 }],
    frozenColumns: 0,
    sorts,
  };
  table.setColumnHidden('name', true);
  expect([titlesOf(table), table.sorts, table.arrangement.columns[0]]).toEqual([
    ['count', 'price'],
    [],
    { column: 'count', width: 99 },
  ]);
  table.setColumnHidden('price', true);
  expect(() => table.setColumnHidden('count', true)).toThrow(/last column/);
  expect(() => (table.arrangement = { version: 2 })).toThrow(/version 1/);
  expect(() => (table.frozenColumns = -1)).toThrow(/from 0 to 6/);
  const source = new DataTable(parentWith(), { model: overSource([]), columns });
  expect(() => (source.sorts = columns.map((column) => ({ column, direction: 'ascending' })))).toThrow(/multiSort/);
});

test("a column's title in the markup is kept", () => {
  const parent = parentWith(
    '<table><tr><th title="Tip" data-column="field: A; title: Full name"><b>Who</b><th data-column="field: B">When</table>',
  );
  const table = new DataTable(parent, { model: madeUpModel(1), columns: ['A', { field: 'B', title: undefined }] });
  table.moveColumn('A', 1);
  expect([titlesOf(table), parent.querySelector('th[title=Tip] b').textContent]).toEqual([['When', 'Who'], 'Who']);
});
