import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { ENDED, RELOAD, RESTARTING, TOO_FAST, TRY_LATER } from '../../protocol/close-codes.ts';
import { as, COUNTER, counter, shown } from '../session/support.ts';
import { connect, load } from '../support/client.ts';
import { describeWithRedis } from '../support/redis.ts';
import { comeBack, useCluster } from './support.ts';

describeWithRedis('a socket that reaches another node than its page', () => {
  const cluster = useCluster();
  const twoNodes = (options) => cluster.nodes(2, COUNTER, counter, options);
  const across = async (from, to, who) => (await load(from.url, who)).connect({ origin: to.url });

  test('is joined to the one mount, wherever it comes back', async () => {
    for (const who of [{}, as('ada')]) {
      const nodes = await twoNodes();
      const client = await across(...nodes, who);
      for (let move = 0; move < 6; move++) {
        await client.click('button');
        // The old socket stays open, as it does when a phone changes networks.
        const { closed } = client;
        await client.connect({ origin: nodes[move % 2].url });
        await closed;
      }
      expect(nodes.map(({ sessions }) => sessions.map(({ state }) => state.count))).toEqual([[6], []]);
      expect(client.snapshots).toBe(0);
    }
  });

  test('has each event handled once when the node in between stops', async () => {
    const [holder, between, third] = await cluster.nodes(3, COUNTER, counter);
    const client = await across(holder, between);
    for (let click = 0; click < 20; click++) client.fire('button', 'click');
    await between.app.close();
    expect(await client.closed).toBe(TRY_LATER);
    await (await client.connect({ origin: third.url })).click('button');
    expect(holder.sessions.map(({ state }) => state.count)).toEqual([21]);
  });

  test('moves with its latest state when its node stops', async () => {
    const [first, second] = await twoNodes();
    const client = await across(first, second);
    await client.click('button');
    const closing = first.app.close();
    expect(await client.closed).toBe(RESTARTING);
    expect(shown(await client.connect({ origin: second.url }))).toBe('1');
    await closing;
  });

  test('carries a large message and a large frame', async () => {
    const [first, second] = await twoNodes();
    const client = await across(first, second);
    await client.click('button', { values: { input: randomBytes(675_000).toString('base64') } });
    const [session] = first.sessions;
    session.document.querySelector('output').textContent = session.document.querySelector('input').value.repeat(7);
    await session.flush();
    expect(client.take().at(-1).at(-1)).toHaveLength(6_300_000);
  });

  test('is held to the limits, and ends its session by leaving', async () => {
    const [first, second] = await twoNodes({ limits: { eventsPerSecond: 5 } });
    const [hasty, leaver] = [await across(first, second), await across(first, second)];
    for (let click = 0; click < 500; click++) hasty.fire('button', 'click');
    expect(await hasty.closed).toBe(TOO_FAST);
    await leaver.leave();
    await expect.poll(() => first.app.stats()).toMatchObject({ connected: 0, disconnected: 0 });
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

  test('finds nothing after its session has closed, or its user has been signed out', async () => {
    const [first, second] = await twoNodes();
    const client = await across(first, second, as('ada'));
    await client.click('button');
    first.sessions[0].close();
    expect(await client.closed).toBe(ENDED);
    expect(shown(await client.connect({ origin: second.url }))).toBe('0');
    await client.connect({ origin: first.url });
    await first.app.signOut('ada');
    expect(await client.closed).toBe(RELOAD);
  });

  test('is told to try later while Redis is down, and finds its session when an empty one is back', async () => {
    const [first, second] = await twoNodes();
    const client = await across(first, second);
    await client.click('button');
    first.cutOff();
    await cluster.redis.kill();
    expect(await client.closed).toBe(TRY_LATER);
    await expect(client.connect({ origin: second.url })).rejects.toMatchObject({ code: TRY_LATER });
    await cluster.redis.restart();
    first.link.down = false;
    await (await comeBack(client, second)).click('button');
    expect(first.sessions.map(({ state }) => state)).toEqual([{ count: 2 }]);
  });
});
