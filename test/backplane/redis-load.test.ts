import { expect, onTestFinished, test } from 'vitest';
import { redisBackplane } from '../../server/redis/index.ts';
import { describeWithRedis, poorLink, startRedis } from '../support/redis.ts';
import { collect, node, range } from './support.ts';

const MB = 1_000_000;
const on = ({ url }) => node(redisBackplane({ url }));
const message = (n, size) => ({ n, bulk: Buffer.alloc(size) });
const numbers = (messages) => messages.map(({ n }) => n);
const burst = (topic, count, size) => Promise.all(range(count).map((n) => topic.publish(message(n, size))));

async function server(args = []) {
  const redis = await startRedis(args);
  onTestFinished(() => redis.stop());
  return redis;
}

describeWithRedis('Redis under load', () => {
  const lengthOf = (redis, topic) => Number(redis.cli('XLEN', `domcast:messages:${topic}`));

  test('a topic that has gone quiet is trimmed to its history once the minute is over, by any node', async () => {
    const redis = await server();
    const publisher = on(redis);
    await burst(publisher.hub.topic('a', { history: 1 }), 300, 100);
    await publisher.hub.close();
    expect(lengthOf(redis, 'a')).toBe(300);
    // Redis's clock cannot be set, so all that it holds of the first 200 is dated back by a minute instead.
    const age = `
      local entries = redis.call('XRANGE', KEYS[1], '-', '+')
      redis.call('DEL', KEYS[1])
      for at, entry in ipairs(entries) do
        local position = string.match(entry[1], '%d+') - (at <= 200 and 6e7 or 0)
        redis.call('XADD', KEYS[1], string.format('%.0f-0', position), unpack(entry[2]))
      end
      redis.call('ZADD', KEYS[2], 'XX', 'INCR', -6e7, 'a')`;
    const { hub } = on(redis);
    await hub.ready();
    redis.cli('EVAL', age, '2', 'domcast:messages:a', 'domcast:spare');
    await expect.poll(() => lengthOf(redis, 'a')).toBe(100);
    expect(numbers(await hub.topic('a').history())).toEqual([299]);
  });

  test('a burst of several times its memory does not fill a small Redis', async () => {
    const redis = await server(['--maxmemory', '8mb']);
    const { hub, errors } = on(redis);
    const topic = hub.topic('a', { history: 1 });
    const seen = await collect(topic);
    await burst(topic, 3000, 10_000);
    expect([numbers(seen), numbers(await topic.history()), errors()]).toEqual([range(3000), [2999], []]);
    expect(lengthOf(redis, 'a') * 10_000).toBeLessThan(2.1 * MB);
  });

  test('a history that is larger than the bound on spare messages stays whole', async () => {
    const redis = await server(['--maxmemory', '16mb']);
    const topic = on(redis).hub.topic('a', { history: 1500 });
    await burst(topic, 1600, 3000);
    expect([numbers(await topic.history()), lengthOf(redis, 'a')]).toEqual([range(1500, 100), 1500]);
  });

  test.each(['is running', 'starts'])('a full Redis gives up its spare messages to a node that %s', async (when) => {
    const redis = await server();
    const first = on(redis);
    for (const name of 'abc') await burst(first.hub.topic(name, { history: 1 }), 40, 100_000);
    if (when === 'starts') await first.hub.close();
    redis.cli('CONFIG', 'SET', 'maxmemory', '8mb');
    const { hub } = when === 'starts' ? on(redis) : first;
    await expect.poll(() => hub.topic('d').publish('room again')).toBeUndefined();
    expect([lengthOf(redis, 'a'), numbers(await hub.topic('a').history())]).toEqual([1, [39]]);
  });

  test('a node that has missed the end of a burst for good says so', async () => {
    const redis = await server(['--maxmemory', '8mb']);
    const behind = on(await poorLink(redis, { lasts: MB }));
    await collect(behind.hub.topic('a'));
    await on(redis)
      .hub.topic('a')
      .publish(message(0, 2.2 * MB));
    await expect.poll(() => behind.errors().filter(({ topic }) => topic === 'a')).toHaveLength(1);
  });

  test('catching up goes on from where each broken connection left it', async () => {
    const redis = await server();
    const seen = await collect(on(await poorLink(redis, { lasts: 2 * MB })).hub.topic('a'));
    await burst(on(redis).hub.topic('a'), 20, 400_000);
    await expect.poll(() => numbers(seen)).toEqual(range(20));
  });

  test('on a slow link, bursts and histories that take longer than the heartbeat allows all arrive', async () => {
    // Each takes over 6 s. The reader is cut off too, since far more waits for it than its buffer holds.
    const redis = await server(['--client-output-buffer-limit', 'pubsub', '4mb', '0', '0']);
    const link = await poorLink(redis, { rate: 2 * MB });
    const [reader, writer, latecomer, fast] = [on(link), on(link), on(link), on(redis)];
    const seen = await collect(reader.hub.topic('down'));
    await burst(fast.hub.topic('down', { history: 32 }), 32, 400_000);
    const [history] = await Promise.all([
      latecomer.hub.topic('down').history(),
      burst(writer.hub.topic('up', { history: 32 }), 32, 400_000),
    ]);
    await expect.poll(() => numbers(seen)).toEqual(range(32));
    expect([history, await fast.hub.topic('up').history()].map(numbers)).toEqual([range(32), range(32)]);
    expect([writer.errors(), latecomer.errors()]).toEqual([[], []]);
  });
});
