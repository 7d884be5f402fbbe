import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';
import { diskBackplane } from 'domcast';
import { onTestFinished } from 'vitest';
import { paste, press, randomKeys, seeded } from '../features/grid-support.ts';
import { load } from '../support/client.ts';
import { scratchFolder } from '../support/folder.ts';
import { expect, settled, test, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { cell, edit, rowsOf, serve, texts } from './support.ts';

const focused = (page) => () => page.evaluate(() => document.activeElement.getAttribute('aria-label'));
const shown = (page, label) => () => cell(page, label).inputValue();
const corner = (page) => async () => (await rowsOf(page, 4)).map((row) => row.slice(0, 3).join());
const openFile = (page, name, text) =>
  page.setInputFiles('#open', { name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('two visitors see each other and each other’s edits', async ({ visit }) => {
  const { at, errors } = await serve();
  const [ada, bob] = [await visit(at('/grid')), await visit(at('/grid'))];
  await ada.getByLabel('Your name').fill('Ada');
  await cell(ada, 'Capital of Albania').fill('<b>x</b>');
  await bob.locator('[data-editors="Ada"] > [aria-label="Capital of Albania"]').waitFor();
  expect(await bob.inputValue('#name')).toBe('');

  await ada.keyboard.press('Enter');
  await expect.poll(shown(bob, 'Capital of Albania')).toBe('<b>x</b>');
  await edit(bob, 'Capital of Albania', 'Tiranë');
  await expect.poll(shown(ada, 'Capital of Albania')).toBe('Tiranë');

  await ada.close();
  await expect.poll(() => bob.locator('[data-editors], #people li').count()).toBe(2);
  expect(errors()).toEqual([]);
});

test('typing is not disturbed by another’s edit of the same cell, a sort or a moved column', async ({ visit }) => {
  const { at } = await serve();
  const [ada, bob] = [await visit(at('/grid')), await visit(at('/grid'))];
  await cell(ada, 'Capital of Albania').fill('ad');
  await ada.keyboard.press('ArrowLeft');
  await settled(ada);

  await edit(bob, 'Capital of Albania', 'Bob was here');
  await cell(bob, 'Capital of Algeria').click();
  await bob.getByTitle('Sort in descending order').click();
  await bob.getByTitle('Move column left').click();
  await expect
    .poll(async () => (await corner(ada)()).slice(0, 2))
    .toEqual(['Capital,Country,Region', 'Zagreb,Croatia,Europe']);
  expect(await shown(bob, 'Capital of Bob was here')()).toBe('Bob was here');

  await ada.keyboard.type('bc');
  await ada.keyboard.press('Tab');
  await expect.poll(shown(bob, 'Country of abcd')).toBe('Albania');
  expect(await rowsOf(ada)).toEqual(await rowsOf(bob));
});

test('the keyboard moves between cells, drops a draft, and reaches the tools', async ({ visit }) => {
  const { at } = await serve();
  const [ada, bob] = [await visit(at('/grid')), await visit(at('/grid'))];
  await cell(ada, 'Country of Afghanistan').focus();
  for (const [key, label] of [
    ['ArrowUp', 'Name of column 1'],
    ['ArrowRight', 'Name of column 2'],
    ['ArrowDown', 'Capital of Afghanistan'],
    ['Enter', 'Capital of Afghanistan'],
    ['Enter', 'Capital of Åland Islands'],
    ['ArrowUp', 'Capital of Afghanistan'],
    ['ArrowLeft', 'Country of Afghanistan'],
  ]) {
    await ada.keyboard.press(key);
    await expect.poll(focused(ada)).toBe(label);
  }
  expect(await focused(bob)()).toBe(null);

  await ada.keyboard.type('oops');
  await ada.keyboard.press('Escape');
  await expect.poll(shown(ada, 'Country of Afghanistan')).toBe('Afghanistan');
  await press(ada, 'Escape Shift+Tab');
  expect(await ada.evaluate(() => document.activeElement.id)).toBe('reset');
  await ada.focus('#insert-row');
  await ada.keyboard.press('Enter');
  await cell(ada, 'Country of unnamed row').waitFor();
  await ada.keyboard.press('Escape');
  await expect.poll(focused(ada)).toBe('Country of unnamed row');
  await ada.keyboard.type('Atlantis\n');
  await expect.poll(async () => (await corner(bob)())[2]).toBe('Atlantis,,');
});

/** A visitor whose link has this delay each way. */
async function visitFrom(visit, { port }, delay) {
  const proxy = await startProxy({ target: port, delay });
  onTestFinished(() => proxy.close());
  return visit(new URL('/grid', proxy.url));
}

test.for([75, 300])(
  'random keys at 30 ms store the same on a link of %i ms as with no delay',
  async (delay, { visit }) => {
    const keys = [...'100\n200\n300\n400\n', ...randomKeys(seeded(delay), 80)];
    async function play(ms) {
      const server = await serve();
      const ada = await visitFrom(visit, server, ms);
      await openFile(
        ada,
        'small.csv',
        ['Country,Capital,Region', ...[...'abcdefgh'].map((row) => `${row},-,-`)].join('\n'),
      );
      await cell(ada, 'Capital of a').click();
      for (const [index, key] of keys.entries()) {
        await Promise.all([ada.keyboard.press(key), sleep(ms && 30)]);
        if (ms === 0) await settled(ada);
        if (index === 15) expect((await rowsOf(ada, 5)).map((row) => row[1]).join()).toBe('Capital,100,200,300,400');
      }
      await settled(ada);
      const { document } = await load(server.at('/grid'));
      return [...document.querySelectorAll('table input')].map(({ defaultValue }) => defaultValue);
    }
    expect(await play(delay)).toEqual(await play(0));
  },
);

test("a paste is checked cell by cell, and undo spares another's edit", async ({ visit }) => {
  const server = await serve();
  const [ada, bob] = [await visitFrom(visit, server, 75), await visit(server.at('/grid'))];
  const ends = (page) => async () => (await rowsOf(page, 3)).slice(1).map((row) => row.slice(4).join('|'));
  const before = await ends(bob)();
  await cell(ada, 'Languages of Afghanistan').click();
  await paste(ada, '"one\ntwo"\t 12 \r\nthree\tmany\r\n');
  await ada.getByRole('alert').getByText('This column takes numbers.').waitFor();
  await expect.poll(ends(bob)).toEqual(['one↵two|12', 'three|1,580']);
  await expect.poll(ends(ada)).toEqual(['one↵two|12', 'three|many']);
  await ada.evaluate(axe.source);
  for (const colorScheme of ['light', 'dark']) {
    await ada.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await ada.evaluate(() => window.axe.run({ exclude: 'tbody > tr:nth-child(n + 4)' }));
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }

  await edit(bob, 'Languages of Åland Islands', 'Bob');
  await settled(bob);
  await ada.keyboard.press('Control+z');
  for (const page of [ada, bob]) await expect.poll(ends(page)).toEqual([before[0], 'Bob|1,580']);
  expect(server.errors()).toEqual([]);
});

test('the header sorts, by several columns with Shift, and leaves the cursor where it is', async ({ visit }) => {
  const ada = await visitFrom(visit, await serve(), 75);
  const sortBy = (column, ...modifiers) => ada.locator('thead button').nth(column).click({ modifiers });
  await cell(ada, 'Capital of Albania').click();
  await sortBy(2);
  await sortBy(5, 'Shift');
  await sortBy(5, 'Shift');
  await expect.poll(texts(ada, '[aria-sort] button')).toEqual(['↑1', '↓2']);
  expect((await corner(ada)()).slice(1, 3)).toEqual(['Algeria,Algiers,Africa', 'DR Congo,Kinshasa,Africa']);
  expect(await focused(ada)()).toBe('Capital of Albania');

  await sortBy(0);
  await expect.poll(texts(ada, '[aria-sort] button')).toEqual(['↑']);
  await edit(ada, 'Country of Albania', 'Zzz');
  await expect.poll(texts(ada, '[aria-sort] button')).toEqual([]);
});

test('rows and columns are inserted, moved and removed for everyone', async ({ visit }) => {
  const { at, errors } = await serve();
  const [ada, bob] = [await visit(at('/grid')), await visit(at('/grid'))];
  ada.on('dialog', (dialog) => dialog.accept());
  await ada.getByTitle('Remove row').click();
  await ada.getByText('could not remove row. Choose a cell first.').waitFor();
  await openFile(ada, 'small.csv', 'A,B\nc,d\ne,f');
  await cell(ada, 'A of c').click();

  for (const [tool, table] of [
    ['Move row down', 'A,B e,f c,d'],
    ['Move column right', 'B,A f,e d,c'],
    ['Move row up', 'B,A d,c f,e'],
    ['Insert row below', 'B,A d,c , f,e'],
    ['Insert column to the right', 'B,A, d,c, ,, f,e,'],
    ['Move column left', 'B,,A d,,c ,, f,,e'],
    ['Remove row', 'B,,A d,,c f,,e'],
    ['Remove column', 'B,A d,c f,e'],
    ['Sort in descending order', 'B,A f,e d,c'],
    ['Sort in ascending order', 'B,A d,c f,e'],
  ]) {
    await ada.getByTitle(tool).click();
    await expect.poll(async () => (await rowsOf(bob)).join(' '), { message: tool }).toBe(table);
  }
  await ada.getByRole('button', { name: 'Reset' }).click();
  await expect.poll(shown(bob, 'Capital of Peru')).toBe('Lima');
  expect(errors()).toEqual([]);
});

test('a file opens for everyone, a bad one changes nothing, and Save has the latest edit', async ({ visit }) => {
  const { at, errors } = await serve();
  const [ada, bob] = [await visit(at('/grid')), await visit(at('/grid'))];
  const table = [
    ['Item', 'Sum'],
    ['two↵lines', '-5'],
  ];
  await openFile(ada, 'costs.csv', 'Item;Sum\n"two\nlines";-5\n');
  await expect.poll(() => rowsOf(bob)).toEqual(table);

  await openFile(bob, 'bad.csv', 'a,b\n1,"2\n');
  await expect.poll(texts(bob, '#news')).toEqual([expect.stringContaining('open bad.csv. A quote on line 2')]);
  await openFile(bob, 'big.csv', 'a'.repeat(1_000_001));
  await bob.getByText('"big.csv" is too large').waitFor();
  expect(await rowsOf(bob)).toEqual(table);

  await cell(bob, 'Name of column 2').fill('=1+1');
  const [download] = await Promise.all([
    bob.waitForEvent('download'),
    bob.getByRole('button', { name: 'Save' }).click(),
  ]);
  expect(download.suggestedFilename()).toBe('costs.csv');
  expect(await readFile(await download.path(), 'utf8')).toBe(`\ufeff"Item","'=1+1"\r\n"two\nlines","-5"\r\n`);

  await openFile(ada, 'costs.csv', 'Item;Sum\n"two\nlines";-5\n');
  await expect.poll(() => rowsOf(bob)).toEqual(table);
  expect(errors()).toEqual([]);
});

test('a restart keeps the table, an edit made meanwhile, and a draft', async ({ visit }) => {
  const folder = scratchFolder();
  const first = await serve({ backplane: diskBackplane(folder) });
  const ada = await visit(first.at('/grid'));
  await edit(ada, 'Capital of Albania', 'before');
  await ada.getByText('changed “Capital of Albania”').waitFor();

  await first.app.close();
  await waitForStatus(ada, 'offline');
  await edit(ada, 'Capital of Algeria', 'meanwhile');
  await cell(ada, 'Capital of Angola').fill('dra');
  const second = await serve({ backplane: diskBackplane(folder) }, first.port);
  await waitForStatus(ada, 'live');
  await ada.keyboard.type('ft');
  await ada.keyboard.press('Tab');

  const bob = await visit(second.at('/grid'));
  await expect.poll(shown(bob, 'Capital of Angola')).toBe('draft');
  expect(await shown(bob, 'Capital of Albania')()).toBe('before');
  expect(await shown(bob, 'Capital of Algeria')()).toBe('meanwhile');
  expect([...first.errors(), ...second.errors()]).toEqual([]);
});
