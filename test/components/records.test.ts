import { ArrayTableModel, DataTable } from 'domcast/components';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cellsOf, deferred, nextTurn, parentWith } from './support.ts';

const people = () => ['Ada', 'Alan', 'Grace', 'Linus'].map((name) => ({ name }));
const namesOf = (records) => records.map(({ name }) => name).join(' ');
const fieldOf = ({ element }) => element.querySelector('.domcast-editor');

function editing(model, row, text, options = {}) {
  const table = new DataTable(parentWith(), { model, editable: true, ...options });
  table.editCell(row, 0);
  fieldOf(table).value = text;
  return table;
}

function enter(table) {
  const { KeyboardEvent } = table.element.ownerDocument.defaultView;
  fieldOf(table).dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
}

describe('an edit belongs to its record', () => {
  test.each([true, false])('when a plain array moves it (refreshed: %s)', (refreshes) => {
    const records = people();
    const table = editing(records, 2, 'Hopper');
    const edits = [];
    table.on('edit', ({ row, record }) => edits.push([row, record]));
    records.unshift({ name: 'New' });
    if (refreshes) table.refresh();
    enter(table);
    expect(namesOf(records)).toBe('New Ada Alan Hopper Linus');
    expect(cellsOf(table).join(' ')).toBe(namesOf(records));
    expect(edits).toEqual([[3, records[3]]]);
  });

  test.each([
    ['the same records', (records) => records.toReversed()],
    ['copies with the same ids', (records) => structuredClone(records).reverse()],
  ])('when setRows brings %s', async (_, change) => {
    const records = people().map((record, id) => ({ ...record, id }));
    const model = new ArrayTableModel(records);
    const table = editing(model, 0, 'Lovelace');
    const next = change(records);
    model.setRows(next);
    await nextTurn();
    enter(table);
    expect(namesOf(next)).toBe('Linus Grace Alan Lovelace');
  });

  test('when setRowAt swaps it with another, or replaces it with a copy', async () => {
    const records = people();
    const model = new ArrayTableModel(records);
    const table = editing(model, 0, 'Lovelace');
    const [first, second] = records;
    model.setRowAt(0, second);
    model.setRowAt(1, first);
    await nextTurn();
    model.setRowAt(1, { ...first });
    enter(table);
    expect(namesOf(records)).toBe('Alan Lovelace Grace Linus');
  });

  test('when it moves while its value is being checked', async () => {
    const records = people();
    const check = deferred();
    const table = editing(records, 0, 'Lovelace', { columns: [{ field: 'name', validate: () => check.promise }] });
    enter(table);
    records.reverse();
    check.resolve();
    await nextTurn();
    expect(namesOf(records)).toBe('Linus Grace Alan Lovelace');
  });

  test('in a model that has only values', () => {
    const names = ['Ada', 'Alan'];
    const model = {
      get rowCount() {
        return names.length;
      },
      columnCount: 1,
      getValueAt: (row) => names[row],
      setValueAt: (row, _, name) => void names.splice(row, 1, name),
    };
    const table = editing(model, 1, 'Turing');
    names.unshift('New');
    table.refresh();
    enter(table);
    expect(names).toEqual(['New', 'Ada', 'Turing']);
  });

  test('and closes with a message when that is gone, even if a twin takes its row', () => {
    const records = [{ name: '' }, { name: '' }];
    const table = editing(records, 0, 'Ada');
    records.shift();
    table.refresh();
    expect(fieldOf(table)).toBeNull();
    expect(table.element.querySelector('[role=status]').textContent).toBe('The value could not be saved.');
  });
});

test.each([
  ['T11:00', '11:00'],
  [' 11:00', '11:00'],
  [' 11:00 PM', '23:00'],
  ['T11:00Z', '11:00'],
  ['T11:00+09:00', '02:00'],
  [' 11:00 GMT+2', '09:00'],
])('on a server in Tokyo, a date with "%s" added is saved as %s UTC', (added, time) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  onTestFinished(() => vi.unstubAllEnvs());
  const records = [{ at: new Date('2024-05-19') }];
  expect(records[0].at.getHours()).toBe(9);
  enter(editing(records, 0, `2024-05-19${added}`));
  expect(records[0].at.toJSON()).toBe(`2024-05-19T${time}:00.000Z`);
});

test.each([
  [0, '1,234.5', 1234.5],
  [0, '−７', -7],
  [0, '1,234', 0],
  [0, '10²', 0],
  [7, ' ', 7],
  [new Date(0), '2030/01/02', new Date('2030-01-02')],
  [new Date(0), '01/02/2030', new Date(0)],
])('over %o, "%s" leaves %o', (old, text, value) => {
  const records = [{ value: old }];
  enter(editing(records, 0, text));
  expect(records[0].value).toEqual(value);
});

test.each([
  [false, [7, '8', '']],
  [true, [null, 8, '']],
])('with nullable: %s, emptying a number, filling an empty cell and emptying a text give %o', (nullable, values) => {
  const records = [
    { count: 7, name: 'Ada' },
    { count: null, name: 'Alan' },
  ];
  enter(editing(records, 1, '8', { nullable }));
  enter(editing(records, 0, '', { nullable }));
  enter(editing(records, 0, '', { nullable, columns: ['name'] }));
  expect([records[0].count, records[1].count, records[0].name]).toEqual(values);
});

describe('the selection', () => {
  test.each([
    ['one record', (records) => records.splice(2, 1, { name: 'Hopper' })],
    ['every record', (records) => records.splice(0, 4, ...people())],
  ])('stays at its row when %s of a plain array is replaced, with no id to go by', (_, change) => {
    const records = people();
    const table = new DataTable(parentWith(), { model: records });
    table.selectedRows = [2];
    change(records);
    table.refresh();
    expect(table.selectedRows).toEqual([2]);
  });

  test('does not pass to the record that moves up into its row', () => {
    const records = people();
    const table = new DataTable(parentWith(), { model: records });
    table.selectedRows = [0];
    records.shift();
    records.push({ name: 'New' });
    table.refresh();
    expect(table.selectedRows).toEqual([]);
  });

  test('follows the records of a plain array, and loses those that are deleted', () => {
    const records = people();
    const table = new DataTable(parentWith(), { model: records, selection: 'multiple' });
    table.selectedRows = [0, 2];
    const heard = vi.fn();
    table.on('selection', heard);
    records.shift();
    table.refresh();
    expect(namesOf(table.selectedRecords)).toBe('Grace');
    expect(heard).toHaveBeenCalledOnce();
  });

  async function overSource(count) {
    const records = Array.from({ length: count }, (_, id) => ({ id, name: `n${id}` }));
    let listener;
    const model = {
      fetch({ start, count, filter }) {
        const rows = records.filter(({ name }) => name.includes(filter));
        return { rows: rows.slice(start, start + count), total: rows.length };
      },
      subscribe(given) {
        listener = given;
        return () => {};
      },
    };
    const table = new DataTable(parentWith(), { model, columns: ['name'], selection: 'multiple' });
    await table.ready();
    table.selectedRows = [0, 2];
    const notify = () => table.ready(listener());
    return { records, table, notify };
  }

  test.each([5, 1000])('loses a record that is deleted from a source of %i rows', async (count) => {
    const { records, table, notify } = await overSource(count);
    const heard = vi.fn();
    table.on('selection', heard);
    records.splice(2, 1);
    await notify();
    expect([namesOf(table.selectedRecords), table.selectedCount]).toEqual(['n0', 1]);
    expect(heard).toHaveBeenCalledOnce();
  });

  test("keeps a source's records that have only moved, scrolled away or been filtered out", async () => {
    const { records, table, notify } = await overSource(1000);
    records.push(...records.splice(2, 1));
    await notify();
    table.scrollToRow(500);
    await table.ready();
    records.splice(10, 5);
    await notify();
    table.filter = 'n77';
    await table.ready();
    expect(namesOf(table.selectedRecords)).toBe('n0 n2');
  });
});

test('a header with no <thead> declares the columns', () => {
  const parent = parentWith('<table><tr><th data-column="field: name">Who<tr><td><b>${name}</b></table>');
  const table = new DataTable(parent, { model: people().slice(0, 1) });
  expect([parent.querySelector('thead').textContent, cellsOf(table)]).toEqual(['Who', [['Ada']]]);
});
