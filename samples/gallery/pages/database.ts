import { createRequire } from 'node:module';
import type { App } from 'domcast';
import { DataTable, type TableColumn, type TableSource } from 'domcast/components';
import sqlite from 'node-sqlite3-wasm';
import type { Countries } from 'world-countries';

export const about = {
  title: 'A table over SQLite',
  summary: 'An async source that sorts, filters and saves in a real database.',
  group: 'Data',
};

type Country = Record<string, unknown>;

const columns: TableColumn<Country>[] = [
  { field: 'name', title: 'Country', width: 'minmax(10em, 1.4fr)' },
  {
    field: 'capital',
    title: 'Capital',
    width: 'minmax(9em, 1fr)',
    editable: true,
    validate: (value) => (String(value).length > 60 ? 'Use at most 60 characters.' : undefined),
  },
  { field: 'region', title: 'Region', width: '8em' },
  {
    field: 'area',
    title: 'Area, km²',
    width: '8.5em',
    align: 'end',
    editable: true,
    format: (value) => Number(value).toLocaleString('en'),
    validate: (value) => (Number(value) > 0 ? undefined : 'An area is more than 0.'),
  },
];

function openCountries(): TableSource<Country> {
  const countries: Countries = createRequire(import.meta.url)('world-countries/countries.json');
  const database = new sqlite.Database();
  database.exec('CREATE TABLE country (id INTEGER PRIMARY KEY, name TEXT, capital TEXT, region TEXT, area REAL)');
  for (const { name, capital, region, area } of countries) {
    const values = [name.common, capital[0] ?? '', region, area > 0 ? area : null];
    database.run('INSERT INTO country VALUES (NULL, ?, ?, ?, ?)', values);
  }
  const listeners = new Set<() => void>();
  const matching = "FROM country WHERE instr(lower(name || ' ' || capital || ' ' || region), lower(?))";

  // A field is always one of those in `columns`, so it can stand in the SQL. A visitor's text goes in parameters.
  return {
    multiSort: true,
    async fetch({ start, count, sorts, filter }) {
      const order = [
        ...sorts.map(({ field, direction }) => `${field} ${direction === 'ascending' ? 'ASC' : 'DESC'}`),
        'id',
      ].join();
      return {
        rows: database.all(`SELECT * ${matching} ORDER BY ${order} LIMIT ? OFFSET ?`, [filter, count, start]),
        total: Number(database.get(`SELECT count(*) AS total ${matching}`, [filter])?.total),
      };
    },
    setValue({ id }, field, value) {
      database.run(`UPDATE country SET ${field} = ? WHERE id = ?`, [String(value), Number(id)]);
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export default function (app: App): void {
  let model: TableSource<Country> | undefined;
  app.page('/gallery/database', new URL('./database.html', import.meta.url), async (session) => {
    const { document } = session;
    model ??= openCountries();
    const table = new DataTable(document.querySelector('#table')!, {
      model,
      columns,
      label: 'Countries',
      sortable: true,
      sort: { column: 'name', direction: 'ascending' },
      selection: 'multiple',
      enterMovesDown: true,
      movable: true,
      frozenColumns: 1,
      columnMenu: true,
    });
    document
      .querySelector('.row button')!
      .addEventListener('click', () => session.download('countries.csv', table.toCsv(), { type: 'text/csv' }));
    const field = document.querySelector('input')!;
    field.addEventListener('input', () => (table.filter = field.value.trim()), { debounce: 150 });
    table.on('selection', () => {
      const area = table.selectedRecords.reduce((sum, country) => sum + Number(country.area), 0);
      const summary = `${table.selectedCount} selected, with ${area.toLocaleString('en')} km² in all.`;
      document.querySelector('output')!.textContent = summary;
    });
    // The first page then has its rows.
    await table.ready();
  });
}
