import { describe, expect, test } from 'vitest';
import { ElementList, ElementTable, ElementTableFree, ElementTree } from '../../server/elements/index.ts';
import { testApp } from '../support/app.ts';
import { changesOf, expectRefusal, markup, texts } from './support.ts';

const grid = (table) => [...table].map((_, row) => texts(table.getCellElementsOfRow(row)));

function sample(options = {}) {
  const parent = markup(
    '<table><tr><th>A</th><td><b>B</b></td><td><i>C</i></td></tr><tr><td>more</td></tr></table>',
    'tbody',
  );
  const table = new ElementTable(parent, options);
  table.addRow(['a', 'b', 'c']);
  table.addRow(['d', 'e', 'f']);
  return { parent, table };
}

describe('markup', () => {
  test('a <table> stands for its first <tbody>', () => {
    const element = markup(
      '<table><thead><tr><th>H</th></tr></thead><tbody><tr><td>x</td></tr></tbody><tbody></tbody></table>',
    );
    const table = new ElementTable(element);
    expect(table.getParentElement()).toBe(element.children[1]);
    table.addRow([1]);
    expect(element.textContent).toBe('H1');
  });

  test('a template directly in a <table> gets a <tbody>', () => {
    const element = markup('<table><template><tr><td>x</td></tr></template><tfoot></tfoot></table>');
    new ElementTable(element).addRow([1]);
    expect(element.innerHTML).toContain('<tbody><tr><td>1</td></tr></tbody><tfoot>');
  });

  test.each([
    ['<div><div><span>x</span><span></span></div></div>', '<div><span>1</span><span>2</span></div>'],
    [
      '<svg><g><text>x</text><g><rect/><text/></g></g></svg>',
      '<g><text>1</text><g><rect></rect><text>2</text></g></g>',
    ],
  ])('%s serves', (html, row) => {
    expect(new ElementTable(markup(html)).addRow([1, 2]).outerHTML).toBe(row);
  });

  test.each(['<table><thead><tr><th>H</th></tr></thead></table>', '<table><tr></tr></table>'])(
    '%s has no pattern',
    (html) => {
      const element = markup(html);
      expectRefusal(element, 'PATTERN_MISSING', () => new ElementTable(element));
    },
  );

  test('the first row is the row pattern, and its first cell the pattern for columns', () => {
    const { table } = sample();
    expect(table.getColumnCount()).toBe(3);
    table.moveColumn(0, 2);
    expect(table.getRowPatternElement().innerHTML).toBe('<td><b>B</b></td><td><i>C</i></td><th>A</th>');
    expect(table.getCellPatternElement().outerHTML).toBe('<th>A</th>');
    expect(table.getCellContentPatternFragment().textContent).toBe('A');
  });

  test('kept rows take values, and a short one is passed over', () => {
    const { table, parent } = sample({ removePattern: false });
    table.setColumnValuesAt(1, [1, 2, 3]);
    table.moveColumn(1, 0);
    expect(grid(table)).toEqual(['1 A C', 'more', '3 a c', 'e d f']);
    expect(table.getCellValueAt(0, 0)).toBe(1);
    expectRefusal(parent, 'INDEX_OUT_OF_RANGE', () => table.setCellValueAt(1, 2, 'x'));
  });

  test('ids stay unique across rows and new columns', () => {
    const parent = markup('<div><p><span id="c"><label for="f">x</label><input id="f"></span></p></div>');
    const table = new ElementTable(parent);
    table.addRow();
    table.setColumnCount(3);
    table.addRow();
    const ids = [...parent.querySelectorAll('[id]')].map(({ id }) => id);
    expect(new Set(ids).size).toBe(ids.length);
    const inputs = [...parent.querySelectorAll('input')];
    expect(inputs.map((input) => input.previousSibling.getAttribute('for') === input.id)).toEqual(Array(6).fill(true));
  });
});

describe('values', () => {
  test('extra ones are ignored, and missing ones leave their cells as they are', () => {
    const { table } = sample();
    table.addRow([1]);
    table.setRowValuesAt(0, [undefined, null]);
    table.setRowValuesAt(1, [1, 2, 3, 4]);
    expect(grid(table)).toEqual(['a  c', '1 2 3', '1 B C']);
    expect([0, 1, 2].map((row) => table.getRowValuesAt(row))).toEqual([
      ['a', null, 'c'],
      [1, 2, 3],
      [1, undefined, undefined],
    ]);
  });

  test('setTableValues does not resize', () => {
    const { table } = sample();
    table.setTableValues([[1], [2, 3, 4, 5], [6]]);
    table.setTableValues([[undefined, 7]]);
    expect(grid(table)).toEqual(['1 7 c', '2 3 4']);
  });

  test('come back as they were given', () => {
    const { table } = sample();
    const date = new Date(0);
    for (const value of [1, '1', 1, true, date, 'x']) {
      table.setCellValueAt(0, 1, value);
      expect(table.getCellValueAt(0, 1)).toBe(value);
    }
    expect(table.getRowValuesAt(0)).toEqual(['a', 'x', 'c']);
  });

  test("one object fills a row's places, through every change of columns", () => {
    const parent = markup(
      '<table><tr class="${kind}"><td>${name}</td><td title="${born}">b. ${born}</td><td></td></tr></table>',
    );
    const table = new ElementTable(parent);
    const ada = { kind: 'k', name: 'Ada', born: 1815 };
    const row = table.addRow(ada);
    expect(row.outerHTML).toBe('<tr class="k"><td>Ada</td><td title="1815">b. 1815</td><td></td></tr>');
    table.setCellValueAt(0, 2, 'note');
    expect([table.getRowValuesAt(0), table.getCellValueAt(0, 0), table.getCellValueAt(0, 2)]).toEqual([
      ada,
      ada,
      'note',
    ]);
    table.moveColumn(1, 0);
    table.addColumn();
    const alan = { kind: null, name: 'Alan', born: 1912 };
    table.setRowValuesAt(0, alan);
    expect(row.outerHTML).toBe('<tr><td title="1912">b. 1912</td><td>Alan</td><td>note</td><td>Alan</td></tr>');
    expect(table.addRow(alan).outerHTML).toBe(row.outerHTML.replace('note', ''));
  });

  test("an object in a cell fills that cell's places only", () => {
    const table = new ElementTable(markup('<div><p><b>${a}</b><i>${a}</i></p></div>'));
    expect(table.addRow([{ a: 1 }, { a: 2 }]).textContent).toBe('12');
  });

  test('a cell that was edited in place takes the next value', () => {
    const { table, parent } = sample();
    const cell = table.getCellElementAt(0, 0);
    cell.replaceChildren(parent.ownerDocument.createElement('input'));
    cell.replaceChildren();
    table.setCellValueAt(0, 0, 'x');
    table.setCellValueAt(0, 1, parent.ownerDocument.createElement('input'));
    table.setCellValueAt(0, 1, 'y');
    expect(table.getRowElementAt(0).innerHTML).toBe('<th>x</th><td><b>y</b></td><td><i>c</i></td>');
  });

  test('a copy of a row has values of its own', () => {
    const { table, parent } = sample();
    table.setCellValueAt(0, 0, true);
    parent.append(table.getRowElementAt(0).cloneNode(true));
    expect(table.getCellValueAt(2, 0)).toBeUndefined();
    table.setCellValueAt(2, 0, false);
    expect([table.getCellValueAt(0, 0), table.getCellValueAt(2, 0)]).toEqual([true, false]);
    expect(grid(table)).toEqual(['true b c', 'd e f', 'false b c']);
  });
});

describe('columns', () => {
  test('change the row pattern too, so later rows fit', () => {
    const { table } = sample();
    expect(texts(table.insertColumnAt(1, ['x']))).toBe('x A');
    expect(texts(table.removeColumnAt(2))).toBe('b e');
    expect(table.addRow([1, 2, 3]).innerHTML).toBe('<th>1</th><th>2</th><td><i>3</i></td>');
    expect(grid(table)).toEqual(['a x c', 'd A f', '1 2 3']);
  });

  test('moveColumn(0, 2) turns a b c into b c a', () => {
    const { table } = sample();
    table.moveColumn(0, 2);
    expect(grid(table)[0]).toBe('b c a');
    expect(table.getRowValuesAt(0)).toEqual(['b', 'c', 'a']);
  });

  test('grow with no rows, and again after all were removed', () => {
    const { table } = sample();
    table.removeAllRows();
    expect([table.addColumn(['x']), table.getColumnCount()]).toEqual([[], 4]);
    table.removeAllColumns();
    expect(table.addRow(['x']).outerHTML).toBe('<tr></tr>');
    table.setColumnCount(2);
    expect(grid(table)).toEqual(['A A']);
  });
});

describe('options', () => {
  test('a renderer gets each cell, and unrender runs once for each that is removed', () => {
    const calls = [];
    const note =
      (sign) =>
      ({ element, value, row, column, isNew }) => {
        expect(element).toBe(element.closest('tbody').children[row].children[column]);
        calls.push(`${sign}${value}${row}${column}${isNew ? '!' : ''}`);
      };
    const renderer = { render: note('+'), unrender: note('-') };
    const { table } = sample({ renderer });
    expect(calls.splice(0).join(' ')).toBe('+a00! +b01! +c02! +d10! +e11! +f12!');
    table.moveRow(0, 0, 1);
    table.moveColumn(0, 2);
    table.setCellValueAt(0, 0, 'x');
    table.addColumn(['y', 'z']);
    table.removeColumnAt(1);
    table.removeRowAt(1);
    table.removeAllColumns();
    expect(calls.join(' ')).toBe('+x00 +y03! +z13! -f01 -c11 -b10 -a11 -z12 -x00 -d01 -y02');
    expect(table.getElementTableRenderer()).toBe(renderer);
  });

  test("each column restores its own cell's pattern", () => {
    const { table } = sample({ usePatternMarkupToRender: true });
    table.setElementTableRenderer(({ element, value }) => element.append(value));
    table.moveColumn(2, 0);
    table.addColumn(['z']);
    table.setRowValuesAt(0, [1, 2, 3, 4]);
    expect(table.getRowElementAt(0).innerHTML).toBe('<td><i>C</i>1</td><th>A2</th><td><b>B</b>3</td><th>A4</th>');
    expect(table.isUsePatternMarkupToRender()).toBe(true);
  });

  test('a structure finds the cells and their content', () => {
    const structure = {
      getRowContentElement: (row) => row.lastElementChild,
      getCellContentElement: (cell) => cell.querySelector('i'),
    };
    const parent = markup('<div><section><h2>T</h2><p><span>$<i>0</i></span></p></section></div>');
    const table = new ElementTable(parent, { structure });
    const row = table.addRow([1]);
    table.addColumn([2]);
    table.addRow([3, 4]);
    expect(texts(table)).toBe('T$1$2 T$3$4');
    expect(table.getRowContentElementAt(0)).toBe(row.lastChild);
    expect(table.getCellContentElementAt(0, 1).outerHTML).toBe('<i>2</i>');
    expect(table.getTableCellElementInfoFromNode(row.firstChild)).toBeNull();
    expect(table.getElementTableStructure()).toBe(structure);
    table.setElementTableStructure({ getRowContentElement: structure.getRowContentElement });
    table.setCellValueAt(1, 1, '£');
    expect([texts(table), table.getCellValueAt(1, 0)]).toEqual(['T$1$2 T$3£4', 3]);
  });
});

test('rows and cells are found by index and from a node', () => {
  const { table, parent } = sample();
  const [first, row] = parent.children;
  const cell = row.children[2];
  const text = cell.firstChild.firstChild;
  for (const info of [table.getTableCellElementInfoFromNode(text), table.getTableCellElementInfoAt(1, 2)]) {
    expect([info.rowIndex, info.columnIndex, info.rowElement === row, info.cellElement === cell]).toEqual([
      1,
      2,
      true,
      true,
    ]);
  }
  expect(table.getFirstRowElement()).toBe(first);
  for (const found of [
    table.getLastRowElement(),
    table.getRowElementFromNode(text),
    table.getRowListElementInfoAt(1).element,
  ]) {
    expect(found).toBe(row);
  }
  expect([table.indexOfRowElement(row), table.lastIndexOfRowElement(row), table.indexOfRowElement(cell)]).toEqual([
    1, 1, -1,
  ]);
  expect(table.getRowListElementInfoFromNode(text).index).toBe(1);
  expect(texts(table.getCellElementsOfColumn(1))).toBe('b e');
});

test('out of range, getters give null and other calls change nothing', () => {
  const { table, parent } = sample();
  const byRow =
    'getRowElementAt getRowValuesAt getRowContentElementAt getCellElementsOfRow getRowListElementInfoAt removeRowAt';
  for (const getter of byRow.split(' ')) expect(table[getter](2)).toBeNull();
  for (const getter of ['getCellElementsOfColumn', 'removeColumnAt']) expect(table[getter](3)).toBeNull();
  for (const getter of ['getCellElementAt', 'getCellValueAt', 'getCellContentElementAt', 'getTableCellElementInfoAt']) {
    expect([table[getter](2, 0), table[getter](0, 3), table[getter](0, -1)]).toEqual([null, null, null]);
  }
  for (const [code, method, ...args] of [
    ['INDEX_OUT_OF_RANGE', 'insertRowAt', 3],
    ['INDEX_OUT_OF_RANGE', 'setRowValuesAt', 2, []],
    ['INDEX_OUT_OF_RANGE', 'moveRow', 0, 1, 1],
    ['INDEX_OUT_OF_RANGE', 'removeRowRange', 0, 2],
    ['INDEX_OUT_OF_RANGE', 'insertColumnAt', 4],
    ['INDEX_OUT_OF_RANGE', 'setColumnValuesAt', 3, []],
    ['INDEX_OUT_OF_RANGE', 'moveColumn', 0, 3],
    ['INDEX_OUT_OF_RANGE', 'setCellValueAt', 0, 3, 'x'],
    ['ARGUMENT_INVALID', 'addRow', 'abc'],
    ['ARGUMENT_INVALID', 'addRow', ['x', parent]],
    ['ARGUMENT_INVALID', 'addColumn', 'ab'],
    ['ARGUMENT_INVALID', 'setTableValues', [['x'], null]],
    ['ARGUMENT_INVALID', 'setRowCount', 0.5],
    ['ARGUMENT_INVALID', 'setColumnCount', -1],
    ['DUPLICATE_KEY', 'sync', [['x'], ['x']], ([key]) => key],
  ]) {
    expectRefusal(parent, code, () => table[method](...args));
  }
  expect(table.addRow().textContent).toBe('ABC');
});

describe('sync', () => {
  test('keeps rows that were added by hand, and writes only the cell that differs', () => {
    const { table, parent } = sample();
    const changes = changesOf(parent, () =>
      table.sync(
        [
          ['a', 'b', 'c'],
          ['d', 'x', 'f'],
        ],
        ([key]) => key,
      ),
    );
    expect(changes.map(({ target }) => target.data)).toEqual(['x']);
  });

  test.each([
    ['a value that is not shown', (row) => row[3]],
    ['the array itself', (row) => row],
  ])('takes %s as the key', (_, key) => {
    const { table } = sample();
    const rows = [
      ['a', 'b', 'c', 1],
      ['a', 'b', 'c', 2],
    ];
    table.sync(rows, key);
    const [first, second] = table;
    table.sync(rows.toReversed(), key);
    expect([table.indexOfRowElement(first), table.indexOfRowElement(second)]).toEqual([1, 0]);
  });
});

test('a free table takes ready rows and cells', () => {
  const element = markup('<table></table>');
  const make = (name, html) => Object.assign(element.ownerDocument.createElement(name), { innerHTML: html });
  const table = new ElementTableFree(element);
  table.addRow(make('tr', '<td>a</td>'));
  table.insertRowAt(0, make('tr', '<td>old</td>'));
  expect(table.setRowAt(0, make('tr', '<td>b</td>')).textContent).toBe('old');
  table.addColumn([make('td', 'c'), make('td', 'd')]);
  table.insertColumnAt(0, [make('td', 'e'), make('td', 'old')]);
  expect(table.setCellElementAt(1, 0, make('td', 'f')).textContent).toBe('old');
  table.moveColumn(0, 2);
  table.removeColumnAt(1);
  table.moveRow(1, 1, 0);
  expect([grid(table), table.getColumnCount(), element.firstChild.localName]).toEqual([['a f', 'b e'], 2, 'tbody']);
  expectRefusal(element, 'ARGUMENT_INVALID', () => table.addColumn([make('td', 'x')]));
  expectRefusal(element, 'ARGUMENT_INVALID', () => table.addColumn([make('td', 'x'), table.getCellElementAt(0, 0)]));
  table.removeAllColumns();
  expect(grid(table)).toEqual(['', '']);
});

describe('a leading row of only <th>', () => {
  const ROW = '<tr><td>${name}</td></tr>';

  test.each([
    ['a sample row', `<tr><th>Name</tr>${ROW}`],
    ['a template', `<tr><th>Name</tr><template>${ROW}</template>`],
    ['a template of the table', `<template>${ROW}</template><tr><th>Name</tr>`],
  ])('is the header, and stays, beside %s', (_, rows) => {
    const parent = markup(`<table>${rows}</table>`);
    const table = new ElementTable(parent);
    table.addRow({ name: 'Ada' });
    expect([texts(parent.rows), table.getRowCount()]).toEqual(['Name Ada', 1]);
    table.removeAllRows();
    expect(texts(parent.rows)).toBe('Name');
  });

  test('stays in place above a later body, and in a table with no body', () => {
    const parent = markup(`<table><tbody><tr><td>first</tbody><tbody><tr><th>Name</tr>${ROW}</table>`);
    new ElementTable(parent.tBodies[1]).addRow({ name: 'Ada' });
    expect(texts(parent.rows)).toBe('first Name Ada');
    const bare = markup(`<table><tr><th>Name</tr>${ROW}</table>`);
    bare.replaceChildren(...bare.rows);
    new ElementTable(bare).addRow({ name: 'Ada' });
    expect(texts(bare.rows)).toBe('Name Ada');
  });

  test('is the header of a list and of a tree-table too', () => {
    const [one, other] = [1, 2].map(() => markup(`<table><tr><th>Name</tr>${ROW}</table>`));
    new ElementList(one.tBodies[0]).addElement({ name: 'Ada' });
    new ElementTree(other, { treeTable: true }).addRootNode({ name: 'Ada' });
    expect([texts(one.rows), texts(other.rows)]).toEqual(['Name Ada', 'Name Ada']);
  });

  test.each(['<tr><th>sample', `<tr><th>\${name}</tr>${ROW}`])('is the pattern in %s', (rows) => {
    const parent = markup(`<table>${rows}</table>`);
    new ElementTable(parent).addRow(['Ada']);
    expect(parent.innerHTML).toBe('<tbody><tr><th>Ada</th></tr></tbody>');
  });
});

test('a table is also the list of its rows', () => {
  const removed = [];
  const renderer = {
    render: ({ element, value }) => element.replaceChildren(value),
    unrender: ({ value }) => removed.push(value),
  };
  const table = new ElementTable(markup('<table><tr><td>x</td></tr></table>'), { renderer });
  const rows = [...'abcd'].map((letter) => table.addRow([letter]));
  expect([table.getLength(), table.isEmpty(), table.indexOfElement(rows[2])]).toEqual([4, false, 2]);
  expect(table.getElementAt(1)).toBe(rows[1]);
  table.moveElement(0, 0, 3);
  table.removeElementAt(0);
  table.removeElementRange(0, 0);
  expect([texts(table.getElements()), removed]).toEqual(['d a', ['b', 'c']]);
  table.setUserValue('empty', null);
  expect([table.containsUserValueName('empty'), table.containsUserValueName('other')]).toEqual([true, false]);
});

test('on a live page, surplus rows for setTableValues get one warning that names both sizes', async () => {
  const { app, logs } = testApp();
  app.page('/', { html: '<!doctype html><table><tr><td>x</td></tr></table>' }, ({ document }) => {
    const table = new ElementTable(document.querySelector('table'));
    table.setRowCount(2);
    for (const values of ['ab', 'cde', 'fghi']) table.setTableValues([...values].map((letter) => [letter]));
  });
  const url = await app.listen(0);
  expect(await (await fetch(url)).text()).toContain('<tr><td>f</td></tr><tr><td>g</td></tr></tbody>');
  expect(logs.filter(({ level }) => level >= 40)).toMatchObject([
    { code: 'ROWS_LEFT_OUT', msg: expect.stringContaining('3 rows for a table of 2') },
  ]);
});

test('a subclass may write the list methods in terms of the row methods', () => {
  class Listed extends ElementTable {
    removeElementAt(index) {
      return this.removeRowAt(index);
    }
    removeAllElements() {
      this.removeAllRows();
    }
  }
  const table = new Listed(markup('<table><tr><td>x</td></tr></table>'));
  const [first] = [...'abc'].map((letter) => table.addRow([letter]));
  expect(table.removeElementAt(0)).toBe(first);
  table.removeAllElements();
  expect(table.getRowCount()).toBe(0);
});
