import { expect, test } from 'vitest';
import { testApp } from '../support/app.ts';
import { ask, connect } from '../support/client.ts';
import { serve } from './support.ts';

async function routed(...paths) {
  const { app } = testApp();
  const mounts = [];
  for (const path of paths) app.page(path, { html: '' }, ({ params }) => void mounts.push([path, params]));
  const url = await app.listen();
  return async (path) => {
    const { status } = await ask(url, { path });
    return status === 200 ? mounts.pop() : status;
  };
}

test('a fixed part wins over a named one, whatever the order', async () => {
  const at = await routed('/:a/:b', '/rooms/:name', '/rooms/new', '/');
  expect(await at('/rooms/new')).toEqual(['/rooms/new', {}]);
  expect(await at('/rooms/old/?x=1')).toEqual(['/rooms/:name', { name: 'old' }]);
  expect(await at('/halls/new')).toEqual(['/:a/:b', { a: 'halls', b: 'new' }]);
  expect(await at('/?x')).toEqual(['/', {}]);
});

test('parts are decoded, and a path that fits no page is a 404', async () => {
  const at = await routed('/café/:name');
  expect(await at('/caf%C3%A9/a%2Fb%20c')).toEqual(['/café/:name', { name: 'a/b c' }]);
  for (const path of ['/caf%C3%A9', '/caf%C3%A9//', '/caf%C3%A9/%E0%A4%A', '/caf%C3%A9/a/b', '//x', '*'])
    expect(await at(path), path).toBe(404);
});

test.each(['rooms', '/a?b', '/a/*', '/a//b', '/_domcast/x', '/:', '/:id/:id', '/taken/:other', undefined])(
  'the path %j is refused',
  (path) => {
    const { app } = testApp();
    app.page('/taken/:name', { html: '' });
    expect(() => app.page(path, { html: '' })).toThrow(expect.objectContaining({ code: 'ROUTE_INVALID' }));
  },
);

test('HEAD keeps no session, and other methods mount nothing', async () => {
  const { app, url, sessions } = await serve('page');
  expect(await ask(url, { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  expect(await ask(url, { method: 'POST' })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
  expect([sessions.length, sessions[0].signal.aborted, app.stats().pending]).toEqual([1, true, 0]);
});

test('the session and its document know their public URL and referrer', async () => {
  const { url, sessions } = await serve('', undefined, { path: '/a', basePath: '/tools' });
  const headers = { referer: 'https://from.test/', 'x-forwarded-proto': 'https', 'x-forwarded-host': 'site.test' };
  await ask(url, { path: '/a?b=1', headers });
  const [{ document, ...session }] = sessions.map((one) => ({ document: one.document, href: one.url.href }));
  expect([session.href, document.URL]).toEqual(Array(2).fill('https://site.test/tools/a?b=1'));
  expect([document.domain, document.referrer]).toEqual(['site.test', 'https://from.test/']);
});

test('a Host header that is no host mounts nothing', async () => {
  const { url, sessions } = await serve('');
  for (const host of ['a/b', 'a@b', 'a b', 'a:port']) expect((await ask(url, { headers: { host } })).status).toBe(404);
  expect(sessions).toEqual([]);
});

test('a second mount takes only the path and query from the browser', async () => {
  const { url, sessions } = await serve('');
  const client = await connect(url);
  sessions[0].close();
  await client.closed;
  client.url = new URL('https://elsewhere.test/?moved');
  await client.connect({ origin: url });
  expect(sessions[1].url.href).toBe(`${url}?moved`);
});
