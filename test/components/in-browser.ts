import { DataTable } from 'domcast/components';
import { settled, waitForStatus } from '../support/live.ts';
import { pageWith } from './support.ts';

export const cell = (page, name) => page.getByRole('gridcell', { name, exact: true });

/** Waits until the table's script has started and nothing is on its way. */
export const idle = (page) =>
  page.waitForFunction(
    () =>
      document.querySelector('tbody').getAnimations().length > 0 &&
      !document.querySelector('[data-domcast-pending], [aria-busy]'),
    null,
    { polling: 5 },
  );

export async function openTable(open, options, how) {
  const live = await open(
    pageWith(),
    (_, $) => ({ table: new DataTable($('#here'), { label: 'Rows', ...options }) }),
    how,
  );
  await live.flush();
  await idle(live.page);
  return live;
}

export async function pressAll(page, keys) {
  for (const key of keys.split(' ')) await page.keyboard.press(key);
}

/** Takes the link down until `proxy.down` is false again. */
export async function unplug({ page, proxy }) {
  await settled(page);
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
}

export const stock = (length = 6) =>
  Array.from({ length }, (_, id) => ({ id, name: `item ${id}`, price: id + 1, count: 0 }));
