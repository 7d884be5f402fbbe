// The server's CPU time for one change to a page that many are watching.

import { atMost, median, number, spread, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { inTurn } from '../support/turns.ts';
import { gather, VISITORS } from '../support/visitors.ts';

const NAMES = ['domcast', 'floor'];

export default ({ quick }) =>
  withServers(NAMES, async (...servers) => {
    // domcast asks each viewer to acknowledge about every 150 small frames, and each round must pay for that.
    const [viewers, rounds, changes] = quick ? [100, 1, 10] : [1000, 4, 150];
    const players = [];
    for (const [index, name] of NAMES.entries()) {
      const server = servers[index];
      const visitors = await gather(viewers, () => VISITORS[name](`${server.origin}/shared`));
      players.push({ server, visitors, count: 0, times: [] });
    }
    const change = async (player, times) => {
      for (let left = times; left > 0; left--) {
        const count = ++player.count;
        player.visitors[0].click();
        await Promise.all(player.visitors.map((visitor) => visitor.expect(count)));
      }
    };
    for (const player of players) await change(player, changes / 5);
    for (let round = 0; round < rounds; round++) {
      for (const player of inTurn(players, round)) {
        player.times.push((await player.server.cpuDuring(() => change(player, changes))) / changes);
      }
    }
    const [domcast, floor] = players.map(({ times }) => median(times));
    const label = `one change to ${number(viewers)} viewers`;
    return {
      markdown: table(
        ['Server CPU, ms', 'domcast', 'bare ws'],
        [[label, ...players.map(({ times }) => spread(times))]],
      ),
      targets: [atMost(`${label}: CPU against bare ws`, domcast / floor, 1.25, '×')],
    };
  });
