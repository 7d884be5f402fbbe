import { once } from 'node:events';
import { createServer } from 'node:http';
import { redisBackplane } from 'domcast/redis';
import { visit as visitHeadless } from 'domcast/testing';
import { afterAll, beforeAll, describe, onTestFinished } from 'vitest';
import { RELOAD } from '../../protocol/close-codes.ts';
import { gate } from '../session/support.ts';
import { ask, connect, load } from '../support/client.ts';
import { expect, SLOW_LINK, test, testApp, waitForStatus } from '../support/live.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';

const identify = ({ headers }) => /login=(\w+)/.exec(headers.cookie ?? '')?.[1];
const PAGE = { html: '<!doctype html><p data-domcast-flash hidden></p><h1></h1><button>Go</button>' };
const as = (user) => ({ headers: { cookie: `login=${user}` } });
const flashOf = ({ document }) => document.querySelector('[data-domcast-flash]:not([hidden])')?.textContent;

/** `/login` logs Ada in, and `/` logs her out. */
function site(options = {}) {
  const { app } = testApp({ identify, ...options });
  const onClick = (session, listener) => session.document.querySelector('button').addEventListener('click', listener);
  app.page('/login', PAGE, (session) =>
    onClick(session, async () => {
      await session.setCookie('login', 'ada');
      // The browser is somebody else by now.
      await session.setCookie('theme', 'dark');
      session.redirect('/old', { flash: 'Hello <b>Ada</b>; 你好' });
    }),
  );
  app.page('/old', PAGE, (session) => session.redirect('/'));
  app.page('/', PAGE, (session) => {
    if (!session.user) return session.redirect('/login');
    session.document.querySelector('h1').textContent = session.user;
    onClick(session, async () => {
      await session.deleteCookie('login');
      await app.signOut(session.user);
      await session.deleteCookie('theme');
      session.redirect('/login', { flash: 'Bye' });
    });
  });
  return app;
}

describe('cookies from a listener', () => {
  test('are HttpOnly, and a redirect waits for one that was not awaited', async ({ open }) => {
    const live = await open('<p>', undefined, { ...SLOW_LINK, app: { identify } });
    await live.session.setCookie('a', 'x y', { maxAge: 60 });
    expect(await live.page.context().cookies()).toMatchObject([
      { name: 'a', value: 'x%20y', httpOnly: true, sameSite: 'Lax', path: '/' },
    ]);
    await live.session.deleteCookie('a');
    expect(await live.page.context().cookies()).toEqual([]);
    live.session.setCookie('login', 'ada');
    live.session.redirect('/?again');
    await expect.poll(() => live.sessions[1]?.user).toBe('ada');
  });

  test('have a ticket that is good once, and not from another origin', async ({ open }) => {
    const { page, session, url } = await open('<p>');
    const tries = [];
    let send;
    await page.route('**/cookie', async (route) => {
      const ticket = { 'domcast-ticket': route.request().headers()['domcast-ticket'] };
      send = (more) => ask(new URL('_domcast/cookie', url), { method: 'POST', headers: { ...ticket, ...more } });
      tries.push((await send({ origin: 'https://other.example' })).status);
      await route.continue();
    });
    await session.setCookie('a', '1');
    expect([...tries, (await send()).status]).toEqual([403, 404]);
  });

  test('reject with the cause', async ({ open }) => {
    const { page, session } = await open('<p>');
    await page.route('**/cookie', (route) => route.fulfill({ status: 502 }));
    await expect(session.setCookie('a', '1')).rejects.toMatchObject({ code: 'COOKIE_FAILED', message: /502/ });
    await expect(session.setCookie('a', 'x'.repeat(5000))).rejects.toThrow(/4,096/);
    await expect(session.setCookie('a', 7)).rejects.toThrow(/strings/);
    session.close();
    await expect(session.deleteCookie('a')).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
  });

  test('go with the page in a mount, and after it in a second mount', async ({ open }) => {
    let mounts = 0;
    const { page, session } = await open('<p>', (session) => session.setCookie('n', `${++mounts}`));
    const value = async () => (await page.context().cookies())[0].value;
    expect(await value()).toBe('1');
    session.end(1012, 'save');
    await expect.poll(value).toBe('2');
  });

  test('log in and out in domcast/testing', async () => {
    const page = await visitHeadless(site(), '/');
    await page.click('button');
    expect([page.url.pathname, flashOf(page)]).toEqual(['/', 'Hello <b>Ada</b>; 你好']);
    await page.goto('/');
    expect(flashOf(page)).toBeUndefined();
    await page.click('button');
    expect([page.url.pathname, flashOf(page)]).toEqual(['/login', 'Bye']);
  });
});

describe('signOut', () => {
  test("ends that user's sessions, visits to rooms and waiting sockets, and nobody else's", async () => {
    const app = site().sharedPage('/room', PAGE);
    const url = await app.listen();
    const [own, room, bob] = await Promise.all([
      connect(url, as('ada')),
      connect(new URL('room', url), as('ada')),
      connect(url, as('bob')),
    ]);
    const silent = await load(url, as('ada'));
    await silent.open();
    await app.signOut('ada');
    expect(app.stats()).toMatchObject({ connected: 1, pending: 0 });
    expect(await Promise.all([own.closed, room.closed, silent.closed])).toEqual([RELOAD, RELOAD, RELOAD]);
    expect(bob.live).toBe(true);
    await expect(app.signOut(undefined)).rejects.toMatchObject({ code: 'ARGUMENT_INVALID' });
  });

  test('lets a listener finish, and takes no event meanwhile', async () => {
    const { app } = testApp({ identify });
    const slow = gate();
    const heard = [];
    let session;
    app.page('/', PAGE, (made) => {
      session = made;
      made.document.querySelector('button').addEventListener('click', () => heard.push('click') && slow.opened);
    });
    const client = await connect(await app.listen(), as('ada'));
    client.fire('button', 'click');
    await expect.poll(() => heard).toHaveLength(1);
    await app.signOut('ada');
    client.fire('button', 'click');
    await expect.poll(() => client.handled).toBe(2);
    expect([heard.length, session.signal.aborted]).toEqual([1, false]);
    slow.open();
    expect(await client.closed).toBe(RELOAD);
  });
});

describe('flash', () => {
  test('shows after a navigation in the page, until the next', async () => {
    let session;
    const { app } = testApp();
    const page = await visitHeadless(
      app.page('/:id', PAGE, (made) => {
        session = made;
      }),
      '/1',
    );
    session.navigate('/2', { flash: '😀'.repeat(600) });
    await page.settle();
    expect(flashOf(page)).toBe(`${'😀'.repeat(499)}…`);
    await page.back();
    expect(flashOf(page)).toBeUndefined();
    expect(() => session.navigate('/3', { flash: 7 })).toThrow(/string/);
  });

  test('reaches only its own visitor in a room', async ({ open, visit }) => {
    const { page, session: room, url } = await open(PAGE, undefined, { shared: true });
    room.visitors[0].redirect('/?next', { flash: '😀'.repeat(500) });
    await page.getByText('😀'.repeat(500)).waitFor();
    expect(await (await visit(url)).isHidden('p')).toBe(true);
  });

  test('is not used up by a missing icon', async () => {
    const url = await site().listen();
    const get = (accept) => ask(url, { headers: { cookie: 'login=ada; domcast-flash=SGk', accept } });
    expect((await get('image/png,*/*')).headers['set-cookie']).toBeUndefined();
    expect((await get('text/html')).text).toContain('>Hi</p>');
  });
});

describeWithRedis('on two nodes', () => {
  let redis;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  test('the cookie and the flash come through the other node, and a logout reaches both', async ({ visit }) => {
    const [sockets, requests] = [0, 1].map(() => site({ backplane: redisBackplane({ url: redis.url }) }));
    const [, otherUrl] = await Promise.all([sockets.listen(), requests.listen()]);
    const balancer = createServer(requests.handle);
    sockets.attach(balancer);
    await once(balancer.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void balancer.close().closeAllConnections());

    const page = await visit(`http://127.0.0.1:${balancer.address().port}/`);
    await page.click('button');
    await page.getByText('ada', { exact: true }).waitFor();
    await waitForStatus(page, 'live');
    expect(await page.textContent('p')).toBe('Hello <b>Ada</b>; 你好');
    await page.reload();
    await waitForStatus(page, 'live');
    expect([await page.textContent('h1'), await page.isHidden('p')]).toEqual(['ada', true]);

    const elsewhere = await connect(otherUrl, as('ada'));
    await page.click('button');
    await page.getByText('Bye').waitFor();
    expect(await elsewhere.closed).toBe(RELOAD);
    expect((await page.context().cookies()).map(({ name }) => name)).toEqual(['domcast-flash']);
  });
});
