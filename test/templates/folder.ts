import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { defaultLimits } from '../../server/limits.ts';
import { Templates } from '../../server/templates/index.ts';

/** A folder that holds the given files until the test ends. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'domcast-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function templatesIn(dirs, { dev = false, ...limits } = {}) {
  return new Templates({ dirs, dev, limits: { ...defaultLimits, ...limits } });
}

export function failure(code, part = '') {
  return expect.objectContaining({ code, message: expect.stringContaining(part) });
}
