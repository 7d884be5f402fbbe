import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { decodeData, memoryBackplane, SavedState } from '../../server/backplane/index.ts';
import { bytes, HOUR, node, range } from './support.ts';

beforeEach(() => {
  vi.useFakeTimers();
});
afterEach(() => {
  vi.useRealTimers();
});

const pass = (ms = 800) => vi.advanceTimersByTimeAsync(ms);

async function setUp(limits = {}) {
  const app = node(memoryBackplane());
  const saved = (key = 'k') => app.hub.loadState(key).then((stored) => stored && decodeData(stored));
  return { ...app, saved, state: await app.load('k', limits), saves: vi.spyOn(app.hub, 'saveState') };
}

test('any change, at any depth and through any reference, is saved within a second', async () => {
  const { state, saved } = await setUp();
  const kept = { list: [{ n: 1 }], map: new Map(), set: new Set(), date: new Date(0), bytes: new Uint8Array(2) };
  const changes = [
    () => Object.assign(state.value, { kept }),
    () => kept.list[0].n++,
    () => kept.list.push([], 1),
    () => kept.list[1].push(kept.list.pop()),
    () => kept.map.set('a', { b: 1 }),
    () => kept.map.get('a').b++,
    () => kept.set.add(undefined),
    () => kept.date.setTime(5),
    () => kept.bytes.fill(7, 1),
    () => delete state.value.kept,
  ];
  for (const change of changes) {
    change();
    await pass();
    expect(await saved()).toStrictEqual(state.value);
  }
});

test('the value is an ordinary object', async () => {
  const { state } = await setUp();
  const cart = { items: [] };
  state.value.cart = cart;
  await pass();
  expect(state.value.cart).toBe(cart);
  expect(structuredClone(state.value)).toEqual({ cart });
});

test('an empty state is never written, and an unchanged one is not written again', async () => {
  const { state, saves, load } = await setUp();
  const empty = await load('empty');
  expect(empty.value).toEqual({});
  state.value.n = Number.NaN;
  await pass(10_000);
  await Promise.all([state.close(), empty.close(), (await load('k')).close()]);
  expect(saves).toHaveBeenCalledTimes(1);
});

test('all states share one timer, which stops with the last', async () => {
  const { state, load } = await setUp();
  const timers = vi.getTimerCount();
  const states = await Promise.all(range(100).map((n) => load(`k${n}`)));
  expect(vi.getTimerCount()).toBe(timers);
  for (const each of [state, ...states]) each.abandon();
  expect(vi.getTimerCount()).toBe(timers - 1);
});

test('nothing is saved until the state has a key', async () => {
  const { hub, context, saves, saved } = await setUp();
  const state = new SavedState(hub, context());
  state.value.early = true;
  await pass();
  expect(saves).not.toHaveBeenCalled();
  for (const key of ['first', 'second']) {
    state.attach(key);
    await pass();
    expect(await saved(key)).toEqual({ early: true });
  }
});

const throwing = {
  get price() {
    throw new Error('a getter failed');
  },
};
const tangle = { left: null, right: null };
Object.assign(tangle, { left: tangle, right: tangle });

test.each([
  ['too large', 'private'.repeat(200), 'limits.stateBytes (1000)'],
  ['a huge sparse array', new Array(2 ** 31), 'limits.stateBytes (1000)'],
  ['a function', { run() {} }, 'state.bad.run is a function'],
  ['a cycle', tangle, 'state.bad.left is a reference'],
  ['a getter that throws', throwing, 'a getter failed'],
])('%s is logged once, and the last good state stays', async (_, bad, cause) => {
  const { state, saved, errors } = await setUp({ stateBytes: 1000 });
  state.value.n = 1;
  await pass();
  state.value.bad = bad;
  for (const n of [2, 3]) {
    state.value.n = n;
    await pass();
  }
  expect(await saved()).toEqual({ n: 1 });
  expect(errors()).toMatchObject([
    { msg: expect.stringContaining('session s1'), err: { message: expect.stringContaining(cause) } },
  ]);
  expect(JSON.stringify(errors())).not.toContain('private');
  state.value.bad = 'mended';
  await pass();
  expect(await saved()).toEqual({ n: 3, bad: 'mended' });
});

test.each([
  ['a good state', undefined],
  ['the last good state', () => {}],
])('%s lasts as long as its session, and stateMs longer', async (_, later) => {
  const { state, saved } = await setUp({ stateMs: 10_000 });
  state.value.n = 1;
  await pass();
  if (later) state.value.n = later;
  await pass(60_000);
  await state.close();
  await pass(9_900);
  expect(await saved()).toEqual({ n: 1 });
  await pass(200);
  expect(await saved()).toBeUndefined();
});

test('a loaded state that is about to expire is given a new life', async () => {
  const { state, saved, load } = await setUp({ stateMs: 10_000 });
  state.value.n = 1;
  await state.close();
  await pass(9_950);
  await load('k', { stateMs: 10_000 });
  await pass(5000);
  expect(await saved()).toEqual({ n: 1 });
});

test('a load straight after close sees the last change', async () => {
  const { state, load } = await setUp();
  state.value.n = 1;
  void state.close();
  expect((await load('k')).value).toEqual({ n: 1 });
});

test('abandon stops without saving, and discard deletes', async () => {
  const { state, saved, load } = await setUp();
  state.value.n = 1;
  await pass();
  state.value.n = 2;
  state.abandon();
  await state.close();
  await pass();
  expect(await saved()).toEqual({ n: 1 });

  const next = await load('k');
  next.value.n = 3;
  await next.discard();
  await next.close();
  await pass();
  expect(await saved()).toBeUndefined();
});

test('a discard that fails is tried until it works', async () => {
  const { hub, state, saved, errors } = await setUp();
  state.value.n = 1;
  await pass();
  const deletes = vi.spyOn(hub, 'deleteState').mockRejectedValue(new Error('an outage'));
  await state.discard();
  await pass(3000);
  expect(await saved()).toEqual({ n: 1 });
  deletes.mockRestore();
  await pass();
  expect([await saved(), errors().length]).toEqual([undefined, 1]);
});

test('a state that another node discarded is not brought back by an idle session', async () => {
  const backplane = memoryBackplane();
  const [a, b] = [node(backplane), node(backplane)];
  const idle = await a.load('k', { stateMs: 10_000 });
  idle.value.user = 'Ada';
  await pass();
  await (await b.load('k')).discard();
  await pass(5000);
  await idle.close();
  expect(await b.hub.loadState('k')).toBeUndefined();
});

test('failed saves are logged once for all sessions, and tried until they work', async () => {
  const { load, saves, saved, errors } = await setUp();
  saves.mockRejectedValue(new Error('no space'));
  for (const n of range(20)) (await load(`k${n}`)).value.n = n;
  await pass(5000);
  saves.mockRestore();
  await pass();
  expect(await Promise.all(range(20).map((n) => saved(`k${n}`)))).toEqual(range(20).map((n) => ({ n })));
  expect(errors()).toHaveLength(1);
});

test('a state that cannot be decoded is logged and starts empty', async () => {
  const { hub, load, errors } = await setUp();
  await hub.saveState('bad', bytes('not data'), HOUR);
  expect((await load('bad')).value).toEqual({});
  expect(errors()).toMatchObject([{ err: { code: 'DATA_DAMAGED' } }]);
});
