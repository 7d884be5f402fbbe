import { createHash } from 'node:crypto';
import { opendir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DomcastError, reasonOf } from '../../errors.ts';
import { Queues } from '../queues.ts';
import { withFile } from './files.ts';
import { HEADER_BYTES, parse } from './format.ts';

/** Closing an app saves every session at once, which must not use up the process's file descriptors. */
const OPEN_FILES = 16;

/** A folder with one file for each name. Names come from URLs and secrets, so a file is named by their hash. */
export class Folder {
  readonly path: string;
  readonly #turns = new Queues();
  readonly #lanes = new Queues();
  #tasks = 0;

  constructor(path: string) {
    this.path = path;
  }

  /** Runs a task that has the name's file to itself. */
  async use<Result>(name: string, task: (path: string) => Promise<Result>): Promise<Result> {
    const file = createHash('sha256').update(name).digest('hex');
    try {
      return await this.#inTurn(file, task);
    } catch (cause) {
      if (cause instanceof DomcastError) throw cause;
      throw new DomcastError('BACKPLANE_UNAVAILABLE', `${this.path} cannot be read or written: ${reasonOf(cause)}`, {
        cause,
      });
    }
  }

  /** Deletes expired files, and the drafts that a killed process left. Touches nothing that it cannot read. */
  async sweep(signal: AbortSignal): Promise<void> {
    for await (const { name } of await opendir(this.path)) {
      if (signal.aborted) return;
      const [, file, draft] = /^([0-9a-f]{64})(\.tmp)?$/.exec(name) ?? [];
      if (!file) continue;
      // A file that cannot be read is reported to whoever needs it.
      await this.#inTurn(file, (path) => (draft ? rm(path + draft) : removeIfExpired(path))).catch(() => {});
    }
  }

  #inTurn<Result>(file: string, task: (path: string) => Promise<Result>): Promise<Result> {
    return this.#turns.run(file, () => {
      const lane = String(this.#tasks++ % OPEN_FILES);
      return this.#lanes.run(lane, () => task(join(this.path, file)));
    });
  }
}

async function removeIfExpired(path: string): Promise<void> {
  const { buffer } = await withFile(path, 'r', (file) => file.read(Buffer.alloc(HEADER_BYTES), 0, HEADER_BYTES, 0));
  if ((parse(buffer, path)?.expires ?? Infinity) <= Date.now()) await rm(path);
}
