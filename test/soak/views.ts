import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapCodeStatistics } from 'node:v8';
import { createApp, ElementList, Timer } from 'domcast';
import { DataTable } from 'domcast/components';
import { launchChromium } from '../support/chromium.ts';
import { scaled } from './support.ts';

const SHELL =
  '<!doctype html><title>Shell</title><a href="/list">List</a><a href="/table">Table</a><main data-domcast-outlet>';
const ROWS = Array.from({ length: 50 }, (_, id) => ({ id, name: `Row ${id}` }));
/** A view of these that was kept would cost far more. */
const MOST_BYTES_EACH = 1000;

/** V8 adds a megabyte of compiled code over these navigations, and may drop as much old bytecode, which could hide a leak. */
function heapWithoutCode() {
  const code = getHeapCodeStatistics();
  return process.memoryUsage().heapUsed - code.code_and_metadata_size - code.bytecode_and_metadata_size;
}

function createSite(onView) {
  const app = createApp({ limits: { eventsPerSecond: 1000 } });
  async function mount(view) {
    const { root, session, signal, on } = view;
    onView(root);
    const touch = () => root.append('.');
    new Timer(view, { delay: 60_000 }, touch).start();
    root.addEventListener('click', touch);
    session.window.addEventListener('resize', touch, { signal });
    on('query', touch);
    await app.topic('news').subscribe(touch, { signal });
    if (root.querySelector('ul')) new ElementList(root.querySelector('ul')).sync(ROWS, ({ id }) => id);
    else new DataTable(root, { model: ROWS, columns: [{ field: 'name', title: 'Name' }] });
  }
  app
    .layout({ html: SHELL })
    .view('/list', { html: `<title>list</title><ul><li>\${name}</li></ul>` }, mount)
    .layout({ html: '<section data-domcast-outlet></section>' })
    .view('/table', { html: '<!doctype html><title>table</title><style>p {}</style>' }, mount);
  return app;
}

export async function views(signal) {
  let held = 0;
  const collected = new FinalizationRegistry(() => held--);
  const app = createSite((root) => collected.register(root, held++));
  const browser = await launchChromium();
  signal.addEventListener('abort', () => Promise.all([app.close(), browser.close()]));
  const page = await browser.newPage();
  const devTools = await page.context().newCDPSession(page);
  await page.goto(`${new URL('/list', await app.listen())}`);
  await page.waitForSelector('[data-domcast=live]');

  async function navigate(count) {
    await page.evaluate(`(async () => {
      for (let done = 0; done < ${count}; done++) {
        const name = done % 2 ? 'list' : 'table';
        document.querySelector('[href="/' + name + '"]').click();
        while (document.title !== name) await new Promise((resolve) => setTimeout(resolve));
      }
    })()`);
    for (let round = 0; round < 3; round++) {
      await devTools.send('HeapProfiler.collectGarbage');
      globalThis.gc();
      await sleep(100);
    }
    const { nodes } = await devTools.send('Memory.getDOMCounters');
    return { heap: heapWithoutCode(), nodes };
  }

  // The first navigations also fill caches.
  const count = 2 * scaled(500);
  const [before, after] = [await navigate(200), await navigate(count)];
  const kilobytes = [before, after].map(({ heap }) => Math.round(heap / 1000));
  const figures = `heap ${kilobytes.join(' KB, then ')} KB; ${held} of the views still in memory; the browser has ${before.nodes} nodes, then ${after.nodes}`;
  assert.deepEqual([app.stats().connected, app.stats().remounts, app.stats().errors], [1, 0, 0]);
  assert.ok(
    after.heap - before.heap <= count * MOST_BYTES_EACH && held === 1 && after.nodes <= before.nodes * 1.1,
    figures,
  );
  return `${count} navigations; ${figures}`;
}
