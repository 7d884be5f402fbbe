import { describe, expect, test } from 'vitest';
import { decodeData, memoryBackplane } from '../../server/backplane/index.ts';
import { ask, connect, load } from '../support/client.ts';
import { COUNTER, gate, nextTurn, serve } from './support.ts';

/** A backplane whose writes wait for `store.before`, and are then listed in `store.written`. */
function watchedStore() {
  const inner = memoryBackplane();
  const store = { written: [], before: () => {} };
  async function open(log) {
    const connection = await inner.open(log);
    const { save } = connection.states;
    connection.states.save = async (key, bytes, ttlMs) => {
      await store.before();
      await save(key, bytes, ttlMs);
      store.written.push(decodeData(bytes));
    };
    return connection;
  }
  return Object.assign(store, { backplane: { shared: false, open } });
}

describe.for([false, true])('save(), with shared %s,', (shared) => {
  async function open(limits) {
    const store = watchedStore();
    const { url, sessions } = await serve(COUNTER, undefined, { shared, limits, backplane: store.backplane });
    await connect(url);
    return { store, page: sessions[0] };
  }

  test('resolves once the state is stored, and calls during one write share the next', async () => {
    const { store, page } = await open();
    await page.save();
    const slow = gate();
    store.before = () => slow.opened;
    const saves = [];
    for (const count of [1, 2, 3]) {
      page.state.count = count;
      saves.push(page.save().then(() => store.written.at(-1).count));
      await nextTurn();
    }
    slow.open();
    expect(await Promise.all(saves)).toEqual([1, 3, 3]);
    expect(store.written).toHaveLength(2);
  });

  test('rejects for as long as the state cannot be stored', async () => {
    const { store, page } = await open({ stateBytes: 100 });
    for (const [value, code] of [
      ['x'.repeat(200), 'STATE_TOO_LARGE'],
      [() => {}, 'DATA_INVALID'],
    ]) {
      page.state.value = value;
      for (const _ of [1, 2]) await expect(page.save()).rejects.toMatchObject({ code });
    }
    page.state.value = 'fine';
    store.before = () => Promise.reject(new Error('The disk is full.'));
    await expect(page.save()).rejects.toThrow('full');
    store.before = () => {};
    await page.save();
    expect(store.written).toEqual([{ value: 'fine' }]);
    page.close();
    await expect(page.save()).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
  });
});

test("a new session's save waits for its browser, so its first mount cannot await it", async () => {
  const store = watchedStore();
  let saving;
  const early = await serve(
    COUNTER,
    (session) => {
      session.state.count = 1;
      saving = session.save();
    },
    { backplane: store.backplane },
  );
  await (await load(early.url)).connect();
  await saving;
  expect(store.written).toEqual([{ count: 1 }]);

  const stuck = await serve(COUNTER, async (session) => void (await session.save()));
  expect((await ask(stuck.url)).status).toBe(500);
  expect(stuck.logs.at(-1).err.message).toContain('An awaited save()');
});
