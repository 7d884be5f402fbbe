// The table and a cold first load, on a link like a visitor's.

import { atLeast, number, spread } from '../support/format.ts';
import { grid, LABELS, middle, newPage, perform, valuesOf, withPlayers } from '../support/players.ts';
import { inTurn, untilIdle } from '../support/turns.ts';

const LINK = { delay: 25, bitsPerSecond: 10_000_000 };
const STEPS = ['counter', 'create', 'update', 'select', 'clear', 'lots', 'clear'];
const labelsOf = (...names) => Object.fromEntries(names.map((name) => [name, LABELS[name]]));

async function loadCold(browser, player) {
  const page = await newPage(browser, player, `window.loaded = timeLoad('${player.live}');`);
  await untilIdle();
  await page.goto(player.url, { waitUntil: 'commit' });
  const sample = await page.evaluate('loaded');
  await page.close();
  return sample;
}

export default ({ quick }) =>
  withPlayers(LINK, async (players, browser) => {
    const [warmUps, rounds] = quick ? [0, 1] : [2, 7];
    for (let round = 0; round < warmUps + rounds; round++) {
      for (const [turn, name] of [...STEPS, 'load'].entries()) {
        for (const player of inTurn(players, round * 7 + turn)) {
          const sample = await (name === 'load' ? loadCold(browser, player) : perform(player, { name, index: round }));
          if (round >= warmUps) player.samples[name].push(sample);
        }
      }
    }
    const times = (key) => (player, name) => spread(valuesOf(player, name, key));
    const shown = labelsOf('create', 'lots', 'update', 'select', 'counter');
    const loads = { paint: 'the first paint', answered: 'the first answered click' };
    const [domcast, , , ...peers] = players.map((player) => middle(player, 'lots', 'firstPaint'));
    return {
      markdown: [
        grid(players, 'To the paint, ms', times('paint'), shown),
        grid(players, 'First rows painted, ms', times('firstPaint'), labelsOf('create', 'lots')),
        grid(players, 'Bytes on the link', (player, name) => number(middle(player, name, 'wire')), shown),
        grid(players, 'A cold load, ms', (player, key) => times(key)(player, 'load'), loads),
      ].join('\n\n'),
      targets: [
        atLeast('create 10,000, first rows painted: speed against the best peer', Math.min(...peers) / domcast, 3, '×'),
      ],
    };
  });
