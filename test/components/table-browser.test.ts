import { ArrayTableModel, DataTable } from 'domcast/components';
import { ASSETS } from '../../server/components/assets.ts';
import { expect, SLOW_LINK, settled, test, waitForStatus } from '../support/live.ts';
import { cell } from './in-browser.ts';
import {
  axeViolations,
  bytesOf,
  countBytes,
  countListeners,
  doubleClick,
  madeUpModel,
  pageWith,
  parentWith,
} from './support.ts';

const people = () => [
  { name: 'Grace', born: 1906 },
  { name: 'Ada', born: 1815 },
  { name: 'Linus', born: 1969 },
  { name: 'Alan', born: 1912 },
];

const openTable = (open, options, how) =>
  open(pageWith(), (_, $) => ({ table: new DataTable($('#here'), { label: 'Rows', ...options }) }), how);

/** The first cell of the rows that can be seen at the top and at the bottom of the view. */
const inView = (page) =>
  page.evaluate(() => {
    const grid = document.querySelector('table');
    const { left, top } = grid.getBoundingClientRect();
    return [grid.tHead.offsetHeight + 8, grid.clientHeight - 8].map(
      (y) => document.elementFromPoint(left + 20, top + y).closest('td')?.textContent,
    );
  });

const scrollTo = (page, share) =>
  page.evaluate((part) => {
    const grid = document.querySelector('table');
    grid.scrollTop = part * grid.scrollHeight;
  }, share);

const laidOut = (page) => page.waitForFunction(() => document.querySelector('table').scrollHeight > 20_000);

/** Holds the stylesheet back until the table's script has run. */
async function lateStyles(page) {
  const script = page.waitForResponse((response) => response.url().includes(ASSETS.table.urlFor(parentWith())));
  await page.route(/\.css/, async (route) => {
    await page.evaluate(`import('${(await script).url()}').then(() => new Promise((done) => setTimeout(done)))`);
    await route.continue();
  });
}

test('the last of a million rows is reached by Ctrl+End and by the scrollbar', async ({ open }) => {
  const { page, table, expectMirrored } = await openTable(open, { model: madeUpModel(1_000_000) });
  await laidOut(page);
  await cell(page, 'row 1').click();
  await page.keyboard.press('Control+End');
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999999');
  expect(table.selectedRows).toEqual([999_999]);
  await page.keyboard.press('Control+Home');
  await expect.poll(async () => (await inView(page))[0]).toBe('row 0');
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999999');
  expect(await page.locator('tbody tr').count()).toBeLessThan(50);
  expect(await page.evaluate(() => document.querySelector('table').scrollHeight)).toBeLessThan(17_000_000);
  await expectMirrored();
});

test('in the middle of a million rows, a small scroll moves the rows by just that much', async ({ open }) => {
  const { page } = await openTable(open, { model: madeUpModel(1_000_000) });
  const topRow = async () => Number((await inView(page))[0]?.slice(4));
  await laidOut(page);
  await scrollTo(page, 0.5);
  await expect.poll(topRow).toBeGreaterThan(490_000);
  const before = await topRow();
  await page.evaluate(() =>
    document.querySelector('table').scrollBy(0, 3 * document.querySelector('tbody tr').offsetHeight),
  );
  await expect.poll(topRow).toBe(before + 3);
});

test('a million rows cost no more than 1.5 times the bytes of a thousand', async ({ open }) => {
  const costs = [];
  for (const count of [1000, 1_000_000]) {
    const { page, url, flush } = await openTable(open, { model: madeUpModel(count) }, { before: countBytes });
    await laidOut(page);
    await page.getByRole('grid').press('Control+End');
    await expect.poll(async () => (await inView(page))[1]).toBe(`row ${count - 1}`);
    await flush();
    costs.push({ frames: await bytesOf(page), html: (await (await fetch(url)).text()).length });
  }
  expect(costs[0].frames).toBeGreaterThan(0);
  expect(costs[1].frames).toBeLessThan(1.5 * costs[0].frames);
  expect(costs[1].html).toBeLessThan(1.5 * costs[0].html);
});

test('a change in view sends that cell, and changes out of view send nothing', async ({ open }) => {
  const model = madeUpModel(1_000_000);
  const { page, flush } = await openTable(open, { model }, { before: countBytes });
  await laidOut(page);
  await settled(page);
  const costOf = async (text, change) => {
    await flush();
    const before = await bytesOf(page);
    change();
    model.setValueAt(2, 2, text);
    await cell(page, text).waitFor();
    await flush();
    return (await bytesOf(page)) - before;
  };
  await costOf('warm', () => {});
  const alone = await costOf('once', () => {});
  const withOthers = await costOf('more', () => {
    for (let row = 100; row < 5000; row++) model.setValueAt(row, 1, 'unseen');
  });
  expect(alone).toBeGreaterThan(0);
  expect(alone).toBeLessThan(24);
  expect(withOthers).toBe(alone);
});

test('a selection made by mouse survives sorting and insertion', async ({ open }) => {
  const model = new ArrayTableModel(people());
  const { page, table } = await openTable(open, { model, sortable: true, selection: 'multiple' });
  const names = (rows = 'tbody tr') => page.locator(`${rows} > td:first-child`).allTextContents();
  await cell(page, 'Grace').click();
  await cell(page, 'Linus').click({ modifiers: ['Shift'] });
  await cell(page, 'Ada').click({ modifiers: ['Control'] });
  await page.getByRole('columnheader', { name: 'born' }).click();
  await expect.poll(names).toEqual(['Ada', 'Grace', 'Alan', 'Linus']);
  model.insertRow(0, { name: 'Edsger', born: 1930 });
  await expect.poll(names).toEqual(['Ada', 'Grace', 'Alan', 'Edsger', 'Linus']);
  expect(await names('[aria-selected=true]')).toEqual(['Grace', 'Linus']);
  expect(table.selectedRows).toEqual([1, 3]);
  expect(await axeViolations(page)).toEqual([]);
});

test('the keyboard selects, sorts, resizes and acts, and Tab leaves', async ({ open }) => {
  const { page, table, $ } = await openTable(open, {
    model: people(),
    sortable: true,
    selection: 'multiple',
    actionCommand: 'open',
  });
  const actions = [];
  $('main').addEventListener('action', ({ actionCommand, record }) => actions.push([actionCommand, record.name]));
  const width = () =>
    page
      .locator('th')
      .first()
      .evaluate((th) => th.offsetWidth);
  await page.waitForFunction(() => document.querySelector('tbody').getAnimations().length > 0);
  await settled(page);
  const before = await width();
  for (const key of ['Tab', 'ArrowUp', 'Enter', 'Shift+ArrowLeft', 'Control+Home', 'Shift+ArrowDown', 'Enter', 'Tab'])
    await page.keyboard.press(key);
  await expect.poll(() => actions).toEqual([['open', 'Alan']]);
  expect(table.sort).toEqual({ column: 'name', direction: 'ascending' });
  expect(table.selectedRecords.map(({ name }) => name)).toEqual(['Ada', 'Alan']);
  await expect.poll(width).toBe(before - 16);
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe('After');
});

test('an edit is checked, saved, cancelled, and saved on leaving', async ({ open }) => {
  const model = people();
  const validate = (year) => (year > 2000 ? 'Too young.' : undefined);
  const { page } = await openTable(open, { model, editable: true, columns: ['name', { field: 'born', validate }] });
  const focusedField = page.locator('input:focus');
  await doubleClick(cell(page, '1815'));
  await focusedField.fill('2020');
  await page.keyboard.press('Enter');
  await page.getByRole('alert').getByText('Too young.').waitFor();
  expect(await axeViolations(page)).toEqual([]);
  await focusedField.fill('1816');
  await page.keyboard.press('Enter');
  await expect.poll(() => model[1].born).toBe(1816);
  await page.keyboard.press('F2');
  await focusedField.fill('1');
  await page.keyboard.press('Escape');
  await doubleClick(cell(page, 'Alan'));
  await focusedField.fill('<b>Turing</b>');
  await page.getByRole('button', { name: 'After' }).click();
  await cell(page, '<b>Turing</b>').waitFor();
  expect(model[1].born).toBe(1816);
});

test('on a slow link, no key is lost while edits open and close', async ({ open }) => {
  const model = people();
  const { page } = await openTable(open, { model, editable: true }, SLOW_LINK);
  await page.getByRole('grid').press('ArrowDown');
  await page.keyboard.type('Lovelacx');
  for (const key of ['Backspace', 'e', 'Tab', '7', 'Enter', 'ArrowDown', 'Home', 'F2']) await page.keyboard.press(key);
  await page.keyboard.type(' Torvalds, typed slowly', { delay: 40 });
  await page.locator('input:focus').waitFor();
  await page.keyboard.type('!\n');
  for (const key of ['ArrowDown', 'T', 'Enter']) await page.keyboard.press(key);
  await expect
    .poll(() => model.slice(1))
    .toEqual([
      { name: 'Lovelace', born: 7 },
      { name: 'Linus Torvalds, typed slowly!', born: 1969 },
      { name: 'T', born: 1912 },
    ]);
});

test('an edit keeps its text while its row is scrolled away', async ({ open }) => {
  const model = madeUpModel(1000);
  const { page } = await openTable(open, { model, editable: true });
  await doubleClick(cell(page, 'row 1'));
  await page.locator('input:focus').fill('kept');
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999');
  await page.keyboard.press('Enter');
  await expect.poll(() => model.getValueAt(1, 0)).toBe('kept');
});

test('a dragged width, the selection and the scroll position survive a reconnect and a snapshot', async ({ open }) => {
  const model = madeUpModel(1_000_000);
  const how = { proxy: {}, app: { limits: { replayBytes: 1024 } } };
  const { page, proxy, table, expectMirrored } = await openTable(open, { model }, how);
  const width = () =>
    page
      .locator('th')
      .first()
      .evaluate((th) => th.offsetWidth);
  await laidOut(page);
  await cell(page, 'row 2').click();
  const before = await width();
  const grip = await page.locator('.domcast-grip').first().boundingBox();
  await page.mouse.move(grip.x + 4, grip.y + 4);
  await page.mouse.down();
  await page.mouse.move(grip.x - 96, grip.y + 4, { steps: 3 });
  expect(await width()).toBe(before - 100);
  await page.mouse.up();
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999999');

  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
  model.setValueAt(999_999, 0, 'long '.repeat(1000));
  proxy.down = false;
  await expect.poll(async () => (await inView(page))[1]).toMatch(/^long/);
  expect(await width()).toBe(before - 100);
  expect(table.selectedRows).toEqual([2]);
  await expectMirrored();
  await scrollTo(page, 0);
  await expect.poll(async () => (await inView(page))[0]).toBe('row 0');
});

test('a source that fails says so, and works after a retry', async ({ open }) => {
  let isDown = true;
  const model = {
    async fetch({ start, count }) {
      if (isDown) throw new Error('secret detail');
      const length = Math.min(count, 5000 - start);
      return { total: 5000, rows: Array.from({ length }, (_, at) => ({ id: start + at, name: `row ${start + at}` })) };
    },
  };
  const { page, table, logs } = await openTable(open, { model, columns: ['name'] });
  await page.getByText('The rows could not be loaded.').waitFor();
  expect(logs.some(({ err }) => err?.message === 'secret detail')).toBe(true);
  expect(await axeViolations(page)).toEqual([]);
  isDown = false;
  await page.getByRole('button', { name: 'Try again' }).click();
  await cell(page, 'row 0').waitFor();
  for (const key of ['Control+End', 'ArrowUp']) await page.keyboard.press(key);
  await expect.poll(() => table.selectedRecords).toEqual([{ id: 4998, name: 'row 4998' }]);
});

test('on a shared page, all visitors follow the one who scrolls', async ({ open, visit }) => {
  const { page, url } = await openTable(open, { model: madeUpModel(1000) }, { shared: true });
  await laidOut(page);
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999');
  const other = await visit(url);
  await expect.poll(async () => (await inView(other))[1]).toBe('row 999');
  await scrollTo(other, 0);
  await expect.poll(async () => (await inView(page))[0]).toBe('row 0');
});

test('a visitor whose stylesheet comes late joins the others, and moves nobody', async ({ open, visit }) => {
  const { page, url } = await openTable(open, { model: madeUpModel(1000) }, { shared: true });
  await laidOut(page);
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999');
  const other = await visit(url, { before: lateStyles });
  await expect.poll(async () => (await inView(other))[1]).toBe('row 999');
  expect((await inView(page))[1]).toBe('row 999');
});

test('a row that the mount scrolled to is shown, though the stylesheet comes late', async ({ open }) => {
  const mount = (_, $) => new DataTable($('#here'), { label: 'Rows', model: madeUpModel(1000) }).scrollToRow(500);
  const { page } = await open(pageWith(), mount, { before: lateStyles });
  await expect.poll(async () => (await inView(page))[1]).toBe('row 500');
});

test('the top row stays when the rows change their height', async ({ open }) => {
  const { page, document } = await openTable(open, { model: madeUpModel(1000) });
  await laidOut(page);
  await page.evaluate(() => document.querySelector('table').scrollTo(0, 500 * 36));
  await expect.poll(async () => (await inView(page))[0]).toBe('row 500');
  document.body.style.setProperty('--domcast-row-height', '50px');
  await page.waitForFunction(() => document.querySelector('tbody').offsetHeight === 1000 * 50);
  await expect.poll(async () => (await inView(page))[0]).toBe('row 500');
});

test('nonsense from the browser changes nothing, and no more than a screenful is ever sent', async ({ open }) => {
  const { page, table, logs, session } = await openTable(open, { model: madeUpModel(1_000_000) });
  let actions = 0;
  table.on('action', () => actions++);
  await session.flush();
  await page.evaluate(() => {
    const fire = (type, detail) =>
      document.querySelector('thead').dispatchEvent(new CustomEvent(type, { detail, bubbles: true }));
    fire('action', { row: 1 });
    for (const detail of [
      null,
      'x',
      { top: -5, size: 'a', moves: 1 },
      { widths: ['1px;color:red', 1, 2], resized: 0 },
      { size: 1e9 },
    ])
      fire('domcast:table', detail);
  });
  await settled(page);
  expect(table.element.querySelectorAll('tbody tr').length).toBeLessThanOrEqual(220);
  expect(table.element.innerHTML).not.toContain('color');
  expect(actions).toBe(0);
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
});

test('a disabled table takes no clicks, and a closed session leaves no listener on the model', async ({ open }) => {
  const model = new ArrayTableModel(people());
  const listeners = countListeners(model);
  const { page, table, session } = await openTable(open, { model, disabled: true });
  await page.locator('td').first().dispatchEvent('click');
  await settled(page);
  expect(table.selectedRows).toEqual([]);
  table.disabled = false;
  await cell(page, 'Ada').click();
  await expect.poll(() => table.selectedRows).toEqual([1]);
  expect(listeners()).toBe(1);
  session.close();
  await expect.poll(listeners).toBe(0);
});

test('widths and scrolling work under a strict content security policy', async ({ open }) => {
  const { page } = await open(pageWith(), (session, $) => {
    session.response.setHeader('content-security-policy', "default-src 'self'; require-trusted-types-for 'script'");
    new DataTable($('#here'), { model: madeUpModel(1000), columns: [{ width: 200 }, {}] });
  });
  await laidOut(page);
  await scrollTo(page, 1);
  await expect.poll(async () => (await inView(page))[1]).toBe('row 999');
  await expect
    .poll(() =>
      page
        .locator('th')
        .first()
        .evaluate((th) => th.offsetWidth),
    )
    .toBe(200);
});
