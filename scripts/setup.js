// Installs the dependencies if a checkout has none, or older ones than its lock file. It needs nothing but Node.

import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(process.argv[2] ?? '.');
const changedAt = (path) => statSync(resolve(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  // No dependency needs its install script, and the commands that call this one do their own build.
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev', { cwd: folder, stdio: 'inherit', shell: true });
  process.exit(status ?? 1);
}
