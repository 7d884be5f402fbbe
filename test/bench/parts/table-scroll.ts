// How often a DataTable has an empty row in view while it scrolls over a slow link.

import { setTimeout } from 'node:timers/promises';
import { createApp } from 'domcast';
import { DataTable } from 'domcast/components';
import { pino } from 'pino';
import { launchChromium } from '../../support/chromium.ts';
import { startProxy } from '../../support/proxy.ts';
import { atLeast, number, table } from '../support/format.ts';

const ROWS = 1_000_000;
const PIXELS_A_SECOND = 2000;
const FETCH_MS = 20;

const MODELS = {
  model: { rowCount: ROWS, columnCount: 3, getValueAt: (row, column) => row * (column + 1) },
  source: {
    fetch: ({ start, count }) =>
      setTimeout(FETCH_MS, {
        total: ROWS,
        rows: Array.from({ length: count }, (_, at) => ({ id: start + at, A: start + at, B: 1, C: 2 })),
      }),
  },
};

/** Runs in the page. It goes down for two thirds of the time and then back up, and looks at each frame as it is drawn. */
const SCROLL = `async (speed, ms) => {
  const grid = document.querySelector('table');
  const frames = { all: 0, full: 0 };
  const started = await new Promise(requestAnimationFrame);
  for (let time = 0; time < ms; time = (await new Promise(requestAnimationFrame)) - started) {
    grid.scrollTop = (Math.min(time, (4 * ms) / 3 - time) * speed) / 1000;
    const rows = grid.querySelectorAll('tbody > tr:not([data-loading])');
    const from = grid.tHead.getBoundingClientRect().bottom;
    const to = grid.getBoundingClientRect().bottom;
    const covered = [...rows].reduce((sum, row) => {
      const { top, bottom } = row.getBoundingClientRect();
      return sum + Math.max(0, Math.min(bottom, to) - Math.max(top, from));
    }, 0);
    frames.all++;
    if (covered > to - from - 1) frames.full++;
  }
  return frames;
}`;

async function measure(browser, kind, delay, ms) {
  const app = createApp({ logger: pino({ level: 'silent' }) });
  app.page('/', { html: '<!doctype html><main></main>' }, ({ document }) =>
    new DataTable(document.querySelector('main'), {
      model: MODELS[kind],
      columns: ['A', 'B', 'C'],
      height: 680,
    }).ready(),
  );
  const proxy = await startProxy({ target: Number((await app.listen()).port), delay });
  const page = await browser.newPage();
  try {
    await page.goto(`${proxy.url}`);
    await page.waitForFunction(
      () =>
        !/ 0$/.test(document.querySelector('table').dataset.rows) && !document.querySelector('[data-domcast-pending]'),
    );
    const { all, full } = await page.evaluate(`(${SCROLL})(${PIXELS_A_SECOND}, ${ms})`);
    return { kind, delay, all, share: (100 * full) / all };
  } finally {
    await page.close();
    proxy.close();
    await app.close();
  }
}

export default async function run({ quick }) {
  const browser = await launchChromium();
  const ms = quick ? 3000 : 9000;
  const results = [];
  try {
    for (const delay of [75, 300])
      for (const kind of Object.keys(MODELS)) results.push(await measure(browser, kind, delay, ms));
  } finally {
    await browser.close();
  }
  const rows = results.map(({ kind, delay, all, share }) => [`a ${kind}`, ...[delay, all, share].map(number)]);
  return {
    markdown: [
      `A \`DataTable\` of a million rows, 680 px high, scrolls from rest at ${number(PIXELS_A_SECOND)} px a second: down for ${ms / 1500} s, and then\n` +
        `straight back up for ${ms / 3000} s. The source takes ${FETCH_MS} ms to answer.`,
      table(['over', 'each way, ms', 'frames', 'with no empty row, %'], rows),
    ].join('\n\n'),
    targets: results
      .filter(({ delay }) => delay === 75)
      .map(({ kind, share }) =>
        atLeast(`Scrolling a ${kind} at 75 ms each way: frames with no empty row`, share, 95, '%'),
      ),
  };
}
