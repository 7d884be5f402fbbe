import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ArrayTableModel, DataTable, MutableTreeModel, Tree, WindowPane } from 'domcast/components';
import { expect, settled, test } from '../support/live.ts';
import { cellsOf, countListeners, doubleClick, pageWith } from './support.ts';

const CONTROLS =
  '<input size="1"><button>b</button><label>l</label><x-knob>k</x-knob><span contenteditable><b>e</b></span>';
const TARGETS = ['input', 'button', 'label', 'x-knob', '[contenteditable] b'];

async function useEach(page, within) {
  for (const target of TARGETS) await doubleClick(page.locator(`${within} ${target}`).first());
  await page.locator(`${within} [contenteditable]`).first().press('ArrowDown');
  await page.locator(`${within} input`).first().pressSequentially('a b');
  await settled(page);
  expect(await page.locator(`${within} input`).first().inputValue()).toBe('a b');
}

function eventsOf(component, ...types) {
  const heard = [];
  for (const type of types) component.on(type, () => heard.push(type));
  return heard;
}

test("controls in a table's header and cells keep their own clicks and keys", async ({ open }) => {
  const markup = `<table><thead><tr><th><i>Name</i>${CONTROLS}<tbody><tr><td><i>\${name}</i>${CONTROLS}</table>`;
  const { page, table } = await open(pageWith(markup), (_, $) => ({
    table: new DataTable($('#here'), { model: [{ name: 'Ada' }], sortable: true }),
  }));
  const heard = eventsOf(table, 'sort', 'selection', 'action');
  await useEach(page, 'thead');
  await useEach(page, 'tbody');
  await page.click('thead i');
  await page.click('tbody i');
  await expect.poll(() => heard).toEqual(['sort', 'selection']);
});

test("controls in a tree's nodes keep their own clicks and keys", async ({ open }) => {
  const renderer = ({ element }) => Object.assign(element, { innerHTML: `<i>Name</i>${CONTROLS}` });
  const model = { root: 1, isLeaf: () => false, getChildren: () => [] };
  const { page, tree } = await open(pageWith(), (_, $) => ({ tree: new Tree($('#here'), { model, renderer }) }));
  const heard = eventsOf(tree, 'selection', 'action', 'expand');
  await useEach(page, '.domcast-label');
  await page.click('.domcast-handle');
  await page.click('.domcast-label i');
  await expect.poll(() => heard).toEqual(['expand', 'selection']);
});

test("controls in a window's bar do not drag it", async ({ open }) => {
  const markup = `<dialog class="domcast-window"><div class="domcast-window-bar"><i>Bar</i>${CONTROLS}</div></dialog>`;
  const { page, pane } = await open(pageWith(markup), (_, $) => ({ pane: new WindowPane($('#here'), { width: 500 }) }));
  const heard = eventsOf(pane, 'moved');
  const left = async () => (await page.locator('dialog').boundingBox()).x;
  async function dragBy(target) {
    await page.hover(`.domcast-window-bar ${target}`);
    await page.mouse.down();
    await page.mouse.move(100, 100);
    await page.mouse.up();
  }
  await expect
    .poll(async () => {
      await dragBy('i');
      return heard.length;
    })
    .toBeGreaterThan(0);
  await settled(page);
  pane.setBounds({ x: 300, y: 300 });
  await expect.poll(left).toBe(300);
  for (const target of TARGETS) await dragBy(`> ${target}`);
  expect(await left()).toBe(300);
});

test('an edit keeps its draft and its focus while its record moves', async ({ open }) => {
  const records = ['Ada', 'Alan', 'Grace'].map((name) => ({ name }));
  const { page, table, expectMirrored } = await open(pageWith(), (_, $) => ({
    table: new DataTable($('#here'), { model: records, editable: true }),
  }));
  await doubleClick(page.getByRole('gridcell', { name: 'Grace' }));
  await page.locator('.domcast-editor:focus').waitFor();
  await page.keyboard.type(' Hop');
  records.unshift({ name: 'New' });
  table.refresh();
  await page.getByRole('gridcell', { name: 'New' }).waitFor();
  records.reverse();
  table.refresh();
  await page.locator('tbody tr:first-child .domcast-editor').waitFor();
  await page.keyboard.type('per');
  await page.keyboard.press('Enter');
  await expect.poll(() => records.map(({ name }) => name)).toEqual(['Grace Hopper', 'Alan', 'Ada', 'New']);
  await expectMirrored();
});

test('a dropped component is freed and unsubscribes, and one whose element is kept still works', async ({ open }) => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const rows = new ArrayTableModel([{ name: 'Ada' }]);
  const nodes = new MutableTreeModel({ value: 'root' });
  const source = { fetch: () => ({ rows: [], total: 0 }), subscribe: () => () => {} };
  const counts = [rows, nodes, source].map(countListeners);
  const { session, parent } = await open(pageWith(), (_, $) => ({ parent: $('#here') }));
  const { element } = new DataTable(parent, { model: rows });
  const signals = [
    new DataTable(parent, { model: rows }).signal,
    new DataTable(parent, { model: source, columns: ['name'] }).signal,
    new Tree(parent, { model: nodes }).signal,
    new WindowPane(parent).signal,
  ];
  await session.flush();
  expect(counts.map((count) => count())).toEqual([2, 1, 1]);
  element.remove();
  parent.replaceChildren();
  await session.flush();
  await expect.poll(() => collect() ?? signals.map(({ aborted }) => aborted)).toEqual([true, true, true, true]);
  expect(counts.map((count) => count())).toEqual([1, 0, 0]);
  rows.addRow({ name: 'Alan' });
  parent.append(element);
  await session.flush();
  expect(cellsOf({ element })).toEqual([['Ada'], ['Alan']]);
});
