// Puts the one font that domcast/images needs into dist, with its licence. The whole family would add 10 MB to each install.

import { copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const source = import.meta.resolve('dejavu-fonts-ttf/package.json');
const target = new URL('../dist/fonts/', import.meta.url);

mkdirSync(target, { recursive: true });
for (const file of ['ttf/DejaVuSans.ttf', 'LICENSE']) {
  const path = fileURLToPath(new URL(file.replace('ttf/', ''), target));
  // A server that is running beside the build has the old file mapped into memory.
  copyFileSync(new URL(file, source), `${path}.${process.pid}`);
  renameSync(`${path}.${process.pid}`, path);
}
