import { ask, connect, load } from '../support/client.ts';
import { expect, test } from '../support/live.ts';
import { serve } from './support.ts';

const BROWSER = { headers: { cookie: 'sid=secret; theme=dark' }, cookie: 'theme=dark' };

test('document.cookie follows a real browser, and never shows or changes an HttpOnly cookie', async ({ open }) => {
  const before = (page) =>
    page.context().addCookies([
      { name: 'sid', value: 'secret', domain: '127.0.0.1', path: '/', httpOnly: true },
      { name: 'theme', value: 'dark', domain: '127.0.0.1', path: '/' },
    ]);
  const mount = ({ document, response }) => {
    response.setCookie('made', 'hidden');
    Object.assign(document, { cookie: 'early=1' });
  };
  const { page, document, flush } = await open('', mount, { before });
  for (const cookie of ['late=2', 'sid=stolen', 'made=stolen', 'own=3; HttpOnly', 'theme=; max-age=0'])
    Object.assign(document, { cookie });
  await flush();
  expect([document.cookie, await page.evaluate(() => document.cookie)]).toEqual(Array(2).fill('early=1; late=2'));
  const stored = Object.fromEntries((await page.context().cookies()).map(({ name, value }) => [name, value]));
  expect(stored).toEqual({ sid: 'secret', made: 'hidden', early: '1', late: '2' });
});

test('a first mount sees all the cookies of its request, since only the browser knows which are HttpOnly', async () => {
  const { url, sessions } = await serve('');
  const client = await load(url, BROWSER);
  expect(sessions[0].document.cookie).toBe('sid=secret; theme=dark');
  await client.connect();
  expect(sessions[0].document.cookie).toBe('theme=dark');
});

test('what a second mount writes is kept, and is sent to the browser', async () => {
  const { url, sessions } = await serve('', ({ document }) => {
    if (sessions.length > 1) for (const cookie of ['theme=light', 'new=1']) Object.assign(document, { cookie });
  });
  const client = await load(url, BROWSER);
  client.token = 'a token that no node made';
  await client.connect();
  expect(sessions[1].document.cookie).toBe('theme=light; new=1');
  expect(client.take()).toContainEqual(['MODULE', 'document', ['cookie', 'new=1']]);
});

test('a reconnect brings what other tabs have set and deleted, and deleted names can be used again', async () => {
  const { url, sessions } = await serve('');
  const client = await connect(url, BROWSER);
  const { document } = sessions[0];
  expect(document.cookie).toBe('theme=dark');
  client.cookie = 'other=1';
  await client.connect();
  expect(document.cookie).toBe('other=1');
  Object.assign(document, { cookie: 'theme=light' });
  expect(document.cookie).toBe('other=1; theme=light');
});

test('a cookie cannot smuggle a header', async () => {
  const { url } = await serve('', ({ document }) => Object.assign(document, { cookie: 'a=1\r\nx-smuggled: 1' }));
  const { status, headers } = await ask(url);
  expect([status, headers['set-cookie'], headers['x-smuggled']]).toEqual([200, undefined, undefined]);
});

test("a shared page shows nobody's cookies, and takes none", async () => {
  const { url, sessions } = await serve('', undefined, { shared: true });
  await connect(`${url}?private`, BROWSER);
  const { document } = sessions[0];
  expect([document.cookie, document.URL]).toEqual(['', url.href]);
  expect(() => Object.assign(document, { cookie: 'a=1' })).toThrow(expect.objectContaining({ code: 'PAGE_SHARED' }));
});
