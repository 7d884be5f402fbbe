import { ArrayTableModel, DataTable } from 'domcast/components';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.ts';
import { cellsOf, deferred, madeUpModel, nextTurn, pageWith, parentWith, press } from './support.ts';

const shownOrder = (table) => Array.from({ length: table.rowCount }, (_, index) => table.getRowAt(index));
const titlesOf = ({ element }) => [...element.querySelectorAll('thead th')].map((th) => th.textContent);

test('whatever happens to the model, the table shows its rows in order and keeps the selection', async () => {
  const kinds = ['insert', 'insert', 'remove', 'set', 'sort', 'filter', 'select', 'scroll', 'all'];
  const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(99), fc.nat(9), fc.boolean());
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 30, size: 'max' }), async (steps) => {
      let made = 0;
      const make = () => ({ name: `n${made++}`, score: (made * 7) % 10 });
      const records = Array.from({ length: 45 }, make);
      const model = new ArrayTableModel(records);
      const table = new DataTable(parentWith(), { model, selection: 'multiple' });
      let selected = [];
      const expected = () => {
        const sign = { ascending: 1, descending: -1 }[table.sort?.direction] ?? 0;
        const passing = records.filter(({ name, score }) => `${name} ${score}`.includes(table.filter));
        return passing.sort((a, b) => sign * (a.score - b.score));
      };
      for (const [kind, place, amount, looks] of steps) {
        const row = place % records.length;
        if (kind === 'insert') model.insertRows(row, Array.from({ length: amount }, make));
        if (kind === 'remove') model.removeRows(row, Math.min(amount, records.length - row - 1));
        if (kind === 'set') model.setValueAt(row, 1, amount);
        if (kind === 'sort')
          table.sort = amount > 1 ? { column: 'score', direction: amount % 2 ? 'ascending' : 'descending' } : undefined;
        if (kind === 'filter') table.filter = amount > 4 ? '' : `${amount}`;
        if (kind === 'scroll') table.scrollToRow(row);
        if (kind === 'select') {
          selected = records.slice(row, row + amount);
          table.selectedRows = selected.map((record) => records.indexOf(record));
        }
        if (kind === 'all' && expected().length > 0) {
          selected = expected();
          press(table, 'a', { ctrlKey: true });
        }
        if (!looks) continue;
        await null;
        const rows = [...table.element.querySelectorAll('tbody tr')];
        const start = rows.length > 0 ? rows[0].getAttribute('aria-rowindex') - 2 : 0;
        const inView = expected().slice(start, start + rows.length);
        expect(rows.length).toBeGreaterThanOrEqual(Math.min(20, expected().length));
        expect(cellsOf(table)).toEqual(inView.map(({ name, score }) => [name, `${score}`]));
        expect(rows.map((tr) => tr.getAttribute('aria-selected'))).toEqual(
          inView.map((one) => `${selected.includes(one)}`),
        );
        expect(shownOrder(table).map((at) => records[at])).toEqual(expected());
        expect(table.selectedRecords).toEqual(records.filter((record) => selected.includes(record)));
      }
    }),
    { seed: 7, numRuns: 60 },
  );
});

test('a long sort lets other work run, and follows the changes made meanwhile', async () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => [(at * 7919) % 1000]);
  const model = new ArrayTableModel(rows);
  const table = new DataTable(parentWith(), { model });
  table.sort = { column: 0, direction: 'descending' };
  let turns = 0;
  for (; table.element.querySelector('[aria-busy]'); turns++, await nextTurn()) {
    if (turns > 100) continue;
    model.insertRow(turns * 3, [turns]);
    model.removeRow(turns * 5 + 1);
    model.setValueAt(turns * 7, 0, 999 - turns);
  }
  expect(turns).toBeGreaterThan(0);
  expect(shownOrder(table)).toEqual([...rows.keys()].sort((a, b) => rows[b][0] - rows[a][0]));
});

test('text sorts with its numbers in order, and empty values go last', () => {
  const model = ['b', null, 'file10', 'A', 'file9'].map((name) => ({ name }));
  const table = new DataTable(parentWith(), { model, sort: { column: 'name', direction: 'ascending' } });
  expect(cellsOf(table).flat()).toEqual(['A', 'b', 'file9', 'file10', '']);
  table.sort = { column: 'name', direction: 'descending' };
  expect(cellsOf(table).flat()).toEqual(['file10', 'file9', 'b', 'A', '']);
});

test('the markup declares columns and gives patterns, and options add to them', () => {
  const parent = parentWith(`<table><thead><tr>
    <th data-column="field: name; width: 12em; sortable">Who</th><th data-column="field: born">When</th></tr></thead>
    <tbody><tr><td><a href="/people/\${id}">\${name}</a></td><td><b>1900</b></td></tr></tbody></table>`);
  const columns = [{ field: 'born', format: (year) => `in ${year}` }];
  const table = new DataTable(parent, { model: [{ id: 4, name: '<Ada>', born: 1815 }], columns });
  expect(titlesOf(table)).toEqual(['Who', 'When']);
  expect([...parent.querySelectorAll('td')].map((td) => td.innerHTML)).toEqual([
    '<a href="/people/4">&lt;Ada&gt;</a>',
    '<b>in 1815</b>',
  ]);
  expect(parent.querySelector('table').getAttribute('style')).toContain('12em');
  expect([...parent.querySelectorAll('th')].map((th) => th.getAttribute('aria-sort'))).toEqual(['none', null]);
});

test("a column's renderer beats the table's, and runs only for cells that change", async () => {
  const model = new ArrayTableModel([
    [1, 2],
    [3, 4],
  ]);
  const calls = [];
  const renderer =
    (mark) =>
    ({ element, value }) => {
      element.textContent = mark + value;
      calls.push(element.textContent);
    };
  const headerRenderer = ({ element, title }) => (element.textContent = `<${title}>`);
  const table = new DataTable(parentWith(), {
    model,
    renderer: renderer('t'),
    headerRenderer,
    columns: [{}, { renderer: renderer('c') }],
  });
  model.setValueAt(1, 0, 5);
  await null;
  expect(calls).toEqual(['t1', 'c2', 't3', 'c4', 't5']);
  expect(titlesOf(table)).toEqual(['<A>', '<B>']);
});

test('columns come and go with the model, and the sort stays with its column', async () => {
  const model = new ArrayTableModel(
    [
      ['b', 1],
      ['a', 2],
    ],
    ['name', 'rank'],
  );
  const table = new DataTable(parentWith(), { model, sort: { column: 'name', direction: 'ascending' } });
  model.insertColumn(0, 'mark', ['x', 'y']);
  await null;
  expect([titlesOf(table), ...cellsOf(table)]).toEqual([
    ['mark', 'name', 'rank'],
    ['y', 'a', '2'],
    ['x', 'b', '1'],
  ]);
  model.removeColumn(1);
  await null;
  expect(cellsOf(table)).toEqual([
    ['x', '1'],
    ['y', '2'],
  ]);
  expect(table.sort).toBeUndefined();
});

test('a stale answer never shows, its request is aborted, and the selection follows the keys', async () => {
  const requests = [];
  const model = {
    fetch(query) {
      requests.push({ query, ...deferred() });
      return requests.at(-1).promise;
    },
  };
  const answer = async (at, ...names) => {
    requests[at].resolve({ total: names.length, rows: names.map((name) => ({ id: name, name })) });
    await nextTurn();
  };
  const table = new DataTable(parentWith(), { model, columns: ['name'] });
  await nextTurn();
  await answer(0, 'a', 'b');
  table.selectedRows = [0];
  table.filter = 'old';
  await nextTurn();
  table.filter = '';
  table.sort = { column: 'name', direction: 'descending' };
  await nextTurn();
  expect(requests.map(({ query }) => query.signal.aborted)).toEqual([false, true, false]);
  expect(requests[2].query.sort).toEqual({ field: 'name', direction: 'descending' });
  await answer(2, 'b', 'a');
  await answer(1, 'stale');
  expect(cellsOf(table)).toEqual([['b'], ['a']]);
  expect(table.selectedRows).toEqual([1]);
});

test("a renderer runs again when a source's row gets another number", async () => {
  const rows = [{ id: 'a' }, { id: 'b' }];
  const model = { fetch: ({ sort }) => ({ total: 2, rows: sort ? rows.toReversed() : rows }) };
  const renderer = ({ element, row, value }) => (element.textContent = `${row + 1}. ${value}`);
  const table = new DataTable(parentWith(), { model, columns: ['id'], renderer });
  await table.ready();
  table.sort = { column: 'id', direction: 'descending' };
  await table.ready();
  expect(cellsOf(table)).toEqual([['1. b'], ['2. a']]);
});

test("a renderer runs again when a model's row gets another number", async () => {
  const model = new ArrayTableModel([['a'], ['b']]);
  const renderer = ({ element, row, value }) => (element.textContent = `${row + 1}. ${value}`);
  const table = new DataTable(parentWith(), { model, renderer });
  model.removeRow(0);
  await table.ready();
  expect(cellsOf(table)).toEqual([['1. b']]);
});

test('a height may be a number of pixels', () => {
  expect(new DataTable(parentWith(), { model: [], height: 300 }).element.style.height).toBe('300px');
});

test('keys wait for an async save, and a refused value stays in the field', async () => {
  const model = [{ age: 1 }, { age: 2 }];
  const validate = async (age) => (age > 100 ? 'Too old.' : undefined);
  const table = new DataTable(parentWith(), { model, columns: [{ field: 'age', editable: true, validate }] });
  const edits = [];
  table.on('edit', ({ row, value, oldValue }) => edits.push([row, oldValue, value]));
  for (const key of ['4', '2', 'ArrowDown', '9', '9', '9', 'Enter']) press(table, key);
  await expect.poll(() => table.element.querySelector('[role=alert]')?.textContent).toBe('Too old.');
  expect(table.element.querySelector('input').value).toBe('999');
  expect(edits).toEqual([[0, 1, 42]]);
});

test('bad options are refused by name, and leave no listener', () => {
  const model = madeUpModel(3);
  const make = (options, markup) => () => new DataTable(parentWith(markup), { model, ...options });
  expect(make({ model: {} })).toThrow(/model must be/);
  expect(make({ columns: ['nmae'] })).toThrow(/no column "nmae".*A, B, C/);
  expect(make({ columns: [{ width: 'wide' }] })).toThrow(/CSS length/);
  expect(make({ height: 'tall' })).toThrow(/height must be a CSS length/);
  expect(make({ selection: 'many' })).toThrow(/none, single, multiple/);
  expect(make({}, '<table><thead><tr><th data-column="sortible"></table>')).toThrow(/unknown setting "sortible"/);
  expect(() => new DataTable(null, { model })).toThrow(/needs an element/);
  expect(model.listeners.size).toBe(0);
});

test('dispose takes the table out of the page and off its model', () => {
  const model = madeUpModel(3);
  const parent = parentWith();
  const tables = [new DataTable(parent, { model }), new DataTable(parent, { model, hidden: true })];
  expect(parent.ownerDocument.querySelectorAll('link')).toHaveLength(1);
  expect(tables.map(({ element }) => element.hidden)).toEqual([false, true]);
  for (const table of tables) table.dispose();
  expect([parent.childElementCount, model.listeners.size, tables[0].signal.aborted]).toEqual([0, 0, true]);
});

test('a table that is made after its session has ended leaves no listener on the model', async () => {
  const { app } = testApp();
  const mounted = deferred();
  app.page('/', { html: pageWith() }, mounted.resolve);
  await (await fetch(await app.listen())).text();
  const session = await mounted.promise;
  session.close();
  await expect.poll(() => session.signal.aborted).toBe(true);

  const model = madeUpModel(3);
  const table = new DataTable(session.document.body, { model });
  expect([model.listeners.size, table.signal.aborted]).toEqual([0, true]);
});
