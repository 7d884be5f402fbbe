import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { transformSync } from 'esbuild';
import { expect, onTestFailed, onTestFinished } from 'vitest';
import { freePort } from '../support/port.ts';

const ROOT = new URL('../../', import.meta.url);

/** The first code block under a heading of a page in docs/, or the first in a language. */
export function listing(page, heading, language = '\\w+') {
  const section = readFileSync(new URL(`docs/${page}`, ROOT), 'utf8').split(`\n## ${heading}\n`)[1];
  return section.match(new RegExp(`\`{3}${language}\n(.*?)\`{3}`, 's'))[1];
}

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(!!socket.end())).on('error', () => resolve(false));
  });

/** Starts a program that ends with the test, and waits until it listens. `stop()` sends SIGTERM and gives the exit code. */
export async function start(command, args, port, env = {}, cwd = ROOT) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(child, 'exit');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  onTestFinished(() => void child.kill('SIGKILL'));
  onTestFailed(() => console.error(output));
  await expect.poll(async () => child.exitCode !== null || (await isListening(port)), { timeout: 100_000 }).toBe(true);
  expect(child.exitCode, output).toBe(null);
  return { port, url: new URL(`http://127.0.0.1:${port}/`), stop: async () => child.kill() && (await exited)[0] };
}

/** Runs TypeScript as a process of its own, with `PORT` set. */
export async function run(source, env = {}) {
  const port = env.PORT ?? (await freePort());
  const { code } = transformSync(source, { loader: 'ts' });
  return start(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', code], port, { PORT: port, ...env });
}
