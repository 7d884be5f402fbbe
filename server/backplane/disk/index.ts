import { access, constants, mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import { DomcastError, reasonOf } from '../../errors.ts';
import type { Backplane } from '../backplane.ts';
import { localBackplane, type Storage } from '../local.ts';
import { readIfPresent, replace, setAside, syncDirectory } from './files.ts';
import { Folder } from './folder.ts';
import { checkFormat, FORMAT } from './format.ts';
import { DiskHistories } from './histories.ts';
import { lockDirectory } from './lock.ts';
import { diskStates } from './states.ts';

const SWEEP_MS = 60 * 60_000;

/** Keeps saved state and topic history in a directory, for one process at a time. It is created if need be. */
export function diskBackplane(dir: string | URL): Backplane {
  if (dir instanceof URL ? dir.protocol !== 'file:' : typeof dir !== 'string' || dir === '') {
    throw new DomcastError('OPTION_INVALID', 'diskBackplane needs a directory, as a path or a file: URL.');
  }
  const directory = resolve(dir instanceof URL || dir.startsWith('file://') ? fileURLToPath(dir) : dir);
  return localBackplane((log) =>
    open(directory, log).catch((cause) => {
      if (cause instanceof DomcastError) throw cause;
      throw new DomcastError(
        'BACKPLANE_UNUSABLE',
        `diskBackplane cannot use ${directory}: ${reasonOf(cause)}. Give it a writable directory on a local disk.`,
        { cause },
      );
    }),
  );
}

async function open(directory: string, log: Logger): Promise<Storage> {
  const marker = join(directory, 'domcast-format');
  const topics = new Folder(join(directory, 'topics'));
  const states = new Folder(join(directory, 'states'));

  await mkdir(directory, { recursive: true, mode: 0o700 });
  // A newer format's directory is refused before even a lock is put in it.
  await readMarker(marker);
  const unlock = await lockDirectory(directory);
  try {
    const found = await readMarker(marker);
    if (found === 'damaged') await setAside(marker, log, 'Each file of data states its own format, so none is lost.');
    if (found !== 'good') await replace(marker, Buffer.from(`${FORMAT}\n`));
    for (const { path } of [topics, states]) {
      await mkdir(path, { recursive: true, mode: 0o700 });
      await access(path, constants.R_OK | constants.W_OK);
    }
    await syncDirectory(directory);
  } catch (error) {
    await unlock();
    throw error;
  }

  const stopSweeping = keepSwept([topics, states], log);
  return {
    histories: new DiskHistories(topics, log),
    states: diskStates(states, log),
    close: () => stopSweeping().then(unlock),
  };
}

async function readMarker(path: string): Promise<'good' | 'damaged' | 'missing'> {
  const text = (await readIfPresent(path))?.toString().trim();
  if (text === undefined) return 'missing';
  if (!/^[1-9]\d*$/.test(text)) return 'damaged';
  checkFormat(Number(text), path);
  return 'good';
}

function keepSwept(folders: Folder[], log: Logger): () => Promise<void> {
  const stop = new AbortController();
  let sweeping = Promise.resolve();
  const sweep = () => {
    for (const folder of folders) {
      sweeping = sweeping
        .then(() => folder.sweep(stop.signal))
        .catch((err) => log.warn({ err }, `Expired files in ${folder.path} could not be removed`));
    }
  };
  const timer = setInterval(sweep, SWEEP_MS).unref();
  sweep();
  return () => {
    clearInterval(timer);
    stop.abort();
    return sweeping;
  };
}
