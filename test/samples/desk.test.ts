import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { visit as visitHeadless } from 'domcast/testing';
import { onTestFinished } from 'vitest';
import { openDatabase } from '../../samples/desk/database.ts';
import { desk, userOf } from '../../samples/desk/desk.ts';
import { PASSWORD } from '../../samples/desk/examples.ts';
import { scratchFolder } from '../support/folder.ts';
import { expect, settled, test, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { texts } from './support.ts';

async function serve(file = ':memory:') {
  const database = await openDatabase(file);
  onTestFinished(() => database.close());
  const { app, logs } = testApp({ identify: (request) => userOf(database, request) });
  app.static('/', new URL('../../samples/', import.meta.url));
  desk(app, database);
  const proxy = await startProxy({ target: Number((await app.listen()).port), delay: 20 });
  onTestFinished(() => proxy.close());
  return { app, at: (path) => new URL(path, proxy.url), errors: () => logs.filter(({ level }) => level >= 50) };
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name }).first().click();
const shows = (page, selector, ...expected) => expect.poll(texts(page, selector)).toEqual(expected);

async function signIn(page, name, password = PASSWORD) {
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Password').fill(password);
  await press(page, 'Sign in');
}

test.for(['on', 'off'])('a whole visit with the script %s', async (script, { visit }) => {
  const live = script === 'on';
  const { at, errors } = await serve();
  const page = await visit(at('/desk/tickets?status=closed'), { live, javaScriptEnabled: live });
  await signIn(page, 'support', 'wrong');
  await page.getByText('do not match').waitFor();
  await signIn(page, 'support');
  await shows(page, '#count', '2 tickets');
  expect(await page.context().cookies()).toMatchObject([{ name: 'desk-login', httpOnly: true }]);
  if (live) await waitForStatus(page, 'live');
  let loads = 0;
  page.on('request', (request) => request.isNavigationRequest() && loads++);

  await page.getByText('All', { exact: true }).click();
  await page.getByRole('searchbox').fill('email');
  if (!live) await press(page, 'Filter');
  await expect.poll(() => new URL(page.url()).search).toBe('?status=all&q=email');
  await shows(page, 'td a', 'Password reset emails arrive late', 'The welcome email has a broken link');

  await follow(page, 'New ticket');
  await page.getByLabel('Title').fill('<b>Bold</b> & more');
  await press(page, 'Create ticket');
  await shows(page, '.is-invalid + .invalid-feedback:visible', 'Describe the problem.');
  await page.getByLabel('Description').fill('It is broken.');
  await press(page, 'Create ticket');
  await shows(page, 'h1', '<b>Bold</b> & more');
  await shows(page, '[data-domcast-flash], #open', '5', 'Ticket #7 was created.');
  expect(await page.title()).toBe('<b>Bold</b> & more · Desk');

  await page.getByLabel('Your comment').fill('On it.');
  await press(page, 'Comment');
  await shows(page, '#comments .written', 'On it.');
  expect(await page.getByLabel('Your comment').inputValue()).toBe('');
  await press(page, 'Close ticket');
  await shows(page, '[data-domcast-flash], #open', '4', 'Ticket #7 is now closed.');
  await follow(page, 'All tickets');
  await shows(page, '#count, [data-domcast-flash]:visible', '4 tickets');
  expect(loads > 0).toBe(!live);

  for (const path of ['/desk/tickets/99', '/desk/nowhere']) {
    expect((await page.goto(`${at(path)}`)).status()).toBe(404);
    await shows(page, 'h1', 'There is nothing here');
  }
  await press(page, 'Sign out');
  await shows(page, '[data-domcast-flash]', 'You have signed out.');
  await page.goto(`${at('/desk/tickets/1')}`);
  await shows(page, 'h2', 'Sign in');
  expect(errors()).toEqual([]);
});

test("a comment shows to others at once and spares their draft, and signing out ends one's other tabs", async ({
  visit,
}) => {
  const { at } = await serve();
  const pages = [];
  for (const name of ['support', 'engineering', 'support']) {
    const page = await visit(at('/desk/tickets/5'));
    await signIn(page, name);
    await shows(page, '#user', name);
    await waitForStatus(page, 'live');
    pages.push(page);
  }
  const [one, other, again] = pages;
  await other.getByLabel('Your comment').fill('Half a thought');
  await one.getByLabel('Your comment').fill('Any news?');
  await press(one, 'Comment');
  await shows(other, '#comments .written', 'Any news?');
  await settled(one);
  await press(one, 'Sign out');
  await shows(again, 'h2', 'Sign in');
  expect(await other.getByLabel('Your comment').inputValue()).toBe('Half a thought');
});

test('each page passes axe and fits a phone', async ({ visit }) => {
  const { at } = await serve();
  const page = await visit(at('/desk'), { viewport: { width: 360, height: 700 }, reducedMotion: 'reduce' });
  async function check() {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  }
  await check();
  await signIn(page, 'support');
  await shows(page, 'h1', 'Tickets');
  for (const path of ['tickets', 'tickets/6', 'tickets/new', 'nowhere']) {
    await page.goto(`${at(`/desk/${path}`)}`);
    await check();
  }
});

test('the file has no password or cookie in it, and a login cannot be sent to another site', async () => {
  const file = join(scratchFolder(), 'desk.sqlite');
  const { app } = await serve(file);
  const page = await visitHeadless(app, '/desk/login?next=//example.com/desk/tickets');
  await page.fill('#name', 'support');
  await page.fill('#password', PASSWORD);
  await page.submit('form');
  expect(page.url.href).toBe('http://localhost/desk/tickets');
  const [, token] = page.network.cookies('server').split('=');
  expect(token).toHaveLength(64);
  expect([PASSWORD, token, 'support'].map((text) => readFileSync(file).includes(text))).toEqual([false, false, true]);
});
