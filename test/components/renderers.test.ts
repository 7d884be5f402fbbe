import { ArrayTableModel, DataTable } from 'domcast/components';
import { expect, test } from 'vitest';
import { cellsOf, parentWith } from './support.ts';

const says = (word) => (cell) => cell.element.replaceChildren(word);

test("a cell gets its column's renderer, or else that of its value's nearest class, or else the table's", () => {
  class Money {}
  class Euros extends Money {}
  class Cents extends Euros {}
  const table = new DataTable(parentWith(), {
    model: new ArrayTableModel([[1, 2, false, new Date(), new Cents(), new Money(), 'text', null]]),
    columns: [{ renderer: says('own') }, {}, {}, {}, {}, {}, {}, {}],
    renderers: [Money, Euros, Number, Boolean, Date].map((type) => [type, says(type.name)]),
    renderer: says('any'),
  });
  expect(cellsOf(table)).toEqual([['own', 'Number', 'Boolean', 'Date', 'Euros', 'Money', 'any', 'any']]);
});

test('a cell whose value changes its type starts again from its pattern, and places stay as they are', async () => {
  const model = new ArrayTableModel([{ a: 'first', b: 7 }]);
  const parent = parentWith('<table><tr><td><b>sample</b></td><td>${b}!</td></tr></table>');
  const news = [];
  const showNumber = ({ element, value, isNew }) => {
    news.push(isNew);
    element.className = 'number';
    element.replaceChildren(`#${value}`);
  };
  const table = new DataTable(parent, { model, renderers: [[Number, showNumber]] });
  const seen = [];
  for (const value of [1, 2, 'text', 3, null]) {
    model.setValueAt(0, 0, value);
    model.setValueAt(0, 1, seen.length);
    await table.ready();
    const [cell, other] = parent.querySelectorAll('td');
    seen.push(`${cell.className} ${cell.innerHTML} ${other.textContent}`);
    expect(cell.getAttribute('role')).toBe('gridcell');
  }
  expect(seen).toEqual(['number #1 0!', 'number #2 1!', ' <b>text</b> 2!', 'number #3 3!', ' <b></b> 4!']);
  expect(news).toEqual([true, false, true]);
});

test.each([[{ number: says('') }], [[['number', says('')]]], [[Number, says('')]]])(
  'renderers that are not pairs of a class and a function are refused',
  (renderers) => {
    expect(() => new DataTable(parentWith(), { model: [{ a: 1 }], renderers })).toThrow(/pairs of a class/);
  },
);
