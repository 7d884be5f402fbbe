// Keeps one contender's turn from costing the next.

import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

/** The items in one of their orders. As `turn` counts up, each comes first, and follows each other, equally often. */
export function inTurn(items, turn) {
  const left = [...items];
  return items.map(() => {
    const [item] = left.splice(turn % left.length, 1);
    turn = Math.floor(turn / (left.length + 1));
    return item;
  });
}

const busyMs = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);

/** Waits, for a second at most, until the drawing and the garbage collection that the last turn set off are over. */
export async function untilIdle() {
  for (let tries = 0; tries < 40; tries++) {
    const before = busyMs();
    await sleep(25);
    if (busyMs() === before) return;
  }
}
