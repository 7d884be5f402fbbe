import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect as connectTcp } from 'node:net';
import express from 'express';
import { expect, test } from 'vitest';
import { listenOn, serve } from '../session/support.ts';
import { ask, connect } from '../support/client.ts';

const UPGRADE = { connection: 'upgrade', upgrade: 'websocket' };

async function twoApps() {
  const [admin, main] = [await serve('admin', undefined, { basePath: '/admin' }), await serve('main')];
  const server = createServer((request, response) =>
    admin.app.handle(request, response, () => main.app.handle(request, response)),
  );
  admin.app.attach(server);
  main.app.attach(server).attach(server);
  return { admin, main, server, url: await listenOn(server) };
}

test('two apps on one server each get their own pages and sockets', async () => {
  const { admin, main, url } = await twoApps();
  await Promise.all([connect(url), connect(`${url}admin`)]);
  for (const { app } of [admin, main]) expect(app.stats()).toMatchObject({ connected: 1, pending: 0, remounts: 0 });
});

test('an upgrade that nobody wants is refused, not left open', async () => {
  const { url } = await twoApps();
  expect((await ask(`${url}other`, { headers: UPGRADE, signal: AbortSignal.timeout(15_000) })).status).toBe(404);
});

test('an upgrade that another listener ignores cannot throw when it is reset', async () => {
  const { server, url } = await twoApps();
  const socket = connectTcp(Number(url.port), '127.0.0.1');
  socket.write('GET /other HTTP/1.1\r\nHost: a\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n');
  const [, ignored] = await once(server, 'upgrade');
  expect([ignored.writableEnded, ignored.listenerCount('error') > 0]).toEqual([false, true]);
  socket.resetAndDestroy();
  await expect.poll(() => ignored.destroyed).toBe(true);
});

test('a closed app lets go of the server, and leaves it running', async () => {
  const { admin, server, url } = await twoApps();
  await admin.app.close();
  expect([server.listenerCount('upgrade'), (await connect(url)).live]).toEqual([1, true]);
});

test("an app with a prefix leaves the host's other paths alone, unless the prefix was taken off", async () => {
  const { app } = await serve('ours', undefined, { basePath: '/tools/admin' });
  const host = express().use('/admin', app.handle).use(app.handle);
  const url = await listenOn(createServer(host.use((_, response) => response.send('theirs'))));
  expect((await ask(url)).text).toBe('theirs');
  expect((await ask(`${url}tools/admin`)).text).toContain('ours');
  expect((await ask(`${url}admin`)).text).toContain('ours');
  expect((await ask(url, { headers: { 'x-forwarded-prefix': '/tools/admin/' } })).text).toContain('ours');
});
