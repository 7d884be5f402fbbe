// Jobs for tests that need a process to kill, to limit or to weigh.
import { writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { pino } from 'pino';
import { diskBackplane, encodeData, Hub, memoryBackplane } from '../../server/backplane/index.ts';
import { redisBackplane } from '../../server/redis/index.ts';

const [job, place] = process.argv.slice(2);
const backplane =
  place === 'memory'
    ? memoryBackplane()
    : /^(redis:|\{)/.test(place)
      ? redisBackplane(place.startsWith('{') ? JSON.parse(place) : { url: place })
      : diskBackplane(place);
const hub = new Hub(backplane, pino({ level: 'silent' }));
const report = (value) => writeSync(1, `${JSON.stringify(value)}\n`);
const outcome = (promise) =>
  promise.then(
    () => 'ok',
    (error) => error.code,
  );

const jobs = {
  async stay() {
    await hub.topic('room').join('worker');
    report('joined');
    await setTimeout(60_000);
  },

  async open() {
    report(await outcome(hub.ready()));
  },

  /** Counts upwards for ever, with enough bulk and rewriting for a kill to land inside a write. */
  async count() {
    const topic = hub.topic('count', { history: 5 });
    for (let n = ((await topic.history()).at(-1)?.n ?? 0) + 1; ; n++) {
      const value = { n, bulk: String(n % 10).repeat(200_000) };
      await Promise.all([topic.publish(value), hub.saveState('count', encodeData(value), 3_600_000)]);
      report(n);
    }
  },

  async overflow() {
    const topic = hub.topic('full', { history: 100 });
    const heard = [];
    await topic.subscribe((message) => heard.push(message.length));
    const outcomes = [];
    for (const size of [10, 500_000, 20]) outcomes.push(await outcome(topic.publish('x'.repeat(size))));
    for (const size of [10, 500_000])
      outcomes.push(await outcome(hub.saveState('key', new Uint8Array(size), 3_600_000)));
    outcomes.push(await outcome(hub.topic('full', { history: 200 }).publish('x'.repeat(500_000))));
    report({ outcomes, heard });
  },

  /** Reports how many of the listeners and members of abandoned topics can still be reached. */
  async abandon() {
    const references = [];
    const visit = async (index) => {
      const visitor = new AbortController();
      const topic = hub.topic(`room ${index}`);
      const listeners = [() => index, () => index];
      references.push(new WeakRef(topic), ...listeners.map((listener) => new WeakRef(listener)));
      await topic.subscribe(listeners[0], { signal: visitor.signal, replay: true });
      await topic.onPresence(listeners[1], { signal: visitor.signal });
      await topic.join(index, { signal: visitor.signal });
      await topic.publish(index);
      visitor.abort();
    };
    await Promise.all(Array.from({ length: 50 }, (_, index) => visit(index)));
    const alive = () => references.filter((reference) => reference.deref()).length;
    for (let tries = 0; tries < 100 && alive() > 0; tries++) {
      await setTimeout(20);
      globalThis.gc();
    }
    report({ made: references.length, alive: alive() });
  },
};

await jobs[job]();
await hub.close();
