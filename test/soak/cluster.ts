import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import { connect } from '../support/client.ts';
import { startProxy } from '../support/proxy.ts';
import { startSentinels } from '../support/redis-groups.ts';
import { BUTTONS, now, ownersOf } from './ledger.ts';
import { bundleNode, scaled, seeded, startNode, times, waitFor } from './support.ts';

const ROOMS = 10;
const CLICK_MS = 2000;
/** Longer than a lease. */
const PAUSE_MS = 9000;
/** An event that is older than this when its node is struck has no excuse. */
const RECENT_MS = 2000;

/** A visitor that comes back as the script does, and keeps clicking meanwhile. */
async function arrive(url, page, random, signal) {
  const client = await connect(url, { keep: false });
  let failures = 0;
  client.on('ping', () => {
    failures = 0;
  });
  client.on('close', async () => {
    await sleep((random() + 0.5) * Math.min(100 * 2 ** failures++, 8000));
    // A failure closes this socket too, which leads back here.
    if (!signal.aborted) client.connect().catch(() => {});
  });
  return { client, page };
}

const groupBy = (items, keyOf) => {
  const groups = new Map();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
};

/** Whether one mount is heard of again after another has taken its place. */
const takeTurns = (mounts) => mounts.filter((mount, at) => mount !== mounts[at - 1]).length > new Set(mounts).size;

/** Compares what visitors sent with what the nodes noted, and with what each page's last mount found stored. */
function audit(sent, notes, blows) {
  const counts = { lost: 0, repeated: 0, misdirected: 0, taken: 0, unhandled: 0 };
  const mounts = groupBy(
    notes.filter(({ kind }) => kind === 'mounted'),
    ({ page }) => page,
  );
  const byEvent = groupBy(notes, ({ id }) => id);
  for (const { id, page, target, at, token } of sent) {
    const about = byEvent.get(id) ?? [];
    const handled = about.filter(({ kind }) => kind === 'handled');
    const stored = mounts
      .get(page)
      .at(-1)
      .events.filter((event) => event === id).length;
    if (handled.length > 1 || stored > 1) counts.repeated++;
    if (handled.some((note) => note.page !== page || note.target !== target)) counts.misdirected++;
    if (stored > 0) continue;
    // Its sender was still showing a mount of the node that was struck, and the page then moved.
    const wasTaken = blows.some((blow) => {
      const index = mounts.get(page).findLastIndex((mount) => mount.at < blow.at);
      const [before, after] = mounts.get(page).slice(index);
      return before.pid === blow.pid && after.at < blow.until && blow.tokens.has(token) && at > blow.at - RECENT_MS;
    });
    if (handled.length === 0) counts.unhandled++;
    counts[wasTaken && !about.some(({ kind }) => kind === 'saved') ? 'taken' : 'lost']++;
  }
  return counts;
}

/** The longest that a room went unmounted after one of these moments. */
function longestMove(notes, moments) {
  const mounts = notes.filter(({ kind, page }) => kind === 'mounted' && page.startsWith('room'));
  const waits = [...groupBy(mounts, ({ page }) => page).values()].flatMap((ofRoom) =>
    moments.flatMap(({ pid, at, until = Infinity }) => {
      const next = ofRoom.findIndex((mount) => mount.at > at);
      return ofRoom[next - 1]?.pid === pid && ofRoom[next].at < until ? ofRoom[next].at - at : [];
    }),
  );
  assert.ok(waits.length > 0, 'No room had to move.');
  return Math.round(Math.max(...waits));
}

export async function cluster(signal) {
  const folder = mkdtempSync(join(tmpdir(), 'domcast-soak-'));
  const redis = await startSentinels();
  const proxy = await startProxy({ target: [] });
  try {
    return await run(signal, redis, proxy, folder);
  } finally {
    proxy.close();
    await redis.stop();
    rmSync(folder, { recursive: true });
  }
}

async function run(signal, redis, proxy, folder) {
  const [journal, bundle] = [join(folder, 'journal'), await bundleNode(folder)];
  const start = () => startNode(signal, { redis: redis.options, journal }, [], bundle);
  const nodes = await Promise.all([start(), start(), start()]);
  // The balancer is never told of a fault. It goes on trying a node's port until the next one is up.
  const balance = () => Object.assign(proxy, { target: nodes.map(({ url }) => Number(new URL(url).port)) });
  balance();
  const readNotes = () =>
    readFileSync(journal, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .sort((a, b) => a.at - b.at);

  const random = seeded(17);
  const visitors = await times(scaled(300), (index) => {
    const page = index % 2 ? `room${(index >> 1) % ROOMS}` : `own${index}`;
    return arrive(new URL(`${index % 2 ? 'room' : 'own'}/${page}`, proxy.url), page, random, signal);
  });
  const pages = new Set(visitors.map(({ page }) => page));
  const rooms = [...pages].filter((page) => page.startsWith('room'));
  assert.equal(readNotes().length, pages.size, 'A page was mounted twice.');

  const sent = [];
  const clicking = setInterval(() => {
    for (const { client, page } of visitors) {
      if (random() > 20 / CLICK_MS) continue;
      const event = { id: `${sent.length}`, page, target: `b${Math.floor(random() * BUTTONS)}`, at: now() };
      sent.push({ ...event, token: client.token });
      client.fire(`#${event.target}`, 'click', { values: { input: event.id } });
    }
  }, 20);
  signal.addEventListener('abort', () => clearInterval(clicking));

  /** Resolves once each visitor has had an answer to all that it has sent by now. */
  async function calm() {
    await sleep(1000);
    const waiting = visitors.map(({ client }) => [client, client.queue.at(-1)]);
    const isBack = ([client, last]) => client.live && !client.queue.includes(last);
    await waitFor('everyone to be back', () => waiting.every(isBack));
  }
  async function replace(node) {
    nodes[nodes.indexOf(node)] = await start();
    balance();
    await calm();
  }
  const [stops, kills, pauses] = [[], [], []];
  async function restartAll() {
    for (const node of [...nodes]) {
      stops.push({ pid: node.pid, at: now() });
      await node.stop();
      await replace(node);
    }
  }
  /** Does harm to the node with the most rooms. */
  async function strike(blows, harm) {
    const owned = await Promise.all(nodes.map(async (node) => (await node.report()).rooms));
    const node = nodes[owned.indexOf(Math.max(...owned))];
    const blow = { pid: node.pid, at: now(), tokens: new Set(visitors.map(({ client }) => client.token)) };
    await harm(node);
    blows.push({ ...blow, until: now() });
  }
  async function kill(node) {
    node.kill();
    await replace(node);
  }
  async function pause({ pid }) {
    process.kill(pid, 'SIGSTOP');
    await sleep(PAUSE_MS);
    process.kill(pid, 'SIGCONT');
    await calm();
  }

  await calm();
  await restartAll();
  await strike(kills, kill);
  await strike(pauses, pause);
  const primary = redis.primary();
  await primary.kill();
  await waitFor('the replica to take over', () => redis.primary() !== primary, 500);
  await calm();
  await strike(kills, kill);
  clearInterval(clicking);
  await calm();
  // Each page's last mount then tells what was stored.
  await restartAll();

  const notes = readNotes();
  const reader = createApp({ backplane: redisBackplane(redis.options) });
  const heard = await Promise.all(rooms.map((room) => ownersOf(reader, room).history()));
  await reader.close();
  const actsOf = (room) => notes.filter(({ page }) => page === room).map(({ mount }) => mount);
  const split = rooms.filter((room, at) => takeTurns(heard[at]) || takeTurns(actsOf(room))).length;
  const { taken, unhandled, ...faults } = audit(sent, notes, [...kills, ...pauses]);
  const undelivered = visitors.reduce((sum, { client }) => sum + client.undelivered, 0);
  const [afterStop, afterKill, afterPause] = [stops, kills, pauses].map((moments) => longestMove(notes, moments));
  const figures =
    `${visitors.length} visitors, ${sent.length} events; ${faults.lost} lost, ${faults.repeated} repeated, ` +
    `${faults.misdirected} misdirected, ${split} rooms with two owners; ${taken} taken unsaved by a kill or the pause, ` +
    `${undelivered} reported as undelivered; rooms moved within ${afterStop} ms of a stop, ${afterKill} ms of a kill ` +
    `and ${afterPause} ms of the pause`;
  assert.deepEqual({ ...faults, split }, { lost: 0, repeated: 0, misdirected: 0, split: 0 }, figures);
  assert.ok(unhandled <= undelivered, `${unhandled} events were never handled. ${figures}`);
  assert.ok(afterStop < 1000 && afterKill < 8000 && afterPause < 8000, figures);
  return figures;
}
