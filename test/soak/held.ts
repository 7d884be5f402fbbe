import assert from 'node:assert/strict';
import { connect } from '../support/client.ts';
import { megabytes, scaled, startNode, times, waitFor } from './support.ts';

export async function held(signal) {
  const node = await startNode(signal, {});

  async function holdAndLeave(count) {
    const clients = await times(count, async () => {
      const client = await connect(node.url, { keep: false });
      await client.click('button');
      return client;
    });
    const full = await node.report({ collect: true });
    assert.equal(full.connected, count);
    await times(count, (index) => clients[index].leave());
    await waitFor('the sessions to end', async () => (await node.report()).connected === 0);
    return [full, await node.report({ collect: true })];
  }

  // The first sessions also pay for compiled code and the parsed template.
  const [, before] = await holdAndLeave(100);
  const count = scaled(10_000);
  const [full, after] = await holdAndLeave(count);
  const heaps = [before, full, after].map(({ heapUsed }) => megabytes(heapUsed)).join(', ');
  assert.deepEqual([after.pending, after.disconnected, after.errors], [0, 0, 0]);
  assert.ok(after.heapUsed - before.heapUsed <= Math.max(before.heapUsed / 10, 5e6), `The heap stayed up: ${heaps}`);
  const each = ((full.heapUsed - before.heapUsed) / count / 1000).toFixed(1);
  return `${count} sessions; heap before, held and after: ${heaps}; ${each} KB each; ${megabytes(full.rss)} resident`;
}
