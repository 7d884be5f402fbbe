import { expect, test } from 'vitest';
import { ENDED, RELOAD } from '../../protocol/close-codes.ts';
import { ask, connect, load } from '../support/client.ts';
import { serve } from './support.ts';

const withCode = (code) => expect.objectContaining({ code });

test('the first response is the finished page, which no cache may keep', async () => {
  const { url } = await serve('<p></p>', async (_, $) => {
    $('p').textContent = await Promise.resolve('made <late>');
  });
  const { headers, text } = await ask(url);
  expect(headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
  expect(text).toContain('<p>made &lt;late&gt;</p>');
});

test('a mount sets the status, headers and cookies, with safe defaults', async () => {
  const { url } = await serve('', ({ response }) => {
    response.status = 201;
    response.setHeader('X-One', 'old').setHeader('x-one', 'new').setHeader('link', ['<a>', '<b>']);
    response.setCookie('id', 'a b').setCookie('theme', 'dark', { httpOnly: false, maxAge: 60, sameSite: 'strict' });
  });
  expect(await ask(url)).toMatchObject({
    status: 201,
    headers: {
      'x-one': 'new',
      link: '<a>, <b>',
      'set-cookie': ['id=a%20b; Path=/; HttpOnly; SameSite=Lax', 'theme=dark; Max-Age=60; Path=/; SameSite=Strict'],
    },
  });
  expect((await ask(url, { headers: { 'x-forwarded-proto': 'https' } })).headers['set-cookie'][0]).toContain('Secure');
});

test('a cookie option that is undefined keeps its safe default', async () => {
  const unset = { path: undefined, httpOnly: undefined, secure: undefined, sameSite: undefined };
  const { url } = await serve('', ({ response }) => response.setCookie('id', '1', unset));
  const { headers } = await ask(url, { headers: { 'x-forwarded-proto': 'https' } });
  expect(headers['set-cookie']).toEqual(['id=1; Path=/; HttpOnly; Secure; SameSite=Lax']);
});

test('a bad status or header throws in the mount, and so does any change after it', async () => {
  const { url, sessions } = await serve('', (session) => {
    session.kept = session.response;
    expect(() => Object.assign(session.response, { status: 99 })).toThrow(withCode('ARGUMENT_INVALID'));
    expect(() => session.response.setHeader('x', 'a\r\nb: c')).toThrow(withCode('ERR_INVALID_CHAR'));
  });
  expect((await ask(url)).status).toBe(200);
  for (const response of [sessions[0].kept, sessions[0].response])
    expect(() => response.setCookie('a', 'b')).toThrow(withCode('RESPONSE_SENT'));
});

test('a refused page is served with no script, and one that closes itself is not served', async () => {
  const { app, url } = await serve('<p>content</p>', (session) =>
    session.url.search ? session.close() : Object.assign(session.response, { status: 404 }),
  );
  expect(await ask(url)).toMatchObject({ status: 404, text: expect.stringMatching(/^(?!.*script).*content/) });
  expect(await ask(`${url}?closed`)).toMatchObject({ status: 403, text: '403 Forbidden\n' });
  expect(app.stats().pending).toBe(0);
});

test('a redirect in a mount is an HTTP redirect that carries its cookies and none of the page', async () => {
  const { app, url } = await serve('private', (session) => {
    const { to, status = 200 } = Object.fromEntries(session.url.searchParams);
    session.response.setCookie('seen', '1').status = Number(status);
    session.redirect(to);
  });
  const go = (to, status = 200) => ask(`${url}?${new URLSearchParams({ to, status })}`);
  expect(await go('login?é')).toMatchObject({
    status: 302,
    text: '302 Found\n',
    headers: { location: '/login?%C3%A9', 'set-cookie': [expect.stringContaining('seen=1')] },
  });
  expect(await go('https://other.test/', 301)).toMatchObject({
    status: 301,
    headers: { location: 'https://other.test/' },
  });
  expect((await go('/.//other.test')).headers.location).toBe(`${url}/other.test`);
  expect((await go('javascript:alert(1)')).status).toBe(500);
  expect(app.stats().pending).toBe(0);
});

test('a later redirect is a command for the browser', async () => {
  const { url, sessions } = await serve('');
  const client = await connect(url);
  sessions[0].redirect('/next');
  await sessions[0].flush();
  expect(client.take()).toEqual([['MODULE', 'document', ['redirect', expect.stringMatching(/\/next$/)]]]);
});

test('a second mount that refuses or redirects sends nothing of the page', async () => {
  let verdict = () => {};
  const { app, url } = await serve('private', (session) => verdict(session));
  const client = await load(url);
  client.token = 'a token that no node made';
  verdict = (session) => Object.assign(session.response, { status: 403 });
  await expect(client.connect()).rejects.toMatchObject({ code: RELOAD });
  verdict = (session) => session.redirect('/login');
  await expect(client.connect()).rejects.toMatchObject({ code: ENDED });
  expect(client.take()).toEqual([['MODULE', 'document', ['redirect', expect.stringMatching(/\/login$/)]]]);
  expect(app.stats()).toMatchObject({ connected: 0, disconnected: 0, remounts: 0 });
});
