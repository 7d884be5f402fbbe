import { pino } from 'pino';
import { createApp, ElementTable } from '../../../dist/server/index.js';
import { clock } from '../shared/clock.js';
import { DomTable, rowAction } from '../shared/dom-table.js';
import { articlePage, COUNTER, page, row, tablePage } from '../shared/markup.js';
import { BUTTONS, MARK, rowSource, SWAPPED } from '../shared/rows.js';
import { host } from './host.js';
import { addInside } from './inside.js';

function counter({ document }) {
  const shown = document.getElementById('count');
  let count = 0;
  document.getElementById('add').addEventListener('click', () => {
    shown.textContent = String(++count);
  });
}

/** The table as the manual writes it: a pattern with places, and one listener for all rows. */
class PatternTable {
  #table;
  #selected;
  #take = rowSource();

  constructor(body) {
    this.#table = new ElementTable(body);
    body.addEventListener('click', ({ target }) => {
      const info = this.#table.getRowListElementInfoFromNode(target);
      if (info) this[rowAction(target)](info);
    });
  }

  add(count) {
    for (const values of this.#take(count)) this.#table.addRow(values);
  }

  update() {
    for (let index = 0; index < this.#table.getRowCount(); index += 10) {
      const { id, label } = this.#table.getRowValuesAt(index);
      this.#table.setRowValuesAt(index, { id, label: label + MARK });
    }
  }

  swap() {
    const [a, b] = SWAPPED;
    this.#table.moveRow(b, b, a);
    this.#table.moveRow(a + 1, a + 1, b);
  }

  select({ element }) {
    this.#selected?.removeAttribute('class');
    element.className = 'danger';
    this.#selected = element;
  }

  remove({ index }) {
    this.#table.removeRowAt(index);
  }

  clear() {
    this.#table.removeAllRows();
    this.#selected = undefined;
  }

  reverse() {
    const rows = Array.from(this.#table, (_, index) => this.#table.getRowValuesAt(index));
    this.#table.sync(rows.reverse(), ({ id }) => id);
  }
}

function plainTable(body) {
  const table = new DomTable(body);
  body.addEventListener('click', ({ target }) => table[rowAction(target)](target.closest('tr')));
  return table;
}

const withButtons = (makeTable) => (session) => {
  const { document } = session;
  const table = makeTable(document.querySelector('tbody'));
  for (const [id, action] of Object.entries(BUTTONS)) {
    document.getElementById(id).addEventListener('click', () => action(table));
  }
  counter(session);
};

function hundredRows(session) {
  const table = new PatternTable(session.document.querySelector('tbody'));
  table.add(100);
  counter(session);
  return table;
}

/** The counter's click also does what should leave the rows unbuilt. */
function usedRows(session) {
  const { document } = session;
  const table = hundredRows(session);
  document.getElementById('add').addEventListener('click', () => {
    document.getElementById('note').textContent = 'Sorted';
    document.querySelector('footer .status').hidden = false;
    table.reverse();
  });
}

/** When the application's own loop last ran, on the clock that all processes share. */
let loop;

function hugeTable({ document }) {
  const table = new PatternTable(document.querySelector('tbody'));
  document.getElementById('add').addEventListener('click', () => {
    const start = clock();
    table.add(100_000);
    loop = [start, clock()];
  });
}

const PATTERN = row('${id}', '${label}');
const ROWS = `${COUNTER}<table><tbody>${PATTERN}</tbody></table>`;
const FOOTER = '<footer><p class="status" hidden><span id="note">Unsorted</span></p></footer>';

// Building 10,000 rows node by node is worth a warning about a slow listener, but not here.
const app = createApp({ limits: { eventsPerSecond: 1_000_000 }, logger: pino({ level: 'error' }) })
  .page(
    '/table',
    { html: tablePage(PATTERN) },
    withButtons((body) => new PatternTable(body)),
  )
  .page('/plain', { html: tablePage('') }, withButtons(plainTable))
  .page('/counter', { html: page(COUNTER) }, counter)
  .page('/rows', { html: page(ROWS) }, hundredRows)
  .page('/huge', { html: page(ROWS) }, hugeTable)
  .page('/used', { html: page(ROWS + FOOTER) }, usedRows)
  .page('/article', { html: articlePage(100_000) }, counter)
  .sharedPage('/shared', { html: page(COUNTER) }, counter);
const server = host(app.handle, {
  stats: () => app.stats(),
  loop: () => loop,
  addInside: (count) => addInside(server, '/counter', count),
});
app.attach(server);
