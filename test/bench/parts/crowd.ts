// 100,000 connected counters in one process.

import { strictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { atLeast, atMost, median, number, quantile, table, under } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { gather, VISITORS } from '../support/visitors.ts';

const CLICKS_A_SECOND = 1000;
/** Each process needs a few files besides its sockets. */
const SPARE_FILES = 500;
/** Loopback has no more ports than this to connect from. */
const MOST_SOCKETS = 28_000;

/** Clicks at a steady rate, whether or not the answers keep up. A time counts from when its click was due. */
async function clickAround(visitors, seconds) {
  const start = performance.now();
  const counts = visitors.map(() => 0);
  const times = [];
  for (let click = 0; click < seconds * CLICKS_A_SECOND; click++) {
    const due = start + (click * 1000) / CLICKS_A_SECOND;
    if (due > performance.now()) await sleep(due - performance.now());
    const at = click % visitors.length;
    times.push(visitors[at].countTo(++counts[at]).then(() => performance.now() - due));
  }
  return Promise.all(times);
}

export default ({ quick }) =>
  withServers(['domcast'], async (server) => {
    const [total, seconds] = quick ? [3000, 1] : [100_000, 60];
    const files = Number(process.report.getReport().userLimits?.open_files.soft) || Infinity;
    const real = Math.min(total / 3, files - SPARE_FILES, MOST_SOCKETS);
    await server.call('addInside', total - real);
    const visitors = await gather(real, () => VISITORS.domcast(`${server.origin}/counter`));
    const times = await clickAround(visitors, seconds);
    const { connected } = await server.call('stats');
    strictEqual(connected, total);
    const resident = await server.call('mostResident');
    const { heapUsed } = await server.call('memory');
    const late = quantile(times, 0.99);
    const figures = [real, total - real, resident / 1e6, heapUsed / 1e6, median(times), late, quantile(times, 1)];
    const head = ['Real sockets', 'in-process links', 'most resident, MB', 'heap, MB', 'median click, ms'];
    return {
      markdown: table([...head, '99th percentile', 'worst'], [figures.map(number)]),
      targets: [
        atLeast('connected counter sessions in one process', connected, 100_000, ''),
        under('their resident memory', resident / 1e9, 1.5, ' GB'),
        atMost('a click among them: 99th percentile', late, 50, ' ms'),
      ],
    };
  });
