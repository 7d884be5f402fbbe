// Copies the starter, and has it depend on the domcast that is running.

import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { DomcastError } from '../errors.ts';

const root = dirname(createRequire(import.meta.url).resolve('domcast/package.json'));
const starter = join(root, 'starter');

const readManifest = (folder: string) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The project that installed this copy says where it came from. npx makes such a project in its cache. */
function findSource(): string {
  if (basename(dirname(root)) !== 'node_modules') return `file:${root}`;
  for (let folder = dirname(root); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = existsSync(join(folder, 'package.json')) ? readManifest(folder) : {};
    const source: string | undefined = manifest.dependencies?.domcast ?? manifest.devDependencies?.domcast;
    if (source) return source.startsWith('file:') ? `file:${resolve(folder, source.slice('file:'.length))}` : source;
  }
  throw new DomcastError(
    'SOURCE_UNKNOWN',
    'Nothing says where this copy of domcast came from. Run: npx --package=TARBALL_FOLDER_OR_URL domcast new FOLDER',
  );
}

function manifestFor(folder: string, source: string): string {
  const { devDependencies: versions } = readManifest(root);
  const name =
    basename(folder)
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? 'app';
  const path = source.startsWith('file:') && relative(folder, source.slice('file:'.length)).replaceAll(sep, '/');
  const manifest = {
    name,
    private: true,
    type: 'module',
    scripts: { dev: 'tsx watch server.ts --dev', start: 'tsx server.ts', test: 'tsx --test app.test.ts', check: 'tsc' },
    dependencies: { domcast: path ? `file:${path}` : source, tsx: versions.tsx },
    devDependencies: { '@types/node': versions['@types/node'], typescript: versions.typescript },
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

export function newApp(folder: string): void {
  const source = findSource();
  const copies = readdirSync(starter, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(starter, name)).isFile())
    // npm leaves a .gitignore out of a tarball.
    .map((name) => ({ from: join(starter, name), to: join(folder, name === 'gitignore' ? '.gitignore' : name) }));
  const manifest = join(folder, 'package.json');
  const taken = [manifest, ...copies.map(({ to }) => to)].filter((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (taken.length > 0) {
    throw new DomcastError('FILE_EXISTS', `Nothing was written, since these exist already: ${taken.join(', ')}.`);
  }
  for (const { to } of copies) mkdirSync(dirname(to), { recursive: true });
  for (const { from, to } of copies) writeFileSync(to, readFileSync(from), { flag: 'wx' });
  writeFileSync(manifest, manifestFor(realpathSync(folder), source), { flag: 'wx' });
}
