import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import { connect as connectTcp } from 'node:net';
import { text } from 'node:stream/consumers';
import { createApp } from 'domcast';
import express from 'express';
import Koa from 'koa';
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

const H2C = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': 'AAMAAABk' };

test.for([H2C, { connection: 'Upgrade', upgrade: 'TLS/1.2' }, { connection: 'Upgrade', upgrade: 'other' }])(
  'a GET that offers $upgrade is answered as any other, on one connection',
  async (headers) => {
    const { main, server, url } = await twoApps();
    let connections = 0;
    server.on('connection', () => connections++);
    const options = { headers, agent: new Agent({ keepAlive: true }) };
    for (let round = 0; round < 12; round++) expect((await ask(`${url}admin`, options)).text).toContain('admin');
    expect([connections, (await ask(main.url, options)).status]).toEqual([1, 200]);
  },
);

test("a POST that offers h2c reaches the host's route whole, with a length or in chunks", async () => {
  const { app } = await serve('');
  const server = createServer(async (request, response) => {
    response.end(`<${request.headers.name} ${(await text(request)).length}>`);
  });
  app.attach(server);
  const socket = connectTcp(Number((await listenOn(server)).port), '127.0.0.1');
  const head = 'POST / HTTP/1.1\r\nHost: a\r\nName: é\r\nConnection: Upgrade\r\nUpgrade: h2c\r\n';
  socket.write(`${head}Content-Length: 300000\r\n\r\n${'a'.repeat(300_000)}`, 'latin1');
  expect(`${await once(socket, 'data')}`).toContain('<é 300000>');
  socket.write(`${head}Transfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n0\r\n\r\n`, 'latin1');
  expect(`${await once(socket, 'data')}`).toContain('<é 3>');
});

test("an upgrade to a protocol of the host's own still reaches its listener", async () => {
  const { server, url } = await twoApps();
  server.on('upgrade', (_, socket) => setImmediate(() => socket.end('HTTP/1.1 418 Ours\r\n\r\n')));
  expect((await ask(url, { headers: { connection: 'upgrade', upgrade: 'tcp' } })).status).toBe(418);
});

test('in Koa, files have their own status, and what is left to Koa keeps its 404', async () => {
  const { app } = await serve('');
  app.static('/', 'docs');
  const koa = new Koa().use(({ req, res }) => new Promise((done) => app.handle(req, res.on('close', done), done)));
  const url = await listenOn(createServer(koa.callback()));
  const file = await ask(`${url}limits.md`);
  const again = await ask(`${url}limits.md`, { headers: { 'if-none-match': file.headers.etag } });
  expect([file.status, again.status]).toEqual([200, 304]);
  expect(await ask(`${url}other`)).toMatchObject({ status: 404, text: 'Not Found' });
});

test("a framework's object in place of Node's is an error that says what to give", async () => {
  const { app } = await serve('');
  for (const site of [express(), new Koa(), undefined]) expect(() => app.attach(site)).toThrow('takes a server');
  expect(() => app.handle({}, () => {})).toThrow('ctx.req and ctx.res');
});

test('a server that was never attached says so, once', async () => {
  const { app, logs } = await serve('');
  const url = await listenOn(createServer(app.handle));
  for (const _ of [1, 2]) await expect(connect(url)).rejects.toThrow('404');
  expect(logs).toMatchObject([{ msg: expect.stringContaining('app.attach(server)') }]);
});

test('listen keeps an idle connection for longer than a balancer does, or for keepAliveMs', async () => {
  const keptFor = async (options) => (await ask((await serve('', undefined, options)).url)).headers['keep-alive'];
  expect([await keptFor(), await keptFor({ keepAliveMs: 620_000 })]).toEqual(['timeout=125', 'timeout=620']);
  for (const keepAliveMs of [0, '60s', Infinity]) expect(() => createApp({ keepAliveMs })).toThrow('keepAliveMs is');
});
