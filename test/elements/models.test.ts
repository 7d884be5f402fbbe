import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ElementList, ElementTable, ElementTree } from '../../server/elements/index.ts';
import { changesOf, markup, move, moveWithin, SEED } from './support.ts';

const value = fc.oneof(fc.constantFrom('', ' ', 'a', '<b>', '${x}', '1', null, true), fc.nat(9));
const number = fc.nat(999);
const shown = (it, sample) => (it === undefined ? sample : String(it ?? ''));

/** Runs random steps, each one of `start`'s, and its check after every one. */
function holds(start) {
  const step = fc.tuple(number, number, number, number, fc.array(value, { minLength: 1, maxLength: 6 }));
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const { actions, check } = start();
    for (const [pick, ...args] of steps) {
      actions[pick % actions.length](...args);
      check();
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 100 });
}

const writeAll = ({ element, value }) => {
  element.querySelector('b').textContent = String(value ?? '');
};
const OPTIONS = [
  ['the default renderer', {}],
  ['restoring', { usePatternMarkupToRender: true }],
  ['a renderer', { renderer: writeAll }],
];

test.each(OPTIONS)('a list with %s equals an array', (_, options) => {
  holds(() => {
    const parent = markup('<ul> <li><b>sample</b><i>!</i></li> <!--end--></ul>');
    const list = new ElementList(parent, options);
    const model = [];
    const any = (action) => (a, b, c, values) => model.length > 0 && action(a % model.length, b, c, values);
    const actions = [
      (_a, _b, _c, [it]) => model.push({ value: it, element: list.addElement(it) }),
      (a, _b, _c, [, it]) => {
        const index = a % (model.length + 1);
        model.splice(index, 0, { value: it, element: list.insertElementAt(index, it) });
      },
      any((index, _b, _c, [it]) => {
        list.setElementValueAt(index, it);
        model[index].value = it;
      }),
      any((a, b, c) => {
        list.moveElement(...moveWithin(model.length, a, b, c));
        move(model, ...moveWithin(model.length, a, b, c));
      }),
      any((index, b) => {
        const end = Math.min(index + (b % 3), model.length - 1);
        list.removeElementRange(index, end);
        model.splice(index, end - index + 1);
      }),
      (_a, _b, _c, values) => {
        const unique = [...new Set(values)];
        list.sync(unique, (it) => it);
        const next = unique.map(
          (it, index) => model.find((old) => old.value === it) ?? { value: it, element: list.getElementAt(index) },
        );
        model.splice(0, Infinity, ...next);
      },
      any((index) => model.splice(index, 1)[0].element.remove()),
      any((index) => model[index].element.firstChild),
      any((index) => model[index].element.before('text', parent.ownerDocument.createComment(''))),
      (a) => {
        const element = parent.ownerDocument.createElement('li');
        element.innerHTML = '<b>sample</b><i>!</i>';
        const index = a % (model.length + 1);
        parent.insertBefore(element, model[index]?.element ?? null);
        model.splice(index, 0, { element });
      },
    ];
    const check = () => {
      expect(list.getLength()).toBe(model.length);
      const seen = model.map(({ element }, index) => [
        list.indexOfElement(element),
        list.getElementValueAt(index),
        list.getElementAt(index).textContent,
      ]);
      expect(seen).toEqual(model.map((it, index) => [index, it.value, `${shown(it.value, 'sample')}!`]));
    };
    return { actions, check };
  });
});

test.each(OPTIONS)('a table with %s equals an array of arrays', (_, options) => {
  holds(() => {
    const parent = markup('<table><tr> <td><b>A</b></td> <td><b></b></td> <td><b>C</b></td> </tr></table>', 'tbody');
    const table = new ElementTable(parent, options);
    const samples = ['A', '', 'C'];
    let model = [];
    const fit = (values) => samples.map((_, column) => values[column]);
    const onRow = (action) => (a, b, c, values) => model.length > 0 && action(a % model.length, b, c, values);
    const onColumn = (action) => (a, b, c, values) => samples.length > 0 && action(a, b % samples.length, c, values);
    const actions = [
      (a, _b, _c, values) => {
        const row = a % (model.length + 1);
        table.insertRowAt(row, values);
        model.splice(row, 0, fit(values));
      },
      (a) => {
        table.setRowCount(a % 6);
        model = Array.from({ length: a % 6 }, (_, row) => model[row] ?? fit([]));
      },
      onRow((row, _b, _c, values) => {
        table.setRowValuesAt(row, values);
        model[row] = fit(Object.assign([...model[row]], values));
      }),
      onRow(
        onColumn((row, column, _c, [it]) => {
          table.setCellValueAt(row, column, it);
          model[row][column] = it;
        }),
      ),
      onRow((a, b, c) => {
        table.moveRow(...moveWithin(model.length, a, b, c));
        move(model, ...moveWithin(model.length, a, b, c));
      }),
      (a, _b, _c, values) => {
        const column = a % (samples.length + 1);
        table.insertColumnAt(column, values);
        samples.splice(column, 0, 'A');
        for (const [row, cells] of model.entries()) cells.splice(column, 0, values[row]);
      },
      onColumn((_a, column, _c, values) => {
        table.setColumnValuesAt(column, values);
        for (const [row, it] of values.slice(0, model.length).entries()) model[row][column] = it;
      }),
      onColumn((a, column) => {
        table.moveColumn(column, a % samples.length);
        for (const cells of [samples, ...model]) move(cells, column, column, a % samples.length);
      }),
      onColumn((_a, column) => {
        table.removeColumnAt(column);
        for (const cells of [samples, ...model]) cells.splice(column, 1);
      }),
      (a) => {
        model = model.toSorted((x, y) => String(x[a % 3]).localeCompare(String(y[a % 3])));
        model = model.map((cells) =>
          Object.assign(
            cells,
            cells.map((it) => it ?? null),
          ),
        );
        table.sync(model, (cells) => cells);
      },
      onRow((row) => {
        parent.children[row].remove();
        model.splice(row, 1);
      }),
      onRow((row) => table.getRowElementAt(row).firstChild),
      (a) => {
        table.setColumnCount(a % 6);
        samples.splice(0, Infinity, ...Array.from({ length: a % 6 }, (_, column) => samples[column] ?? 'A'));
        model = model.map(fit);
      },
      () => {
        parent.prepend(table.getRowPatternElement());
        model.unshift(fit([]));
      },
    ];
    const check = () => {
      expect([table.getRowCount(), table.getColumnCount()]).toEqual([model.length, samples.length]);
      expect(model.map((_, row) => table.getRowValuesAt(row))).toEqual(model);
      // Reading the markup builds nothing, so lazy rows stay in play.
      const cellsOf = (row) =>
        Array.from(row.innerHTML.matchAll(/<td><b>(.*?)<\/b><\/td>/g), ([, text]) => text.replace('&lt;b&gt;', '<b>'));
      expect([...table].map(cellsOf)).toEqual(
        model.map((cells) => cells.map((it, column) => shown(it, samples[column]))),
      );
    };
    return { actions, check };
  });
});

test.each([false, true])('a tree equals nested arrays (tree-table: %s)', (treeTable) => {
  holds(() => {
    const parent = markup('<div><div><p>sample</p><div></div></div></div>');
    const tree = new ElementTree(parent, { treeTable, rootless: true });
    const top = { node: tree, children: [] };
    const below = (owner, depth = 0) =>
      owner.children.flatMap((it, index) => [{ it, owner, index, depth }, ...below(it, depth + 1)]);
    const onList =
      (action) =>
      (a, ...rest) => {
        const owners = [top, ...below(top).map(({ it }) => it)];
        const { node, children } = owners[a % owners.length];
        action(node.getChildTreeNodeList(), children, ...rest);
      };
    const onFilled = (action) =>
      onList((list, children, ...rest) => children.length > 0 && action(list, children, ...rest));
    const insert = onList((list, children, b, _c, [, it]) => {
      const index = b % (children.length + 1);
      children.splice(index, 0, { value: it, node: list.insertTreeNodeAt(index, it), children: [] });
    });
    const actions = [
      insert,
      insert,
      (a, ...rest) => insert(a % 2, ...rest),
      (a, ...rest) => insert(a % 3, ...rest),
      onFilled((list, children, b, _c, [it]) => {
        list.getTreeNodeAt(b % children.length).setValue(it);
        children[b % children.length].value = it;
      }),
      (a, b, c) =>
        onFilled((list, children) => {
          list.moveTreeNode(...moveWithin(children.length, b, c, a));
          move(children, ...moveWithin(children.length, b, c, a));
        })(a % 3),
      onFilled((list, children, b, c) => {
        const [from, to] = moveWithin(children.length, b, c % 2, 0);
        list.removeTreeNodeRange(from, to);
        children.splice(from, to - from + 1);
      }),
      onFilled((_list, children, b) => {
        const [it] = children.splice(b % children.length, 1);
        for (const gone of [it, ...below(it).map((row) => row.it)]) gone.node.getParentElement().remove();
      }),
    ];
    const check = () => {
      const rows = below(top);
      expect(tree.getRowCount()).toBe(rows.length);
      expect(parent.textContent).toBe(rows.map(({ it }) => shown(it.value, 'sample')).join(''));
      const seen = rows.map(({ it: { node }, owner }, row) => [
        node.getRow(),
        node.getIndex(),
        node.getDepth(),
        node.getValue(),
        node.getChildTreeNodeList().getLength(),
        tree.getElementTreeNodeFromRow(row) === node && (node.getElementTreeNodeParent() ?? tree) === owner.node,
      ]);
      expect(seen).toEqual(
        rows.map(({ it, index, depth }, row) => [row, index, depth, it.value, it.children.length, true]),
      );
    };
    return { actions, check };
  });
});

test('sync makes the fewest moves, and no other change to the items that it keeps', () => {
  const keys = fc.uniqueArray(fc.nat(14), { maxLength: 15, size: 'max' });
  const property = fc.property(keys, keys, (before, after) => {
    const parent = markup('<ul><li>x</li></ul>');
    const list = new ElementList(parent);
    list.sync(before, String);
    const changes = changesOf(parent, () => list.sync(after, String));
    expect([...list].map((item) => Number(item.textContent))).toEqual(after);

    // The longest common subsequence is the most that can stay where it is.
    const longest = after.map(() => 0);
    for (const key of before) {
      const index = after.indexOf(key);
      if (index >= 0) longest[index] = 1 + Math.max(0, ...longest.slice(0, index));
    }
    expect(changes.flatMap((it) => [...it.addedNodes])).toHaveLength(after.length - Math.max(0, ...longest));
    expect(changes.every(({ target }) => target === parent)).toBe(true);
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
