import { expect, onTestFinished, test } from 'vitest';
import { ask, connect, load } from '../support/client.ts';
import { gate, nextTurn, serve } from './support.ts';

async function awaitsFlush(visitor) {
  await visitor.flush();
}

test.each([
  ['a mount that returns', (session) => session.flush()],
  ['a mount that awaits', awaitsFlush],
  ["a mount's helper that later awaits", (session) => nextTurn().then(() => Promise.all([awaitsFlush(session)]))],
  ['a request listener that awaits', (room) => void room.on('request', awaitsFlush), true],
])('%s flush() fails at once, and says why', async (_, mount, shared = false) => {
  const { url, logs } = await serve('', mount, { shared });
  expect((await ask(url)).status).toBe(500);
  expect(logs).toMatchObject([{ err: { code: 'BROWSER_NOT_READY', message: expect.stringContaining('flush()') } }]);
});

test('a flush() that a slow mount only starts resolves once the browser has the page', async () => {
  const { opened, open } = gate();
  const seen = [];
  const { url, sessions } = await serve('', async (session) => {
    session.flush().then(() => seen.push(session.connected));
    awaitsFlush(session).then(() => seen.push(session.connected));
    await opened;
  });
  const loading = load(url);
  await expect.poll(() => sessions).toHaveLength(1);
  await nextTurn();
  open();
  const client = await loading;
  expect(seen).toEqual([]);
  await client.connect();
  await expect.poll(() => seen).toEqual([true, true]);
});

test.each([false, true])('a flush() that nobody awaits does not end the process (shared: %s)', async (shared) => {
  const unhandled = [];
  const note = (error) => unhandled.push(error);
  process.on('unhandledRejection', note);
  onTestFinished(() => void process.off('unhandledRejection', note));
  const { url, sessions } = await serve('', (page) => void page.flush(), { shared });
  const client = await connect(url);
  sessions[0].flush();
  sessions[0].close();
  sessions[0].flush();
  await client.closed;
  await nextTurn();
  expect(unhandled).toEqual([]);
});
