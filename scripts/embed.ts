// Writes the files that the server hands out into modules, so that they go wherever a bundler takes the server.

import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const dist = new URL('../dist/', import.meta.url);

function save(name: string, value: unknown, licence = ''): void {
  const file = new URL(`built/${name}.js`, dist);
  const draft = new URL(`${file}.${process.pid}`);
  mkdirSync(new URL('.', file), { recursive: true });
  // A server that starts beside the build must never read half a file.
  writeFileSync(draft, `${licence && `/*!\n${licence}*/\n`}export default ${JSON.stringify(value)};\n`);
  renameSync(draft, file);
}

function textsIn(folder: string): Record<string, string> {
  const names = readdirSync(new URL(folder, dist)).filter((name) => /\.(c?js|css)$/.test(name));
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(new URL(folder + name, dist), 'utf8')]));
}

/** One module for each entry point, so that a program holds only what it imports. server/built.d.ts has their types. */
export function embed(): void {
  save('scripts', textsIn('browser/'));
  save('components', textsIn('browser/components/'));
  save('headless', textsIn('browser/headless/'));
  // The whole family would add 10 MB to each install.
  const fonts = import.meta.resolve('dejavu-fonts-ttf/package.json');
  const read = (file: string): Buffer => readFileSync(new URL(file, fonts));
  save('font', read('ttf/DejaVuSans.ttf').toString('base64'), read('LICENSE').toString());
}
