import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { waitForStatus } from '../../support/live.ts';

export const VIEWPORT = { viewport: { width: 1000, height: 700 } };

/** A page with no margin and a 10 px em. */
export const pageWith = (body) =>
  `<html lang="en"><title>Layout</title><style>body { margin: 0; font: 10px sans-serif }</style><body>${body}`;

/** An element's place as `[x, y, width, height]`, in whole pixels. */
export const boxOf = (page, selector) =>
  page.$eval(selector, (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x, y, width, height].map(Math.round);
  });

/** Presses in the middle of an element and moves. `release` says whether to let go. */
export async function dragBy(page, selector, dx, dy, { release = true } = {}) {
  const { x, y, width, height } = await page.locator(selector).first().boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 3 });
  if (release) await page.mouse.up();
}

export async function goOffline({ page, proxy }) {
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
}

export async function goOnline({ page, proxy }) {
  proxy.down = false;
  await waitForStatus(page, 'live');
}

export const focused = (page) =>
  page.evaluate(() => {
    const { id, ariaLabel, textContent } = document.activeElement;
    return id || ariaLabel || textContent;
  });

export async function violations(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
  const results = await page.evaluate(() => axe.run({ rules: { 'page-has-heading-one': { enabled: false } } }));
  return results.violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
