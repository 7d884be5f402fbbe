// Counter clicks for each second of the server's CPU time.

import { atLeast, median, spread, table } from '../support/format.ts';
import { withServers } from '../support/server.ts';
import { inTurn } from '../support/turns.ts';
import { gather, VISITORS } from '../support/visitors.ts';

const CLIENTS = 50;
const NAMES = { domcast: 'domcast', floor: 'bare ws', 'remote-dom': 'remote-dom', liveviewjs: 'LiveViewJS' };

export default ({ quick }) =>
  withServers(Object.keys(NAMES), async (...servers) => {
    const [rounds, clicks] = quick ? [1, 20] : [7, 300];
    const players = [];
    for (const [index, name] of Object.keys(NAMES).entries()) {
      const server = servers[index];
      players.push({
        server,
        visitors: await gather(CLIENTS, () => VISITORS[name](`${server.origin}/counter`)),
        rates: [],
      });
    }
    // Round 0 warms up.
    for (let round = 0; round <= rounds; round++) {
      const clickAway = async (visitor) => {
        for (let click = 1; click <= clicks; click++) await visitor.countTo(round * clicks + click);
      };
      for (const { server, visitors, rates } of inTurn(players, round)) {
        const ms = await server.cpuDuring(() => Promise.all(visitors.map(clickAway)));
        if (round > 0) rates.push((CLIENTS * clicks * 1000) / ms);
      }
    }
    const [domcast, floor] = players.map(({ rates }) => median(rates));
    return {
      markdown: table(
        [`${CLIENTS} clients`, ...Object.values(NAMES)],
        [['events for each CPU second', ...players.map(({ rates }) => spread(rates))]],
      ),
      targets: [atLeast('events for each CPU second against bare ws', (100 * domcast) / floor, 92, '%')],
    };
  });
