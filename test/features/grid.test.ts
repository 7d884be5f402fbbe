import { fileURLToPath } from 'node:url';
import { editableGrid } from 'domcast';
import { visit as visitHeadless } from 'domcast/testing';
import { axeViolations, deferred, pageWith, parentWith } from '../components/support.ts';
import { expect, settled, test, testApp, waitForStatus } from '../support/live.ts';
import { answered, cell, focused, openStock, paste, press, shownIn } from './grid-support.ts';

const WAYS = [
  ['a change listener', undefined],
  ['editableGrid', {}],
];
const selected = (page) =>
  page.$$eval('[data-domcast-selected][aria-selected] input', (all) => all.map(({ name }) => name).join(' '));
const invalid = (page) => page.$$eval('[aria-invalid]', (all) => all.map(({ name }) => name).join(' '));
const numbers = {
  parse: (text) => text.replace(',', ''),
  validate: (text) => (/^\d*$/.test(text) ? undefined : 'Digits only.'),
};

test.for(WAYS)('typing, editing and Escape keep up at 300 ms, with %s', async ([, grid], { open }) => {
  const live = await openStock(open, { grid, delay: 300 });
  const { page, stock } = live;
  await page.keyboard.type('100\n200\n300\n400\n');
  await press(page, 'Enter x Tab F2 ArrowLeft y ArrowUp n o Escape z ArrowRight ArrowUp');
  await press(page, 'Home Enter 1 Alt+Enter 2 Enter');
  const expected = { a1: '100', a2: '200', a3: '3001↵2', a4: '400', a5: 'a5x', b5: 'by5', b4: 'z' };
  expect(await shownIn(page)).toEqual(expected);
  await answered(live);
  expect(await shownIn(page)).toEqual(expected);
  expect(stock.changed).toEqual({ ...expected, a3: grid ? '3001\n2' : '3001↵2' });
});

test('an input method replaces the text, and the Enter that ends it stays in the cell', async ({ open }) => {
  const live = await openStock(open, { grid: {} });
  const { page, stock } = live;
  const input = await page.context().newCDPSession(page);
  for (const text of ['に', 'にほん']) {
    await input.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  }
  await input.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 });
  await input.send('Input.insertText', { text: '日本' });
  expect(await focused(page)).toBe('a1');
  await press(page, 'Enter');
  await answered(live);
  expect(stock.changed).toEqual({ a1: '日本' });
});

test('on a touch screen, a second tap edits', async ({ open }) => {
  const { page } = await openStock(open, { hasTouch: true });
  await cell(page, 'b2').tap();
  expect(await cell(page, 'b2').getAttribute('data-domcast-cursor')).toBe('');
  await cell(page, 'b2').tap();
  await press(page, '!');
  expect(await shownIn(page)).toEqual({ b2: 'b2!' });
});

test('the cursor and the range need no server, and each state passes axe', async ({ open }) => {
  const { page, proxy } = await openStock(open, { grid: {} });
  proxy.drop = 'both';
  for (const [keys, name] of [
    ['ArrowDown ArrowDown ArrowDown ArrowDown ArrowDown ArrowDown', 'a6'],
    ['ArrowLeft PageUp', 'a1'],
    ['End Tab', 'a2'],
    ['Shift+Tab', 'c1'],
    ['Control+End', 'c6'],
    ['Control+Home ArrowDown ArrowRight Escape Tab', 'After'],
    ['Shift+Tab', 'b2'],
  ]) {
    await press(page, keys);
    expect(await focused(page), keys).toBe(name);
  }
  await press(page, 'Shift+ArrowDown Shift+ArrowLeft');
  expect([await selected(page), await focused(page)]).toEqual(['a2 b2 a3 b3', 'b2']);
  expect(await axeViolations(page)).toEqual([]);

  await cell(page, 'c1').hover();
  await page.mouse.down();
  await cell(page, 'b2').hover();
  await page.mouse.up();
  await cell(page, 'a5').hover();
  expect(await selected(page)).toBe('b1 c1 b2 c2');
  await cell(page, 'c3').click({ modifiers: ['Shift'] });
  expect(await selected(page)).toBe('c1 c2 c3');
  await cell(page, 'a4').dblclick();
  await press(page, '!');
  expect([await selected(page), await shownIn(page)]).toEqual(['', { a4: 'a4!' }]);
  expect(await axeViolations(page)).toEqual([]);
});

test.for(WAYS)('copy, paste, Delete, undo and redo act on ranges, with %s', async ([, grid], { open }) => {
  const live = await openStock(open, { grid });
  const { page, stock } = live;
  await press(page, 'Shift+ArrowDown Shift+ArrowRight Control+c Delete Control+End ArrowUp ArrowLeft Control+v');
  const moved = { a1: '', b1: '', a2: '', b2: '', b5: 'a1', c5: 'b1', b6: 'a2', c6: 'b2' };
  expect(await selected(page)).toBe('b5 c5 b6 c6');
  await paste(page, 'all');
  await press(page, 'Control+z');
  await answered(live);
  expect(stock.changed).toEqual(moved);
  await press(page, 'Control+z Control+z Control+z');
  expect([await shownIn(page), await focused(page)]).toEqual([{}, 'a1']);
  await press(page, 'Control+y Control+Shift+z');
  await answered(live);
  expect([stock.changed, await shownIn(page)]).toEqual([moved, moved]);
});

test("a pasted block is parsed and checked cell by cell, and a refused text stays its owner's", async ({
  open,
  visit,
}) => {
  const live = await openStock(open, { grid: numbers, shared: true });
  const { page, stock } = live;
  const other = await visit(live.url);
  await cell(page, 'b5').click();
  await paste(page, '1,200\t"two\r\nlines"\tlost\r\n"7"\t8\r\n');
  expect(await page.getByRole('alert').textContent()).toBe('There was no cell to take 1 of the values.');
  await page.getByRole('alert').getByText('Digits only.').waitFor();
  const stored = { b5: '1200', b6: '7', c6: '8' };
  expect([stock.changed, await invalid(page)]).toEqual([stored, 'c5']);
  await expect.poll(() => shownIn(page)).toEqual({ ...stored, c5: 'two↵lines' });
  await expect.poll(() => shownIn(other)).toEqual(stored);
  expect([await invalid(other), await axeViolations(page)]).toEqual(['', []]);

  await cell(other, 'c5').click();
  await other.keyboard.type('5\n');
  await expect.poll(() => cell(page, 'c5').getAttribute('value')).toBe('5');
  await page.bringToFront();
  await press(page, 'ArrowRight');
  expect([await cell(page, 'c5').inputValue(), await page.getByRole('alert').textContent()]).toEqual([
    'two↵lines',
    'Digits only.',
  ]);
  await press(page, 'Escape');
  expect([await invalid(page), await cell(page, 'c5').inputValue()]).toEqual(['', '5']);
  await press(page, 'Control+z');
  await expect.poll(() => shownIn(page)).toEqual({ c5: '5' });
  expect(stock.changed).toEqual({ c5: '5' });
});

test('a cell whose markup the application sets shows that, to a later visitor too', async ({ open, visit }) => {
  const live = await openStock(open, { grid: numbers, shared: true });
  await live.page.keyboard.type('1,2\n');
  await expect.poll(() => shownIn(live.page)).toEqual({ a1: '12' });
  live.$('[name=a1]').defaultValue = '3';
  await expect.poll(() => shownIn(live.page)).toEqual({ a1: '3' });
  expect(await shownIn(await visit(live.url))).toEqual({ a1: '3' });
});

test('undo leaves an edit of another that this browser has not seen yet', async ({ open, visit }) => {
  const live = await openStock(open, { grid: {}, shared: true });
  const { page, stock, proxy } = live;
  const other = await visit(`http://127.0.0.1:${proxy.target}/`);
  await paste(page, 'mine\tmine');
  await answered(live);
  proxy.drop = 'down';
  await cell(other, 'a1').click();
  await other.keyboard.type('theirs\n');
  await settled(other);
  await press(page, 'Control+z');
  await expect.poll(() => stock.changed).toEqual({ a1: 'theirs' });
  proxy.drop = undefined;
  proxy.cut();
  await page.getByText('Someone has changed this cell since.').waitFor();
  expect([await shownIn(page), await invalid(page)]).toEqual([{ a1: 'theirs' }, '']);
});

test("a draft and a range follow their rows, and a removed cell's text lands nowhere else", async ({ open }) => {
  const live = await openStock(open, { grid: {} });
  const { page, stock, $ } = live;
  await press(page, 'Shift+ArrowDown');
  stock.arrange([2, 3, 4, 5, 6, 1]);
  await live.flush();
  await press(page, 'Delete 1');
  await expect.poll(() => $('[name=a1]').value).toBe('1');
  stock.arrange([1, 2, 3, 4, 5, 6]);
  Object.assign($('[name=a1]'), { value: 'over', defaultValue: 'over' });
  await live.flush();
  await press(page, '0 Enter ArrowDown 7');
  stock.arrange([1, 4, 5, 6]);
  await page.getByText('The cell that you were editing has been removed.').waitFor();
  await press(page, '7 Backspace 7 Enter 8 Enter');
  await answered(live);
  expect(stock.changed).toEqual({ a1: '10', a4: '8' });
  expect([...stock.texts.keys()].sort()).toEqual(['a1', 'a2', 'a4']);
});

test('slow saves run one at a time, and one that fails is marked, logged and can be tried again', async ({ open }) => {
  const calls = [];
  const save = (edits) => calls[calls.push({ ...deferred(), edits }) - 1].promise;
  const { page, logs, $ } = await openStock(open, { grid: { save } });
  await page.keyboard.type('1\n2\n');
  await expect.poll(() => calls.length).toBe(1);
  calls[0].reject(new Error('secret'));
  await expect.poll(() => calls.length).toBe(2);
  calls[1].resolve('The month is closed.');
  await expect.poll(() => invalid(page)).toBe('a1 a2');
  await press(page, 'Control+Home');
  expect(await page.getByRole('alert').textContent()).toBe('This could not be saved. Try again.');
  expect(logs.map(({ err }) => err?.message)).toEqual(['secret']);

  await press(page, 'Enter Enter');
  await expect.poll(() => calls[2]?.edits).toEqual([{ field: $('[name=a1]'), text: '1', before: 'a1' }]);
  calls[2].resolve();
  await expect.poll(() => cell(page, 'a1').getAttribute('value')).toBe('1');
  expect([await invalid(page), await shownIn(page)]).toEqual(['a2', { a1: '1', a2: '2' }]);
  await press(page, 'Control+z Control+z');
  await expect.poll(() => calls[3]?.edits).toEqual([{ field: $('[name=a1]'), text: 'a1', before: '1' }]);
  calls[3].resolve();
});

test('an edit that the server drops, or that is too large to send, is marked', async ({ open }) => {
  const { page, stock, $, proxy, flush } = await openStock(open, { grid: {}, app: { limits: { messageBytes: 4096 } } });
  await paste(page, `${'x'.repeat(5000)}\t${'y'.repeat(2000)}\t${'z'.repeat(2000)}`);
  await expect.poll(() => Object.keys(stock.changed)).toEqual(['b1', 'c1']);
  expect(await invalid(page)).toBe('a1');
  await press(page, 'Escape ArrowDown');
  await flush();

  proxy.drop = 'both';
  $('table').setAttribute('inert', '');
  await page.keyboard.type('late\n');
  proxy.drop = undefined;
  proxy.cut();
  await expect.poll(() => invalid(page)).toBe('a2');
  expect(stock.changed.a2).toBe(undefined);
});

test('edits that a lost session never got are sent to the next', async ({ open }) => {
  const live = await openStock(open, { grid: {} });
  const { page, proxy, stock } = live;
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
  await page.keyboard.type('one\ntwo\nthr');
  live.session.close();
  proxy.down = false;
  await expect.poll(() => stock.changed).toEqual({ a1: 'one', a2: 'two' });
  await page.keyboard.type('ee\n');
  await expect.poll(() => stock.changed).toEqual({ a1: 'one', a2: 'two', a3: 'three' });
  expect(await invalid(page)).toBe('');
});

test.for(WAYS)('what is entered before the module has loaded is kept, with %s', async ([, grid], { open }) => {
  const loading = deferred();
  const before = (page) => page.route('**/grid.js*', (route) => loading.promise.then(() => route.continue()));
  const { page, stock } = await openStock(open, { grid, live: false, before, delay: 0 });
  await press(page, 'Control+a 1 Tab 2');
  loading.resolve();
  await waitForStatus(page, 'live');
  await press(page, '3 Enter');
  await expect.poll(() => stock.changed).toEqual({ a1: '1', b1: '23' });
});

const KINDS = `<div style="overflow: hidden"><table><tr>
  <td><input aria-label="Count" name="count" type="number" max="9" value="1"></td>
  <td><input aria-label="Paid" name="paid" type="checkbox"></td>
  <td><select aria-label="Size" name="size"><option value="s">Small</option><option value="l">Large</option></select></td>
  <td><input aria-label="Code" name="code" readonly value="c"></td>
  <td><textarea aria-label="Note" name="note" maxlength="5"></textarea></td>
  <td><input aria-label="Day" name="day"></td>
  <td><button popovertarget="menu">More</button><div id="menu" popover><input aria-label="Find"></div></td>
</tr></table></div>`;

async function openKinds(open, head = '', options = {}) {
  const saved = [];
  const save = (edits) => void saved.push(edits.map(({ field, text }) => `${field.name}=${text}`).join(' '));
  const live = await open(pageWith(KINDS + head), (_, $) => editableGrid($('table'), { save }), {
    proxy: { delay: 75 },
    ...options,
  });
  await cell(live.page, 'count').click();
  return Object.assign(live, { saved });
}

test("each kind of field is edited and pasted into, within the field's own constraints", async ({ open }) => {
  const { page, saved } = await openKinds(open);
  await press(page, 'F2 Backspace 5 Tab Space ArrowRight l ArrowRight x Delete ArrowRight a Alt+Enter b Tab');
  await expect.poll(() => saved).toEqual(['count=5', 'paid=TRUE', 'size=l', 'note=a\nb']);
  await press(page, 'Home');
  await paste(page, '10\tno\tsmall\tx\ttoo long');
  await expect.poll(() => invalid(page)).toBe('count note');
  await paste(page, 'ten\tperhaps\tMedium\tx\tok');
  await expect.poll(() => invalid(page)).toBe('count paid size');
  expect(saved.slice(4)).toEqual(['paid=FALSE size=s', 'note=ok']);
});

test('a menu and a date picker in a cell are not clipped, and keep their keys', async ({ open }) => {
  const path = (file) => fileURLToPath(new URL(`../../node_modules/flatpickr/dist${file}`, import.meta.url));
  const before = (page) =>
    page.route('**/flatpickr.*', (route) => route.fulfill({ path: path(new URL(route.request().url()).pathname) }));
  const head = `<link rel=stylesheet href=/flatpickr.css><script src=/flatpickr.js></script>
    <script>flatpickr('[name=day]', { defaultDate: '2027-03-01' })</script>`;
  const { page, saved } = await openKinds(open, head, { before });
  await cell(page, 'day').click();
  await page.getByLabel('March 25, 2027').click();
  await expect.poll(() => saved).toEqual(['day=2027-03-25']);

  await page.getByText('More').click();
  await page.getByLabel('Find').click();
  await press(page, 'b ArrowLeft a');
  expect(await page.getByLabel('Find').inputValue()).toBe('ab');
});

test('a browser cannot edit a field that is locked or outside the grid', async ({ open }) => {
  const live = await openKinds(open, '<input name="outside" aria-label="Outside">');
  await live.page.$eval('table', (table) => {
    const edits = ['code', 'outside', 'note'].map((name) => [document.getElementsByName(name)[0], 'x']);
    for (const detail of [null, [1, 1, 7], [1, 1, [null, [table, 'x'], ...edits]]])
      table.dispatchEvent(new CustomEvent('domcast:edit', { detail }));
  });
  await answered(live);
  expect([live.saved, live.logs]).toEqual([['note=x'], []]);
});

test('domcast/testing reaches save', async () => {
  const saved = [];
  const { app } = testApp();
  app.page('/', { html: pageWith(KINDS) }, ({ document }) =>
    editableGrid(document.querySelector('table'), { save: ([{ text }]) => void saved.push(text) }),
  );
  const page = await visitHeadless(app, '/');
  await page.fill('[name=note]', 'hi');
  expect(saved).toEqual(['hi']);
});

test.for([{ onEdit() {} }, { save: true }])('editableGrid refuses %o', (options) => {
  expect(() => editableGrid(parentWith(), options)).toThrow(/parse, validate and save/);
});
