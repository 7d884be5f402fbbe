import { expect, settled } from './live.ts';

/** Clicks a counter 200 times, 20 ms apart, while each of two restarts runs. Every click must count, and only once. */
export async function expectClicksThrough(page, restart) {
  await page.evaluate(() => {
    Object.assign(window, { clicks: 0, most: 0, faults: [] });
    document.addEventListener('domcast:error', ({ detail }) => window.faults.push(detail));
    setInterval(() => {
      if (window.clicks === window.most) return;
      window.clicks++;
      document.querySelector('button').click();
    }, 20);
  });
  const allow = (most) => page.evaluate((most) => Object.assign(window, { most }).most, most);
  for (const index of [0, 1]) {
    // Some are held back, so that on a busy machine too there are clicks left when the restart begins.
    await allow(100 * index + 60);
    await page.waitForFunction((from) => window.clicks > from, 100 * index + 10);
    await Promise.all([restart(index), allow(100 * index + 100)]);
    await page.waitForFunction(() => window.clicks === window.most);
    await settled(page);
  }
  expect([await page.textContent('output'), await page.evaluate(() => window.faults)]).toEqual(['200', []]);
}
