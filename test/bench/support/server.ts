import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const pathOf = (name) => fileURLToPath(new URL(`../${name}.js`, import.meta.url));

/** A script from pages/, minified as a site would ship it. */
export const bundle = (name) =>
  buildSync({ entryPoints: [pathOf(`pages/${name}`)], bundle: true, minify: true, write: false }).outputFiles[0].text;

/** Starts a file from servers/ in a plain Node process of its own. With `core`, all its threads share that core. */
export async function startServer(name, { core, compress = false } = {}) {
  const profiles = process.env.BENCH_CPU_PROF;
  const flags = ['--expose-gc'];
  if (profiles)
    flags.push('--cpu-prof', `--cpu-prof-dir=${profiles}`, `--cpu-prof-name=${name}-${Date.now()}.cpuprofile`);
  const child = fork(pathOf(`servers/${name}`), {
    env: { ...process.env, NODE_ENV: 'production', NODE_OPTIONS: '', BENCH_COMPRESS: `${compress}` },
    ...(core === undefined
      ? { execArgv: flags }
      : { execPath: 'taskset', execArgv: ['-c', String(core), process.execPath, ...flags] }),
  });
  const exited = once(child, 'exit');
  let waiting;
  child.on('message', ({ result }) => waiting.resolve(result));
  child.on('exit', (code) => waiting.reject(new Error(`The ${name} server exited with ${code}.`)));
  const answer = () =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
    });

  return {
    origin: `http://127.0.0.1:${await answer()}`,
    /** Runs one of the server's commands. Calls must not overlap. */
    call(...command) {
      child.send(command);
      return answer();
    },
    /** The CPU time, in ms and on all threads, that the server spends while `work` runs. */
    async cpuDuring(work) {
      const before = await this.call('cpuMs');
      await work();
      return (await this.call('cpuMs')) - before;
    },
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

/** Runs `work` with the named servers, and stops them after it. */
export async function withServers(names, work, options) {
  const servers = await Promise.all(names.map((name) => startServer(name, options)));
  try {
    return await work(...servers);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}
