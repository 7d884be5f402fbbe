import { randomBytes } from 'node:crypto';
import { redisBackplane } from 'domcast/redis';
import { onTestFinished } from 'vitest';
import { RESTARTING } from '../../protocol/close-codes.ts';
import { as, COUNTER, counter, nextTurn, serve, shown } from '../session/support.ts';
import { testApp } from '../support/app.ts';
import { ask, connect, load } from '../support/client.ts';
import { expect, test } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { describeWithRedis } from '../support/redis.ts';
import { startCluster } from '../support/redis-groups.ts';
import { comeBack, useCluster } from './support.ts';

const CLUSTER = { shared: true, scope: 'cluster' };
const roomsOn = (nodes) => nodes.map(({ app }) => app.stats().rooms);

test('a scope that does not exist is refused, and one process needs no backplane for a cluster room', async () => {
  for (const options of [{ scope: 'global' }, { scoep: 'cluster' }, 'cluster', null])
    expect(() => testApp().app.sharedPage('/', { html: COUNTER }, undefined, options)).toThrow("{ scope: 'cluster' }");
  const { url, sessions } = await serve(COUNTER, counter, CLUSTER);
  await (await connect(url)).click('button');
  expect(sessions[0].state).toEqual({ count: 1 });
});

describeWithRedis('a room of the cluster', () => {
  const cluster = useCluster();
  const nodesOf = (count, mount = counter, options = {}) =>
    cluster.nodes(count, COUNTER, mount, { ...CLUSTER, ...options });

  /** Keys have hashed names, but only a lease expires within seconds. */
  function deleteKeys(hasLifetime) {
    const { cli } = cluster.redis;
    for (const key of cli('keys', `${cluster.prefix}state:*`).split('\n'))
      if (hasLifetime(cli('ttl', key))) cli('del', key);
  }

  test('is mounted once for visitors who arrive on three nodes at once', async () => {
    const nodes = await nodesOf(3);
    const names = ['ada', 'bob', 'cy', 'di', 'ed', 'flo'];
    const clients = await Promise.all(
      names.map(async (name, at) => (await load(nodes[at % 3].url, as(name))).connect({ origin: nodes[at >> 1].url })),
    );
    await Promise.all(clients.map((client) => client.click('button')));
    const rooms = nodes.flatMap(({ sessions }) => sessions);
    expect(rooms.map(({ state }) => state)).toEqual([{ count: 6 }]);
    expect(rooms[0].visitors.map(({ user, headers }) => [user, headers.cookie]).sort()).toEqual(
      names.map((name) => [name, `user=${name}`]),
    );
    await rooms[0].flush();
    for (const client of clients) expect(client.take().at(-1).at(-1)).toBe('6');
  });

  test("answers with its request listener's status, cookies and redirect on any node", async () => {
    const [owner, other] = await nodesOf(2, (room) =>
      room.on('request', (visitor) => {
        visitor.response.setCookie('a', '1').setCookie('b', '2');
        if (!visitor.user) visitor.redirect('/login');
      }),
    );
    await ask(owner.url);
    const { status, headers } = await ask(other.url);
    expect([status, headers.location, headers['set-cookie'].length]).toEqual([302, '/login', 2]);
    expect(await ask(other.url, { method: 'HEAD', ...as('ada') })).toMatchObject({ status: 200, text: '' });
    expect(roomsOn([owner, other])).toEqual([1, 0]);
  });

  test('takes a form post on any node', async () => {
    const form = '<form><input name="title"><input type="file" name="file"></form><output></output>';
    const mount = (_room, $) =>
      $('form').addEventListener('submit', async ({ visitor }) => {
        const title = $('input').value;
        const [file] = await visitor.upload($('[type=file]'));
        $('output').append(`${title}: ${file.name} has ${Buffer.from(await file.bytes())}`);
      });
    const [owner, other] = await cluster.nodes(2, form, mount, CLUSTER);
    await ask(owner.url);
    const body = new FormData();
    body.set('title', 'Notes');
    body.set('file', new File(['text'], 'a.txt'));
    await fetch(other.url, { method: 'POST', body, headers: { origin: other.url.origin } });
    expect(shown(await load(owner.url))).toBe('Notes: a.txt has text');
    expect(roomsOn([owner, other])).toEqual([1, 0]);
  });

  test('sends a frame to another node once, whoever caused it', async () => {
    const [owner, other] = await nodesOf(2, (_room, $) =>
      $('button').addEventListener('click', () => $('output').append(randomBytes(100_000).toString('base64'))),
    );
    await connect(owner.url);
    const clients = await Promise.all(Array.from({ length: 20 }, () => connect(other.url)));
    const received = () => Number(cluster.redis.cli('info', 'stats').match(/total_net_input_bytes:(\d+)/)[1]);
    const before = received();
    await clients[7].click('button');
    await owner.sessions[0].flush();
    for (const { bytes } of clients) expect(bytes).toBeGreaterThan(100_000);
    expect(received() - before).toBeLessThan(clients[0].bytes * 1.5);
  });

  test('moves when its owner stops, and a page keeps its draft', async ({ visit }) => {
    const [owner, other] = await nodesOf(2);
    await connect(owner.url);
    const proxy = await startProxy({ target: Number(other.url.port), delay: 20 });
    onTestFinished(proxy.close);
    const page = await visit(proxy.url);
    await page.click('button');
    await page.fill('input', 'draft');
    await expect.poll(() => page.textContent('output')).toBe('1');
    await owner.app.close();
    await expect.poll(() => other.sessions[0]?.visitors.length).toBe(1);
    await other.sessions[0].flush();
    await page.click('button');
    await expect.poll(() => page.textContent('output')).toBe('2');
    expect(await page.inputValue('input')).toBe('draft');
  });

  test('passes on from an owner that is cut off, which then neither saves, publishes nor shows anything', async () => {
    const [owner, other] = await nodesOf(2);
    const [near, far] = [await connect(owner.url), await connect(other.url)];
    const [stale] = owner.sessions;
    await far.click('button');
    await stale.save();
    owner.cutOff();
    await Promise.all([near.closed, far.closed]);
    await (await comeBack(far, other)).click('button');
    await other.sessions[0].save();

    stale.state.count = 99;
    await expect(near.connect()).rejects.toThrow('closed');
    owner.link.down = false;
    const news = owner.app.topic('news', { history: 10 });
    while (!stale.signal.aborted) {
      await news.publish('from the stale room').catch(() => {});
      await nextTurn();
    }
    await expect(stale.save()).rejects.toThrow('ended');
    await news.publish('later');
    expect(await news.history()).toEqual(['later']);
    await other.app.close();
    expect(await far.closed).toBe(RESTARTING);
    expect(shown(await comeBack(near, owner))).toBe('2');
  });

  test('is fenced by the store itself, though its owner has noticed nothing', async () => {
    const [owner, other] = await nodesOf(2);
    await connect(owner.url);
    const [stale] = owner.sessions;
    // Without its record, the room looks free to the other node.
    deleteKeys((seconds) => seconds > 60);
    await (await connect(other.url)).click('button');
    await other.sessions[0].save();
    stale.state.count = 99;
    await expect(stale.save()).rejects.toThrow();
    expect(roomsOn([owner, other])).toEqual([0, 1]);
    await other.app.close();
    expect(shown(await connect(owner.url))).toBe('1');
  });

  test('has the store refuse a message that was on its way when the lease ran out', async () => {
    const [owner] = await nodesOf(1);
    await connect(owner.url);
    const news = owner.app.topic('news', { history: 10 });
    await news.publish('before');
    const late = news.publish('late');
    deleteKeys((seconds) => seconds <= 60);
    await expect(late).rejects.toThrow('lease');
    await expect.poll(() => news.publish('after')).toBeUndefined();
    expect(await news.history()).toEqual(['before', 'after']);
  });

  test('stays with its owner, and keeps its state, when Redis comes back empty', async () => {
    const [owner, other] = await nodesOf(2);
    await connect(owner.url);
    const client = await connect(other.url);
    await client.click('button');
    await cluster.redis.restart();
    await client.closed;
    await (await comeBack(client, other)).click('button');
    expect([owner.sessions.map(({ state }) => state), other.sessions]).toEqual([[{ count: 2 }], []]);
  });

  test('stores again what a failover has undone', async () => {
    const [owner, other] = await nodesOf(2);
    const client = await connect(owner.url);
    for (const command of ['save', 'ping']) {
      await client.click('button');
      await owner.sessions[0].save();
      cluster.redis.cli(command);
    }
    await cluster.redis.restart();
    await client.closed;
    await comeBack(client, owner);
    await owner.app.close();
    expect(shown(await comeBack(client, other))).toBe('2');
  });

  test('starts afresh on any node once it has been closed', async () => {
    const [first, second] = await nodesOf(2);
    const client = await connect(first.url);
    await client.click('button');
    await first.sessions[0].save();
    first.sessions[0].close();
    await client.closed;
    expect(shown(await connect(second.url))).toBe('0');
  });

  test.for([
    [undefined, 1],
    ['node', 0],
  ])('is named in a warning when two nodes save a room whose scope is %s', async ([scope, warnings]) => {
    const nodes = await nodesOf(2, counter, { scope });
    const clients = await Promise.all(nodes.map(({ url }) => connect(url)));
    for (const at of [0, 1, 0, 1]) {
      await clients[at].click('button');
      await nodes[at].sessions[0].save();
    }
    const warned = () => nodes.flatMap(({ logs }) => logs).filter(({ msg }) => msg.includes("{ scope: 'cluster' }"));
    await expect.poll(warned).toHaveLength(warnings);
    expect(roomsOn(nodes)).toEqual([1, 1]);
  });

  /** A backplane with only what the first release asked of one. */
  function released() {
    const backplane = redisBackplane({ url: cluster.redis.url, prefix: 'released:' });
    async function open(log) {
      const inner = await backplane.open(log);
      const methods = ['publish', 'history', 'follow', 'setMember', 'listen', 'close'];
      return {
        ...Object.fromEntries(methods.map((name) => [name, inner[name].bind(inner)])),
        states: inner.states,
        outages: 0,
        send: async (channel, bytes) => void (await inner.send(channel, bytes)),
        members: async (topic) => [...(await inner.members(topic)).values()],
        watchMembers: (topic, listener) => inner.watchMembers(topic, () => listener()),
      };
    }
    return { backplane: { shared: true, open } };
  }

  test('is all that a backplane of the first release cannot have', async () => {
    const [first, second] = [await serve(COUNTER, counter, released()), await serve(COUNTER, counter, released())];
    let members = [];
    await second.app.topic('people').onPresence((list) => (members = list));
    await first.app.topic('people').join('ada');
    await expect.poll(() => members).toEqual(['ada']);
    const client = await (await load(first.url)).connect({ origin: second.url });
    await client.click('button');
    await first.app.close();
    expect(shown(await client.connect({ origin: second.url }))).toBe('1');

    second.app.sharedPage('/room', { html: COUNTER }, undefined, { scope: 'cluster' });
    expect((await ask(new URL('room', second.url))).status).toBe(500);
    expect(second.logs.at(-1).err.message).toContain('saveGuarded');
  });
});

describeWithRedis('a room of the cluster, on a Redis Cluster of three masters', () => {
  test('has one owner, outlasts the failover of its master, and moves with its state', async () => {
    const { options, masters, addReplicaOf, stop } = await startCluster();
    onTestFinished(stop);
    const start = () => serve(COUNTER, counter, { ...CLUSTER, backplane: redisBackplane(options) });
    const [owner, other] = [await start(), await start()];
    const [near, far] = [await connect(owner.url), await connect(other.url)];
    await Promise.all([near.click('button'), far.click('button')]);
    expect([roomsOn([owner, other]), owner.sessions[0].state]).toEqual([[1, 0], { count: 2 }]);

    const master = masters.find(({ cli }) => cli('DBSIZE') !== '0');
    await addReplicaOf(master);
    await master.kill();
    await far.closed;
    await (await comeBack(far, other)).click('button');
    expect([roomsOn([owner, other]), owner.sessions[0].state]).toEqual([[1, 0], { count: 3 }]);

    await owner.app.close();
    expect(shown(await comeBack(far, other))).toBe('3');
  });
});
