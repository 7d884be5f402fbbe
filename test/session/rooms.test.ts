import { expect, test } from 'vitest';
import { ENDED, RELOAD } from '../../protocol/close-codes.ts';
import { ask, connect, load } from '../support/client.ts';
import { as, COUNTER, counter, gate, identify, serve, shown } from './support.ts';

const shared = true;

test('visitors of one path share one mount, even when they come at once', async () => {
  const { opened, open } = gate();
  const { app, url, sessions } = await serve(COUNTER, () => opened, { shared, path: '/:name' });
  const coming = Promise.all(['a', '%61?query', 'a/', 'b'].map((path) => connect(`${url}${path}`)));
  await expect.poll(() => app.stats().rooms).toBe(2);
  open();
  await coming;
  expect(Object.fromEntries(sessions.map((room) => [room.params.name, room.visitors.length]))).toEqual({ a: 3, b: 1 });
});

test('the request listener gates each visitor, on the first mount and on a second', async () => {
  const mount = (room) =>
    room.on('request', async (visitor) => {
      await new Promise(setImmediate);
      if (visitor.user === undefined) visitor.redirect('/login');
      if (visitor.user === 'banned') visitor.close();
      if (visitor.user === 'unpaid') visitor.response.status = 402;
      if (visitor.user === 'broken') throw new Error('no verdict');
    });
  const { url, sessions } = await serve('private', mount, { shared, identify });
  const member = await connect(url, as('ada'));
  const answers = await Promise.all([{}, as('banned'), as('unpaid'), as('broken')].map((who) => ask(url, who)));
  expect(answers.map(({ status }) => status)).toEqual([302, 403, 402, 500]);
  expect(answers.map(({ text }) => text).join()).not.toContain('private');

  const intruder = Object.assign(await load(url, as('ada')), as('banned'), { token: 'a token that no node made' });
  await expect(intruder.connect()).rejects.toMatchObject({ code: RELOAD });
  expect([intruder.frames, member.live, sessions[0].visitors.map(({ user }) => user)]).toEqual([[], true, ['ada']]);
});

test('a visitor joins once, across reconnects, and leaves once', async () => {
  const seen = [];
  const mount = (room) => {
    for (const event of ['request', 'join', 'leave']) room.on(event, ({ user }) => seen.push(`${event} ${user}`));
  };
  const { url } = await serve('', mount, { shared, identify });
  await load(url, as('crawler'));
  const client = await connect(url, as('ada'));
  await client.cut();
  await client.connect();
  await client.leave();
  await expect.poll(() => seen).toEqual(['request crawler', 'request ada', 'join ada', 'leave ada']);
});

test("an empty room ends after resumeMs, and the next visitor's room has its state", async () => {
  const { app, url, sessions } = await serve(COUNTER, counter, { shared, limits: { resumeMs: 50 } });
  const client = await connect(url);
  await client.click('button');
  await client.leave();
  await expect.poll(() => app.stats().rooms).toBe(0);
  expect([sessions[0].signal.aborted, shown(await load(url)), sessions.length]).toEqual([true, '1', 2]);
});

test('closing a room ends every visit and discards its state', async () => {
  const { url, sessions } = await serve(COUNTER, counter, { shared });
  const clients = [await connect(url), await connect(url)];
  await clients[0].click('button');
  sessions[0].close();
  expect(await Promise.all(clients.map(({ closed }) => closed))).toEqual([ENDED, ENDED]);
  expect(shown(await load(url))).toBe('0');
});

test("a room's flush does not wait for a visitor who goes offline", async () => {
  const { url, sessions } = await serve('', undefined, { shared });
  const [awake, asleep] = [await connect(url), await connect(url)];
  asleep.answers = false;
  sessions[0].document.body.append('news');
  const flushed = sessions[0].flush();
  await asleep.cut();
  await flushed;
  expect(awake.applied).toBe(2);
});

test('made-up room names cannot pile rooms up', async () => {
  const { app, url } = await serve('', undefined, { shared, path: '/:name', limits: { pendingSessions: 5 } });
  for (let name = 0; name < 50; name++) await ask(`${url}${name}`);
  expect(app.stats()).toMatchObject({ pending: 5, rooms: 10 });
});
