// Installs the package outside the checkout, from its tarball and from its git URL, and follows the README and the
// tutorial there. Then tries `domcast new` from those and from the folder. The git URL has what is committed.

import assert from 'node:assert';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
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
  const server = spawn(process.execPath, ['--import', 'tsx', ...program.split(' ')], {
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
  // The optional peers are not installed, and every entry point but React's must compile without them.
  const entries = ['components', 'globals', 'images', 'redis', 'testing'].map((name) => `import 'domcast/${name}';\n`);
  // Node 20's types, if the package brought them along, would hide `node:sqlite`.
  const types = ['domcast/widget', 'node:sqlite'].map((name) => `import type {} from '${name}';\n`);
  writeFileSync(join(folder, 'entries.ts'), [...entries, ...types].join(''));
  writeFileSync(
    join(folder, 'tsconfig.json'),
    JSON.stringify({ compilerOptions: { module: 'nodenext', strict: true, noEmit: true, jsx: 'react-jsx' } }),
  );
  execFileSync(join(root, 'node_modules/.bin/tsc'), { cwd: folder, stdio: 'inherit' });
  run(folder, 'npx', 'tsx', 'entries.ts');
}

/** Adds the optional peers to a project, and runs the guide's counters in it. */
async function addLibraries(folder: string): Promise<void> {
  run(folder, 'npm', 'install', '--loglevel=error', 'preact', 'react', 'react-dom', '@types/react');
  const programs = blocksIn('docs/libraries.md').filter(({ file }) => file?.endsWith('.tsx'));
  assert.equal(programs.length, 2);
  for (const { file, code } of programs) writeFileSync(join(folder, file!), code);
  checkTypes(folder);
  for (const { file } of programs) {
    await visiting(folder, file!, async (page) => {
      await page.getByText('Clicked 0 times').click();
      await page.getByText('Clicked 1 times').waitFor();
    });
  }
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
    for (const [label, text] of Object.entries({ 'New trip': 'Alps', 'New item': 'Tent' })) {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press('Enter');
    }
    await page.getByLabel('Tent').waitFor();
  });
  await visiting(folder, 'server.ts', async (page) => {
    await page.getByRole('link', { name: 'Alps' }).click();
    await page.getByLabel('Tent').waitFor();
  });
  run(folder, 'npx', 'tsx', '--test', 'packing.test.ts');
  await addLibraries(folder);
  console.log(`From the ${name}, the README's example, the tutorial and the libraries' counters compile and run.`);
}

/** Makes an app with `domcast new`, and does what its README says. */
async function startAnew(name: string, source: string): Promise<void> {
  const folder = join(scratch, `new from ${name}`);
  // npx would keep its copy in the user's cache, and use an old one of the same name.
  const home = join(scratch, `runner-${name}`);
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  run(home, 'npm', 'install', '--loglevel=error', source);
  run(home, 'npx', '--no', 'domcast', 'new', folder);
  const { domcast } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).dependencies;
  assert.equal(domcast.startsWith('file:') ? resolve(folder, domcast.slice('file:'.length)) : domcast, source);

  writeFileSync(join(folder, 'README.md'), 'Mine');
  const again = spawnSync('npx', ['--no', 'domcast', 'new', folder], { cwd: home, encoding: 'utf8' });
  assert.match(again.stderr, /exist already/);
  assert.deepEqual([again.status, readFileSync(join(folder, 'README.md'), 'utf8')], [1, 'Mine']);

  for (const script of ['install', 'test', 'run check']) run(folder, 'npm', ...script.split(' '), '--loglevel=error');
  for (const file of ['.gitignore', 'node_modules/domcast/docs/views.md']) assert(existsSync(join(folder, file)), file);
  await visiting(folder, 'server.ts --dev', async (page) => {
    await page.click('text=New note');
    await page.fill('textarea', 'Tent');
    await page.click('button');
    await page.getByText('Your note was saved.').waitFor();
    assert.equal(await page.textContent('li:last-child'), 'Tent');
  });
  console.log(`From the ${name}, domcast new writes an app that installs, passes its test and runs.`);
}

try {
  run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]!);
  execFileSync('npx', ['publint', '--strict', tarball], { cwd: root, stdio: 'inherit' });
  const repository = `git+${pathToFileURL(root)}`;
  await follow('tarball', tarball);
  await follow('repository', repository);
  await startAnew('tarball', tarball);
  await startAnew('folder', resolve(root));
  await startAnew('repository', repository);
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
