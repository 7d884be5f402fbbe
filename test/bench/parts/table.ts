// The table's operations in Chromium, from a click until the DOM is right and until it is painted.

import { drawChart } from '../support/chart.ts';
import { atLeast, atMost, median, number, spread, under } from '../support/format.ts';
import { grid, LABELS, middle, perform, valuesOf, withPlayers } from '../support/players.ts';
import { inTurn } from '../support/turns.ts';

const CREATING = ['create', 'append', 'lots'];
const CHANGING = ['update', 'select', 'swap', 'remove', 'clear'];
const BULK = [...CREATING, 'update', 'clear'];
const STAGES = ['before', 'away', 'after'];
const BYTE_LIMITS = { counter: 12, select: 22, swap: 24, remove: 12, clear: 12 };

/** One round, from an empty table to an empty table. Short operations repeat, since they are the noisiest. */
function stepsOf(round, repeats, withLots) {
  const repeat = (name) =>
    Array.from({ length: repeats }, (_, turn) => ({ name, index: (197 * (round * repeats + turn + 1)) % 990 }));
  const thenClear = (name) => [{ name }, { name: 'clear', untimed: true }];
  return [
    ...repeat('counter'),
    { name: 'create' },
    ...['update', 'select', 'swap', 'remove'].flatMap(repeat),
    { name: 'clear' },
    { name: 'create' },
    ...thenClear('append'),
    ...(withLots ? thenClear('lots') : []),
  ];
}

async function race(players, quick) {
  const [warmUps, rounds, repeats] = quick ? [0, 1, 1] : [5, 16, 3];
  for (let round = 0; round < warmUps + rounds; round++) {
    // 10,000 rows cost the peers seconds each time, so they get every other round.
    for (const [turn, step] of stepsOf(round, repeats, round % 2 === (quick ? 0 : 1)).entries()) {
      for (const player of inTurn(players, round * 7 + turn)) {
        const sample = await perform(player, step);
        if (round >= warmUps && !step.untimed) player.samples[step.name].push(sample);
      }
    }
  }
}

function targetsOf([domcast, plain, floor, ...peers]) {
  const ratio = (a, b, name, key) => middle(a, name, key) / middle(b, name, key);
  const mean = CHANGING.reduce((product, name) => product * ratio(domcast, floor, name), 1) ** (1 / CHANGING.length);
  const overhead = (name, rows) => median(domcast.samples[name].map(({ inflated, text }) => inflated - text)) / rows;
  return [
    ...CREATING.flatMap((name) => [
      atMost(`${LABELS[name]}: time against the floor`, ratio(domcast, floor, name), 1.4, '×'),
      ...peers.map((peer) =>
        atLeast(`${LABELS[name]}: speed against ${peer.name}`, ratio(peer, domcast, name), 2, '×'),
      ),
    ]),
    atMost('update, select, swap, remove, clear: geometric mean against the floor', mean, 1.2, '×'),
    ...CHANGING.map((name) =>
      under(`${LABELS[name]}: time against remote-dom`, ratio(domcast, peers[0], name), 1, '×'),
    ),
    atMost('create 1,000, plain DOM: time against the floor', ratio(plain, floor, 'create'), 2.2, '×'),
    under('create 1,000: bytes', middle(domcast, 'create', 'bytes'), 10_000, ' B'),
    atMost('create 1,000: bytes a row beyond the text, before compression', overhead('create', 1000), 4, ' B'),
    atMost('update every 10th: bytes a row beyond the text', overhead('update', 100), 6, ' B'),
    ...Object.entries(BYTE_LIMITS).map(([name, limit]) =>
      atMost(`${name}: bytes`, middle(domcast, name, 'bytes'), limit, ' B'),
    ),
    ...BULK.flatMap((name) => [
      under(`${LABELS[name]}, plain DOM: time against remote-dom`, ratio(plain, peers[0], name), 1, '×'),
      under(`${LABELS[name]}, plain DOM: bytes against remote-dom`, ratio(plain, peers[0], name, 'bytes'), 1, '×'),
    ]),
  ];
}

function summarise(players, version) {
  const names = players.map(({ name }) => name);
  const tables = [
    grid(players, 'Time, ms', (player, name) => spread(valuesOf(player, name, 'ms'))),
    grid(players, 'To the paint, ms', (player, name) => spread(valuesOf(player, name, 'paint'))),
    grid(players, 'Bytes', (player, name) => number(middle(player, name, player.name === 'floor' ? 'text' : 'bytes'))),
    grid(players, 'Server CPU, ms', (player, name) => spread(valuesOf(player, name, 'cpu'))),
    grid(players, 'Stages, ms', (player, name) =>
      STAGES.map((stage) => number(middle(player, name, stage))).join(' + '),
    ),
  ];
  const groups = Object.entries(LABELS).map(([name, label]) => ({
    label,
    values: players.map((player) => middle(player, name)),
  }));
  return {
    markdown: `${tables.join('\n\n')}\n\nThe browser is Chromium ${version}.`,
    targets: targetsOf(players),
    chart: drawChart('From a click until the DOM is right (median, logarithmic scale)', names, groups),
  };
}

export default ({ quick }) =>
  withPlayers(undefined, async (players, browser) => {
    await race(players, quick);
    return summarise(players, browser.version());
  });
