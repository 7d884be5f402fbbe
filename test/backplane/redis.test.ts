import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { createClient } from 'redis';
import { expect, onTestFinished, test } from 'vitest';
import { decodeData } from '../../server/backplane/index.ts';
import { redisBackplane } from '../../server/redis/index.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { bytes, collect, HOUR, node, range, sample, worker } from './support.ts';

async function server(args = []) {
  const redis = await startRedis(args);
  onTestFinished(() => redis.stop());
  return redis;
}

/** A way to Redis that can be cut for one node while the others carry on. */
async function relay(redis) {
  const sockets = new Set();
  const held = {};
  let open = true;
  const proxy = createServer((near) => {
    if (!open) return near.destroy();
    const far = connect(redis.port, '127.0.0.1');
    near.on('data', (chunk) => {
      if (/subscribe/i.test(chunk)) held.subscriptions = far;
      if (chunk.includes('EVAL')) held.commands = near;
    });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => to.destroy());
      from.setNoDelay().pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => void proxy.close());
  return {
    url: `redis://127.0.0.1:${proxy.address().port}`,
    /** Delays the node's commands, or the messages for its subscriptions. */
    hold: (kind) => held[kind].pause(),
    release: (kind) => held[kind].resume(),
    cut() {
      open = false;
      for (const socket of sockets) socket.destroy();
    },
    mend() {
      open = true;
    },
  };
}

const on = ({ url }, prefix = undefined) => node(redisBackplane({ url, prefix }));
const recovered = ({ logs }, outages = 1) =>
  expect.poll(() => logs.filter(({ msg }) => msg.endsWith(' is back')).length).toBeGreaterThanOrEqual(outages);
const unavailable = { code: 'BACKPLANE_UNAVAILABLE' };

test('a bad URL is refused without being quoted', () => {
  for (const options of [undefined, 'redis://h', { url: 'http://u:hunter2@h' }, { url: 'redis://u:hunter2@h/x' }]) {
    expect(() => redisBackplane(options)).toThrow(/^redisBackplane needs \{ url \}(?!.*hunter2)/);
  }
});

test('without the redis package, the core works and redisBackplane says what to install', async () => {
  const hook = `export const resolve = (name, context, next) => next(name === 'redis' ? 'not-installed' : name, context)`;
  const asModule = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
  const flags = ['--import', asModule(`(await import('node:module')).register(${JSON.stringify(asModule(hook))})`)];
  const workers = ['memory', 'redis://never-reached.invalid'].map((place) => worker('open', place, { flags }));
  await Promise.all(workers.map(({ ended }) => ended));
  expect(workers.map(({ reports }) => reports)).toEqual([['ok'], ['PEER_MISSING']]);
});

describeWithRedis('Redis', () => {
  test('the stored sample of format 1 is read and added to', async () => {
    const redis = await server();
    const client = await createClient({ url: redis.url }).connect();
    for (const command of JSON.parse(readFileSync(new URL('./fixtures/redis-format-1.json', import.meta.url)))) {
      await client.sendCommand(command.map((part) => (part.hex ? Buffer.from(part.hex, 'hex') : part)));
    }
    await client.close();
    const { hub, load, errors } = on(redis);
    const topic = hub.topic('sample');
    expect(await topic.history()).toStrictEqual(sample.messages);
    expect(await topic.members()).toEqual([{ name: 'Ada' }]);
    expect((await load('sample')).value).toStrictEqual(sample.state);
    await topic.publish('new');
    expect(await topic.history()).toEqual([...sample.messages.slice(1), 'new']);
    expect(errors()).toEqual([]);
  });

  test('a newer format is refused and left untouched', async () => {
    const redis = await server();
    redis.cli('SET', 'domcast:format', '2');
    await expect(on(redis).hub.ready()).rejects.toThrow(/has format 2.*Upgrade domcast/);
    expect([redis.cli('KEYS', '*'), redis.cli('GET', 'domcast:format')]).toEqual(['domcast:format', '2']);
  });

  test('apps with another prefix or database share nothing', async () => {
    const redis = await server();
    const apps = [on(redis), on(redis, 'other:'), on({ url: `${redis.url}/1` })];
    const topics = apps.map(({ hub }) => hub.topic('a', { history: 5 }));
    const views = await Promise.all(topics.map((topic) => collect(topic)));
    for (const n of range(6)) await topics[n % 3].publish(n % 3);
    expect(views).toEqual(range(3).map((n) => [n, n]));
    expect(await Promise.all(topics.map((topic) => topic.history()))).toEqual(views);
  });

  test('a wrong password is refused at once, and no password reaches an error or the log', async () => {
    const redis = await server(['--requirepass', 'hunter2']);
    const error = await on({ url: redis.url.replace('//', '//:hunter3@') })
      .hub.ready()
      .catch((reason) => reason);
    expect(error.code).toBe('BACKPLANE_UNUSABLE');
    const { hub, logs } = on({ url: redis.url.replace('//', '//:hunter2@') });
    await hub.topic('a').publish(1);
    await redis.kill();
    const later = await hub.saveState('secret', bytes('private'), HOUR).catch((reason) => reason);
    await expect.poll(() => logs.length).toBeGreaterThan(0);
    expect(JSON.stringify([logs, error.stack, later.stack])).not.toMatch(/hunter|secret|private/);
  });

  test('an app starts without Redis, and works once it comes', async () => {
    const redis = await server();
    await redis.kill();
    const app = on(redis);
    await app.hub.ready();
    expect(app.errors()).toMatchObject([{ msg: expect.stringContaining(`127.0.0.1:${redis.port} is unavailable`) }]);
    const notes = [];
    await app.hub.listen('a', (note) => notes.push(note), new AbortController().signal);
    const topic = app.hub.topic('a');
    const calls = [topic.publish(1), collect(topic), topic.history(), topic.onPresence(() => {}), app.load('k')];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject(unavailable)));

    await redis.restart();
    await recovered(app);
    expect(app.logs.at(-1).msg).toContain('is back');
    const seen = await collect(topic);
    await Promise.all([topic.publish(2), app.hub.send('a', 'note')]);
    await expect.poll(() => [seen, notes]).toEqual([[2], ['note']]);
  });

  test.each([0, 2])('a node that was cut off catches up on a topic with a history of %i', async (history) => {
    const redis = await server();
    const link = await relay(redis);
    const [cutOff, other] = [on(link), on(redis)];
    const seen = await collect(cutOff.hub.topic('a'));
    const topic = other.hub.topic('a', { history });
    await topic.publish(0);
    link.cut();
    await expect(cutOff.hub.topic('b').publish('lost')).rejects.toMatchObject(unavailable);
    for (const n of range(20, 1)) await topic.publish(n);
    link.mend();
    await expect.poll(() => seen).toEqual(range(21));
  });

  test('many cuts in a busy topic leave no gap, repeat or disagreement', async () => {
    const redis = await server();
    const link = await relay(redis);
    const nodes = [on(link), on(redis)];
    const topics = nodes.map(({ hub }) => hub.topic('a', { history: 1_000_000 }));
    const views = await Promise.all(topics.map((topic) => collect(topic)));
    const acknowledged = [];
    let publishing = true;
    const publisher = (async () => {
      for (let n = 0; publishing; n++) {
        const attempts = topics.map((topic, from) =>
          topic.publish(2 * n + from).then(() => acknowledged.push(2 * n + from)),
        );
        await Promise.allSettled(attempts);
      }
    })();
    for (const cuts of range(25, 1)) {
      link.cut();
      link.mend();
      await recovered(nodes[0], cuts);
    }
    publishing = false;
    await publisher;
    const history = await topics[1].history();
    for (const view of views) await expect.poll(() => view.length).toBe(history.length);
    expect(views).toEqual([history, history]);
    const stored = new Set(history);
    expect([stored.size, acknowledged.filter((n) => !stored.has(n))]).toEqual([history.length, []]);
    expect(history.length).toBeGreaterThan(25);
  });

  test('a replay has no gap when the history is read ahead of the live messages', async () => {
    const redis = await server();
    const link = await relay(redis);
    const [slow, other] = [on(link), on(redis)].map(({ hub }) => hub.topic('a', { history: 2 }));
    const live = await collect(slow);
    link.hold('commands');
    const replaying = collect(slow, { replay: true });
    await other.publish(0);
    await expect.poll(() => live).toEqual([0]);
    link.hold('subscriptions');
    for (const n of [1, 2, 3]) await other.publish(n);
    link.release('commands');
    const seen = await replaying;
    link.release('subscriptions');
    await other.publish(4);
    await expect.poll(() => seen).toEqual([2, 3, 4]);
  });

  test('a gap too long to fill is logged, and the stream stays bounded', async () => {
    const redis = await server();
    const link = await relay(redis);
    const cutOff = on(link);
    const seen = await collect(cutOff.hub.topic('a'));
    link.cut();
    const topic = on(redis).hub.topic('a');
    await Promise.all(range(10_005).map((n) => topic.publish(n)));
    link.mend();
    await recovered(cutOff);
    expect(seen).toEqual(range(10_000, 5));
    expect(cutOff.errors().filter(({ topic }) => topic === 'a')).toHaveLength(1);
    for (const key of ['domcast:messages:a', 'domcast:topic:a'])
      expect(Number(redis.cli('TTL', key))).toBeGreaterThan(0);
  });

  test('when Redis comes back empty, live members and states are put back and subscribers go on', async () => {
    const redis = await server();
    const [a, b] = [on(redis), on(redis)];
    const topic = a.hub.topic('a', { history: 5 });
    const seen = await collect(b.hub.topic('a'));
    let members = [];
    await b.hub.topic('a').onPresence((now) => {
      members = now;
    });
    const [first, leaver] = [await topic.join('first'), await topic.join('leaver')];
    await b.hub.topic('a').join('second');
    await topic.publish('before');
    (await a.load('k')).value.n = 1;
    await expect.poll(() => a.hub.loadState('k')).toBeDefined();

    await redis.kill();
    await Promise.all([first.update('first, changed'), leaver.leave(), topic.join('third')]);
    await redis.restart();
    await Promise.all([recovered(a), recovered(b)]);
    await topic.publish('after');
    await expect.poll(() => seen).toEqual(['before', 'after']);
    await expect.poll(() => members).toEqual(['first, changed', 'second', 'third']);
    await expect.poll(() => b.hub.loadState('k').then((saved) => saved && decodeData(saved))).toEqual({ n: 1 });
  });

  test('a member that left during a cut is removed after it', async () => {
    const redis = await server();
    const link = await relay(redis);
    const cutOff = on(link);
    const presence = await cutOff.hub.topic('a').join('leaver');
    link.cut();
    await presence.leave();
    link.mend();
    await recovered(cutOff);
    expect(await cutOff.hub.topic('a').members()).toEqual([]);
  });

  test('a Redis that stops answering fails its calls, and is used again later', async () => {
    const redis = await server();
    const app = on(redis);
    const topic = app.hub.topic('a');
    const seen = await collect(topic);
    redis.freeze();
    await expect(topic.publish('in doubt')).rejects.toMatchObject(unavailable);
    expect(app.errors()[0].msg).toContain('no answer');
    redis.thaw();
    await recovered(app);
    await topic.publish('certain');
    expect(seen.at(-1)).toBe('certain');
  });

  test('a full Redis rejects a publish, and takes the next once it has room', async () => {
    const redis = await server();
    const topic = on(redis).hub.topic('a', { history: 5 });
    await topic.publish(1);
    redis.cli('CONFIG', 'SET', 'maxmemory', '1');
    await expect(topic.publish(2)).rejects.toThrow(/OOM/);
    redis.cli('CONFIG', 'SET', 'maxmemory', '0');
    await expect.poll(() => topic.publish(3).then(() => topic.history())).toEqual([1, 3]);
  });

  test('the members of a killed node expire, and nothing of it stays in Redis', async () => {
    const redis = await server();
    const doomed = worker('stay', redis.url);
    await doomed.reported(1);
    const { hub } = on(redis);
    await hub.topic('room').join('survivor');
    const calls = [];
    await hub.topic('room').onPresence((members) => calls.push(members));
    await doomed.kill();
    await expect.poll(() => calls).toEqual([['worker', 'survivor'], ['survivor']]);
    await hub.close();
    expect(redis.cli('KEYS', '*')).toBe('domcast:format');
  });

  test('a node drops its subscriptions with their last listener', async () => {
    const redis = await server();
    const topic = on(redis).hub.topic('a');
    const visitor = new AbortController();
    await Promise.all([
      collect(topic, { signal: visitor.signal }),
      topic.onPresence(() => {}, { signal: visitor.signal }),
    ]);
    expect(redis.cli('PUBSUB', 'CHANNELS').split('\n')).toHaveLength(2);
    visitor.abort();
    await expect.poll(() => redis.cli('PUBSUB', 'CHANNELS')).toBe('');
  });
});
