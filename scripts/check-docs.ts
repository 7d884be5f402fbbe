// Type-checks each TypeScript block of the README and the manual, as a module of its own.

import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { blocksIn, pages, root } from './markdown.ts';

const folder = join(root, '.data/examples');
rmSync(folder, { recursive: true, force: true });

let count = 0;
for (const page of pages()) {
  const target = join(folder, basename(page, '.md'));
  mkdirSync(target, { recursive: true });
  for (const { language, file, line, code } of blocksIn(page)) {
    if (language !== 'ts' && language !== 'tsx') continue;
    // The blank lines make an error's line that of the page.
    writeFileSync(join(target, file ?? `${line}.${language}`), `${'\n'.repeat(line)}${code}export {};\n`);
    count++;
  }
}
const config = {
  extends: join(root, 'tsconfig.json'),
  include: ['.', join(root, 'browser/widget-types.ts'), join(root, 'server/built.d.ts')],
};
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));

const { status } = spawnSync('npx tsc', { cwd: folder, stdio: 'inherit', shell: true });
rmSync(folder, { recursive: true });
console.log(`${count} examples ${status === 0 ? 'type-check' : 'were checked, with the errors above'}.`);
process.exitCode = status ?? 1;
