import { expect, test } from 'vitest';
import { serialize, stampedShapeOf, stampedValuesOf } from '../../server/dom/index.ts';
import { ElementList, ElementTable, ElementTree } from '../../server/elements/index.ts';
import { isLazy, markup } from './support.ts';

const row = (id, label) =>
  `<table><tr><td>${id}</td><td><a>${label}</a></td><td><a><span class="icon"></span></a></td><td></td></tr></table>`;
const built = (elements) => [...elements].flatMap((element, index) => (isLazy(element) ? [] : index));

test.each([
  ['arrays', row('id', 'label'), (id, label) => [id, label], ([id]) => id],
  ['objects', row('${id}', '${label}'), (id, label) => ({ id, label }), ({ id }) => id],
])('rows of %s are added, set, read, moved, synced and removed without being built', (_, html, make, key) => {
  const table = new ElementTable(markup(html));
  const rows = Array.from({ length: 100 }, (_, id) => make(id, `label ${id}`));
  for (const values of rows) table.addRow(values);
  table.insertRowAt(3);
  table.setRowValuesAt(5, make(500, 'new'));
  table.setCellValueAt(6, 1, 'cell');
  table.setColumnValuesAt(0, [true, null]);
  table.moveRow(0, 4, 50);
  expect(table.getCellValueAt(1, 1)).toBe('cell');
  table.sync(rows.toReversed(), key);
  expect(isLazy(table.removeRowAt(99))).toBe(true);
  expect(serialize(table.getParentElement())).toContain('<tr><td>99</td><td><a>label 99</a></td>');
  expect(built(table)).toEqual([]);

  const link = table.getCellElementAt(7, 1).firstChild;
  expect(table.getTableCellElementInfoFromNode(link).rowIndex).toBe(7);
  table.sync(rows.slice(1), key);
  expect(built(table)).toEqual([91]);
});

test('a lazy row keeps its slots and one entry more, and not the array that it was given', () => {
  const table = new ElementTable(markup(row('id', 'label')));
  const element = table.addRow([1, 'one']);
  expect(stampedValuesOf(element)).toEqual([1, 'one', '', '', 2]);
  table.setCellValueAt(0, 3, 'x');
  expect([isLazy(element), element.textContent]).toEqual([true, '1onex']);
});

test('documents with the same pattern share one shape', () => {
  const shapes = ['a', 'a', 'b'].map((label) => stampedShapeOf(new ElementTable(markup(row('id', label))).addRow()));
  expect(shapes.map((shape) => shape === shapes[0])).toEqual([true, true, false]);
});

test('a node or a renderer builds only the item that it is for', () => {
  const parent = markup('<ul><li><b>x</b></li></ul>');
  const list = new ElementList(parent);
  list.setElementValues(['a', parent.ownerDocument.createElement('hr'), 'c', 'd']);
  list.setElementListRenderer(({ element }) => element.firstChild.remove());
  list.setElementValueAt(3, 'x');
  expect(built(list)).toEqual([1, 3]);
});

test.each([false, true])("a tree's leaves stay lazy (tree-table: %s)", (treeTable) => {
  const tree = new ElementTree(markup('<ul><li><b>x</b><ul></ul></li></ul>'), { treeTable });
  const children = tree.addRootNode('root').getChildTreeNodeList();
  const leaves = ['a', 'b'].map((value) => children.addTreeNode(value));
  leaves[0].setValue('c');
  expect([tree.getRowCount(), leaves[1].getRow(), leaves[1].getIndex(), leaves[1].isLeaf()]).toEqual([3, 2, 1, true]);
  expect(built(leaves.map((leaf) => leaf.getParentElement()))).toEqual([]);
});
