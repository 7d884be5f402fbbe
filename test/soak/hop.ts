import assert from 'node:assert/strict';
import { load } from '../support/client.ts';
import { startRedis } from '../support/redis.ts';
import { scaled, startNode, times } from './support.ts';

const WARM_UP = 2000;
const CROWD = 100;

/** What a click costs when its socket is joined to another node's session, beside one that needs no hop. */
export async function hop(signal) {
  const redis = await startRedis();
  try {
    const nodes = await Promise.all(
      [1, 2].map(() => startNode(signal, { redis: { url: redis.url }, limits: { eventsPerSecond: 1e6 } })),
    );
    const open = async ({ url }) => (await load(nodes[0].url, { keep: false })).connect({ origin: url });

    /** The microseconds of CPU that the session's node, the other node and Redis have used. */
    async function cpu() {
      const seconds = [...redis.cli('info', 'cpu').matchAll(/used_cpu_(?:sys|user):([\d.]+)/g)];
      const reports = await Promise.all(nodes.map((node) => node.report()));
      return [...reports.map((report) => report.cpu), seconds.reduce((sum, [, each]) => sum + each * 1e6, 0)];
    }

    async function measure(node, visitors) {
      const clients = await times(visitors, () => open(node));
      const clicks = async (count) => {
        const each = clients.map((client) =>
          times(
            Math.ceil(count / visitors),
            async () => {
              const started = performance.now();
              await client.click('button');
              return performance.now() - started;
            },
            1,
          ),
        );
        return (await Promise.all(each)).flat().sort((a, b) => a - b);
      };
      await clicks(WARM_UP);
      const before = await cpu();
      const waits = await clicks(scaled(visitors > 1 ? 50_000 : 3000));
      const used = (await cpu()).map((total, at) => Math.round((total - before[at]) / waits.length));
      await Promise.all(clients.map((client) => client.leave()));
      return `${waits[waits.length >> 1].toFixed(2)} ms and ${used.join(' + ')} µs`;
    }

    const lines = [];
    for (const visitors of [1, CROWD]) {
      lines.push(
        `${visitors} at once: ${await measure(nodes[0], visitors)} direct, ${await measure(nodes[1], visitors)} joined`,
      );
    }
    assert.equal((await nodes[1].report()).events, 0, 'A session was mounted on the node in between.');
    return `a click's median wait, and its CPU on its session's node + the other + Redis; ${lines.join('; ')}`;
  } finally {
    await redis.stop();
  }
}
