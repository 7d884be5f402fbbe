// Tables of any size, changed on request and timed until their frame has been written to the socket.

import { deepStrictEqual, ok } from 'node:assert';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { createApp, ElementTable } from '../../../dist/server/index.js';
import { LOOPS } from '../shared/loops.js';
import { page, row } from '../shared/markup.js';
import { rowSource } from '../shared/rows.js';
import { host } from './host.js';

let seed = 1;
function below(limit) {
  seed = (seed * 48_271) % 0x7fffffff;
  return seed % limit;
}

/** Each changes `rows`, which is not timed, and returns the same change to the table, which is. */
const CHANGES = {
  create({ table, rows, take, size }) {
    for (const values of take(size)) rows.push(values);
    return () => {
      for (const values of rows) table.addRow(values);
    };
  },
  cell({ table, rows, take }) {
    const index = below(rows.length);
    rows[index] = { id: rows[index].id, label: `label ${take(1)[0].id}` };
    return () => table.setRowValuesAt(index, rows[index]);
  },
  insert({ table, rows, take }) {
    const index = below(rows.length);
    rows.splice(index, 0, ...take(1));
    return () => table.insertRowAt(index, rows[index]);
  },
  remove({ table, rows }) {
    const index = below(rows.length);
    rows.splice(index, 1);
    return () => table.removeRowAt(index);
  },
  reverse({ table, rows }) {
    const last = rows.reverse().length - 1;
    return () => {
      for (let index = 0; index < last; index++) table.moveRow(last, last, index);
    };
  },
  sync({ table, rows, take }) {
    for (let index = rows.length - 1; index > 0; index--) {
      const other = below(index + 1);
      [rows[index], rows[other]] = [rows[other], rows[index]];
    }
    for (let index = 0; index < rows.length; index += 10) [rows[index]] = take(1);
    return () => table.sync(rows, ({ id }) => id);
  },
  clear({ table, rows }) {
    rows.length = 0;
    return () => table.removeAllRows();
  },
};

const states = new Map();
const template = { html: page(`<table><tbody>${row('${id}', '${label}')}</tbody></table>`) };
const app = createApp({ limits: { eventsPerSecond: 1_000_000 } }).page('/:size', template, (session) => {
  const size = Number(session.params.size);
  const table = new ElementTable(session.document.querySelector('tbody'));
  states.set(size, { session, table, size, rows: [], take: rowSource() });
});

/** The time that a change takes until its turn has ended, or the turn that sends its last part. */
async function untilSent(change) {
  const started = performance.now();
  change();
  await endOfTurn();
  for (;;) {
    const ms = performance.now() - started;
    const { frames } = app.stats();
    await endOfTurn();
    if (app.stats().frames === frames) return ms;
  }
}

async function time(size, name) {
  const state = states.get(size);
  const change = CHANGES[name](state);
  const { frames } = app.stats();
  const ms = await untilSent(change);
  ok(app.stats().frames > frames, `"${name}" did not send its frame within the time taken.`);
  await state.session.flush();
  return ms;
}

/** The least that matching rows by key can do, with no table: it shows what the size alone costs. */
function timeMap(size) {
  const { rows } = states.get(size);
  const started = performance.now();
  const byKey = new Map();
  for (const values of rows) byKey.set(values.id, values);
  const found = rows.filter((values) => byKey.get(values.id) === values);
  const ms = performance.now() - started;
  deepStrictEqual(found.length, rows.length);
  return ms;
}

/** A loop over `count` new elements of a live page, with its frame. */
async function timeLoop(size, name, count) {
  const { session } = states.get(size);
  const root = session.document.body.appendChild(session.document.createElement('div'));
  const { markup, run, holds } = LOOPS[name];
  root.innerHTML = markup(count);
  await session.flush();
  const ms = await untilSent(() => run(root.firstChild, count));
  ok(holds(root.firstChild, count), `"${name}" left the wrong result.`);
  root.remove();
  await session.flush();
  return ms;
}

function check(size) {
  const { table, rows } = states.get(size);
  deepStrictEqual(table.getRowCount(), rows.length);
  for (const [index, values] of rows.entries()) deepStrictEqual(table.getRowValuesAt(index), values);
}

app.attach(host(app.handle, { time, timeMap, timeLoop, check }));
