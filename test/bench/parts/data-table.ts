// What a DataTable costs over 1,000 and over 1,000,000 rows.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createApp } from 'domcast';
import { DataTable } from 'domcast/components';
import { pino } from 'pino';
import { launchChromium } from '../../support/chromium.ts';
import { atMost, number, table } from '../support/format.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

const modelOf = (rowCount) => ({
  rowCount,
  columnCount: 3,
  getValueAt: (row, column) =>
    column === 0 ? row : column === 1 ? `name ${(row * 7919) % rowCount}` : (row * 104_729) % 9973,
});

function memory() {
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The bytes of the first page, and of the frames for Ctrl+End and ten pages up. */
async function bytesFor(browser, url, rowCount) {
  const page = await browser.newPage();
  let frames = 0;
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => (frames += payload.length)));
  const html = (await (await page.goto(url)).body()).length;
  await page.waitForFunction(() => document.querySelector('table').scrollHeight > 20_000);
  for (const key of ['Control+End', ...Array(10).fill('PageUp')]) {
    await page.getByRole('grid').press(key);
    await page.waitForFunction(() => !document.querySelector('[data-domcast-pending]'));
  }
  const reached = Number(await page.locator('[aria-selected=true] > :first-child').textContent());
  if (!(reached > rowCount - 300)) throw new Error(`The keys led to row ${reached} of ${rowCount}.`);
  await page.close();
  return { html, frames };
}

/** How long it takes to sort or filter, and the longest that the event loop waits meanwhile. */
async function timeOf(dataTable, change) {
  Object.assign(dataTable, { sort: undefined, filter: '' });
  const started = performance.now();
  let last = started;
  let longest = 0;
  const look = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(look, 1);
  await Object.assign(dataTable, change).ready();
  clearInterval(timer);
  look();
  return `${number(last - started)} (${number(longest)})`;
}

async function measure(browser, rowCount, sessions) {
  const app = createApp({ logger: pino({ level: 'silent' }), limits: { pendingMs: 600_000 } });
  const model = modelOf(rowCount);
  const tables = [];
  app.page('/', { html: '<!doctype html><main></main>' }, ({ document }) => {
    const dataTable = new DataTable(document.querySelector('main'), { model });
    dataTable.selectedRows = [rowCount - 1];
    tables.push(dataTable);
  });
  const url = `${await app.listen()}`;
  try {
    const bytes = await bytesFor(browser, url, rowCount);
    const mount = async (count) => {
      for (let made = 0; made < count; made++) await (await fetch(url)).arrayBuffer();
    };
    await mount(10);
    const before = memory();
    await mount(sessions);
    const heap = (memory() - before) / sessions;
    const times = [];
    for (const change of [
      { sort: { column: 2, direction: 'ascending' } },
      { sort: { column: 1, direction: 'ascending' } },
      { filter: 'name 77' },
    ]) {
      times.push(await timeOf(tables.at(-1), change));
    }
    return { rowCount, heap, ...bytes, times };
  } finally {
    await app.close();
  }
}

export default async function run({ quick }) {
  const browser = await launchChromium();
  const results = [];
  try {
    for (const rowCount of [1000, 1_000_000]) results.push(await measure(browser, rowCount, quick ? 30 : 200));
  } finally {
    await browser.close();
  }
  const [small, large] = results;
  const head = [
    'rows',
    'heap a session, KB',
    'first page, B',
    'frames, B',
    'sort numbers, ms',
    'sort text, ms',
    'filter, ms',
  ];
  const rows = results.map(({ rowCount, heap, html, frames, times }) => [
    ...[rowCount, heap / 1000, html, frames].map(number),
    ...times,
  ]);
  return {
    markdown: [
      'A `DataTable` of three columns, over a model that computes its values. The frames are those for Ctrl+End and ten\n' +
        'presses of Page Up. After each time, in brackets, is the longest that other sessions had to wait.',
      table(head, rows),
    ].join('\n\n'),
    targets: [
      atMost('Table of 1,000,000 rows against 1,000: heap', large.heap / small.heap, 1.5, '×'),
      atMost(
        'Table of 1,000,000 rows against 1,000: bytes',
        (large.html + large.frames) / (small.html + small.frames),
        1.5,
        '×',
      ),
    ],
  };
}
