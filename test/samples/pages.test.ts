// @isolated: the gallery imports domcast/globals.

import { readdirSync } from 'node:fs';
import axe from 'axe-core';
import type { App } from 'domcast';
import { pino } from 'pino';
import { afterAll, beforeAll } from 'vitest';
import { createSamples } from '../../samples/app.ts';
import { expect, test } from '../support/live.ts';
import { say } from './support.ts';

const files = readdirSync(new URL('../../samples/gallery/pages/', import.meta.url));
const gallery = files
  .filter((file) => file.endsWith('.html') && files.includes(file.replace(/html$/, 'ts')))
  .map((file) => `/gallery/${file.replace('.html', '')}`);

/** What puts a page's other colours on the screen. */
const use = {
  async '/chat/lobby'(page) {
    await say(page, 'Hello');
    await page.locator('#lines [data-mine="true"]').waitFor();
  },
  async '/grid'(page) {
    await page.locator('td input').first().focus();
    await page.locator('[data-editors]').waitFor();
  },
};

let app: App;
let url: URL;
beforeAll(async () => {
  app = await createSamples({ logger: pino({ level: 'silent' }) });
  url = await app.listen();
});
afterAll(() => app.close());

test('the gallery links to each of its pages', async ({ visit }) => {
  const page = await visit(new URL('/gallery', url));
  const links = await page.$$eval('main a', (all) => all.map(({ pathname }) => pathname));
  expect(links.toSorted()).toEqual(gallery.toSorted());
});

test.for(['/', '/chat/lobby', '/grid', '/gallery', ...gallery])(
  '%s passes axe in light and dark, fits a phone, and loads nothing from outside',
  async (path, { visit }) => {
    const outside = [];
    const page = await visit(new URL(path, url), {
      before: (opening) =>
        opening.on(
          'request',
          (request) =>
            /^https?:/.test(request.url()) && !request.url().startsWith(url.origin) && outside.push(request.url()),
        ),
    });
    await use[path]?.(page);
    await page.evaluate(axe.source);
    for (const [colorScheme, width] of [
      ['light', 1100],
      ['dark', 390],
    ]) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await page.setViewportSize({ width, height: 800 });
      // A long table's rows are all alike, and axe takes its time over each.
      const { violations } = await page.evaluate(() => window.axe.run({ exclude: 'tbody > tr:nth-child(n + 6)' }));
      expect(violations.map(({ id, nodes }) => `${colorScheme}: ${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
    expect(outside).toEqual([]);
  },
);
