import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { diskBackplane } from 'domcast';
import { expect, test, vi } from 'vitest';
import { ENDED, RESTARTING } from '../../protocol/close-codes.ts';
import { ask, connect, load } from '../support/client.ts';
import { scratchFolder } from '../support/folder.ts';
import { COUNTER, counter, gate, serve, shown } from './support.ts';

function disk() {
  const folder = scratchFolder();
  return {
    start: (mount, options) => serve(COUNTER, mount, { backplane: diskBackplane(folder), ...options }),
    states: () => readdirSync(join(folder, 'states')).length,
  };
}

test('close() takes nothing new, lets a running listener finish, saves what it did, and sends browsers on', async () => {
  const { start } = disk();
  const { opened, open } = gate();
  const { app, url, sessions } = await start(({ state }, $) =>
    $('button').addEventListener('click', async () => {
      await opened;
      state.count = (state.count ?? 0) + 1;
      $('output').textContent = 'done';
    }),
  );
  const [client, pending] = [await connect(url), await load(url)];
  await client.click('button');
  const closed = app.close();
  client.fire('button', 'click');
  expect((await ask(url)).status).toBe(503);
  await expect(pending.connect()).rejects.toThrow('503');
  expect([client.live, sessions[0].signal.aborted]).toEqual([true, false]);
  open();
  await closed;
  expect([await client.closed, sessions.map(({ signal }) => signal.aborted)]).toEqual([RESTARTING, [true, true]]);
  expect(client.take()).toContainEqual(['TEXT', [expect.any(Number)], 'done']);
  await expect(ask(url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });

  await client.connect({ origin: (await start(counter)).url });
  expect([shown(client), client.undelivered]).toEqual(['1', 0]);
  await client.settled();
  expect(client.take()).toContainEqual(['TEXT', [expect.any(Number)], '2']);
});

test('close() gives up on a listener that never ends, and on a browser that never reads', async () => {
  const hang = (_, $) => $('button').addEventListener('click', () => new Promise(() => {}));
  const { app, url, logs } = await serve(COUNTER, hang, { limits: { mountMs: 1000 } });
  const client = await connect(url);
  await client.click('button');
  client.socket.pause();
  await Promise.all([app.close(), app.close()]);
  expect(logs).toMatchObject([{ running: 1 }]);
  client.cut();
});

test('a mount that is under way at close() ends in a 503', async () => {
  const { opened, open } = gate();
  const { app, url, sessions } = await serve('', () => opened);
  const answer = ask(url);
  await expect.poll(() => sessions).toHaveLength(1);
  app.close();
  open();
  expect([(await answer).status, sessions[0].signal.aborted]).toEqual([503, true]);
});

test("a room's state outlasts a restart", async () => {
  const { start } = disk();
  const { app, url } = await start(counter, { shared: true });
  const client = await connect(url);
  await client.click('button');
  await app.close();
  expect(shown(await client.connect({ origin: (await start(counter, { shared: true })).url }))).toBe('1');
});

test('a change of state is saved within a second', async () => {
  const saves = [];
  const { url, sessions } = await disk().start(counter, {});
  const client = await connect(url);
  vi.spyOn(sessions[0].live.context.hub, 'saveState').mockImplementation(async (key) => saves.push(key));
  sessions[0].state.deep = { list: [1] };
  // Timers fire in the order of their times, so a busy machine delays this one no less than the save.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  expect(saves).toHaveLength(1);
  expect(saves[0]).not.toContain(client.key);
});

test.each([
  ['session.close()', (session) => session.close(), ENDED],
  ['leaving the page', (_, client) => client.leave(), 4102],
])('%s discards the saved state', async (_, end, code) => {
  const { start, states } = disk();
  const { url, sessions } = await start(counter);
  const client = await connect(url);
  await client.click('button');
  await expect.poll(states).toBe(1);
  end(sessions[0], client);
  expect(await client.closed).toBe(code);
  await expect.poll(states).toBe(0);
});

test('a page that never connects stores nothing', async () => {
  const { start, states } = disk();
  const { app, url } = await start(({ state }) => Object.assign(state, { count: 1 }));
  await load(url);
  await app.close();
  expect(states()).toBe(0);
});
