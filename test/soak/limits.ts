import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { MALFORMED, TOO_FAST } from '../../protocol/close-codes.ts';
import { VALUES } from '../../protocol/messages.ts';
import { ask, connect, encode } from '../support/client.ts';
import { megabytes, scaled, startNode, times, waitFor } from './support.ts';

const HEAP_MB = 160;
const MiB = 1024 * 1024;
const LIMITS = { sessions: 2000, pendingMs: 3000, mountMs: 2000, heartbeatMs: 3000, resumeMs: 1000, stateMs: 2000 };

const statusOf = async (url, options) => (await ask(url, options)).status;
const shown = (client) => Number(client.document.querySelector('output').textContent);

/** Has many clients each do something, and expects each to be closed with a code. */
const expectClosed = (url, count, code, misdeed) =>
  times(
    scaled(count),
    async () => {
      const client = await connect(url, { keep: false });
      misdeed(client);
      assert.equal(await client.closed, code);
    },
    10,
  );

/** Each passes a limit and checks the effect. `peak()` notes the node's memory at the worst moment. */
const TRIALS = {
  async messageBytes({ url }) {
    const large = Buffer.alloc(2 * MiB);
    await expectClosed(url, 200, 1009, ({ socket }) => socket.send(large));
    const dense = encode([VALUES, 1, [[1, Array(MiB - 100).fill([]), true]]]);
    await expectClosed(url, 200, MALFORMED, ({ socket }) => socket.send(dense));
  },

  eventsPerSecond: ({ url }) =>
    expectClosed(url, 20, TOO_FAST, (client) => {
      for (let click = 0; click < 5000; click++) client.fire('button', 'click');
    }),

  async sessions({ url }, peak) {
    const clients = await times(LIMITS.sessions - 1, () => connect(url, { keep: false }));
    await times(scaled(2000), async () => assert.equal(await statusOf(url), 503));
    await peak();
    await times(clients.length, (index) => clients[index].leave());
  },

  async 'pendingSessions, pendingMs'({ url }, peak) {
    await times(scaled(20_000), async () => assert.equal(await statusOf(`${url}clock`), 200));
    const { pending, timers } = await peak();
    assert.ok(pending > 0 && pending <= 1000 && timers === pending, `${pending} pending, with ${timers} timers`);
  },

  async mountMs({ url, report }) {
    const count = scaled(500);
    await times(count, async () => assert.equal(await statusOf(`${url}hang`), 503), count);
    assert.equal((await report()).logged.MOUNT_TIMEOUT, count);
  },

  async 'heartbeatMs, resumeMs'({ url, report }) {
    const clients = await times(scaled(500), () => connect(url));
    for (const client of clients) client.answers = false;
    await waitFor('silent sockets to close', () => clients.every(({ live }) => !live));
    assert.equal((await report()).connected, 1);
  },

  async replayBytes({ url, report }, peak) {
    const before = await report();
    const clients = await times(scaled(50), () => connect(`${url}ticker`, { keep: false }));
    for (const { socket } of clients) socket.pause();
    const stalled = await report();
    // At 1.9 MB a second each, 50 of them would fill the heap twice over.
    await sleep(4000);
    const sent = (await peak()).bytes - stalled.bytes;
    assert.ok(sent <= clients.length * (256 * 1024 + 51_000), `${megabytes(sent)} were sent to stalled readers.`);
    for (const client of clients) {
      client.socket.resume();
      client
        .until(() => client.snapshots > 0)
        .then(
          () => client.leave(),
          () => {},
        );
    }
    await Promise.all(clients.map(({ closed }) => closed));
    assert.ok((await report()).repairs - before.repairs >= clients.length, 'A stalled reader got no snapshot.');
  },

  async 'stateBytes, stateMs'({ url, report }) {
    const isAlone = async () => (await othersOn(report)) === 0;
    const away = async (clients, ms) => {
      await Promise.all(clients.map((client) => client.cut()));
      await waitFor('the sessions to end', isAlone);
      await sleep(ms);
      await Promise.all(clients.map((client) => client.connect()));
      return new Set(clients.map(shown));
    };
    const clients = await times(scaled(20), () => connect(`${url}notes`));
    const write = (text) =>
      Promise.all(clients.map((client) => client.click('button', { values: { textarea: text } })));
    await write('good');
    assert.deepEqual(await away(clients, 0), new Set([4]));
    await write('x'.repeat(MiB - 100));
    assert.deepEqual(await away(clients, 0), new Set([4]));
    assert.equal((await report()).logged.STATE_TOO_LARGE, clients.length);
    assert.deepEqual(await away(clients, LIMITS.stateMs + 100), new Set([0]));
    await Promise.all(clients.map((client) => client.leave()));
  },

  async uploadBytes({ url }) {
    const options = { method: 'POST', headers: { 'content-length': 33 * MiB } };
    await times(scaled(200), async () => assert.equal(await statusOf(`${url}_domcast/upload`, options), 413));
  },

  async 'templateBytes, depth, entityBytes'({ url }) {
    for (const limit of ['templateBytes', 'depth', 'entityBytes'])
      await times(scaled(10), async () => assert.equal(await statusOf(`${url}parse/${limit}`), 422, limit), 1);
  },
};

/** How many sessions there are besides the bystander's. */
async function othersOn(report) {
  const { pending, connected, disconnected } = await report();
  return pending + connected + disconnected - 1;
}

export async function limits(signal) {
  const node = await startNode(signal, { limits: LIMITS }, [`--max-old-space-size=${HEAP_MB}`]);
  const bystander = await connect(node.url);
  const most = { heapUsed: 0, rss: 0 };
  async function peak() {
    const report = await node.report({ collect: true });
    for (const name of Object.keys(most)) most[name] = Math.max(most[name], report[name]);
    return report;
  }
  for (const [name, trial] of Object.entries(TRIALS)) {
    try {
      await trial(node, peak);
      await waitFor('the sessions to end', async () => (await othersOn(node.report)) === 0);
      assert.equal((await peak()).timers, 0);
      await bystander.click('button');
    } catch (cause) {
      throw new Error(`Past ${name}: ${cause.message}`, { cause });
    }
  }
  await bystander.leave();
  return `${Object.keys(TRIALS).join(', ').split(', ').length} limits passed under a ${HEAP_MB} MB heap; at most ${megabytes(most.heapUsed)} live and ${megabytes(most.rss)} resident`;
}
