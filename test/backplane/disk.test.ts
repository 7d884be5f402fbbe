import { cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { record } from '../../server/backplane/disk/format.ts';
import { decodeData, diskBackplane } from '../../server/backplane/index.ts';
import { scratchFolder } from '../support/folder.ts';
import { bytes, HOUR, node, range, sample, text, worker } from './support.ts';

const filesIn = (dir, folder) => readdirSync(join(dir, folder)).map((name) => join(dir, folder, name));

async function withHub(dir, use) {
  const app = node(diskBackplane(dir));
  try {
    return await use(app);
  } finally {
    await app.hub.close();
  }
}

/** A closed directory with one topic of three messages, and one state. */
async function filled() {
  const dir = scratchFolder();
  await withHub(dir, async ({ hub }) => {
    for (const message of ['one', 'two', 'three']) await hub.topic('chat', { history: 9 }).publish(message);
    await hub.saveState('secret key', bytes('private'), HOUR);
  });
  return { dir, topicFile: filesIn(dir, 'topics')[0], stateFile: filesIn(dir, 'states')[0] };
}

function flip(path, at) {
  const content = readFileSync(path);
  content[typeof at === 'string' ? content.indexOf(at) : at] ^= 0x10;
  writeFileSync(path, content);
  return content;
}

test('history, its size and state outlast a restart, in files that only their owner can read', async () => {
  const { dir, topicFile, stateFile } = await filled();
  await withHub(pathToFileURL(dir), async ({ hub, logs }) => {
    await hub.topic('chat').publish('four');
    expect(await hub.topic('chat').history()).toEqual(['one', 'two', 'three', 'four']);
    expect(text(await hub.loadState('secret key'))).toBe('private');
    expect(logs).toEqual([]);
  });
  expect([topicFile, stateFile].map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(stateFile + readFileSync(stateFile)).not.toContain('secret key');
});

test('the stored sample of format 1 is read and added to', async () => {
  const dir = scratchFolder();
  cpSync(new URL('./fixtures/disk-format-1', import.meta.url), dir, { recursive: true });
  const { hub, load, logs } = node(diskBackplane(dir));
  expect(await hub.topic('sample').history()).toStrictEqual(sample.messages);
  expect((await load('sample')).value).toStrictEqual(sample.state);
  await hub.topic('sample').publish('new');
  expect(await hub.topic('sample').history()).toEqual([...sample.messages.slice(1), 'new']);
  expect(logs).toEqual([]);
});

test('a file stays within twice its history, and a topic without one has no file', async () => {
  const dir = scratchFolder();
  const { hub } = node(diskBackplane(dir));
  for (const n of range(50)) await hub.topic('kept', { history: 3 }).publish(String(n).padEnd(1000));
  await hub.topic('passing').publish(1);
  await hub.topic('unused', { history: 3 }).history();
  expect(filesIn(dir, 'topics').map((file) => statSync(file).size < 6500)).toEqual([true]);
});

test('after kill -9 at any moment, the directory opens and holds all that was acknowledged', async () => {
  const dir = scratchFolder();
  for (const round of range(8)) {
    const { reports, reported, kill } = worker('count', dir);
    await reported(1 + round * 3);
    await kill();
    await withHub(dir, async ({ hub, errors }) => {
      const history = await hub.topic('count').history();
      const state = decodeData(await hub.loadState('count'));
      const last = history.at(-1).n;
      expect(history.map(({ n }) => n)).toEqual(range(last, 1).slice(-5));
      for (const n of [last, state.n]) expect(n).toBeGreaterThanOrEqual(reports.at(-1));
      for (const { n, bulk } of [...history, state]) expect(bulk === String(n % 10).repeat(200_000)).toBe(true);
      expect(errors()).toEqual([]);
    });
  }
  expect(readdirSync(dir).sort()).toEqual(['domcast-format', 'states', 'topics']);
}, 180_000);

test('a message cut short at any byte is dropped, and the next takes its place', async () => {
  const { dir, topicFile } = await filled();
  const whole = readFileSync(topicFile);
  const lastRecord = 12 + 1 + 'three'.length;
  for (const missing of range(lastRecord - 1, 1)) {
    writeFileSync(topicFile, whole.subarray(0, -missing));
    await withHub(dir, async ({ hub, logs }) => {
      await hub.topic('chat').publish(4);
      expect(await hub.topic('chat').history()).toEqual(['one', 'two', 4]);
      expect(logs).toMatchObject([{ level: 40, file: topicFile }]);
    });
  }
});

test('a write that runs out of room rejects, reaches nobody and spoils nothing', async () => {
  const dir = scratchFolder();
  const { reports, ended } = worker('overflow', dir, { fileBlocks: '100' });
  await ended;
  const failed = 'BACKPLANE_UNAVAILABLE';
  expect(reports).toEqual([{ outcomes: ['ok', failed, 'ok', 'ok', failed, failed], heard: [10, 20] }]);
  expect([...filesIn(dir, 'topics'), ...filesIn(dir, 'states')]).toHaveLength(2);
  const { hub, logs } = node(diskBackplane(dir));
  expect((await hub.topic('full').history()).map((message) => message.length)).toEqual([10, 20]);
  expect(await hub.loadState('key')).toHaveLength(10);
  expect(logs).toEqual([]);
});

test('a history damaged at any byte is named and set aside', async () => {
  const { dir, topicFile } = await filled();
  const whole = readFileSync(topicFile);
  const { hub, errors } = node(diskBackplane(dir));
  for (const at of range(whole.length)) {
    writeFileSync(topicFile, whole);
    const damaged = flip(topicFile, at);
    const history = await hub.topic('chat').history();
    expect(['one', 'two', 'three']).toEqual(expect.arrayContaining(history));
    expect(errors()).toHaveLength(at + 1);
    expect(errors()[at].msg).toContain(topicFile);
    expect(readFileSync(errors()[at].file)).toEqual(damaged);
  }
});

test('the messages around a damaged one are kept, and the topic goes on', async () => {
  const { dir, topicFile } = await filled();
  flip(topicFile, 'two');
  const { hub, errors } = node(diskBackplane(dir));
  await hub.topic('chat').publish('four');
  expect(await hub.topic('chat').history()).toEqual(['one', 'three', 'four']);
  expect(errors()).toHaveLength(1);
});

test.each([
  ['a changed byte', (file) => flip(file, 'private')],
  ['a lost end', (file) => truncateSync(file, 30)],
  ['nothing in it', (file) => truncateSync(file, 0)],
])('a state file with %s is set aside, not overwritten', async (_, damage) => {
  const { dir, stateFile } = await filled();
  damage(stateFile);
  const damaged = readFileSync(stateFile);
  const { hub, errors } = node(diskBackplane(dir));
  await hub.saveState('secret key', bytes('new'), HOUR);
  expect(text(await hub.loadState('secret key'))).toBe('new');
  expect(errors().map(({ file }) => readFileSync(file))).toEqual([damaged]);
  expect(JSON.stringify(errors())).not.toMatch(/secret key|private/);
});

test('a damaged format marker is set aside, and the data stays', async () => {
  const { dir } = await filled();
  writeFileSync(join(dir, 'domcast-format'), '\0\0');
  const { hub, errors } = node(diskBackplane(dir));
  expect(await hub.topic('chat').history()).toHaveLength(3);
  expect(errors()).toMatchObject([{ file: expect.stringContaining('domcast-format.damaged') }]);
});

test('a directory of a newer format is refused and left untouched', async () => {
  const dir = scratchFolder();
  writeFileSync(join(dir, 'domcast-format'), '2\n');
  const before = statSync(dir).mtimeMs;
  const { hub } = node(diskBackplane(dir));
  await expect(hub.ready()).rejects.toThrow(/domcast-format has format 2.*Upgrade domcast/);
  await expect(hub.topic('a').publish(1)).rejects.toMatchObject({ code: 'BACKPLANE_FORMAT' });
  expect([readdirSync(dir), statSync(dir).mtimeMs]).toEqual([['domcast-format'], before]);
});

test('a file of a newer format is refused and left untouched', async () => {
  const { dir, topicFile, stateFile } = await filled();
  const newer = record(Buffer.from([0, 0, 0, 2, 9]));
  for (const file of [topicFile, stateFile]) writeFileSync(file, newer);
  const { hub } = node(diskBackplane(dir));
  await expect(hub.topic('chat', { history: 1 }).publish(1)).rejects.toMatchObject({ code: 'BACKPLANE_FORMAT' });
  await expect(hub.saveState('secret key', bytes('new'), HOUR)).rejects.toThrow(stateFile);
  expect([readFileSync(topicFile), readFileSync(stateFile)]).toEqual([newer, newer]);
});

test('expired files and leftover drafts are removed, and nothing else', async () => {
  const { dir, stateFile } = await filled();
  await withHub(dir, async ({ hub }) => {
    await hub.saveState('brief', bytes(''), 1);
    await expect.poll(() => hub.loadState('brief')).toBeUndefined();
  });
  const other = join(dir, 'states', 'notes.tmp');
  for (const file of [`${stateFile}.tmp`, other]) writeFileSync(file, 'x');
  node(diskBackplane(dir));
  await expect.poll(() => filesIn(dir, 'states').sort()).toEqual([stateFile, other].sort());
});

test('a second process is refused while the first lives, and admitted once it is killed', async () => {
  // Longer than a socket's path may be.
  const dir = join(scratchFolder(), 'long'.repeat(40));
  const first = worker('stay', dir);
  await first.reported(1);
  await expect(node(diskBackplane(dir)).hub.ready()).rejects.toMatchObject({
    code: 'BACKPLANE_LOCKED',
    message: expect.stringContaining(dir),
  });
  await first.kill();
  await node(diskBackplane(dir)).hub.ready();
  expect(readdirSync(dir).filter((name) => name.startsWith('lock-'))).toHaveLength(1);
});

test('apps that start together, or while the last is closing, take turns', async () => {
  const dir = scratchFolder();
  const addOne = async ({ hub }) => {
    const count = Number(text(await hub.loadState('count')) ?? 0) + 1;
    await hub.saveState('count', bytes(String(count)), HOUR);
    return count;
  };
  expect((await Promise.all(range(5).map(() => withHub(dir, addOne)))).sort()).toEqual(range(5, 1));
});

test('an unusable directory is named', async () => {
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  await expect(node(diskBackplane(file)).hub.ready()).rejects.toMatchObject({
    code: 'BACKPLANE_UNUSABLE',
    message: expect.stringContaining(file),
  });
  for (const bad of ['', undefined, new URL('about:blank')])
    expect(() => diskBackplane(bad)).toThrow('needs a directory');
});
