// Bundles the script, its modules and the components' browser files into dist/browser, and fails if the script is over its budget.

import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { type BuildOptions, buildSync } from 'esbuild';

const BUDGET = 5120;

/** Properties that only our own objects have. They get the same short name in the script and in every module. */
const PRIVATE_PROPERTIES =
  /^(acceptValue|applied|broken|extensions|forget|handled|held|idOf|known|markPending|moving|outbox|readElement|sendPaced|serverValues|settings|typedIn|userIsAhead|writeElement)$/;
let mangleCache: BuildOptions['mangleCache'] = {};

const root = fileURLToPath(new URL('..', import.meta.url));
const target = join(root, 'dist/browser');

function bundle(entries: string[], format: BuildOptions['format'], outdir = target): Uint8Array[] {
  mkdirSync(outdir, { recursive: true });
  const result = buildSync({
    entryPoints: entries.map((entry) => ({ in: entry, out: basename(entry).replace(/\.\w+$/, '') })),
    outdir,
    format,
    bundle: true,
    minify: true,
    ...(outdir === target && { mangleProps: PRIVATE_PROPERTIES, mangleCache }),
    target: 'es2022',
    write: false,
  });
  mangleCache = result.mangleCache ?? mangleCache;
  return result.outputFiles.map(({ path, contents }) => {
    // A server that is running beside the build must never read half a file.
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
    return contents;
  });
}

const entriesIn = (folder: string): string[] =>
  existsSync(join(root, folder))
    ? readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
        entry.isFile() ? join(root, folder, entry.name) : [],
      )
    : [];

const size = gzipSync(bundle([join(root, 'browser/client.ts')], 'iife')[0]!).length;
bundle(entriesIn('browser/modules'), 'esm');
bundle(entriesIn('browser/components'), 'esm', join(target, 'components'));
console.log(`client.js: ${size} of ${BUDGET} bytes, minified and gzipped`);
if (size > BUDGET) {
  console.error('The script is over its budget. Move what an ordinary page does not need to browser/modules.');
  process.exitCode = 1;
}
