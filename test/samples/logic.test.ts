import { visit } from 'domcast/testing';
import { expect, test } from 'vitest';
import { toSheet } from '../../samples/grid/sheet.ts';
import { serve } from './support.ts';

const all = (page, selector) => () => [...page.document.querySelectorAll(selector)].map((node) => node.textContent);
const values = (page) => () => [...page.document.querySelectorAll('table input')].map(({ value }) => value);

test('a chat shows its last 100 lines, each once, to those present and to late arrivals', async () => {
  const { app } = await serve();
  const early = await visit(app, '/chat/lobby');
  const from = { id: 'a', name: 'Ada', hue: 0 };
  for (const id of [...Array(110).keys(), 109]) {
    await app.topic('chat:lobby').publish({ id: `${id}`, from, text: `${id}`, at: new Date() });
  }
  await early.fill('#text', 'last');
  await early.submit('#say');

  const lines = [...Array.from({ length: 99 }, (_, index) => `${index + 11}`), 'last'];
  expect(all(early, '#lines p')()).toEqual(lines);
  // The repeated line takes a place in the history.
  expect(all(await visit(app, '/chat/lobby'), '#lines p')()).toEqual(lines.slice(1));
});

test('a visitor who is offline is not listed until they are back', async () => {
  const { app } = await serve();
  const [ada, bob] = [await visit(app, '/chat/lobby'), await visit(app, '/chat/lobby')];
  await ada.fill('#name', 'Ada');
  await bob.fill('#name', 'Bob');
  await bob.disconnect();
  await expect.poll(all(ada, '#people li')).toEqual(['Ada']);
  await bob.reconnect();
  await expect.poll(all(ada, '#people li')).toEqual(['Ada', 'Bob']);
});

test('the grid refuses to remove its header or its last column, and says why', async () => {
  const { app, errors } = await serve();
  const sheet = toSheet('Small', [['Name'], ['Ada']]);
  await app.topic('grid', { history: 1 }).publish({ id: 'first', change: { type: 'replace', sheet, news: '' } });
  const page = await visit(app, '/grid');
  await page.click('th input');

  await page.click('#remove-row');
  expect(all(page, '#news')()[0]).toContain('The header stays');
  await page.click('#remove-column');
  expect(all(page, '#news')()[0]).toContain('A table needs a column');
  expect(values(page)()).toEqual(['Name', 'Ada']);
  expect(errors()).toEqual([]);
});
