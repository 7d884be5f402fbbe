import { MutableTreeModel, Tree } from 'domcast/components';
import fc from 'fast-check';
import { expect, SLOW_LINK, settled, test, waitForStatus } from '../support/live.ts';
import { pressAll, unplug } from './in-browser.ts';
import { axeViolations, countListeners, doubleClick, pageWith } from './support.ts';

const branch = (value, ...children) => ({
  value,
  children: children.map((child) => (child.value ? child : { value: child })),
});
const food = () =>
  new MutableTreeModel(branch('Food', branch('Fruit', 'Apple', 'Pear'), branch('Nuts', 'Pecan'), 'Rice'));

async function openTree(open, options, how) {
  const live = await open(pageWith(), (_, $) => ({ tree: new Tree($('#here'), { label: 'Food', ...options }) }), how);
  await live.flush();
  return live;
}

const labels = (page) => page.locator('.domcast-label:visible').allTextContents();
const handleOf = (page, text) => page.locator('.domcast-node', { hasText: text }).locator('.domcast-handle');

test("a click's listener finds the clicked row selected", async ({ open }) => {
  const { page, tree, flush } = await openTree(open, { model: food(), rootVisible: false });
  const heard = [];
  tree.element.addEventListener('click', () => heard.push(tree.selectedNodes.map(({ value }) => value).join()));
  await flush();
  await page.getByRole('tree').press('End');
  await page.waitForFunction(() => document.querySelector('[role=tree]').matches('[data-progress]'));
  for (const name of ['Fruit', 'Nuts']) await page.getByText(name).click();
  await expect.poll(() => heard).toEqual(['Fruit', 'Nuts']);
});

test('the mouse opens, selects and acts', async ({ open }) => {
  const { page, tree, expectMirrored } = await openTree(open, { model: food(), selection: 'multiple', lines: true });
  const actions = [];
  tree.on('action', ({ path }) => actions.push(path.join('/')));
  expect(await labels(page)).toEqual(['Food']);
  await handleOf(page, 'Food').click();
  await doubleClick(page.getByText('Fruit'));
  await page.getByText('Apple').click();
  await page.getByText('Rice').click({ modifiers: ['Shift'] });
  await page.getByText('Nuts').click({ modifiers: ['Control'] });
  await expect.poll(() => tree.selectedNodes.map(String)).toEqual(['Apple', 'Pear', 'Rice']);
  expect(actions).toEqual(['Food/Fruit']);
  expect(await axeViolations(page)).toEqual([]);
  await expectMirrored();
});

test('on a slow link and with async children, quick keys all count', async ({ open }) => {
  const inner = food();
  const model = {
    root: inner.root,
    isLeaf: inner.isLeaf,
    getChildren: (node) => new Promise((resolve) => setImmediate(resolve, node.children)),
  };
  const { page, tree } = await openTree(open, { model, selection: 'multiple' }, SLOW_LINK);
  for (const key of [
    'Tab',
    'ArrowRight',
    'ArrowRight',
    '*',
    'End',
    'Home',
    'p',
    'e',
    'c',
    'ArrowLeft',
    'ArrowLeft',
    'Shift+ArrowUp',
  ])
    await page.keyboard.press(key);
  await expect.poll(() => tree.selectedNodes.map(String)).toEqual(['Pear', 'Nuts']);
  await settled(page);
  expect(await labels(page)).toEqual(['Food', 'Fruit', 'Apple', 'Pear', 'Nuts', 'Rice']);
  const active = () =>
    document.getElementById(document.activeElement.getAttribute('aria-activedescendant')).textContent;
  expect(await page.evaluate(active)).toBe('Pear');
});

test('an eager tree opens with no round trip, and a veto closes it again', async ({ open }) => {
  const { page, proxy, tree, expectMirrored } = await openTree(open, { model: food(), eager: true }, { proxy: {} });
  tree.on('beforeexpand', (event) => event.node.value === 'Nuts' && event.preventDefault());
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
  await page.getByRole('tree').press('ArrowRight');
  await handleOf(page, 'Fruit').click();
  await handleOf(page, 'Nuts').click();
  expect(await labels(page)).toEqual(['Food', 'Fruit', 'Apple', 'Pear', 'Nuts', 'Pecan', 'Rice']);
  proxy.down = false;
  await expect.poll(() => labels(page)).toEqual(['Food', 'Fruit', 'Apple', 'Pear', 'Nuts', 'Rice']);
  expect(tree.rowCount).toBe(6);
  await expectMirrored();
});

test('children that fail to load show a message, and come after a retry', async ({ open }) => {
  let isDown = true;
  const getChildren = async () => (isDown ? Promise.reject(new Error('down')) : ['a', 'b']);
  const model = { root: 'Top', isLeaf: (node) => node !== 'Top', getChildren };
  const { page } = await openTree(open, { model, rootVisible: false });
  await page.getByText('“Top” could not be opened.').waitFor();
  isDown = false;
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect.poll(() => labels(page)).toEqual(['a', 'b']);
  expect(await page.getByRole('status').textContent()).toBe('');
  expect(await axeViolations(page)).toEqual([]);
});

test('the active row is scrolled into view, and a closed session leaves no listener', async ({ open }) => {
  const model = new MutableTreeModel(branch('Top', ...Array.from({ length: 100 }, (_, at) => `Leaf ${at}`)));
  const listeners = countListeners(model);
  const { page, session } = await openTree(open, { model, rootVisible: false, height: '10em' });
  await page.getByRole('tree').press('End');
  await page.waitForFunction(() => document.querySelector('[role=tree]').scrollTop > 2000);
  expect(listeners()).toBe(1);
  session.close();
  await expect.poll(listeners).toBe(0);
});

const cursorOf = (page) =>
  page.evaluate(
    () => document.getElementById(document.activeElement.getAttribute('aria-activedescendant')).firstChild.textContent,
  );

const lookSelected = (page) =>
  page
    .locator('.domcast-node')
    .evaluateAll((nodes) =>
      nodes
        .filter((node) => getComputedStyle(node).backgroundColor !== 'rgba(0, 0, 0, 0)')
        .map((node) => node.textContent),
    );

test('the cursor and the selection need no server, and mean the rows that were seen', async ({ open }) => {
  const model = food();
  const live = await openTree(open, { model, selection: 'multiple', rootVisible: false }, { proxy: {} });
  const { page, tree } = live;
  const actions = [];
  tree.on('action', ({ node }) => actions.push(node.value));
  await unplug(live);
  model.insert(model.root, { value: 'Beans' }, 0);
  model.remove(model.findPath(['Food', 'Rice']).at(-1));
  await pressAll(page, 'Tab End Enter Home Shift+ArrowDown');
  expect([await cursorOf(page), await lookSelected(page)]).toEqual(['Nuts', ['Fruit', 'Nuts']]);
  expect(await axeViolations(page)).toEqual([]);
  live.proxy.down = false;
  await page.getByText('Beans').waitFor();
  await settled(page);
  expect([tree.selectedNodes.map(String), actions]).toEqual([['Fruit', 'Nuts'], []]);
  await live.expectMirrored();
});

test.for([75, 300])(
  'random keys at 30 ms do the same with %i ms each way as with no delay',
  async (delay, { open }) => {
    const names =
      'ArrowDown ArrowDown ArrowUp ArrowRight ArrowRight ArrowLeft Shift+ArrowDown Control+ArrowUp Space Enter End Home';
    const keys = fc.sample(fc.noBias(fc.constantFrom(...names.split(' '))), { seed: delay, numRuns: 60 });
    async function play(how, pause) {
      const getChildren = async (node) => [1, 2, 3].map((last) => `${node}.${last}`);
      const model = { root: '1', isLeaf: (node) => node.length > 6, getChildren };
      const { page, tree } = await openTree(open, { model, selection: 'multiple' }, how);
      const heard = [];
      for (const type of ['action', 'expand', 'collapse']) tree.on(type, ({ node }) => heard.push(`${type} ${node}`));
      tree.on('selection', () => heard.push(`${tree.selectedNodes}`));
      for (const key of ['Tab', ...keys]) {
        await page.keyboard.press(key);
        await pause(page);
      }
      await settled(page);
      return [await cursorOf(page), heard];
    }
    const [slow, atOnce] = await Promise.all([
      play({ proxy: { delay } }, (page) => page.waitForTimeout(30)),
      play({}, settled),
    ]);
    expect(atOnce[1].length).toBeGreaterThan(10);
    expect(slow).toEqual(atOnce);
  },
);
