// What a connected session keeps on the server's heap.

import { strictEqual } from 'node:assert';
import { join } from 'node:path';
import { atMost, number, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { clickMessage, gather, idIn, VISITORS } from '../support/visitors.ts';

/** After the counter's click has looked up and sorted: a click on a row, and a snapshot. */
async function useRows(client, link) {
  const { applied } = client;
  client.socket.send(clickMessage(applied, link));
  const frame = await new Promise((resolve) => client.once('frame', resolve));
  strictEqual(frame.includes('danger'), true, 'A click on a row did not select it.');
  await client.cut();
  await client.connect({ needsRepair: true });
  strictEqual(client.snapshots, 1);
}

async function visit(contender, url) {
  const visitor = await VISITORS[contender](url);
  const link = url.endsWith('/used') && idIn(visitor.client, 'tbody a');
  await visitor.countTo(1);
  if (link) await useRows(visitor.client, link);
  return visitor;
}

/** The cost of each session, in a fresh server, by the time that it has gained each of `totals`. */
function weigh(contender, page, totals) {
  return withServers([contender], async (server) => {
    const add = (count) => gather(count, () => visit(contender, `${server.origin}/${page}`));
    const snapshots = contender === 'domcast' && process.env.BENCH_HEAP_SNAPSHOTS;
    // The first sessions pay for compiled code and the parsed template.
    const warmUps = totals[0];
    await add(warmUps);
    if (snapshots) await server.call('snapshot', join(snapshots, `${page}-0.heapsnapshot`));
    const before = await server.call('memory');
    const costs = [];
    let count = 0;
    let cpu = 0;
    for (const total of totals) {
      cpu += await server.cpuDuring(() => add(total - count));
      count = total;
      const after = await server.call('memory');
      const each = (key) => (after[key] - before[key]) / total / 1000;
      costs.push({ heap: each('heapUsed'), buffers: each('external'), cpu: cpu / total });
      if (snapshots && total === totals[0])
        await server.call('snapshot', join(snapshots, `${page}-${total}.heapsnapshot`));
    }
    if (contender === 'domcast') strictEqual((await server.call('stats')).connected, warmUps + count);
    return costs;
  });
}

export default async function ({ quick }) {
  const few = quick ? 100 : 1000;
  const [counter, crowd] = await weigh('domcast', 'counter', [few, few * 10]);
  const one = async (contender, page, count) => (await weigh(contender, page, [count]))[0];
  const rows = await one('domcast', 'rows', few / 2);
  const used = await one('domcast', 'used', few / 2);
  const article = await one('domcast', 'article', few / 2);
  const others = async (contenders, page, count) => {
    const costs = [];
    for (const contender of contenders) costs.push(await one(contender, page, count));
    return costs;
  };
  const peers = ['remote-dom', 'liveviewjs'];

  const cell = (cost) => (cost ? `${number(cost.heap)} + ${Math.max(0, cost.buffers).toFixed(1)}` : '');
  const line = (label, costs) => [label, ...[0, 1, 2, 3].map((column) => cell(costs[column]))];
  const [small, large] = [few, few * 10].map(number);
  return {
    markdown: table(
      ['KB a session: heap + buffers', 'domcast', 'remote-dom', 'LiveViewJS', 'bare ws'],
      [
        line(`counter, ${small} sessions`, [counter, ...(await others([...peers, 'floor'], 'counter', few))]),
        line(`counter, ${large} sessions`, [crowd]),
        line('100 rows', [rows, ...(await others(peers, 'rows', few / 10))]),
        line('100 rows, after ordinary use', [used]),
        line('100 KB page with a counter', [article]),
      ],
    ),
    targets: [
      atMost('heap of a counter session', counter.heap, 9, ' KB'),
      atMost('heap of a 100-row session', rows.heap, 25, ' KB'),
      atMost('heap of a 100-row session, after ordinary use', used.heap, 40, ' KB'),
      atMost('heap of a 100 KB page with a counter', article.heap, 25, ' KB'),
      atMost(`heap of each of ${large} sessions against ${small}`, crowd.heap / counter.heap, 1.1, '×'),
      atMost(`CPU to open each of ${large} sessions against ${small}`, crowd.cpu / counter.cpu, 1.1, '×'),
    ],
  };
}
