import { readFileSync } from 'node:fs';
import { createClient } from 'redis';
import { expect, onTestFinished, test } from 'vitest';
import { redisBackplane } from '../../server/redis/index.ts';
import { describeWithRedis } from '../support/redis.ts';
import { startCluster, startSentinels } from '../support/redis-groups.ts';
import { collect, node, sample } from './support.ts';

const LONG = { timeout: 60_000, interval: 100 };

async function started(start) {
  const group = await start();
  onTestFinished(() => group.stop());
  return group;
}

const refusal = (options, cause) =>
  expect(node(redisBackplane(options)).hub.ready()).rejects.toMatchObject({
    code: 'BACKPLANE_UNUSABLE',
    message: expect.stringMatching(cause),
  });

/** Two nodes with a message, a member and a state. The result checks that all three outlast a change of primary. */
async function inUse(options) {
  const [a, b] = [node(redisBackplane(options)), node(redisBackplane(options))];
  const [mine, theirs] = [a, b].map(({ hub }) => hub.topic('chat', { history: 9 }));
  const seen = await collect(theirs);
  await mine.publish('before');
  await mine.join('Ada');
  const state = await a.load('cart');
  state.value.items = 1;
  await state.save();
  const stored = async () => {
    const copy = await b.load('cart');
    copy.abandon();
    return copy.value;
  };
  return {
    state,
    async expectMoved() {
      for (const { logs } of [a, b])
        await expect.poll(() => logs.some(({ msg }) => msg.endsWith(' is back')), LONG).toBe(true);
      await expect.poll(() => mine.history(), LONG).toEqual(['before']);
      await mine.publish('after');
      await expect.poll(() => seen).toEqual(['before', 'after']);
      await expect.poll(() => theirs.members()).toEqual(['Ada']);
      await expect.poll(stored).toEqual(state.value);
    },
  };
}

/** WAIT counts only the writes of its own connection, and a replica takes all writes in order. */
async function replicated({ url }, key = 'marker') {
  const client = await createClient({ url }).connect();
  await client.set(key, '');
  expect(await client.sendCommand(['WAIT', '1', '30000'])).toBe(1);
  await client.close();
}

describeWithRedis('Sentinel', () => {
  test('nodes follow the failover of a killed primary, and put back a state that the replica never got', async () => {
    const { options, servers, sentinels } = await started(startSentinels);
    const [primary, replica] = servers;
    await sentinels[0].kill();
    const { state, expectMoved } = await inUse(options);
    await replicated(primary);
    // The replica is cut off, and cannot come back.
    replica.cli('CONFIG', 'SET', 'masterauth', 'wrong');
    primary.cli('CLIENT', 'KILL', 'TYPE', 'replica');
    state.value.items = 2;
    await state.save();
    await primary.kill();
    await expectMoved();
    expect(replica.cli('XLEN', 'domcast:messages:chat')).toBe('2');
  });

  test('nodes leave a primary that was replaced while it lives, and need no sentinel after that', async () => {
    const { options, servers, sentinels } = await started(() => startSentinels({ downAfterMs: 30_000 }));
    const { expectMoved, state } = await inUse(options);
    await replicated(servers[0]);
    // So it stays a primary that takes writes, and only the sentinels can tell the nodes.
    servers[0].cli('ACL', 'SETUSER', 'default', '-slaveof', '-replicaof');
    expect(sentinels[0].cli('SENTINEL', 'FAILOVER', options.name)).toBe('OK');
    await expectMoved();
    expect(servers.map(({ cli }) => cli('XLEN', 'domcast:messages:chat'))).toEqual(['1', '2']);
    await Promise.all(sentinels.map(({ kill }) => kill()));
    state.value.items = 3;
    await state.save();
    expect(servers[1].cli('GET', servers[1].cli('KEYS', 'domcast:state:*'))).toContain('items\x03');
  });

  test('the data of format 1 opens unchanged, and a wrong set-up is refused with its cause', async () => {
    const { options, servers } = await started(() => startSentinels({ downAfterMs: 30_000 }));
    const client = await createClient({ url: servers[0].url }).connect();
    for (const command of JSON.parse(readFileSync(new URL('fixtures/redis-format-1.json', import.meta.url))))
      await client.sendCommand(command.map((part) => (part.hex ? Buffer.from(part.hex, 'hex') : part)));
    await client.close();
    const { hub, load } = node(redisBackplane(options));
    expect(await hub.topic('sample').history()).toStrictEqual(sample.messages);
    expect((await load('sample')).value).toStrictEqual(sample.state);

    await refusal({ ...options, name: 'other' }, /no primary named "other".*sentinel monitor/);
    await refusal({ ...options, sentinels: [servers[0].url] }, /It is no sentinel/);
    await refusal({ url: options.sentinels[0] }, /Give { sentinels/);
    await refusal({ cluster: [servers[0].url] }, /no node of a cluster/);
    servers[0].cli('ACL', 'SETUSER', 'app', 'on', '>50%/off', '~*', '&*', '+@all');
    await refusal({ ...options, username: 'app', password: 'wrong' }, /the primary's in username and password/);
    await node(redisBackplane({ ...options, username: 'app', password: '50%/off', database: 2 })).hub.ready();
    expect(servers[0].cli('-n', '2', 'GET', 'domcast:format')).toBe('1');
  });
});

describeWithRedis('Cluster', () => {
  test('nodes follow their slot to another master, and then to the replica that takes over from it', async () => {
    const { options, masters, addReplicaOf } = await started(startCluster);
    const first = await inUse(options);
    const source = masters.find(({ cli }) => cli('DBSIZE') !== '0');
    const target = masters.find((master) => master !== source);
    const key = source.cli('KEYS', '*format');
    const slot = source.cli('CLUSTER', 'KEYSLOT', key);
    target.cli('CLUSTER', 'SETSLOT', slot, 'IMPORTING', source.id);
    source.cli('CLUSTER', 'SETSLOT', slot, 'MIGRATING', target.id);
    const keys = source.cli('KEYS', '*').split('\n');
    expect(source.cli('MIGRATE', '127.0.0.1', `${target.port}`, '', '0', '30000', 'KEYS', ...keys)).toBe('OK');
    for (const { cli } of [target, ...masters]) cli('CLUSTER', 'SETSLOT', slot, 'NODE', target.id);
    await first.expectMoved();

    // Braces in a prefix choose the slot.
    const prefix = `second${key.match(/{.*}/)[0]}:`;
    const second = await inUse({ ...options, prefix });
    const replica = await addReplicaOf(target);
    await replicated(target, `${prefix}marker`);
    await target.kill();
    await second.expectMoved();
    expect(replica.cli('ROLE')).toMatch(/^master/);
  });
});
