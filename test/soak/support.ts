import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const NODE = fileURLToPath(new URL('./node.ts', import.meta.url));
const SCALE = Number(process.env.SCALE ?? 1);
export const scaled = (count) => Math.max(2, Math.round(count * SCALE));

export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/** Numbers from 0 to 1, the same ones in each run. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export async function waitFor(what, condition, pollMs = 50) {
  const deadline = Date.now() + 120_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(pollMs);
  }
}

/** Runs `task(index)` `count` times, `width` at once, and gives the results. */
export async function times(count, task, width = 50) {
  const results = [];
  let next = 0;
  const work = async () => {
    for (let index = next++; index < count; index = next++) results[index] = await task(index);
  };
  await Promise.all(Array.from({ length: width }, work));
  return results;
}

/** Bundles node.ts into a folder, for a part that starts many nodes and cannot wait for each to be compiled. */
export async function bundleNode(folder) {
  const outfile = join(folder, 'node.mjs');
  const js = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";
  await build({ entryPoints: [NODE], outfile, bundle: true, platform: 'node', format: 'esm', banner: { js } });
  return outfile;
}

/** Starts node.ts or its bundle, which is killed when `signal` aborts. A report rejects if it has died. */
export async function startNode(signal, options, flags = [], file = NODE) {
  const execArgv = [...(file === NODE ? ['--import', 'tsx'] : []), '--expose-gc', ...flags];
  const child = fork(file, [JSON.stringify(options)], { execArgv });
  const kill = () => child.kill('SIGKILL');
  signal.addEventListener('abort', kill);
  const died = new AbortController();
  child.once('exit', (code, name) => died.abort(new Error(`The server ended with ${name ?? code}.`)));
  const answer = async () => (await once(child, 'message', { signal: died.signal }))[0];
  const url = await answer();
  function report({ collect = false } = {}) {
    died.signal.throwIfAborted();
    child.send({ collect });
    return answer();
  }
  async function stop() {
    child.kill('SIGTERM');
    await once(child, 'exit');
  }
  return { url, pid: child.pid, kill, stop, report };
}
