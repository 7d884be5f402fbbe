// Many sessions, each with a one-second clock, on one core.

import { ok } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { connect } from '../../support/client.ts';
import { number, table, under } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { gather, HEADERS } from '../support/visitors.ts';

/** The first core that this process may use, where `taskset` can hold a server to it. */
function firstCore() {
  const { status, stdout } = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' });
  return status === 0 ? Number(stdout.match(/: (\d+)/)[1]) : undefined;
}

export default function ({ quick }) {
  const [sessions, seconds] = quick ? [200, 3] : [10_000, 15];
  const core = firstCore();
  const measure = async (server) => {
    const clients = await gather(sessions, () => connect(`${server.origin}/clock`, { headers: HEADERS, keep: false }));
    const before = clients.map(({ applied }) => applied);
    let late;
    const cpu = await server.cpuDuring(async () => {
      late = await server.call('watch', seconds * 1000);
    });
    ok(late.ticks >= sessions * (seconds - 1), `Only ${late.ticks} ticks came.`);
    ok(
      clients.every(({ live, applied }, index) => live && applied > before[index]),
      'A visitor saw no ticks.',
    );

    const label = `${number(sessions)} clocks ${core === undefined ? 'on any core' : 'on one core'}`;
    const figures = [late.median, late.p99, late.worst].map((ms) => `${number(ms)} ms`);
    return {
      markdown: table(
        ['Lateness', 'median', '99th percentile', 'worst', 'CPU in use'],
        [[label, ...figures, `${number(cpu / seconds / 10)}%`]],
      ),
      targets: [under(`${label}: 99th percentile of lateness`, late.p99, 100, ' ms')],
    };
  };
  return withServers(['timers'], measure, { core });
}
