// A clock for each session. A tick is late by the time from when it was due until its frame has been written.

import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, Timer } from '../../../dist/server/index.js';
import { page } from '../shared/markup.js';
import { host } from './host.js';

const DELAY = 1000;
let lateness;
let dueTimes = [];

function record() {
  const now = performance.now();
  for (const due of dueTimes) lateness?.push(now - due);
  dueTimes = [];
}

const app = createApp().page('/clock', { html: page('<time>0</time>') }, (session) => {
  const clock = session.document.querySelector('time');
  const started = performance.now();
  let ticks = 0;
  new Timer(session, { delay: DELAY }, ({ skipped }) => {
    clock.textContent = String(ticks + skipped + 1);
    // A skipped tick counts too, as late as the one that stands in for it.
    for (let left = skipped + 1; left > 0; left--) {
      if (dueTimes.push(started + ++ticks * DELAY) === 1) setImmediate(record);
    }
  }).start();
});

async function watch(ms) {
  const seen = [];
  lateness = seen;
  await sleep(ms);
  lateness = undefined;
  const sorted = Float64Array.from(seen).sort();
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return { ticks: sorted.length, median: at(0.5), p99: at(0.99), worst: at(1) };
}

app.attach(host(app.handle, { watch }));
