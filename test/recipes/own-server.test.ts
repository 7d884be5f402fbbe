import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ENDED, RELOAD, RESTARTING } from '../../protocol/close-codes.ts';
import { ask, connect, load } from '../support/client.ts';
import { listing, run } from './support.ts';

vi.setConfig({ testTimeout: 120_000 });

/** The live page, the host's own page and its own socket all work side by side, and SIGTERM ends them well. */
async function expectSideBySide({ url, stop }, options) {
  const client = await connect(`${url}live/`, options);
  const [code, reason] = await once(new WebSocket(`ws://${url.host}/feed`), 'close');
  expect([code, `${reason}`]).toEqual([1000, 'No news']);
  await client.click('button');
  expect([client.snapshots, JSON.stringify(client.take())]).toEqual([0, expect.stringContaining('Pressed')]);
  expect((await ask(url)).text).toBe('The rest of the site');
  const script = await ask(`${url}live/_domcast/client.js`);
  expect([script.status, script.headers['content-type']]).toEqual([200, expect.stringContaining('javascript')]);
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  expect((await ask(url, { headers })).text).toBe('The rest of the site');
  const upload = await ask(`${url}live/_domcast/upload`, { method: 'POST', headers: { 'content-type': 'image/png' } });
  expect(upload.text).toContain('This upload has been used');
  expect([await stop(), await client.closed]).toEqual([0, RESTARTING]);
}

test.each(['node:http', 'Fastify', 'Koa'])('the recipe for %s works', async (heading) => {
  await expectSideBySide(await run(listing('own-server.md', heading)));
});

test('the recipe for Express works, and its login binds the page and the socket until the logout', async () => {
  const given = 'globalThis.passwordMatches = async (_, password) => password === "right";';
  const server = await run(given + listing('own-server.md', 'Express, with a login'), { SESSION_SECRET: 'for a test' });
  const page = `${server.url}live/`;
  const post = (path, fields, options) =>
    fetch(`${server.url}${path}`, {
      method: 'POST',
      body: new URLSearchParams(fields),
      redirect: 'manual',
      ...options,
    });
  const logIn = async (name) => {
    const { headers } = await post('login', { name, password: 'right' });
    return { headers: { cookie: headers.get('set-cookie').split(';')[0] } };
  };
  expect((await ask(page)).headers.location).toBe('/login');
  expect((await post('login', { name: 'ada', password: 'wrong' })).status).toBe(403);

  const [ada, alan] = [await logIn('ada'), await logIn('alan')];
  const client = await connect(page, ada);
  expect(client.html).toContain('Hello, ada');
  await expect(Object.assign(await load(page, ada), alan).connect()).rejects.toMatchObject({ code: RELOAD });
  await post('logout', {}, ada);
  expect(await client.closed).toBe(RELOAD);
  await expect(client.connect()).rejects.toMatchObject({ code: ENDED });
  expect(client.take()).toEqual([['MODULE', 'document', ['redirect', expect.stringMatching(/\/login$/)]]]);
  await expectSideBySide(server, alan);
});
