import { randomUUID } from 'node:crypto';
import { diskBackplane } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { RESTARTING } from '../../protocol/close-codes.ts';
import { connect, load } from '../support/client.ts';
import { scratchFolder } from '../support/folder.ts';
import { startProxy } from '../support/proxy.ts';
import { describeWithRedis, type RedisServer, startRedis } from '../support/redis.ts';
import { COUNTER, counter, gate, serve, shown } from './support.ts';

async function click(client, times) {
  for (let n = 0; n < times; n++) await client.click('button');
  return client;
}

/** `create` gives a backplane with nothing in it, which any number of apps can use. */
function rooms(create) {
  function cluster(mount = counter) {
    const backplane = create();
    return () => serve(COUNTER, mount, { shared: true, backplane });
  }
  const withDefault = (room, $) => {
    room.state.count ??= 0;
    counter(room, $);
  };

  test.each([
    ['leaves the state alone', counter],
    ['sets a default', withDefault],
  ])('an idle room whose mount %s does not hide edits made on a node that then closes', async (_, mount) => {
    const node = cluster(mount);
    const [a, b] = [await node(), await node()];
    await load(a.url);
    const visitor = await click(await connect(b.url), 5);
    await b.app.close();
    expect(shown(await visitor.connect({ origin: a.url }))).toBe('5');
    await click(visitor, 1);
    await a.app.close();
    expect(shown(await load((await node()).url))).toBe('6');
  });

  test('an idle room does not hide what a node that is still in use has saved', async () => {
    const node = cluster();
    const [a, b] = [await node(), await node()];
    await load(a.url);
    await click(await connect(b.url), 2);
    await expect.poll(async () => shown(await load(a.url))).toBe('2');
  });

  test('a visitor who has only looked on is shown the edits once their node has closed', async () => {
    const node = cluster();
    const [a, b] = [await node(), await node()];
    const onlooker = await connect(a.url);
    await click(await connect(b.url), 3);
    await b.app.close();
    expect(shown(await load(a.url))).toBe('3');
    expect([await onlooker.closed, shown(await onlooker.connect())]).toEqual([RESTARTING, '3']);
  });

  test('rooms that are both in use are left running', async () => {
    const node = cluster();
    const [a, b] = [await node(), await node()];
    const onlooker = await connect(a.url);
    await click(await connect(b.url), 1);
    await expect.poll(async () => shown(await load((await node()).url))).toBe('1');
    await connect(a.url);
    expect([onlooker.live, a.sessions.length]).toEqual([true, 1]);
  });

  test('a room with no visitors does not save its own changes over newer ones', async () => {
    const node = cluster();
    const [a, b] = [await node(), await node()];
    await load(a.url);
    await click(await connect(b.url), 2);
    await expect.poll(async () => shown(await load((await node()).url))).toBe('2');
    a.sessions[0].state.ticks = 1;
    await a.app.close();
    expect(shown(await load((await node()).url))).toBe('2');
  });

  test('a slow mount does not save its defaults over edits made meanwhile, and its visitor gets them', async () => {
    const { open, opened } = gate();
    let mounts = 0;
    const node = cluster(async (room, $) => {
      if (mounts++ === 0) await opened;
      withDefault(room, $);
    });
    const [a, b] = [await node(), await node()];
    const slow = load(a.url);
    await expect.poll(() => mounts).toBe(1);
    await click(await connect(b.url), 4);
    await b.app.close();
    open();
    const visitor = await slow;
    await expect.poll(() => a.sessions[0].signal.aborted).toBe(true);
    expect(shown(await visitor.connect())).toBe('4');
  });

  test('a state that was discarded on one node does not live on in an idle room', async () => {
    const node = cluster();
    const [a, b] = [await node(), await node()];
    await (await click(await connect(b.url), 1)).leave();
    await expect.poll(async () => shown(await load(a.url))).toBe('1');
    const { closed } = await connect(b.url);
    b.sessions.at(-1).close();
    await closed;
    expect(shown(await load(a.url))).toBe('0');
  });

  test('a rolling restart keeps every edit, when the browser moves as soon as its socket closes', async () => {
    const node = cluster(withDefault);
    let [old, next] = [await node(), await node()];
    const visitor = await connect(old.url);
    for (let round = 1; round <= 2; round++) {
      await load(next.url);
      await click(visitor, 2);
      const closing = old.app.close();
      await visitor.closed;
      expect(shown(await visitor.connect({ origin: next.url }))).toBe(`${2 * round}`);
      await closing;
      [old, next] = [next, await node()];
    }
  });
}

describe('apps that share a directory', () => rooms(() => diskBackplane(scratchFolder())));

describeWithRedis('nodes on Redis', () => {
  let redis: RedisServer;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());
  const create = (url = redis.url, prefix = `${randomUUID()}:`) => redisBackplane({ url, prefix });

  rooms(create);

  test('when Redis comes back empty, the room in use puts its state back, and not an idle one', async () => {
    const options = { shared: true, backplane: create(redis.url, 'emptied:') };
    const [a, b] = [await serve(COUNTER, counter, options), await serve(COUNTER, counter, options)];
    // The other keys are the nodes' leases.
    const states = () =>
      redis
        .cli('KEYS', 'emptied:state:*')
        .split('\n')
        .map((key) => redis.cli('GET', key));
    const saved = () => states().find((state) => state.includes('count')) ?? '';
    const visitor = await click(await connect(b.url), 1);
    await expect.poll(async () => shown(await load(a.url))).toBe('1');
    const first = saved();
    await click(visitor, 1);
    await expect.poll(saved).not.toBe(first);
    const second = saved();
    await redis.restart();
    await expect.poll(saved).not.toBe('');
    expect(saved()).toBe(second);
  });

  /** A session that has moved to `b` while `a` was cut off from Redis, so that `a` still holds it. */
  async function movedUnheard() {
    const prefix = `${randomUUID()}:`;
    const link = await startProxy({ target: redis.port });
    onTestFinished(link.close);
    const node = (url = redis.url) => serve(COUNTER, counter, { backplane: create(url, prefix) });
    const [a, b] = [await node(`redis://${link.url.host}`), await node()];
    const visitor = await connect(a.url);
    link.down = true;
    link.cut();
    await click(visitor, 1);
    await click(await visitor.connect({ origin: b.url }), 5);
    const mend = async () => {
      link.down = false;
      await expect.poll(() => a.app.topic('a').history()).toEqual([]);
    };
    return { a, b, node, visitor, mend };
  }

  test('a session that has moved away does not save over its successor', async () => {
    const { a, b, node, visitor, mend } = await movedUnheard();
    await b.app.close();
    await mend();
    await expect.poll(() => a.sessions[0].signal.aborted).toBe(true);
    expect(shown(await visitor.connect({ origin: (await node()).url }))).toBe('5');
  });

  test('a browser that returns to a session that it has left is joined to the later one', async () => {
    const { a, b, visitor, mend } = await movedUnheard();
    await mend();
    await click(visitor, 1);
    await click(await visitor.connect({ origin: a.url }), 1);
    expect([a.sessions[0].signal.aborted, b.sessions[0].state.count]).toEqual([true, 7]);
  });
});
