import { createServer } from 'node:http';
import { identify, listenOn, serve } from '../session/support.ts';
import { load } from '../support/client.ts';
import { expect, test } from '../support/live.ts';

test.for([
  ['our own', { host: 'site.test', origin: 'http://site.test' }, true],
  ['ours, behind TLS', { host: 'site.test', origin: 'https://site.test', 'x-forwarded-proto': 'https' }, true],
  ['ours, behind TLS that is not announced', { host: 'site.test', origin: 'https://site.test' }, true],
  ['ours, with the default port spelled out', { host: 'site.test:443', origin: 'https://site.test' }, true],
  ['ours, by X-Forwarded-Host', { 'x-forwarded-host': 'site.test, inner', origin: 'http://site.test' }, true],
  ['a listed one', { origin: 'https://friend.test' }, true],
  [
    'a plain page on our secure host',
    { host: 'site.test', origin: 'http://site.test', 'x-forwarded-proto': 'https' },
    false,
  ],
  ['ours, behind Traefik', { host: 'site.test', origin: 'https://site.test', 'x-forwarded-proto': 'wss' }, true],
  [
    'a plain page, behind Traefik',
    { host: 'site.test', origin: 'http://site.test', 'x-forwarded-proto': 'wss' },
    false,
  ],
  ['another port', { host: 'site.test', origin: 'http://site.test:81' }, false],
  ['a subdomain', { host: 'site.test', origin: 'http://a.site.test' }, false],
  ['a longer name', { origin: 'https://friend.test.other.test' }, false],
  ['a sandbox', { origin: 'null' }, false],
])('the origin of a socket: %s', async ([, headers, allowed]) => {
  const { url } = await serve('', undefined, { origins: ['https://friend.test/'] });
  const opening = Object.assign(await load(url), { headers }).connect();
  if (allowed) expect((await opening).live).toBe(true);
  else await expect(opening).rejects.toThrow('403');
});

test.for([
  ['wss', 'https:'],
  ['HTTPS, http', 'https:'],
  ['ws', 'http:'],
])('a page that is mounted by a socket with X-Forwarded-Proto "%s" is at %s', async ([proto, protocol]) => {
  const { url, sessions } = await serve('');
  const headers = { 'x-forwarded-proto': proto, origin: `${protocol}//${url.host}` };
  await Object.assign(await load(url), { headers, token: 'a token that no node made' }).connect();
  expect(sessions.map((session) => session.url.protocol)).toEqual(['http:', protocol]);
});

test("a page of another origin cannot open the socket with the visitor's cookie", async ({ visit }) => {
  const { url, logs, sessions } = await serve('', ({ response }) => void response.setCookie('user', 'ada'), {
    identify,
  });
  const other = await listenOn(createServer((_, response) => response.setHeader('content-type', 'text/html').end()));
  const page = await visit(url);
  const trySocket = () =>
    page.evaluate(
      (address) =>
        new Promise((resolve) => {
          Object.assign(new WebSocket(address), { onopen: () => resolve('open'), onerror: () => resolve('refused') });
        }),
      `ws://${url.host}/_domcast/socket`,
    );
  expect([await trySocket(), sessions.at(-1).user]).toEqual(['open', 'ada']);
  await page.goto(other.href);
  expect(await trySocket()).toBe('refused');
  expect(logs).toMatchObject([{ origin: other.origin, msg: expect.stringContaining('origins') }]);
});
