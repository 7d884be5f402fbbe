import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/folder.ts';
import { serve } from './support.ts';

function start(PORT, DATA_DIR = scratchFolder()) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'samples/start.ts'], {
    env: { ...process.env, REDIS_URL: '', HOST: '', PORT, DATA_DIR },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

test('it prints one address that leads to the samples, keeps data in DATA_DIR, and stops when asked', async () => {
  const folder = scratchFolder();
  const child = start('0', folder);
  const [line] = await once(child.stdout, 'data');
  const [url] = `${line}`.match(/http:\S+/);
  const links = [...(await (await fetch(url)).text()).matchAll(/<a href="(.+?)"/g)].map(([, path]) => path);
  expect(links).toEqual(['/desk', '/chat/lobby', '/grid', '/gallery']);
  for (const path of links) expect((await fetch(new URL(path, url))).status).toBe(200);
  expect((await fetch(new URL('/nowhere', url))).status).toBe(404);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(['domcast-format', 'desk.sqlite']));

  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('a port in use is named, with no stack', async () => {
  const { port } = await serve();
  const child = start(`${port}`);
  const [message, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect(message).toMatch(new RegExp(`^Port ${port} on 127.0.0.1 is in use.*\n$`));
  expect(code).toBe(1);
});
