import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, operationsOf } from '../support/client.ts';
import { startRedis } from '../support/redis.ts';
import { scaled, seeded, startNode, times, waitFor } from './support.ts';

const LINES_EACH = 3;

/** A visitor that reads the chat's lines off the wire, and goes to `fallback` if its socket closes. */
async function join(url, fallback, acknowledged, signal) {
  const client = await connect(`${url}chat`, { keep: false });
  const visitor = { client, lines: [], closes: [] };
  const patternTexts = [];
  client.on('frame', (frame) => {
    for (const [name, first, second, slots, values] of operationsOf(frame)) {
      if (name === 'DEFINE') patternTexts[first] = second[3];
      // A row that says just what its pattern says has no values.
      if (name === 'CREATE')
        visitor.lines.push(...(slots.length ? values.split('\0') : Array(second).fill(patternTexts[first])));
      if (name === 'ATTRIBUTE') acknowledged.add(second[1]);
      if (name === 'MODULE' && first === 'repair')
        visitor.lines = [...client.document.querySelectorAll('li')].map((line) => line.textContent);
    }
  });
  client.on('close', async (code) => {
    if (signal.aborted) return;
    visitor.closes.push(code);
    await sleep(100 * visitor.closes.length);
    // A failure closes this socket too, which leads back here.
    client.connect({ origin: fallback }).catch(() => {});
  });
  return visitor;
}

export async function chat(signal) {
  const redis = await startRedis();
  try {
    const nodes = await Promise.all([1, 2].map(() => startNode(signal, { redis: { url: redis.url } })));
    const [doomed, survivor] = nodes;
    const acknowledged = new Set();
    const visitors = await times(scaled(200), (index) =>
      join(nodes[index % 2].url, survivor.url, acknowledged, signal),
    );
    const total = visitors.length * LINES_EACH;
    const random = seeded(5);
    const say = ({ client }, text) => client.fire('form', 'submit', { values: { input: text } });
    for (let line = 0; line < total; line++) {
      say(visitors[line % visitors.length], `line ${line}`);
      if (line === Math.floor(total / 2)) doomed.kill();
      await sleep(random() * 20);
    }
    await waitFor('everyone to be back', () => visitors.every(({ client }) => client.live && !client.queue.length));
    const listener = await join(survivor.url, survivor.url, acknowledged, signal);
    say(listener, 'the end');
    await waitFor('the last line', () => visitors.every(({ lines }) => lines.includes('the end')));
    acknowledged.delete('the end');

    const shown = visitors[0].lines.filter((line) => line !== 'the end');
    for (const { lines } of visitors) assert.deepEqual(lines, visitors[0].lines);
    assert.equal(new Set(shown).size, shown.length, 'A line was shown twice.');
    for (const line of acknowledged) assert.ok(shown.includes(line), `"${line}" was acknowledged and then lost.`);
    assert.ok(acknowledged.size > total / 2, `Only ${acknowledged.size} lines were acknowledged.`);
    const moved = visitors.filter(({ closes }) => closes.length > 0).length;
    assert.equal(moved, Math.ceil(visitors.length / 2));
    const undelivered = visitors.reduce((sum, { client }) => sum + client.undelivered, 0);
    assert.ok(shown.length + undelivered >= total, `${total - shown.length - undelivered} lines were lost in silence.`);
    return `${visitors.length} visitors, ${moved} moved; of ${total} lines, ${acknowledged.size} acknowledged, ${undelivered} reported as undelivered, ${shown.length} seen once by all`;
  } finally {
    await redis.stop();
  }
}
