import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp, ElementList } from 'domcast';
import { pino } from 'pino';
import { launchChromium } from '../support/chromium.ts';
import { startProxy } from '../support/proxy.ts';
import { browserTree, dumpTree } from '../support/trees.ts';
import { scaled, seeded, waitFor } from './support.ts';

const EVENTS_PER_CUT = 10;

/** `send(delays)` fires the next numbered events. The `online` event spares the wait before each reconnect. */
const DRIVER = `
  let count = 0;
  const fire = () => document.querySelector('button').dispatchEvent(new CustomEvent('step', { detail: ++count }));
  window.send = (delays) => delays.forEach((delay) => setTimeout(fire, delay));
  window.faults = [];
  document.addEventListener('domcast:error', ({ detail }) => faults.push(detail));
  document.addEventListener('domcast:status', ({ detail }) => {
    if (detail === 'offline') queueMicrotask(() => dispatchEvent(new Event('online')));
  });`;

export async function cuts(signal) {
  const total = scaled(1000);
  const random = seeded(5);
  const seen = [];
  const sessions = [];
  const link = new EventEmitter();
  const app = createApp({ limits: { eventsPerSecond: 5000 }, logger: pino({ level: 'error' }) });
  app.page('/', { html: '<!doctype html><button></button><ol hidden><li>${number}</li></ol>' }, (session) => {
    const list = new ElementList(session.document.querySelector('ol'));
    sessions.push(session.on('connect', () => link.emit('connect')));
    session.document.querySelector('button').addEventListener('step', ({ detail }) => {
      seen.push(detail);
      list.addElement({ number: detail });
    });
  });
  const proxy = await startProxy({ target: Number((await app.listen()).port) });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addInitScript(DRIVER);
    await page.goto(proxy.url.href);
    await sessions[0].flush();
    for (let cut = 0; cut < total; cut++) {
      // The other cuts fall during the replay that follows the last one.
      if (random() < 0.7) await sessions[0].flush();
      await page.evaluate(`send([${Array.from({ length: EVENTS_PER_CUT }, () => random() * 12)}])`);
      await sleep(random() * 6);
      proxy.drop = [undefined, 'up', 'down', 'both'][Math.floor(random() * 4)];
      await sleep(random() * 6);
      const back = once(link, 'connect', { signal });
      proxy.cut();
      proxy.drop = undefined;
      await back;
    }
    const sent = Array.from({ length: total * EVENTS_PER_CUT }, (_, index) => index + 1);
    await waitFor('the last event', () => seen.includes(sent.length));
    await sessions[0].flush();
    const { resumes, repairs } = app.stats();
    assert.deepEqual(seen, sent);
    assert.deepEqual([sessions.length, resumes, await page.evaluate('faults')], [1, total, []]);
    assert.deepEqual(await browserTree(page), dumpTree(sessions[0].document));
    return `${seen.length} events over ${resumes} cuts, each once and in order; ${repairs} snapshots`;
  } finally {
    await browser.close();
    proxy.close();
    await app.close();
  }
}
