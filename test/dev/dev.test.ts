import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { expect, settled, test, testApp } from '../support/live.ts';

async function folderWith(files) {
  const folder = await mkdtemp(join(tmpdir(), 'domcast-'));
  onTestFinished(() => rm(folder, { recursive: true, maxRetries: 5 }));
  const save = (name, text) => writeFile(join(folder, name), text);
  for (const [name, text] of Object.entries(files)) await save(name, text);
  return { folder, save };
}

const markup = (heading) =>
  `<!doctype html><link rel="stylesheet" href="/page.css"><h1>${heading}</h1><input name="draft"><button>0</button>`;

function counter({ document, state }) {
  const button = document.querySelector('button');
  button.textContent = `${state.count ?? 0}`;
  button.addEventListener('click', () => {
    state.count = (state.count ?? 0) + 1;
    button.textContent = `${state.count}`;
  });
}

test('a saved template or stylesheet shows in the open page, with typed text and state kept', async ({ visit }) => {
  const { folder, save } = await folderWith({
    'page.html': markup('Before'),
    'page.css': 'h1 { width: 10px; height: 7px }',
  });
  const { app } = testApp({ dev: true, templateDirs: [folder] });
  const page = await visit(await app.static('/', folder).page('/', 'page.html', counter).listen());
  await page.click('button');
  await page.fill('input', 'typed');
  await save('page.html', markup('After'));
  await expect.poll(() => page.textContent('h1')).toBe('After');
  const size = () =>
    page.evaluate(() => [document.querySelector('h1').offsetWidth, document.querySelector('h1').offsetHeight === 7]);
  for (const width of [20, 30]) {
    await save('page.css', `h1 { width: ${width}px }`);
    await expect.poll(size).toEqual([width, false]);
  }
  await page.click('button');
  await expect.poll(() => page.textContent('button')).toBe('2');
  expect(await page.inputValue('input')).toBe('typed');
});

for (const dev of [true, false]) {
  test(`a listener's error ${dev ? 'shows in the page in' : 'stays out of the page without'} dev mode`, async ({
    open,
  }) => {
    const mount = (_, $) =>
      $('button').addEventListener('click', () => {
        throw new Error('<b>boom</b>');
      });
    const { page, flush } = await open('<button>Go</button>', mount, { app: { dev } });
    await page.click('button');
    await settled(page);
    await flush();
    const shown = await page.locator('[data-domcast-error] pre').allTextContents();
    expect(shown).toEqual(dev ? [expect.stringMatching(/Error: <b>boom<\/b>\n.*dev\.test\.ts/)] : []);
  });
}

test('dev.latencyMs holds messages in both directions, and keeps their order', async ({ open }) => {
  const heard = [];
  const mount = (_, $) =>
    $('input').addEventListener('keydown', ({ key }) => {
      heard.push(Date.now());
      $('p').append(key);
    });
  const { page } = await open('<input><p></p>', mount, { app: { dev: { latencyMs: 150 } } });
  await page.evaluate(() => {
    addEventListener('domcast:send', () => (window.sent ??= Date.now()));
    new MutationObserver(() => (window.shown ??= Date.now())).observe(document.querySelector('p'), { childList: true });
  });
  await page.locator('input').pressSequentially('in order');
  await expect.poll(() => page.textContent('p')).toBe('in order');
  const [sent, shown] = await page.evaluate(() => [window.sent, window.shown]);
  // Load can only make these longer.
  expect(Math.min(heard[0] - sent, shown - heard[0])).toBeGreaterThan(100);
});

test('an app that closes first sends what dev.latencyMs was holding', async ({ open }) => {
  const { page, app, $ } = await open('<p>before</p>', undefined, { app: { dev: { latencyMs: 300 } } });
  $('p').textContent = 'after';
  await app.close();
  await expect.poll(() => page.textContent('p')).toBe('after');
});

test.for([{ latencyMs: -1 }, { latencyMs: '150' }, { latencyMs: 5001 }, { latency: 150 }])('dev refuses %j', (dev) => {
  expect(() => testApp({ dev })).toThrow(/dev.*latencyMs/);
});

test('dev mode names a nesting that HTML cannot express', async ({ open }) => {
  const { logs } = await open('<p></p>', ({ document }, $) => $('p').append(document.createElement('div')), {
    app: { dev: true },
  });
  expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('<div> inside <p>')]);
});

test('a restart under tsx watch keeps typed text and state, and its log is readable', async ({ visit }) => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const program = (label) => `import { createApp } from '${new URL('../../server/index.ts', import.meta.url)}';
    const app = createApp({ dev: true }).page('/', 'page.html', (session) => {
      session.document.title = '${label}';
      session.log.info('Mounted');
      (${counter})(session);
    });
    await app.listen(${port});
    console.log('listening');`;
  const { folder, save } = await folderWith({ 'page.html': markup('Page'), 'main.mts': program('first') });
  const tsx = fileURLToPath(new URL('../../node_modules/tsx/dist/cli.mjs', import.meta.url));
  const env = { ...process.env, NODE_ENV: 'development', NO_COLOR: '1' };
  const watcher = spawn(process.execPath, [tsx, 'watch', 'main.mts'], { cwd: folder, env });
  onTestFinished(async () => watcher.kill() && (await once(watcher, 'exit')) && undefined);
  let output = '';
  for (const stream of [watcher.stdout, watcher.stderr]) stream.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 50_000 }).toContain('listening');

  const page = await visit(`http://127.0.0.1:${port}/`);
  await page.fill('input', 'typed');
  await page.click('button');
  await settled(page);
  await save('main.mts', program('second'));
  await expect.poll(() => page.title(), { timeout: 50_000 }).toBe('second');
  expect([await page.textContent('button'), await page.inputValue('input')]).toEqual(['1', 'typed']);
  expect(output).toMatch(/\[\d\d:\d\d:\d\d\] INFO: Mounted/);
}, 120_000);
