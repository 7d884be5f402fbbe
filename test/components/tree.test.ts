import { MutableTreeModel, Tree } from 'domcast/components';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { countListeners, deferred, nextTurn, parentWith, press } from './support.ts';

/** The labels that show, each with its depth in the DOM. */
const rowsIn = (list, depth = 0) =>
  [...list.children].flatMap((item) => [
    `${depth} ${item.querySelector('.domcast-label').textContent}`,
    ...(item.getAttribute('aria-expanded') === 'true' ? rowsIn(item.lastElementChild, depth + 1) : []),
  ]);
const shown = (tree) => rowsIn(tree.element.firstElementChild);

function endless() {
  const read = [];
  return { read, root: 1, isLeaf: () => false, getChildren: (node) => read.push(node) && [2 * node, 2 * node + 1] };
}

test('whatever happens to the model, the tree shows the open part of it', async () => {
  const kinds = ['insert', 'insert', 'insert', 'remove', 'move', 'rename', 'expand', 'expand', 'collapse', 'key'];
  const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(99), fc.nat(99));
  await fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 40, size: 'max' }),
      fc.boolean(),
      fc.boolean(),
      async (steps, eager, rootVisible) => {
        const model = new MutableTreeModel({ value: 'root', children: [] });
        const tree = new Tree(parentWith(), { model, eager, rootVisible });
        const open = new Set(rootVisible ? [] : [model.root]);
        const family = (node) => [node, ...node.children.flatMap(family)];
        const visible = (node) => [node, ...(open.has(node) ? node.children.flatMap(visible) : [])];
        for (const [at, [kind, first, second]] of steps.entries()) {
          const nodes = family(model.root);
          const [node, other] = [nodes[first % nodes.length], nodes[second % nodes.length]];
          const path = model.pathOf(node);
          if (kind === 'insert') model.insert(node, { value: `n${at}` }, second % (node.children.length + 1));
          if (kind === 'remove' && node.parent) model.remove(node);
          if (kind === 'rename') model.setValue(node, `r${at}`);
          if (kind === 'key') press(tree, ['ArrowDown', 'ArrowUp', 'End'][second % 3]);
          if (kind === 'move' && !family(node).includes(other)) {
            if (other !== node.parent) for (const moved of family(node)) open.delete(moved);
            model.move(node, other, 0);
          }
          if (kind === 'expand') {
            await tree.expand(path);
            for (const above of path) if (!model.isLeaf(above)) open.add(above);
          }
          if (kind === 'collapse' && (rootVisible || node.parent)) {
            tree.collapse(path);
            open.delete(node);
          }
          await null;
          const paths = visible(model.root)
            .slice(rootVisible ? 0 : 1)
            .map((row) => model.pathOf(row));
          expect(shown(tree)).toEqual(paths.map((each) => `${each.length - (rootVisible ? 1 : 2)} ${each.at(-1)}`));
          expect(paths.map((each) => tree.getRowForPath(each))).toEqual([...paths.keys()]);
          expect(paths.every((each, row) => tree.getPathForRow(row).at(-1) === each.at(-1))).toBe(true);
          expect(tree.selectedPaths.map((each) => tree.getRowForPath(each))).not.toContain(-1);
          expect(tree.element.querySelectorAll('[data-active]')).toHaveLength(Math.min(paths.length, 1));
        }
      },
    ),
    { seed: 7, numRuns: 60 },
  );
});

test('an endless tree starts closed, and reads only what is opened', async () => {
  const model = endless();
  const tree = new Tree(parentWith(), { model });
  expect([shown(tree), model.read]).toEqual([['0 1'], []]);
  expect(await tree.makeVisible([1, 3, 6])).toBe(true);
  expect([shown(tree), model.read]).toEqual([
    ['0 1', '1 2', '1 3', '2 6', '2 7'],
    [1, 3],
  ]);
  expect([tree.isExpanded([1, 3]), tree.isExpanded([1, 3, 6]), tree.getPathForRow(5)]).toEqual([true, false, null]);
  await expect(tree.expand([1, 9])).rejects.toMatchObject({ code: 'PATH_UNKNOWN' });
});

test('expandAll and eager reading stop in an endless tree', async () => {
  const model = { root: 0, isLeaf: () => false, getChildren: (node) => [node + 1] };
  const tree = new Tree(parentWith(), { model, eager: true });
  expect(tree.element.querySelectorAll('li')).toHaveLength(65);
  expect(await tree.expandAll()).toBe(false);
  expect(tree.rowCount).toBe(65);
  expect(tree.collapseAll()).toBe(true);
  await tree.expand([0]);
  expect(tree.rowCount).toBe(2);
});

test('events come before and after opening and closing, and the first can cancel', async () => {
  const parent = parentWith();
  const tree = new Tree(parent, { model: endless(), actionCommand: 'numbers' });
  const events = [];
  for (const type of ['beforeexpand', 'expand', 'beforecollapse', 'collapse']) {
    parent.addEventListener(type, ({ node, actionCommand }) => events.push(`${actionCommand} ${type} ${node}`));
  }
  tree.on('beforeexpand', (event) => event.node === 2 && event.preventDefault());
  expect(await tree.expand([1, 2])).toBe(false);
  tree.collapse([1]);
  expect(events).toEqual(
    ['beforeexpand 1', 'expand 1', 'beforeexpand 2', 'beforecollapse 1', 'collapse 1'].map((text) => `numbers ${text}`),
  );
  await tree.expand([1]);
  tree.on('beforecollapse', (event) => event.preventDefault());
  expect([tree.collapse([1]), tree.isExpanded([1])]).toEqual([false, true]);
});

test('a change during an async reading is not missed', async () => {
  const readings = [];
  let tell;
  const model = {
    root: 'top',
    isLeaf: (node) => node !== 'top',
    getChildren: () => readings[readings.push(deferred()) - 1].promise,
    subscribe(listener) {
      tell = listener;
      return () => {};
    },
  };
  const tree = new Tree(parentWith(), { model });
  tree.expand(['top']);
  tell({ type: 'children', node: 'top' });
  readings[0].resolve(['old']);
  await nextTurn();
  readings[1].resolve(['new']);
  await tree.ready();
  expect(shown(tree)).toEqual(['0 top', '1 new']);
});

test('a pattern replaces the default markup, and a renderer fills the label', async () => {
  const model = new MutableTreeModel({ value: { name: '<top>', size: 2 }, children: [] });
  const patterned = new Tree(parentWith('<ul><li class="mine"><b>${text}</b> (${value.size})</li></ul>'), { model });
  expect(patterned.element.querySelector('.mine .domcast-label').innerHTML).toBe('<b>&lt;top&gt;</b> (2)');
  const renderer = ({ element, node, expanded }) => (element.textContent = `${node} ${expanded}`);
  const rendered = new Tree(parentWith(), { model, renderer });
  await rendered.expandAll();
  expect(shown(rendered)).toEqual(['0 <top> true']);
});

test('a height is a CSS length or a number of pixels', () => {
  const make = (height) => new Tree(parentWith(), { model: endless(), height });
  expect(make(300).element.style.height).toBe('300px');
  expect(() => make('tall')).toThrow(/height must be a CSS length/);
});

test('the ready model refuses what would break it', () => {
  const model = new MutableTreeModel({ value: 'top', children: [{ value: 'a', children: [{ value: 'b' }] }] });
  const [a] = model.root.children;
  expect(() => model.move(a, a.children[0])).toThrow(/into itself/);
  expect(() => model.remove(model.root)).toThrow(/root cannot/);
  expect(() => model.insert(a, { value: 'c' }, 5)).toThrow(/from 0 to 1/);
  model.remove(a);
  expect(() => model.setValue(a, 'x')).toThrow(/not in this model/);
});

test.each([
  ['100,000', () => Array.from({ length: 100_000 }, (_, at) => at + 2)],
  [
    'endless',
    function* () {
      for (let at = 2; ; at++) yield at;
    },
  ],
])('a node with %s children stays closed, and the failure names the limit', async (_, getChildren) => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const tree = new Tree(parentWith(), { model: { root: 1, isLeaf: (node) => node > 1, getChildren } });
  expect([await tree.expand([1]), tree.rowCount]).toEqual([false, 1]);
  expect(logged.mock.calls[0][1]).toMatchObject({ code: 'TREE_TOO_LARGE', message: expect.stringContaining('50000') });
});

test('children that would pass the limit open only once a closed branch has made room', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const counts = { a: 1000, b: 49_000 };
  const getChildren = (node) => (node === 'root' ? ['a', 'b'] : Array.from({ length: counts[node] }, (_, at) => at));
  const tree = new Tree(parentWith(), { model: { root: 'root', isLeaf: Number.isInteger, getChildren } });
  expect([await tree.expand(['root', 'a']), await tree.expand(['root', 'b'])]).toEqual([true, false]);
  tree.collapse(['root', 'a']);
  expect([await tree.expand(['root', 'b']), tree.rowCount]).toEqual([true, 49_003]);
});

const later = (model) => ({ ...model, getChildren: async (node) => model.getChildren(node) });

test.each([
  ['synchronous', (model) => model],
  ['async', later],
])('selecting a hidden node of a %s model opens the path to it, unless told not to', async (_, wrap) => {
  const tree = new Tree(parentWith(), { model: wrap(endless()) });
  const closed = new Tree(parentWith(), { model: wrap(endless()), expandsSelected: false });
  for (const each of [tree, closed]) {
    each.selectedPaths = [[1, 3, 6]];
    if (wrap === later) await each.ready();
    expect(each.selectedNodes).toEqual([6]);
  }
  expect(shown(tree)).toEqual(['0 1', '1 2', '1 3', '2 6', '2 7']);
  expect(shown(closed)).toEqual(['0 1']);
  expect(() => (tree.selectedPaths = [[1, 3, 9]])).toThrow(/no node at 1 > 3 > 9/);
  expect(tree.selectedNodes).toEqual([6]);
});

test('a selection that waits for the model gives way to a later one, and to a key', async () => {
  const tree = new Tree(parentWith(), { model: later(endless()) });
  tree.selectedPaths = [[1, 3, 6]];
  tree.selectedPaths = [];
  await tree.ready();
  await nextTurn();
  expect(tree.selectedNodes).toEqual([]);
  tree.selectedPaths = [[1, 3, 6]];
  press(tree, 'ArrowDown');
  await tree.ready();
  expect(tree.selectedNodes).toEqual([2]);
});

test('expandedPaths opens another tree alike, closes the rest, and passes over what is gone', async () => {
  const first = new Tree(parentWith(), { model: endless() });
  await first.expand([1, 3, 6]);
  const saved = structuredClone(first.expandedPaths);
  expect(saved).toEqual([[1], [1, 3], [1, 3, 6]]);
  const second = new Tree(parentWith(), { model: later(endless()) });
  await second.expand([1, 2, 4]);
  second.expandedPaths = [[1, 99], ...saved];
  await second.ready();
  expect(shown(second)).toEqual(shown(first));
  expect(() => (second.expandedPaths = [1])).toThrow(/A path is an array/);
  second.expandedPaths = [];
  expect(shown(second)).toEqual(['0 1']);
});

test('a MutableTreeModel finds a path again from copies of its values', () => {
  const model = new MutableTreeModel({ value: { id: 1 }, children: [{ value: { id: 2 } }, { value: { id: 3 } }] });
  expect(model.findPath([{ id: 1 }, { id: 3 }]).at(-1)).toBe(model.root.children[1]);
  expect(model.findPath([{ id: 1 }, { id: 4 }, { id: 1 }])).toBeUndefined();
});

test('a replaced model is let go of, with its selection and the readings on their way', async () => {
  const former = new MutableTreeModel({ value: 'old', children: [{ value: 'a', children: [] }] });
  const listeners = countListeners(former);
  const tree = new Tree(parentWith(), { model: former, rootVisible: false });
  tree.selectedPaths = [former.findPath(['old', 'a'])];
  let signal;
  const slow = deferred();
  const getChildren = (_, given) => {
    signal = given.signal;
    return slow.promise;
  };
  tree.model = { root: 0, isLeaf: () => false, getChildren };
  expect([listeners(), tree.selectedNodes, shown(tree)]).toEqual([0, [], []]);

  const model = new MutableTreeModel({ value: 'new', children: [{ value: 'b' }] });
  tree.model = model;
  expect(signal.aborted).toBe(true);
  slow.reject(signal.reason);
  model.insert(model.root, { value: 'c' });
  await nextTurn();
  expect(tree.element.textContent).not.toContain('could not');
  expect(tree.element.querySelector('[aria-busy]')).toBeNull();
  expect(() => (tree.model = {})).toThrow(/needs a model/);
  expect(tree.model).toBe(model);
  expect(shown(tree)).toEqual(['0 b', '0 c']);
});
