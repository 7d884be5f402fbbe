// How the time for a crowd to join a topic grows with the crowd, on each backplane.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasRedis, startRedis } from '../../support/redis.ts';
import { atMost, median, number, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';

const SIZES = [1000, 10_000];

async function measure(server, places, rounds) {
  const rows = [];
  const targets = [];
  for (const [label, place] of places) {
    // Cold code would make the small crowd look slow, and so flatter the ratio.
    await server.call('crowd', SIZES[0], place);
    const runs = SIZES.map(() => []);
    for (let round = 0; round < rounds; round++) {
      for (const [at, size] of SIZES.entries()) runs[at].push(await server.call('crowd', size, place));
    }
    const [small, large] = runs.map((results) => median(results.map(({ ms }) => ms)));
    const calls = median(runs[1].map(({ calls }) => calls)) / SIZES[1];
    rows.push([label, number(small), number(large), `${number(large / small)}×`, number(calls)]);
    targets.push(atMost(`a crowd joins, ${label}: growth from 1,000 to 10,000`, large / small, 20, '×'));
  }
  const head = ['Until all have the whole list, ms', '1,000 members', '10,000 members', 'growth', 'calls for each'];
  return { markdown: table(head, rows), targets };
}

export default async function ({ quick }) {
  const directory = mkdtempSync(join(tmpdir(), 'domcast-bench-'));
  const redis = hasRedis ? await startRedis() : undefined;
  const places = [['in process'], ['on disk', directory], ...(redis ? [['on Redis', redis.url]] : [])];
  try {
    return await withServers(['presence'], (server) => measure(server, places, quick ? 1 : 5));
  } finally {
    await redis?.stop();
    rmSync(directory, { recursive: true, force: true });
  }
}
