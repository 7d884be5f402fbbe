import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, constants, createSecureServer, createServer } from 'node:http2';
import { dirname, join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { Asset } from 'domcast';
import { describe, onTestFinished } from 'vitest';
import { listing, run } from '../recipes/support.ts';
import { identify, serve } from '../session/support.ts';
import { makeCertificate } from '../support/certificate.ts';
import { diskFile } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';
import { freePort } from '../support/port.ts';

const CONTENT = randomBytes(2_000_000);

async function host(app, server) {
  const port = await freePort();
  app.attach(server);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return port;
}

function clientOf(origin, options) {
  const client = connect(origin, options);
  onTestFinished(() => client.destroy());
  const ask = async (path, more) => {
    const stream = client.request({ ':path': path, ...more });
    const [headers] = await once(stream, 'response');
    return { status: headers[':status'], headers, bytes: await buffer(stream) };
  };
  return { client, ask };
}

describe('without TLS', () => {
  async function site(mount, other) {
    const served = await serve('Hello', mount, { identify });
    const server = createServer((request, response) =>
      served.app.handle(request, response, other && (() => other(request, response))),
    );
    return { ...served, ...clientOf(`http://127.0.0.1:${await host(served.app, server)}`) };
  }

  test('a page has its host, its cookies and its headers', async () => {
    const { ask, sessions, logs } = await site(({ response }) => {
      response.setCookie('a', '1').setCookie('b', '2').setHeader('x-own', 'yes').setHeader('keep-alive', 'timeout=1');
    });
    const page = await ask('/?q', { ':authority': 'site.test', ':scheme': 'https', cookie: ['c=3', 'user=ada'] });
    expect(`${page.bytes}`).toContain('Hello');
    expect(page.headers).toMatchObject({
      ':status': 200,
      'x-own': 'yes',
      'set-cookie': [expect.stringMatching(/^a=1.*Secure/), expect.stringMatching(/^b=2/)],
    });
    const [{ url, user, headers }] = sessions;
    expect([url.href, user, new Headers(headers).get('host')]).toEqual(['https://site.test/?q', 'ada', 'site.test']);
    expect([(await ask('/', { ':method': 'HEAD' })).status, (await ask('/other')).status]).toEqual([200, 404]);
    expect(logs).toEqual([]);
  });

  test('a header that HTTP/2 cannot send fails that request alone', async () => {
    const { ask, logs } = await site(({ response }) => void response.setHeader('etag', ['a', 'b']));
    await expect(ask('/')).rejects.toThrow('INTERNAL_ERROR');
    expect(logs).toMatchObject([{ err: { message: expect.stringContaining('etag') } }]);
    expect((await ask('/_domcast/client.js', { 'accept-encoding': 'br' })).headers['content-encoding']).toBe('br');
  });

  test('a static file and an asset are served whole, in part, and after a cancelled request', async () => {
    const { app, ask, client, logs } = await site();
    app.static('/', dirname(diskFile('a.bin', CONTENT)));
    const asset = new Asset({ type: 'image/png', body: () => Readable.from([CONTENT, CONTENT]) }).urlFor({});
    for (const path of ['/a.bin', asset]) {
      const cancelled = client.request({ ':path': path });
      await once(cancelled, 'response');
      cancelled.close(constants.NGHTTP2_CANCEL);
      expect((await ask(path)).bytes.subarray(-CONTENT.length).equals(CONTENT)).toBe(true);
      expect(await ask(path, { ':method': 'HEAD' })).toMatchObject({ status: 200, bytes: { length: 0 } });
    }
    const part = await ask('/a.bin', { range: 'bytes=1-3' });
    expect(part).toMatchObject({ status: 206, bytes: CONTENT.subarray(1, 4) });
    expect((await ask('/a.bin', { 'if-none-match': part.headers.etag })).status).toBe(304);
    expect((await ask('/a.bin', { range: 'bytes=9000000-' })).status).toBe(416);
    expect(logs).toEqual([]);
  });

  test("the host's own requests are left whole", async () => {
    const { client } = await site(undefined, async (request, response) => response.end(await text(request)));
    expect(await text(client.request({ ':path': '/own', ':method': 'POST' }).end('a body'))).toBe('a body');
  });

  test('a socket is refused for another origin or another path', async () => {
    const { ask, client } = await site();
    await once(client, 'remoteSettings');
    const socket = { ':method': 'CONNECT', ':protocol': 'websocket', origin: 'https://other.test' };
    const statusOf = async (path) =>
      (await once(client.request({ ':path': path, ...socket }), 'response'))[0][':status'];
    expect([await statusOf('/_domcast/socket'), await statusOf('/feed'), (await ask('/')).status]).toEqual([
      403, 405, 200,
    ]);
  });
});

describe.for([true, false])('in a browser, with allowHTTP1 %s', (allowHTTP1) => {
  async function site(visit) {
    const folder = makeCertificate();
    const [key, cert] = ['privkey.pem', 'fullchain.pem'].map((name) => readFileSync(join(folder, name)));
    const { app, sessions, logs } = await serve(
      '<input type=file>',
      ({ response }) => void response.setCookie('a', '1'),
    );
    const origin = `https://127.0.0.1:${await host(app, createSecureServer({ key, cert, allowHTTP1 }, app.handle))}`;
    const page = await visit(origin, { ignoreHTTPSErrors: true });
    expect(await page.evaluate("performance.getEntriesByType('navigation')[0].nextHopProtocol")).toBe('h2');
    return { page, logs, origin, session: sessions[0] };
  }

  test('a file goes up and comes down, and one that is given up ends its request', async ({ visit }) => {
    const { page, session, logs } = await site(visit);
    const choose = async () => {
      await page.setInputFiles('input', diskFile('a.bin', CONTENT));
      return (await session.upload(session.document.querySelector('input')))[0];
    };
    const dropped = (await choose()).stream();
    await once(dropped, 'readable');
    dropped.destroy();
    const bytes = await (await choose()).bytes();
    const [download] = await Promise.all([page.waitForEvent('download'), session.download('a.bin', bytes)]);
    expect([readFileSync(await download.path()).equals(CONTENT), logs]).toEqual([true, []]);
  });

  test('a download that is cut short fails at both ends', async ({ visit }) => {
    const { page, session, origin } = await site(visit);
    const { client } = clientOf(origin, { rejectUnauthorized: false });
    async function begin() {
      await page.evaluate(
        'window.path = null; HTMLAnchorElement.prototype.click = function () { path = this.pathname; }',
      );
      const source = new PassThrough();
      source.write('a');
      const outcome = session.download('a.txt', source).catch((error) => error);
      const stream = client.request({ ':path': await (await page.waitForFunction('path')).jsonValue() });
      await once(stream, 'data');
      return { source, outcome, stream };
    }
    const cancelled = await begin();
    cancelled.stream.close(constants.NGHTTP2_CANCEL);
    expect(await cancelled.outcome).toMatchObject({ code: 'DOWNLOAD_FAILED' });
    const broken = await begin();
    broken.source.destroy(new Error('The source broke.'));
    await expect(buffer(broken.stream)).rejects.toThrow('INTERNAL_ERROR');
  });
});

test('the recipe for HTTP/2 works', async ({ visit }) => {
  const folder = makeCertificate();
  const files = { KEY_FILE: join(folder, 'privkey.pem'), CERT_FILE: join(folder, 'fullchain.pem') };
  const { port } = await run(listing('own-server.md', 'HTTP/2'), files);
  const page = await visit(`https://127.0.0.1:${port}`, { ignoreHTTPSErrors: true });
  await page.click('button');
  await expect.poll(() => page.textContent('body')).toContain('Pressed');
});
