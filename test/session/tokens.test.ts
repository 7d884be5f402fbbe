import { expect, test } from 'vitest';
import { ENDED, RELOAD, SILENT } from '../../protocol/close-codes.ts';
import { ACK, EVENT, NOTE } from '../../protocol/messages.ts';
import { ask, Client, connect, encode, load } from '../support/client.ts';
import { as, COUNTER, counter, identify, serve, shown } from './support.ts';

const copyOf = ({ url, html, boot }, options) => new Client(url, html, boot, options);

test('each page has a long token of its own, which is in no URL', async () => {
  const { url } = await serve('');
  const pages = await Promise.all(Array.from({ length: 20 }, () => load(url)));
  const secrets = pages.map(({ token }) => token.split('.')[1]);
  expect(new Set(secrets).size).toBe(20);
  expect(Buffer.from(secrets[0], 'base64url').length).toBeGreaterThanOrEqual(16);
  expect(pages[0].html.split(secrets[0])).toHaveLength(2);
  expect(pages[0].html).not.toMatch(new RegExp(`src="[^"]*${secrets[0]}`));
});

test('a used token gives only a new session, whether its owner is connected or away', async () => {
  const { url, sessions } = await serve(COUNTER, counter);
  const owner = await connect(url);
  await owner.click('button');
  expect(shown(await copyOf(owner).connect())).toBe('0');
  await owner.cut();
  expect(shown(await copyOf(owner).connect())).toBe('0');
  await owner.connect();
  await owner.click('button');
  expect(sessions.map(({ state }) => state.count)).toEqual([2, undefined, undefined]);
});

test("another user's socket gets nothing with the page's token, or with its key too", async () => {
  const { url, sessions } = await serve(COUNTER, counter, { identify });
  const owner = await load(url, as('ada'));
  for (const who of [as('eve'), {}]) await expect(copyOf(owner, who).connect()).rejects.toMatchObject({ code: RELOAD });
  await owner.connect();
  const thief = Object.assign(copyOf(owner, as('eve')), { key: owner.key });
  await expect(thief.connect()).rejects.toMatchObject({ code: RELOAD });
  await owner.click('button');
  expect([thief.frames, sessions.map(({ user }) => user)]).toEqual([[], ['ada']]);
});

test('saved state goes back only to the same key, user and page', async () => {
  const { app, url, sessions } = await serve(COUNTER, counter, { identify, limits: { resumeMs: 50 } });
  app.page('/other', { html: COUNTER }, (session) => counter(session, (name) => session.document.querySelector(name)));
  const owner = await connect(url, as('ada'));
  await owner.click('button');
  await owner.cut();
  await expect.poll(() => sessions[0].signal.aborted).toBe(true);
  const countFor = async (changes) => {
    const client = await Object.assign(copyOf(owner, as('ada')), { key: owner.key }, changes).connect();
    await client.cut();
    await expect.poll(() => app.stats()).toMatchObject({ connected: 0, disconnected: 0 });
    return shown(client);
  };
  expect(await countFor(as('eve'))).toBe('0');
  expect(await countFor({ key: 'the key of another tab' })).toBe('0');
  expect(await countFor({ url: new URL('/other', url) })).toBe('0');
  expect(await countFor({})).toBe('1');
});

test('closing the session on logout stops the events behind it, and a return meets the mount', async () => {
  let loggedIn = true;
  const mount = (session, $) => {
    if (!session.user) return session.redirect('/login');
    counter(session, $);
    $('input').addEventListener('click', () => {
      loggedIn = false;
      session.close();
    });
  };
  const { url, sessions } = await serve(COUNTER, mount, { identify: () => (loggedIn ? 'ada' : undefined) });
  const client = await connect(url);
  client.fire('button', 'click').fire('input', 'click').fire('button', 'click');
  expect([await client.closed, sessions[0].state.count]).toEqual([ENDED, 1]);
  await expect(sessions[0].flush()).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
  await expect(client.connect()).rejects.toMatchObject({ code: ENDED });
  expect(client.snapshots).toBe(0);
  loggedIn = true;
  expect(shown(await client.connect())).toBe('0');
});

test('an identify that fails refuses the page and the socket', async () => {
  let down = false;
  const { url, logs } = await serve('', undefined, {
    identify: async () => (down ? Promise.reject(new Error('down')) : 'ada'),
  });
  const client = await load(url);
  down = true;
  expect((await ask(url)).status).toBe(500);
  await expect(client.connect()).rejects.toThrow('500');
  expect(logs.map(({ err }) => err.message)).toEqual(['down', 'down']);
});

test('an identify that gives an object is named as the fault', async () => {
  const { url, logs } = await serve('', undefined, { identify: () => ({ name: 'ada' }) });
  expect([(await ask(url)).status, logs[0]?.err.message]).toEqual([500, expect.stringContaining('identify')]);
});

test('a newer socket takes the place of an older one, whose late messages count for nothing', async () => {
  const { app, url, sessions } = await serve(COUNTER, counter);
  const client = await connect(url);
  const seen = [];
  for (const event of ['connect', 'disconnect']) sessions[0].on(event, () => seen.push(event));
  const { closed } = client;
  const old = sessions[0].viewer.link;
  const opening = client.connect();
  const [click] = client.fire('button', 'click').queue;
  // ws hands over what a socket had buffered even after it is terminated. No client can time that, so it is staged.
  sessions[0].on('connect', () => [click, click].map((bytes) => old.emit('message', bytes, true)));
  await opening;
  await client.fill({}).settled();
  await sessions[0].flush();
  expect([SILENT, 1006]).toContain(await closed);
  expect([sessions[0].state.count, seen]).toEqual([1, ['disconnect', 'connect']]);
  expect(app.stats()).toMatchObject({ connected: 1, disconnected: 0 });
});

test('two sockets that come back at once with one key leave one session', async () => {
  const { app, url } = await serve('', () => new Promise(setImmediate));
  const page = await load(url);
  const twins = [1, 2].map(() => Object.assign(copyOf(page), { key: page.key, token: 'a token that no node made' }));
  await Promise.allSettled(twins.map((twin) => twin.connect()));
  await Promise.race(twins.map(({ closed }) => closed));
  expect(app.stats()).toMatchObject({ connected: 1, disconnected: 0 });
});

test('no token, key, cookie, query or field value reaches the log, whatever goes wrong', async () => {
  const mount = (session, $) => {
    if (session.url.searchParams.has('fail')) throw new Error('The mount failed.');
    $('button').addEventListener('click', (event) => {
      session.state.text = $('input').value.repeat(100);
      event.preventDefault();
      throw new Error('The listener failed.');
    });
  };
  const limits = { stateBytes: 100, messageBytes: 1000, eventsPerSecond: 2 };
  const { app, url, logs, slow } = await serve(COUNTER, mount, { limits });
  const options = { headers: { cookie: 'sid=SECRET', authorization: 'SECRET' }, cookie: 'shown=SECRET' };
  const secrets = ['SECRET'];
  const misdeeds = [
    (client) => client.socket.send('SECRET'),
    (client) => client.post([EVENT, 1, 'SECRET']),
    (client) => client.post([NOTE, 1, 'SECRET', '{SECRET']).fill({ input: 'SECRET'.repeat(200) }),
    (client) => Array.from({ length: 30 }, () => client.socket.send(encode([ACK, 1]))),
  ];
  for (const misdeed of misdeeds) {
    const client = await connect(`${url}?code=SECRET`, options);
    secrets.push(client.key, client.token.split('.')[1]);
    await client.click('button', { values: { input: 'SECRET' } });
    misdeed(client);
    await client.closed;
  }
  await ask(`${url}?fail=SECRET`, options);
  await expect(connect(url, { headers: { ...options.headers, origin: 'http://other.test' } })).rejects.toThrow('403');
  await app.close();
  const text = JSON.stringify([logs, slow]);
  for (const part of [
    'text message',
    'malformed',
    'payload',
    'eventsPerSecond',
    'mount failed',
    'stateBytes',
    'origin',
  ])
    expect(text).toContain(part);
  for (const secret of secrets) expect(text).not.toContain(secret);
});
