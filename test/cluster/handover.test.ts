import { redisBackplane } from 'domcast/redis';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ENDED, SILENT, TRY_LATER } from '../../protocol/close-codes.ts';
import { as, COUNTER, counter, identify, serve, shown } from '../session/support.ts';
import { connect, load } from '../support/client.ts';
import { describeWithRedis, type RedisServer, startRedis } from '../support/redis.ts';

describeWithRedis('a browser that moves between two nodes', () => {
  let redis: RedisServer;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  const node = () => serve(COUNTER, counter, { identify, backplane: redisBackplane({ url: redis.url }) });
  const twoNodes = async () => [await node(), await node()];

  test('finds its latest state each time, and leaves no session behind', async () => {
    for (const who of [{}, as('ada')]) {
      const nodes = await twoNodes();
      const client = await connect(nodes[0].url, who);
      for (let move = 1; move <= 6; move++) {
        await client.click('button');
        // The old socket stays open, as it does when a phone changes networks.
        const { closed } = client;
        await client.connect({ origin: nodes[move % 2].url });
        expect([SILENT, 1006]).toContain(await closed);
        expect(shown(client)).toBe(`${move}`);
      }
      expect(nodes.map(({ app }) => app.stats().connected + app.stats().disconnected)).toEqual([1, 0]);
    }
  });

  test('may get its page from one node and its socket from the other', async () => {
    const [first, second] = await twoNodes();
    const client = await (await load(first.url)).connect({ origin: second.url });
    await client.click('button');
    expect([first.app.stats().pending, second.sessions[0].state]).toEqual([0, { count: 1 }]);
  });

  test('finds the state of a node that has stopped', async () => {
    const [first, second] = await twoNodes();
    const client = await connect(first.url);
    await client.click('button');
    await first.app.close();
    expect(shown(await client.connect({ origin: second.url }))).toBe('1');
  });

  test("cannot end or read another user's session", async () => {
    const [first, second] = await twoNodes();
    const owner = await connect(first.url, as('ada'));
    await owner.click('button');
    const thief = Object.assign(await load(second.url, as('eve')), { key: owner.key, token: owner.token });
    expect(shown(await thief.connect())).toBe('0');
    await owner.click('button');
    expect(first.sessions[0].state).toEqual({ count: 2 });
  });

  test('finds nothing after a logout on the other node', async () => {
    const [first, second] = await twoNodes();
    const client = await connect(first.url);
    await client.click('button');
    await client.connect({ origin: second.url });
    second.sessions[0].close();
    expect(await client.closed).toBe(ENDED);
    expect(shown(await client.connect({ origin: first.url }))).toBe('0');
  });

  test('is told to try later while Redis is down, and its session is kept', async () => {
    const [first, second] = await twoNodes();
    const client = await connect(first.url);
    await client.click('button');
    await redis.kill();
    await expect(client.connect({ origin: second.url })).rejects.toMatchObject({ code: TRY_LATER });
    await client.connect({ origin: first.url });
    await client.click('button');
    expect(first.sessions.map(({ state }) => state)).toEqual([{ count: 2 }]);
    await redis.restart();
  });
});
