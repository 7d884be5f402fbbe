// Bundles all that runs in a browser into dist, and fails if the script is over its budget.

import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, buildSync } from 'esbuild';
import './copy-font.ts';

const BUDGET = 5120;

/** Properties that only our own objects have. They get the same short name in the script and in every module. */
const PRIVATE_PROPERTIES =
  /^(acceptValue|applied|broken|counter|extensions|forget|handled|held|idOf|ignores|known|listeners|markPending|muted|outbox|paused|queue|readElement|region|register|sendPaced|serverValues|sent|settings|socket|typedIn|userIsAhead|writeElement)$/;

/** The modules that need no screen, which domcast/testing runs along with the script. */
const HEADLESS_MODULES = ['document', 'navigation', 'pace', 'repair', 'state'];

const root = fileURLToPath(new URL('..', import.meta.url));

const filesIn = (folder: string): string[] =>
  readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? `${folder}/${entry.name}` : [],
  );

function bundle(entries: string[], folder: string, options: BuildOptions) {
  const outdir = join(root, 'dist', folder);
  mkdirSync(outdir, { recursive: true });
  const result = buildSync({
    entryPoints: entries.map((entry) => ({ in: join(root, entry), out: basename(entry).replace(/\.\w+$/, '') })),
    bundle: true,
    minify: true,
    target: 'es2022',
    // Or esbuild adds "use strict", which nothing in the script depends on.
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    ...options,
    outdir,
    write: false,
  });
  for (const { path, contents } of result.outputFiles) {
    // A server that is running beside the build must never read half a file.
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
  }
  return result;
}

const mangleProps = PRIVATE_PROPERTIES;
const script = bundle(['browser/client.ts'], 'browser', { format: 'iife', mangleProps, mangleCache: {} });
bundle(filesIn('browser/modules'), 'browser', { format: 'esm', mangleProps, mangleCache: script.mangleCache });
bundle(filesIn('browser/components'), 'browser/components', { format: 'esm' });
bundle(
  [
    'browser/client.ts',
    ...HEADLESS_MODULES.map((name) => `browser/modules/${name}.ts`),
    ...filesIn('browser/headless'),
  ],
  'browser/headless',
  { format: 'cjs', outExtension: { '.js': '.cjs' }, minify: false, supported: { 'dynamic-import': false } },
);

const size = gzipSync(script.outputFiles[0]!.contents).length;
console.log(`client.js: ${size} of ${BUDGET} bytes, minified and gzipped`);
if (size > BUDGET) {
  console.error('The script is over its budget. Move what an ordinary page does not need to browser/modules.');
  process.exitCode = 1;
}
