// How long one session's click waits while another creates 100,000 rows.

import { strictEqual } from 'node:assert';
import { operationsOf } from '../../support/client.ts';
import { clock } from '../shared/clock.js';
import { atMost, median, spread, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { untilIdle } from '../support/turns.ts';
import { VISITORS } from '../support/visitors.ts';

const ROWS = 100_000;

async function round(server) {
  const [heavy, light] = await Promise.all(
    ['huge', 'counter'].map((page) => VISITORS.domcast(`${server.origin}/${page}`)),
  );
  let rows = 0;
  heavy.client.on('frame', (frame) => {
    for (const [name, , count] of operationsOf(frame)) if (name === 'CREATE') rows += count;
  });
  await untilIdle();
  heavy.click();
  const clicks = [];
  while (rows < ROWS) {
    const sent = clock();
    await light.countTo(clicks.length + 1);
    clicks.push([sent, clock()]);
  }
  strictEqual(rows, ROWS);
  const [start, end] = await server.call('loop');
  await Promise.all([heavy, light].map(({ client }) => client.leave()));
  const beyond = ([sent, answered]) => answered - sent - Math.max(0, Math.min(answered, end) - Math.max(sent, start));
  return { loop: end - start, wait: Math.max(...clicks.map(beyond)) };
}

export default ({ quick }) =>
  withServers(['domcast'], async (server) => {
    const rounds = [];
    while (rounds.length < (quick ? 1 : 9)) rounds.push(await round(server));
    const [loops, waits] = ['loop', 'wait'].map((key) => rounds.map((each) => each[key]));
    return {
      markdown: table(
        ['ms', "the application's loop", "the other's longest wait beyond it"],
        [['one session creates 100,000 rows', spread(loops), spread(waits)]],
      ),
      targets: [atMost("another session's click, beyond the application's loop", median(waits), 50, ' ms')],
    };
  });
