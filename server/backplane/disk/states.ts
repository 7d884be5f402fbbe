import { rm } from 'node:fs/promises';
import type { Logger } from 'pino';
import type { StateStore } from '../backplane.ts';
import { readIfPresent, replace, setAside, withFile, writeAt } from './files.ts';
import type { Folder } from './folder.ts';
import { header, parse, record } from './format.ts';

/** A state's file is a header and one record. */
export function diskStates(folder: Folder, log: Logger): StateStore {
  /** Every change reads first, so that a damaged or newer file is never overwritten. */
  async function read(path: string): Promise<Buffer | undefined> {
    const bytes = await readIfPresent(path);
    if (!bytes) return undefined;
    const contents = parse(bytes, path);
    const state = contents?.records[0];
    if (state && contents.end === bytes.length) return contents.expires > Date.now() ? state : undefined;
    await setAside(path, log, 'The state that it held is lost.');
    return undefined;
  }

  return {
    load: (key) => folder.use(key, read),
    save: (key, bytes, ttlMs) =>
      folder.use(key, async (path) => {
        await read(path);
        await replace(path, Buffer.concat([header(Date.now() + ttlMs), record(bytes)]));
      }),
    renew: (key, ttlMs) =>
      folder.use(key, async (path) => {
        if (!(await read(path))) return false;
        // The header lies within one sector, so writing it in place is all or nothing, and needs no free space.
        await withFile(path, 'r+', (file) => writeAt(file, header(Date.now() + ttlMs), 0));
        return true;
      }),
    delete: (key) =>
      folder.use(key, async (path) => {
        await read(path);
        await rm(path, { force: true });
      }),
  };
}
