import { expect, test } from 'vitest';
import { MALFORMED, RESTARTING, SILENT, TOO_FAST, TRY_LATER } from '../../protocol/close-codes.ts';
import { ask, connect, load } from '../support/client.ts';
import { COUNTER, counter, gate, serve, shown } from './support.ts';

const BUSY = { status: 503, headers: { 'retry-after': '5' } };

test('messageBytes: a message within it is taken, and a larger one closes only its socket', async () => {
  const { url, sessions } = await serve(COUNTER, counter, { limits: { messageBytes: 1000 } });
  const [sender, other] = [await connect(url), await connect(url)];
  await sender.fill({ input: 'a'.repeat(980) }).settled();
  expect(await sender.fill({ input: 'b'.repeat(1000) }).closed).toBe(1009);
  await other.click('button');
  expect(sessions[0].document.querySelector('input').value).toBe('a'.repeat(980));
});

test('eventsPerSecond: five seconds of them may come at once, and a flood is closed', async () => {
  const { url, sessions } = await serve(COUNTER, counter, { limits: { eventsPerSecond: 10 } });
  const [bursting, flooding] = [await connect(url), await connect(url)];
  for (let click = 0; click < 49; click++) bursting.fire('button', 'click');
  await bursting.settled();
  for (let click = 0; click < 2000; click++) flooding.fire('button', 'click');
  expect([await flooding.closed, bursting.live, sessions[0].state.count]).toEqual([TOO_FAST, true, 49]);
  expect(sessions[1].state.count).toBeLessThan(200);
});

test("eventsPerSecond: answers to the server's own pings do not count", async () => {
  const { url, sessions } = await serve('', undefined, { limits: { eventsPerSecond: 1 } });
  const client = await connect(url);
  for (let flush = 0; flush < 50; flush++) await sessions[0].flush();
  expect(client.live).toBe(true);
});

test('sessions: a full node answers 503, still resumes its own, and takes more once one has left', async () => {
  const { app, url } = await serve('', undefined, { limits: { sessions: 3 } });
  const [here, away, pending] = [await connect(url), await connect(url), await load(url)];
  await away.cut();
  expect(await ask(url)).toMatchObject(BUSY);
  await expect(Object.assign(pending, { token: 'a token that no node made' }).connect()).rejects.toMatchObject({
    code: TRY_LATER,
  });
  await away.connect();
  await here.leave();
  await expect.poll(() => app.stats().connected).toBe(1);
  expect((await ask(url)).status).toBe(200);
});

test('sessions: one warning names the limit, however many visitors are turned away', async () => {
  const { url, logs } = await serve('', undefined, { limits: { sessions: 1 } });
  await connect(url);
  expect(await Promise.all([ask(url), ask(url), ask(url)])).toMatchObject([BUSY, BUSY, BUSY]);
  expect(logs).toMatchObject([{ level: 40, msg: expect.stringContaining('limits.sessions (1)') }]);
});

test('sessions: mounts that are under way count', async () => {
  const { opened, open } = gate();
  const { url, sessions } = await serve('', () => opened, { limits: { sessions: 2 } });
  const waiting = [ask(url), ask(url)];
  await expect.poll(() => sessions).toHaveLength(2);
  expect(await ask(url)).toMatchObject(BUSY);
  open();
  expect(await Promise.all(waiting)).toMatchObject([{ status: 200 }, { status: 200 }]);
});

test('pendingSessions: the oldest page that never connected goes, and its visitor is mounted again', async () => {
  const { url, sessions } = await serve('', undefined, { limits: { pendingSessions: 2 } });
  await connect(url);
  const late = await load(url);
  await load(url);
  await load(url);
  expect(sessions.map(({ signal }) => signal.aborted)).toEqual([false, true, false, false]);
  await late.connect();
  expect([late.snapshots, sessions.length]).toEqual([1, 5]);
});

test('pendingSessions: it also bounds sockets that say nothing', async () => {
  const { url } = await serve('', undefined, { limits: { pendingSessions: 2 } });
  const live = await connect(url);
  const silent = [await load(url), await load(url), await load(url)];
  for (const client of silent) await client.open();
  await silent[0].closed;
  expect([live, ...silent].map(({ socket }) => socket.readyState === socket.OPEN)).toEqual([true, false, true, true]);
});

test('10,000 loads that never connect stay within the bound, and then sessions and timers return to zero', async () => {
  let timers = 0;
  let most = 0;
  const { app, url } = await serve('', undefined, { limits: { pendingSessions: 100, pendingMs: 500 } });
  app.page('/clock', { html: '<p></p>' }, ({ document, signal }) => {
    const timer = setInterval(() => document.body.append('tick'), 100);
    most = Math.max(most, ++timers);
    signal.addEventListener('abort', () => {
      clearInterval(timer);
      timers--;
    });
  });
  const crawl = async () => {
    for (let count = 0; count < 1000; count++) expect((await ask(`${url}clock`)).status).toBe(200);
  };
  await Promise.all(Array.from({ length: 10 }, crawl));
  expect(most).toBeLessThanOrEqual(110);
  await expect.poll(() => [timers, app.stats().pending]).toEqual([0, 0]);
}, 180_000);

for (const shared of [false, true]) {
  test(`mountMs: a ${shared ? "room's " : ''}mount that hangs gives 503, is logged by route, and ends`, async () => {
    const hang = () => new Promise(() => {});
    const { app, url, logs, sessions } = await serve('', hang, { shared, path: '/:id', limits: { mountMs: 50 } });
    expect(await ask(`${url}1`)).toMatchObject(BUSY);
    expect(logs).toMatchObject([{ route: '/:id', err: { code: 'MOUNT_TIMEOUT' } }]);
    expect([sessions[0].signal.aborted, app.stats().rooms]).toEqual([true, 0]);
  });
}

test('heartbeatMs: two unanswered pings lose the link but not the session', async () => {
  const { app, url } = await serve('', undefined, { limits: { heartbeatMs: 300 } });
  const client = await connect(url);
  let unanswered = 0;
  client.on('ping', () => unanswered++).answers = false;
  expect([SILENT, 1006]).toContain(await client.closed);
  expect(unanswered).toBeLessThanOrEqual(2);
  expect(app.stats()).toMatchObject({ connected: 0, disconnected: 1 });
  client.answers = true;
  await client.connect();
  expect(app.stats()).toMatchObject({ resumes: 1, remounts: 0 });
});

test('heartbeatMs: a socket that never says hello is closed', async () => {
  const { url } = await serve('', undefined, { limits: { heartbeatMs: 20 } });
  const client = await load(url);
  await client.open();
  expect([SILENT, 1006]).toContain(await client.closed);
});

test('resumeMs: the session ends, and the visitor comes back to its saved state', async () => {
  const { url, sessions } = await serve(COUNTER, counter, { limits: { resumeMs: 50 } });
  const client = await connect(url);
  await client.click('button');
  await client.cut();
  await expect(sessions[0].flush()).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
  expect(shown(await client.connect())).toBe('1');
});

test('stateBytes: an error names the session, and the last good state stays', async () => {
  const { url, logs, sessions } = await serve(COUNTER, counter, { limits: { stateBytes: 100, resumeMs: 50 } });
  const client = await connect(url);
  const comeBack = async () => {
    await client.cut();
    await expect.poll(() => sessions.at(-1).signal.aborted).toBe(true);
    await client.connect();
  };
  await client.click('button');
  await comeBack();
  Object.assign(sessions[1].state, { count: 2, text: 'x'.repeat(100) });
  await comeBack();
  expect(logs).toMatchObject([{ session: sessions[1].id, err: { code: 'STATE_TOO_LARGE' } }]);
  expect(sessions[2].state).toEqual({ count: 1 });
});

test('stateMs: the state expires', async () => {
  const { url, sessions } = await serve(COUNTER, counter, { limits: { stateMs: 1, resumeMs: 50 } });
  const client = await connect(url);
  await client.click('button');
  await client.cut();
  await expect.poll(() => sessions[0].signal.aborted).toBe(true);
  const ended = Date.now();
  await expect.poll(() => Date.now() - ended).toBeGreaterThan(5);
  expect(shown(await client.connect())).toBe('0');
});

test('a hello cannot make a session keep an outsized address or cookie', async () => {
  const { app, url } = await serve('');
  const long = 'x'.repeat(70_000);
  for (const changes of [{ cookie: `a=${long}` }, { url: new URL(`?${long}`, url) }])
    await expect(Object.assign(await load(url), changes).connect()).rejects.toMatchObject({ code: MALFORMED });
  const client = await Object.assign(await load(url), { url: new URL(`#${long}`, url) }).connect();
  await app.close();
  expect(await client.closed).toBe(RESTARTING);
});
