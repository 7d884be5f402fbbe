// Bundles all that runs in a browser into dist, and fails if the script is over its budget.

import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, buildSync } from 'esbuild';
import { minify_sync } from 'terser';
import { embed } from './embed.ts';

const BUDGET = 6656;

/** The names that the script shares with its modules start with `$`. They are shortened alike in every bundle. */
const mangleProps = /^\$/;
/** A name keeps its short form for good, since an open tab may load a module of a later release. */
const shortNamesFile = new URL('../browser/short-names.json', import.meta.url);
const shortNames: Record<string, string | false> = JSON.parse(readFileSync(shortNamesFile, 'utf8'));

/** The modules that need no screen, which domcast/testing runs along with the script. */
const HEADLESS_MODULES = [
  'document',
  'inflate-by-hand',
  'listener-options',
  'moves',
  'navigation',
  'pace',
  'parts',
  'repair',
  'state',
  'writes',
];

const root = fileURLToPath(new URL('..', import.meta.url));

const filesIn = (folder: string): string[] =>
  readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? `${folder}/${entry.name}` : [],
  );

function bundle(entries: string[], folder: string, options: BuildOptions) {
  return buildSync({
    entryPoints: entries.map((entry) => ({ in: join(root, entry), out: basename(entry).replace(/\.\w+$/, '') })),
    bundle: true,
    minify: true,
    target: 'es2022',
    // Or esbuild adds "use strict", which nothing in the script depends on.
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    ...options,
    outdir: join(root, 'dist', folder),
    write: false,
  });
}

function save({ path, text }: { path: string; text: string }): void {
  mkdirSync(dirname(path), { recursive: true });
  // A server that is running beside the build must never read half a file.
  writeFileSync(`${path}.${process.pid}`, text);
  renameSync(`${path}.${process.pid}`, path);
}

const script = bundle(['browser/client.ts'], 'browser', { format: 'iife', mangleProps, mangleCache: shortNames });
const headless = [
  'browser/client.ts',
  ...HEADLESS_MODULES.map((name) => `browser/modules/${name}.ts`),
  ...filesIn('browser/headless'),
];
const others = [
  bundle(['browser/region.ts', ...filesIn('browser/modules')], 'browser', {
    format: 'esm',
    mangleProps,
    mangleCache: script.mangleCache,
  }),
  bundle(filesIn('browser/components'), 'browser/components', { format: 'esm' }),
  bundle(headless, 'browser/headless', {
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    minify: false,
    // A module with no exports must not be taken for its own default export.
    banner: { js: 'module.exports.__esModule = true;' },
    define: { 'import.meta.url': 'moduleUrl' },
    supported: { 'dynamic-import': false },
  }),
];
const allNames = others[0]!.mangleCache!;
if (Object.keys(allNames).length > Object.keys(shortNames).length)
  writeFileSync(shortNamesFile, `${JSON.stringify(allNames, null, 2)}\n`);

const fflateLicence = readFileSync(new URL('LICENSE', import.meta.resolve('fflate/package.json')), 'utf8');
for (const { path, text } of others.flatMap(({ outputFiles }) => outputFiles)) {
  const holdsFflate = basename(path).startsWith('inflate-by-hand');
  save({ path, text: holdsFflate ? `${text}/* Holds a part of fflate.\n\n${fflateLicence}*/\n` : text });
}

// These options measured smallest after gzip.
const compress = {
  passes: 3,
  hoist_funs: true,
  unsafe_arrows: true,
  sequences: false,
};
const { path, text } = script.outputFiles[0]!;
const smaller = minify_sync(text, { ecma: 2020, compress }).code!;
save({ path, text: smaller });
embed();

const size = gzipSync(smaller).length;
console.log(`client.js: ${size} of ${BUDGET} bytes, minified and gzipped`);
if (size > BUDGET) {
  console.error('The script is over its budget. Move what an ordinary page does not need to browser/modules.');
  process.exitCode = 1;
}
