import { chat } from '../../samples/chat/chat.ts';
import { grid, gridLimits } from '../../samples/grid/grid.ts';
import { testApp } from '../support/app.ts';

/** Serves the chat and the grid. `errors()` gives what has been logged as an error. */
export async function serve(options = {}, port = 0) {
  const { app, logs } = testApp({ limits: gridLimits, ...options });
  app.static('/', new URL('../../samples/', import.meta.url));
  chat(app);
  grid(app);
  const url = await app.listen(port);
  return {
    app,
    port: Number(url.port),
    at: (path) => new URL(path, url),
    errors: () => logs.filter(({ level }) => level >= 50),
  };
}

export const texts = (page, selector) => () => page.locator(selector).allTextContents();

export async function say(page, text) {
  await page.getByLabel('Message', { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

export const cell = (page, label) => page.locator(`input[aria-label="${label}"]`);

/** The grid's first rows as the visitor sees them, the header included. */
export const rowsOf = (page, count = Infinity) =>
  page.$$eval(
    'tr',
    (rows, end) => rows.slice(0, end).map((row) => [...row.querySelectorAll('input')].map(({ value }) => value)),
    count,
  );

export async function edit(page, label, text) {
  await cell(page, label).fill(text);
  await page.keyboard.press('Tab');
}
