import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, onTestFinished, test } from 'vitest';
import { freePort } from './port.ts';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A suite that needs redis-server. Without one it says that it was skipped, except in CI, where it fails. */
export function describeWithRedis(name: string, suite: () => void): void {
  if (hasRedis) {
    describe(name, suite);
  } else if (process.env.CI) {
    test(name, () => {
      throw new Error('CI is set and redis-server is not on PATH. Install it.');
    });
  } else {
    process.stderr.write(`Skipped "${name}": redis-server is not on PATH.\n`);
    test.skip(`${name} (redis-server is not on PATH)`, () => {});
  }
}

export type RedisServer = Awaited<ReturnType<typeof startRedis>>;

/**
 * Starts a redis-server of the test's own on loopback. `args` are its options, such as `['--appendonly', 'yes']`.
 * `config` is the text of a file of options, which a sentinel must have.
 */
export async function startRedis(args: string[] = [], chosenPort?: number, config?: string) {
  const port = chosenPort ?? (await freePort());
  const dir = mkdtempSync(join(tmpdir(), 'domcast-redis-'));
  const options = ['--port', String(port), '--bind', '127.0.0.1', '--dir', dir, '--save', '', ...args];
  if (config) {
    options.unshift(join(dir, 'redis.conf'));
    writeFileSync(options[0], config);
  }
  let child = await launch(options);

  async function kill() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    kill,
    /** Starts it again on the same port and directory. */
    async restart() {
      await kill();
      child = await launch(options);
    },
    /** Its sockets stay open, and nothing answers. */
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    cli: (...command: string[]) =>
      execFileSync('redis-cli', ['-p', String(port), ...command], { encoding: 'utf8' }).trim(),
    async stop() {
      await kill();
      rmSync(dir, { recursive: true, force: true });
    },
  };
}

/** A way to Redis whose connections carry `rate` bytes a second each way, and break after `lasts` bytes. */
export async function poorLink(redis, { rate = Infinity, lasts = Infinity }) {
  const proxy = createServer((near) => {
    const far = connect(redis.port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      let carried = 0;
      from.setNoDelay().on('error', () => {});
      from.on('close', () => to.destroy());
      from.on('data', (chunk) => {
        carried += chunk.length;
        if (carried > lasts) return from.destroy();
        to.write(chunk);
        if (chunk.length / rate < 0.001) return;
        from.pause();
        setTimeout(() => from.resume(), (1000 * chunk.length) / rate);
      });
    }
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => void proxy.close());
  return { url: `redis://127.0.0.1:${proxy.address().port}` };
}

async function launch(options: string[]) {
  const child = spawn('redis-server', options, { stdio: ['ignore', 'pipe', 'inherit'] });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  child.once('exit', () => process.off('exit', kill));
  let output = '';
  await new Promise<void>((resolve, reject) => {
    child.stdout.on('data', (chunk) => {
      output += chunk;
      if (/Ready to accept connections|\+monitor master/.test(output)) resolve();
    });
    child.once('error', reject).once('exit', () => reject(new Error(`redis-server did not start:\n${output}`)));
  });
  return child;
}
