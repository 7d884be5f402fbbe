// Random keys at 30 ms on a slow link must store what the same keys store when each is answered before the next.

import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '../support/live.ts';
import { answered, focused, openStock, randomKeys, seeded, shownIn } from './grid-support.ts';

const KEYS = 120;
const FIRST_SEED = Number(process.env.SEED ?? 1);

/** Orders of rows as others leave them: sorted another way, with a row inserted, or with one removed. */
function randomOrders(random, rows, count) {
  let last = Math.max(...rows);
  return Array.from({ length: count }, (_, index) => {
    const at = Math.floor(random() * rows.length);
    const shuffled = rows.map((row) => [random(), row]).sort(([a], [b]) => a - b);
    rows = [shuffled.map(([, row]) => row), rows.toSpliced(at, 0, ++last), rows.toSpliced(at, 1)][index % 3];
    return rows;
  });
}

const outcome = async (live) => {
  await answered(live);
  return { stored: live.stock.changed, shown: await shownIn(live.page), cursor: await focused(live.page) };
};

/** Plays the keys without waiting. Gives, for each key, how many of the others' changes the user could see by then. */
async function playFast({ page, stock, $ }, keys, orders) {
  await page.evaluate(() => {
    window.seen = [];
    const note = ({ key }) => /^(Shift|Control)$/.test(key) || seen.push(Number(document.querySelector('table').title));
    addEventListener('keydown', note, true);
  });
  let made = 0;
  for (const [index, key] of keys.entries()) {
    if (index % 8 === 0 && made < orders.length) {
      stock.arrange(orders[made++]);
      $('table').title = `${made}`;
    }
    await Promise.all([page.keyboard.press(key), sleep(30)]);
  }
  return page.evaluate(() => seen);
}

/** Plays each key only once the one before it is answered, and each change where the other run's user saw it. */
async function playSlowly(live, keys, orders, seen) {
  let made = 0;
  const arrangeUpTo = async (count) => {
    while (made < count) {
      live.stock.arrange(orders[made++]);
      await live.flush();
    }
  };
  for (const [index, key] of keys.entries()) {
    await arrangeUpTo(seen[index]);
    await live.page.keyboard.press(key);
    await live.flush();
  }
  await arrangeUpTo(orders.length);
}

test.for(
  [
    { delay: 75, grid: undefined, changes: 0 },
    { delay: 300, grid: undefined, changes: 12 },
    { delay: 75, grid: {}, changes: 12 },
    { delay: 300, grid: {}, changes: 12, shared: true },
  ].map((run, index) => ({ ...run, seed: FIRST_SEED + index })),
)(
  'the same keys store the same table: %j',
  { timeout: 120_000 },
  async ({ delay, changes, seed, ...options }, { open }) => {
    const random = seeded(seed);
    const keys = randomKeys(random, KEYS);
    const far = await openStock(open, { ...options, delay });
    const orders = randomOrders(random, far.stock.rows, changes);
    const seen = await playFast(far, keys, orders);
    const result = await outcome(far);
    expect(far.stock.texts.size).toBeGreaterThan(2);
    if (options.grid) expect(result.shown).toEqual(result.stored);

    const near = await openStock(open, { ...options, delay: 0 });
    await playSlowly(near, keys, orders, seen);
    expect(result).toEqual(await outcome(near));
  },
);
