// Installs a folder's dependencies, unless it has those that its lock file names. It needs nothing but Node and npm.

import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const folder = resolve(process.argv[2] ?? '.');

function packagesIn(file) {
  const path = resolve(folder, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const isMissing = ([path, { version, optional, devOptional }]) =>
  path !== '' && !optional && !devOptional && installed[path]?.version !== version;

if (Object.entries(packagesIn('package-lock.json')).some(isMissing)) {
  // No dependency needs its install script, and the commands that call this one do their own build.
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev', { cwd: folder, stdio: 'inherit', shell: true });
  process.exit(status ?? 1);
}
