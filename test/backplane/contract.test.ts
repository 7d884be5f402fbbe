import { randomUUID } from 'node:crypto';
import { getEventListeners } from 'node:events';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decodeData, diskBackplane, memoryBackplane } from '../../server/backplane/index.ts';
import { redisBackplane } from '../../server/redis/index.ts';
import { scratchFolder } from '../support/folder.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { startCluster } from '../support/redis-groups.ts';
import { bytes, collect, HOUR, node, range, sample, text, worker } from './support.ts';

describe('in process', () => contract(memoryBackplane, () => 'memory'));

describe('on disk', () => contract(() => diskBackplane(scratchFolder()), scratchFolder));

describeWithRedis('on Redis', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());
  contract(
    () => redisBackplane({ url: redis.url, prefix: `${randomUUID()}:` }),
    () => redis.url,
  );
});

describeWithRedis('on Redis Cluster', () => {
  let cluster: Awaited<ReturnType<typeof startCluster>>;
  beforeAll(async () => {
    cluster = await startCluster();
  });
  afterAll(() => cluster.stop());
  contract(
    () => redisBackplane({ ...cluster.options, prefix: `${randomUUID()}:` }),
    () => JSON.stringify(cluster.options),
  );
});

function contract(create, placeForWorker) {
  function pair() {
    const backplane = create();
    return [node(backplane), node(backplane)];
  }

  describe('messages', () => {
    test('subscribers have a copy of the message by the time that publish resolves', async () => {
      const topic = node(create()).hub.topic('a');
      const seen = await collect(topic);
      const message = { list: [1] };
      const published = topic.publish(message);
      message.list.push(2);
      expect(seen).toEqual([]);
      await published;
      expect(seen).toEqual([{ list: [1] }]);
    });

    test('every kind of plain data arrives and is kept as it was', async () => {
      const [a, b] = pair();
      const seen = await collect(b.hub.topic('a'));
      const messages = [...sample.messages, undefined, ''];
      for (const message of messages) await a.hub.topic('a', { history: 9 }).publish(message);
      await expect.poll(() => seen).toStrictEqual(messages);
      expect(await b.hub.topic('a').history()).toStrictEqual(messages);
    });

    test('all subscribers on all nodes see one order, which keeps each publisher’s own', async () => {
      const topics = pair().map(({ hub }) => hub.topic('a', { history: 400 }));
      const views = await Promise.all([...topics, ...topics].map((topic) => collect(topic)));
      await Promise.all(range(200).flatMap((n) => topics.map((topic, from) => topic.publish({ from, n }))));
      const history = await topics[0].history();
      for (const view of views) await expect.poll(() => view).toEqual(history);
      for (const from of [0, 1]) expect(history.filter((m) => m.from === from).map((m) => m.n)).toEqual(range(200));
    });

    test('replay joins the history to live messages with no gap and no repeat', async () => {
      const [a, b] = pair();
      const topic = a.hub.topic('a', { history: 3 });
      const views = [];
      for (const n of range(40)) {
        views.push(collect((n % 2 ? a : b).hub.topic('a'), { replay: true }));
        await Promise.all(range(5, n * 5).map((message) => topic.publish(message)));
      }
      for (const view of await Promise.all(views)) {
        await expect.poll(() => view.at(-1)).toBe(199);
        expect(view).toEqual(range(200 - view[0], view[0]));
        expect(view.length).toBeGreaterThanOrEqual(3);
      }
      expect(await collect(b.hub.topic('a'), { replay: true })).toEqual([197, 198, 199]);
    });

    test('without replay, a subscriber hears only what follows', async () => {
      const topic = node(create()).hub.topic('a', { history: 5 });
      await topic.publish('before');
      const seen = await collect(topic);
      await topic.publish('after');
      expect(seen).toEqual(['after']);
    });

    test('a topic keeps no history unless asked, and remembers once asked', async () => {
      const [a, b] = pair();
      await a.hub.topic('a').publish(0);
      expect(await a.hub.topic('a').history()).toEqual([]);
      a.hub.topic('a', { history: 2 });
      await a.hub.topic('a').publish(1);
      expect(await b.hub.topic('a').history()).toEqual([1]);
      for (const n of [2, 3]) await b.hub.topic('a').publish(n);
      expect(await a.hub.topic('a').history()).toEqual([2, 3]);
    });

    test('a changed history size applies from the next message, and brings nothing back', async () => {
      const { hub } = node(create());
      const publish = async (history, n) => {
        await hub.topic('a', { history }).publish(n);
        return hub.topic('a', { history: 99 }).history();
      };
      for (const n of [1, 2, 3]) await publish(2, n);
      expect(await publish(5, 4)).toEqual([2, 3, 4]);
      expect(await publish(1, 5)).toEqual([5]);
      expect(await publish(0, 6)).toEqual([]);
    });

    test('an idle history expires if it was told to', async () => {
      const { hub } = node(create());
      await hub.topic('stays', { history: 5, expireMs: HOUR }).publish(1);
      const brief = hub.topic('brief', { history: 5, expireMs: 50 });
      await brief.publish(1);
      await expect.poll(() => brief.history()).toEqual([]);
      await hub.topic('brief', { history: 5 }).publish(2);
      expect(await hub.topic('brief').history()).toEqual([2]);
      expect(await hub.topic('stays').history()).toEqual([1]);
    });

    test('names that look like paths or patterns are topics of their own', async () => {
      const { hub } = node(create());
      const names = ['a', 'A', '../a', 'a/b', '*', 'a b\n', '__proto__', '🌍', 'x'.repeat(1000)];
      const views = await Promise.all(names.map((name) => collect(hub.topic(name))));
      for (const name of names) await hub.topic(name, { history: 5 }).publish(name);
      expect(views).toEqual(names.map((name) => [name]));
      expect(await Promise.all(names.map((name) => hub.topic(name).history()))).toEqual(views);
    });

    test('a subscriber that throws or rejects is logged and harms no other', async () => {
      const { hub, errors } = node(create());
      const topic = hub.topic('a');
      await topic.subscribe(() => {
        throw new Error('thrown');
      });
      await topic.subscribe(() => Promise.reject(new Error('rejected')));
      const seen = await collect(topic);
      await topic.publish('private words');
      expect(seen).toEqual(['private words']);
      await expect.poll(() => errors().map(({ err }) => err.message)).toEqual(['thrown', 'rejected']);
      expect(JSON.stringify(errors())).not.toContain('private words');
    });

    test('a subscriber may publish, and all still see one order', async () => {
      const topic = node(create()).hub.topic('a');
      await topic.subscribe((n) => n < 3 && topic.publish(n + 1));
      const seen = await collect(topic);
      await topic.publish(0);
      await expect.poll(() => seen).toEqual([0, 1, 2, 3]);
    });

    test('one signal ends any number of subscriptions, with one listener of its own', async () => {
      const topic = node(create()).hub.topic('a');
      const visitor = new AbortController();
      const views = await Promise.all(range(30).map(() => collect(topic, { signal: visitor.signal })));
      expect(getEventListeners(visitor.signal, 'abort')).toHaveLength(1);
      await topic.publish(1);
      visitor.abort();
      const [late, fresh] = await Promise.all([collect(topic, { signal: visitor.signal }), collect(topic)]);
      await topic.publish(2);
      expect({ views, late, fresh }).toEqual({ views: range(30).map(() => [1]), late: [], fresh: [2] });
    });

    test('a subscription that ends during its replay hears no more', async () => {
      const topic = node(create()).hub.topic('a', { history: 5 });
      await Promise.all(range(3).map((n) => topic.publish(n)));
      const visitor = new AbortController();
      const seen = [];
      await topic.subscribe((n) => visitor.abort(seen.push(n)), { signal: visitor.signal, replay: true });
      expect(seen).toEqual([0]);
    });

    test('bad input is refused and changes nothing', async () => {
      const { hub } = node(create());
      const topic = hub.topic('a', { history: 5 });
      await expect(topic.publish({ run() {} })).rejects.toThrow('message.run is a function');
      await expect(topic.publish(new Uint8Array(5e6))).rejects.toMatchObject({ code: 'DATA_TOO_LARGE' });
      await expect(topic.join(new URL('file:///'))).rejects.toThrow('member is an instance of URL');
      await expect(topic.subscribe(undefined)).rejects.toMatchObject({ code: 'TOPIC_INVALID' });
      for (const args of [[''], [undefined], ['\ud800'], ['a', { history: -1 }], ['a', { expireMs: 5 }]]) {
        expect(() => hub.topic(...args)).toThrow(expect.objectContaining({ code: 'TOPIC_INVALID' }));
      }
      expect([await topic.history(), await topic.members()]).toEqual([[], []]);
    });

    test('a topic that nobody uses is freed, and a closed hub lets its process end', async () => {
      const { reports, ended } = worker('abandon', placeForWorker());
      expect(await ended).toEqual([0, null]);
      expect(reports).toEqual([{ made: 150, alive: 0 }]);
    });
  });

  describe('presence', () => {
    test('members of all nodes are listed in order of joining, which an update keeps', async () => {
      const [a, b] = pair().map(({ hub }) => hub.topic('a'));
      const zoe = await a.join('Zoe');
      const max = await b.join('Max');
      await a.join('Max');
      await zoe.update('Zoe, typing');
      expect(await b.members()).toEqual(['Zoe, typing', 'Max', 'Max']);
      await max.leave();
      await max.leave();
      await max.update('a ghost');
      expect(await a.members()).toEqual(['Zoe, typing', 'Max']);
    });

    test('a listener is called at once, and then for changes taken together', async () => {
      const [a, b] = pair().map(({ hub }) => hub.topic('a'));
      await a.join(0);
      const calls = [];
      await b.onPresence((members) => calls.push(members));
      await b.onPresence((members) => members.reverse());
      expect(calls).toEqual([[0]]);
      await Promise.all(range(100, 1).map((n) => a.join(n)));
      await expect.poll(() => calls.at(-1)).toEqual(range(101));
      expect(calls.length).toBeLessThan(50);
    });

    test('a crowd that joins and listens one by one is not told of each other one by one', async () => {
      const topics = pair().map(({ hub }) => hub.topic('a'));
      const calls = range(200).map(() => []);
      for (const n of range(200)) {
        await topics[n % 2].join(n);
        await topics[n % 2].onPresence((members) => calls[n].push(members));
        expect(calls[n][0]).toEqual(range(n + 1));
      }
      await expect.poll(() => calls.every((lists) => lists.at(-1).length === 200)).toBe(true);
      // It is one notice, unless the machine pauses in the burst.
      expect(calls[0].length).toBeLessThan(20);
    });

    test("a listener's list stays equal to members() through joins, updates and leaves on all nodes", async () => {
      const topics = pair().map(({ hub }) => hub.topic('a'));
      let heard = [];
      await topics[0].onPresence((members) => {
        heard = members;
      });
      const present = [];
      for (const round of range(4)) {
        for (const n of range(6)) present.push(await topics[n % 2].join(`${round}.${n}`));
        await Promise.all([present[round].update(`changed in ${round}`), present.splice(round + 2, 1)[0].leave()]);
        await present.pop().leave();
        const members = await topics[1].members();
        await expect.poll(() => heard).toEqual(members);
      }
      expect(heard).toHaveLength(16);
    });

    test('a signal ends a membership and a listener, even while they are starting', async () => {
      const topic = node(create()).hub.topic('a');
      const visitor = new AbortController();
      const { signal } = visitor;
      const [ended, staying] = [[], []];
      await topic.join('first', { signal });
      await topic.onPresence((members) => ended.push(members), { signal });
      await topic.onPresence((members) => staying.push(members));
      const starting = [
        topic.join('second', { signal }),
        topic.onPresence((members) => ended.push(members), { signal }),
      ];
      visitor.abort();
      await Promise.all([...starting, topic.join('third', { signal })]);
      await expect.poll(() => staying.at(-1)).toEqual([]);
      expect(ended).toEqual([['first']]);
    });

    test('a node that closes takes its members with it', async () => {
      const [a, b] = pair();
      await a.hub.topic('a').join('going');
      await b.hub.topic('a').join('staying');
      await a.hub.close();
      expect(await b.hub.topic('a').members()).toEqual(['staying']);
    });
  });

  test('notes reach every node in order, apart from topics, until the signal aborts', async () => {
    const [a, b] = pair();
    const listening = new AbortController();
    const [own, other] = [[], []];
    await a.hub.listen('a', (note) => own.push(note), new AbortController().signal);
    await b.hub.listen('a', (note) => other.push(note), listening.signal);
    const topic = await collect(b.hub.topic('a'));
    const notes = range(256).map((n) => new Uint8Array([n]));
    await Promise.all(notes.map((note) => a.hub.send('a', note)));
    await expect.poll(() => other).toEqual(notes);
    listening.abort();
    await b.hub.send('a', 'last');
    await expect.poll(() => own).toEqual([...notes, 'last']);
    expect([other.length, topic, a.hub.shared]).toEqual([256, [], true]);
  });

  describe('state', () => {
    test('calls for a key take effect in the order that they were made', async () => {
      const { hub } = node(create());
      const results = await Promise.all([
        hub.loadState('k'),
        hub.saveState('k', bytes('x'.repeat(500_000)), HOUR),
        hub.saveState('k', bytes('second'), HOUR),
        hub.loadState('k').then(text),
        hub.deleteState('k'),
        hub.renewState('k', HOUR),
        hub.loadState('k'),
      ]);
      expect(results).toEqual([undefined, undefined, undefined, 'second', undefined, false, undefined]);
    });

    test('a state expires, by its latest lifetime', async () => {
      const { hub } = node(create());
      for (const key of ['stays', 'goes']) await hub.saveState(key, bytes(key), HOUR);
      expect(await hub.renewState('goes', 30)).toBe(true);
      await expect.poll(() => hub.loadState('goes')).toBeUndefined();
      expect(text(await hub.loadState('stays'))).toBe('stays');
    });

    test('an assignment on one node comes back on another', async () => {
      const [a, b] = pair();
      Object.assign((await a.load('k')).value, sample.state);
      await expect.poll(() => b.hub.loadState('k').then((saved) => saved && decodeData(saved))).toEqual(sample.state);
    });
  });

  test('closing finishes what was begun, saves open states, and refuses what comes later', async () => {
    const [a, b] = pair();
    await b.hub.ready();
    const topic = a.hub.topic('a', { history: 50 });
    const presence = await topic.join('me');
    (await a.load('k')).value.last = 'words';
    const published = range(20).map((n) => topic.publish(n));
    await Promise.all([a.hub.close(), a.hub.close()]);
    expect(await b.hub.topic('a').history()).toEqual(range(20));
    expect((await b.load('k')).value).toEqual({ last: 'words' });
    await Promise.all([...published, presence.update('late'), presence.leave()]);
    await expect(topic.publish(0)).rejects.toMatchObject({ code: 'BACKPLANE_CLOSED' });
    expect(a.errors()).toEqual([]);
  });
}
