import { expect, test } from 'vitest';
import { ElementTree } from '../../server/elements/index.ts';
import { expectRefusal, markup } from './support.ts';

const NESTED = '<ul><li><div><i>+</i><img><span>label</span></div><ul></ul></li></ul>';
const FLAT = '<table><tr><td><i>+</i><img><span>label</span></td><td>more</td></tr></table>';

const outline = (tree) => [...tree].map((node) => '-'.repeat(node.getDepth()) + (node.getValue() ?? '?')).join(' ');

test("a node's parts come from its markup, and its value goes in the label", () => {
  const parent = markup(NESTED);
  const tree = new ElementTree(parent);
  expect(tree.getRootNode()).toBeNull();
  const root = tree.addRootNode('a');
  const parts = ['Parent', 'Content', 'Handle', 'Icon', 'Label', 'ChildList'].map((part) =>
    root[`get${part}Element`](),
  );
  expect(parts.map(({ localName }) => localName).join(' ')).toBe('li div i img span ul');
  const child = root.getChildTreeNodeList().addTreeNode();
  root.setValue('b');
  expect(parent.textContent).toBe('+b+label');
  expect(child.getParentElement().parentNode).toBe(root.getChildListElement());
  expect(child.getElementTreeNodeParent()).toBe(root);
  expect(tree.getElementTreeNodeFromNode(child.getLabelElement().firstChild)).toBe(child);
  expect(tree.getElementTreeNodeFromNode(root.getChildListElement())).toBe(root);
  expect(tree.getElementTreeNodeFromNode(parent)).toBeNull();
  expect(tree.removeRootNode()).toBe(root);
  expect([parent.innerHTML, tree.removeRootNode()]).toEqual(['', null]);
});

test('a child pattern serves the level below, and the deepest one repeats', () => {
  const parent = markup('<ul><li><h2>${n}</h2><ol><li><p>${n}</p><ol></ol></li><li>sample</li></ol></li></ul>');
  let node = new ElementTree(parent).addRootNode({ n: 0 });
  for (const n of [1, 2]) node = node.getChildTreeNodeList().addTreeNode({ n });
  expect(parent.innerHTML).toBe('<li><h2>0</h2><ol><li><p>1</p><ol><li><p>2</p><ol></ol></li></ol></li></ol></li>');
  expect(node.getLabelElement()).toBeNull();
});

test('samples stay as nodes when removePattern is false', () => {
  const parent = markup('<ul><li><b>a</b><ul><template><li><i>x</i></li></template><li><i>b</i></li></ul></li></ul>');
  const tree = new ElementTree(parent, { removePattern: false });
  tree.getElementTreeNodeFromRow(1).setValue('c');
  tree.getRootNode().getChildTreeNodeList().addTreeNode('d');
  expect(parent.innerHTML).toBe('<li><b>a</b><ul><li><i>c</i></li><li><i>d</i></li></ul></li>');
});

test('a tree-table keeps its nodes as sibling rows in pre-order', () => {
  const table = markup(FLAT);
  const tree = new ElementTree(table, { treeTable: true });
  const children = tree.addRootNode('r').getChildTreeNodeList();
  const [a] = ['a', 'b'].map((value) => children.addTreeNode(value));
  a.getChildTreeNodeList().addTreeNode('a1');
  children.moveTreeNode(0, 0, 1);
  expect([...table.querySelectorAll('tbody > tr span')].map((it) => it.textContent)).toEqual(['r', 'b', 'a', 'a1']);
  expect(a.getChildListElement()).toBeNull();
});

test('a tree-table follows rows that plain DOM calls add and remove', async () => {
  const tree = new ElementTree(markup(FLAT), { treeTable: true, rootless: true });
  const [a, b] = ['a', 'b'].map((value) => tree.getChildTreeNodeList().addTreeNode(value));
  const child = a.getChildTreeNodeList().addTreeNode('a1');
  child.getParentElement().before(tree.getParentElement().ownerDocument.createElement('tr'));
  expect(outline(tree)).toBe('a -? -a1 b');
  a.getParentElement().remove();
  await Promise.resolve();
  expect([outline(tree), a.getIndex(), b.getRow()]).toEqual(['? a1 b', -1, 2]);
});

test.each([
  [NESTED, false],
  [FLAT, true],
])('unrender runs for every node of a removed branch of %s', (html, treeTable) => {
  const calls = [];
  const note =
    (sign) =>
    ({ node, element, value, index }) => {
      expect(element).toBe(node.getContentElement());
      calls.push(`${sign}${value}:${node.getDepth()}.${index}`);
    };
  const tree = new ElementTree(markup(html), { treeTable, renderer: { render: note('+'), unrender: note('-') } });
  const children = tree.addRootNode('r').getChildTreeNodeList();
  children.addTreeNode('a').getChildTreeNodeList().addTreeNode('a1');
  children.addTreeNode('b');
  children.moveTreeNode(1, 1, 0);
  children.removeTreeNodeAt(1);
  expect(calls.join(' ')).toBe('+r:0.0 +a:1.0 +a1:2.0 +b:1.1 -a:1.1 -a1:2.0');
});

test('a structure finds the parts, and restoring keeps the children', () => {
  const structure = {
    getContentElement: (node) => node.querySelector('summary'),
    getLabelElement: (node) => node.querySelector('b'),
  };
  const parent = markup('<ul><li><details><summary>&gt; <b>x</b></summary><ul></ul></details></li></ul>');
  const tree = new ElementTree(parent, { structure, usePatternMarkupToRender: true });
  const root = tree.addRootNode('a');
  root.getChildTreeNodeList().addTreeNode('b');
  root.getContentElement().append('!');
  root.setValue('c');
  expect(parent.textContent).toBe('> c> b');
  tree.setElementTreeStructure({ getContentElement: structure.getContentElement });
  root.getChildTreeNodeList().addTreeNode('d');
  expect(parent.textContent).toBe('> c> bdx');
});

test('a refused call changes nothing', () => {
  const parent = markup('<ul><li><b>a</b><ul><li><b>leaf</b></li></ul></li></ul>');
  const tree = new ElementTree(parent);
  const children = tree.addRootNode('r').getChildTreeNodeList();
  const [leaf, removed] = [children.addTreeNode(), children.addTreeNode()];
  children.removeTreeNodeAt(1);
  expectRefusal(parent, 'TREE_ROOT', () => tree.addRootNode());
  expectRefusal(parent, 'TREE_ROOT', () => tree.getChildTreeNodeList());
  expectRefusal(parent, 'PATTERN_MISSING', () => leaf.getChildTreeNodeList().addTreeNode('x'));
  expectRefusal(parent, 'NODE_REMOVED', () => removed.getChildTreeNodeList().addTreeNode('x'));
  expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => children.insertTreeNodeAt(2, 'x'));
  expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => children.moveTreeNode(0, 0, 1));
  expect([children.getTreeNodeAt(1), children.removeTreeNodeAt(-1), tree.getElementTreeNodeFromRow(2)]).toEqual([
    null,
    null,
    null,
  ]);
  const rootless = new ElementTree(markup(NESTED), { rootless: true });
  expectRefusal(rootless.getParentElement(), 'TREE_ROOT', () => rootless.addRootNode());
  expect(() => new ElementTree(markup('<ul></ul>'))).toThrow(/no child element/);
});
