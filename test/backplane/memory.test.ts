import { expect, test } from 'vitest';
import { memoryBackplane } from '../../server/backplane/index.ts';
import { HOUR, node, range } from './support.ts';

const mebibyte = new Uint8Array(2 ** 20);

test('past 64 MiB, the states used least recently go, with one warning', async () => {
  const { hub, logs } = node(memoryBackplane());
  for (const n of range(100)) {
    await hub.saveState(`secret ${n}`, mebibyte, HOUR);
    await hub.loadState('secret 0');
  }
  const kept = [];
  for (const n of range(100)) if (await hub.loadState(`secret ${n}`)) kept.push(n);
  expect(kept.length).toBeGreaterThan(55);
  expect(kept.length).toBeLessThan(64);
  expect(kept).toEqual([0, ...range(kept.length - 1, 101 - kept.length)]);
  expect(logs).toMatchObject([{ level: 40, msg: expect.stringContaining('64 MiB of saved state') }]);
  expect(JSON.stringify(logs)).not.toContain('secret');
});

test('past 64 MiB, idle topics lose their history before a busy one loses its oldest messages', async () => {
  const { hub, logs } = node(memoryBackplane());
  await hub.saveState('k', mebibyte, HOUR);
  await hub.topic('idle', { history: 5 }).publish('old');
  const busy = hub.topic('busy', { history: 1000 });
  for (const n of range(80)) await busy.publish([n, mebibyte]);
  const kept = (await busy.history()).map(([n]) => n);
  expect(kept.length).toBeGreaterThan(55);
  expect(kept.length).toBeLessThan(64);
  expect(kept).toEqual(range(kept.length, 80 - kept.length));
  expect(await hub.topic('idle').history()).toEqual([]);
  expect(await hub.loadState('k')).toHaveLength(mebibyte.length);
  expect(logs).toMatchObject([{ msg: expect.stringContaining('topic history') }]);
});

test('an app alone on its backplane has no other nodes', async () => {
  const { hub } = node(memoryBackplane());
  await hub.ready();
  expect(hub.shared).toBe(false);
});
