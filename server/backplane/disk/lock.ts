import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DomcastError } from '../../errors.ts';
import { codeOf } from './files.ts';

/*
 * The lock is a listening socket, because the kernel ends that with its process, however it dies. A file with a
 * process id goes wrong when the id is reused, as it is on every restart of a container.
 */

/** A restarted process can start while the old one still saves its state. */
const PATIENCE_MS = 5000;
const SOCKET_NAME = /^lock-[0-9a-f]{12}$/;
/** macOS allows 104 bytes and Linux 108. Node cuts a longer path short without saying so. */
const LONGEST_SOCKET_PATH = 100;

export type Unlock = () => Promise<void>;

export async function lockDirectory(directory: string): Promise<Unlock> {
  const attempt = process.platform === 'win32' ? tryPipe : trySocket;
  const deadline = performance.now() + PATIENCE_MS;
  do {
    const unlock = await attempt(directory);
    if (unlock) return unlock;
    // Two that start together both give way, and chance parts them.
    await setTimeout(20 + Math.random() * 60);
  } while (performance.now() < deadline);
  throw new DomcastError(
    'BACKPLANE_LOCKED',
    `${directory} is in use by another running app. Stop that one, give each its own directory, ` +
      'or use redisBackplane to share data between processes.',
  );
}

/** Each contender listens under its own name and then looks for others, so two can never both see nobody. */
async function trySocket(directory: string): Promise<Unlock | undefined> {
  const own = `lock-${randomBytes(6).toString('hex')}`;
  return withShortPath(directory, own, async (short) => {
    const server = await listen(join(short, own));
    const unlock = async () => {
      await rm(join(directory, own), { force: true });
      server.close();
    };
    let held = false;
    try {
      for (const name of await readdir(directory)) {
        if (name === own || !SOCKET_NAME.test(name)) continue;
        if (await answers(join(short, name))) return undefined;
        await rm(join(directory, name), { force: true });
      }
      // In the instant between binding and listening, a rival may have taken this socket for a dead one.
      held = (await readdir(directory)).includes(own);
      return held ? unlock : undefined;
    } finally {
      if (!held) await unlock();
    }
  });
}

/** Windows has no socket files, but only one process can own a pipe's name. */
async function tryPipe(directory: string): Promise<Unlock | undefined> {
  const name = createHash('sha256').update(await realpath(directory));
  try {
    const server = await listen(`\\\\.\\pipe\\domcast-${name.digest('hex')}`);
    return async () => void server.close();
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    throw error;
  }
}

async function withShortPath<T>(directory: string, name: string, use: (short: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(join(directory, name)) <= LONGEST_SOCKET_PATH) return use(directory);
  // Not os.tmpdir(), which can be too long itself.
  const holder = await mkdtemp('/tmp/domcast-');
  try {
    await symlink(directory, join(holder, 'to'));
    return await use(join(holder, 'to'));
  } finally {
    await rm(holder, { recursive: true });
  }
}

async function listen(path: string): Promise<Server> {
  // Without `exclusive`, a cluster worker would ask its primary to listen for it.
  const server = createServer((socket) => socket.destroy()).listen({ path, exclusive: true });
  await once(server, 'listening');
  // Failing to accept a rival's probe, for want of descriptors, takes nothing from the lock.
  return server.on('error', () => {}).unref();
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    const code = codeOf(error);
    if (code === 'EACCES') throw error;
    return code !== 'ECONNREFUSED' && code !== 'ENOENT' && code !== 'ENOTSOCK';
  } finally {
    socket.destroy();
  }
}
