// How the server's time for a change grows with the table, and for a DOM loop with its length.

import { ok, strictEqual } from 'node:assert';
import { connect } from '../../support/client.ts';
import { LOOPS } from '../shared/loops.js';
import { atMost, median, number, spread, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { inTurn } from '../support/turns.ts';

/** Each change's label, and an operation that its frame must hold. */
const SINGLE = {
  cell: ['change one cell', 'TEXT'],
  insert: ['insert a row', 'CREATE'],
  remove: ['remove a row', 'REMOVE'],
};
const BULK = {
  create: ['create', 'CREATE'],
  reverse: ['reverse', 'MOVE'],
  sync: ['sync', 'MOVE'],
  clear: ['clear', 'REMOVE'],
};
const CHANGES = { ...SINGLE, ...BULK };
const LINES = { ...CHANGES, map: ["a plain Map of sync's keys"] };

const COUNTS = [1000, 10_000];
/** Ten times the length takes ten times as long if a loop is linear, and a hundred times if it is quadratic. */
const MOST_LOOP_GROWTH = 20;

async function measureLoops(server, { size, client }, rounds) {
  const lines = [];
  for (const name of Object.keys(LOOPS)) {
    const times = new Map(COUNTS.map((count) => [count, []]));
    for (let round = 0; round < rounds; round++) await server.call('timeLoop', size, name, COUNTS[0]);
    for (let round = 0; round < rounds; round++) {
      for (const count of inTurn(COUNTS, round))
        times.get(count).push(await server.call('timeLoop', size, name, count));
      client.take();
    }
    const [short, long] = times.values();
    lines.push({ name, short, long, growth: median(long) / median(short) });
  }
  const worst = lines.reduce((a, b) => (a.growth > b.growth ? a : b));
  return {
    markdown: table(
      ['Loop, ms', ...COUNTS.map((count) => `${number(count)} turns`), 'growth'],
      lines.map(({ name, short, long, growth }) => [name, spread(short), spread(long), `${number(growth)}×`]),
    ),
    target: atMost('the worst DOM loop: growth from 1,000 to 10,000 turns', worst.growth, MOST_LOOP_GROWTH, '×'),
  };
}

export default ({ quick }) =>
  withServers(['growth'], async (server) => {
    const [sizes, rounds, repeats] = quick ? [[1000, 10_000], 1, 10] : [[1000, 100_000], 9, 40];
    const tables = [];
    for (const size of sizes) {
      const times = Object.fromEntries(Object.keys(LINES).map((name) => [name, []]));
      tables.push({ size, times, client: await connect(`${server.origin}/${size}`) });
    }

    async function change({ size, times, client }, name) {
      times[name].push(await server.call('time', size, name));
      const expected = CHANGES[name][1];
      ok(
        client.take().some(([operation]) => operation === expected),
        `"${name}" sent no ${expected}.`,
      );
      strictEqual(client.snapshots, 0);
    }

    async function play(subjects, round) {
      for (const subject of subjects) await change(subject, 'create');
      for (let turn = 0; turn < repeats; turn++) {
        for (const subject of inTurn(subjects, round + turn)) for (const name in SINGLE) await change(subject, name);
      }
      for (const name of ['reverse', 'sync', 'clear']) {
        for (const subject of subjects) {
          await change(subject, name);
          if (name === 'sync') subject.times.map.push(await server.call('timeMap', subject.size));
          await server.call('check', subject.size);
        }
      }
    }

    // Cold code would make the small table look slow, and so flatter the ratio.
    for (let round = 0; round < rounds * 2; round++) await play(tables.slice(0, 1), round);
    for (const times of Object.values(tables[0].times)) times.length = 0;
    for (let round = 0; round < rounds; round++) await play(inTurn(tables, round), round);

    const [small, large] = tables;
    const growth = (name) => median(large.times[name]) / median(small.times[name]);
    const nLogN = (large.size * Math.log(large.size)) / (small.size * Math.log(small.size));
    const range = `${number(small.size)} to ${number(large.size)} rows`;
    const loops = await measureLoops(server, small, rounds);
    const changes = table(
      ['Server time, ms', ...sizes.map((size) => `${number(size)} rows`), 'growth'],
      Object.entries(LINES).map(([name, [label]]) => [
        label,
        ...tables.map(({ times }) => spread(times[name])),
        `${number(growth(name))}×`,
      ]),
    );
    const targets = Object.entries(CHANGES).map(([name, [label]]) =>
      atMost(`${label}: growth from ${range}`, growth(name), name in SINGLE ? 2 : nLogN, '×'),
    );
    return { markdown: `${changes}\n\n${loops.markdown}`, targets: [...targets, loops.target] };
  });
