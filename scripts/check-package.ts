// Installs the package outside the checkout, from its tarball and from its git URL, and follows the README and the
// tutorial there. The git URL has what is committed.

import assert from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { launchChromium } from '../test/support/chromium.ts';
import { blocksIn, root } from './markdown.ts';

const scratch = mkdtempSync(join(tmpdir(), 'domcast-package-'));
const browser = await launchChromium();

function run(cwd: string, command: string, ...args: string[]): void {
  execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
}

/** Starts a program that prints its address, and visits that. */
async function visiting(cwd: string, program: string, use: (page: Page) => Promise<void>): Promise<void> {
  const env = { ...process.env, PORT: '0' };
  const server = spawn(process.execPath, ['--import', 'tsx', program], {
    cwd,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(server, 'exit');
  try {
    const [address] = await Promise.race([once(server.stdout, 'data'), exited]);
    const page = await browser.newPage();
    await page.goto(`${address}`.trim());
    await use(page);
    await page.close();
  } finally {
    server.kill();
    await exited;
  }
}

function checkTypes(folder: string): void {
  // The optional peers are not installed, and every entry point must compile without them.
  const entries = ['components', 'images', 'redis', 'testing'].map((name) => `import 'domcast/${name}';\n`);
  // Node 20's types, if the package brought them along, would hide `node:sqlite`.
  const types = ['domcast/widget', 'node:sqlite'].map((name) => `import type {} from '${name}';\n`);
  writeFileSync(join(folder, 'entries.ts'), [...entries, ...types].join(''));
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { module: 'nodenext', strict: true, noEmit: true } }),
  );
  execFileSync(join(root, 'node_modules/.bin/tsc'), { cwd: folder, stdio: 'inherit' });
  run(folder, 'npx', 'tsx', 'entries.ts');
}

async function follow(name: string, source: string): Promise<void> {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  run(folder, 'npm', 'install', '--loglevel=error', source, 'tsx', '@types/node@22');
  for (const { file, code } of ['README.md', 'docs/tutorial.md'].flatMap(blocksIn)) {
    if (file) writeFileSync(join(folder, file), code);
  }
  checkTypes(folder);

  await visiting(folder, 'app.mts', async (page) => {
    await page.click('button');
    await page.getByText('Alan').waitFor();
    assert.deepEqual(await page.locator('td').allTextContents(), ['Ada', '1815', 'Alan', '1912']);
  });
  await visiting(folder, 'server.ts', async (page) => {
    await page.fill('form input', 'Tent');
    await page.press('form input', 'Enter');
    await page.waitForSelector('td [value=Tent]');
  });
  await visiting(folder, 'server.ts', async (page) => assert.equal(await page.inputValue('td [name=name]'), 'Tent'));
  run(folder, 'npx', 'tsx', '--test', 'list.test.ts');
  console.log(`From the ${name}, the README's example and the tutorial compile and run.`);
}

try {
  run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]!);
  execFileSync('npx', ['publint', '--strict', tarball], { cwd: root, stdio: 'inherit' });
  await follow('tarball', tarball);
  await follow('repository', `git+${pathToFileURL(root)}`);
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
