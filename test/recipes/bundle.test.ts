import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/markdown.ts';
import { scratchFolder } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';
import { freePort } from '../support/port.ts';
import { start } from './support.ts';

const PROGRAM = `
  import { Asset, createApp } from 'domcast';
  import { Row } from 'domcast/components';
  import { PaintedImage } from 'domcast/images';

  const own = new Asset(new URL('data:text/css;charset=utf-8,img{width:50%25;color:%23010203}'));
  const app = createApp({ dev: true }).page('/', { html: '<!doctype html><button>Press</button><img>' }, ({ document }) => {
    new Row(document.body);
    own.addTo(document);
    document.querySelector('button').addEventListener('click', () => {
      const paint = (context) => {
        context.font = '100px "Domcast Sans", monospace';
        document.title = Math.round(context.measureText('W').width);
      };
      new PaintedImage({ width: 30, height: 20, paint }).show(document.querySelector('img'));
    });
  });
  app.listen(Number(process.env.PORT));`;

const BANNER = "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);";

test.for([
  ['app.mjs', { format: 'esm', banner: { js: BANNER } }],
  ['app.cjs', { format: 'cjs', minify: true }],
])('bundled as %s and run elsewhere, an app has its script, styles and font', async ([name, options], { visit }) => {
  const folder = scratchFolder();
  const outfile = join(folder, name);
  const stdin = { contents: PROGRAM, resolveDir: root };
  buildSync({ stdin, outfile, bundle: true, platform: 'node', logLevel: 'error', ...options });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(join(root, 'node_modules/@napi-rs'), join(folder, 'node_modules/@napi-rs'));

  const port = await freePort();
  const page = await visit((await start(process.execPath, [outfile], port, { PORT: port }, folder)).url);
  await page.click('button');
  await page.waitForFunction('document.images[0].naturalWidth === 30');
  const styleOf = (selector, name) => page.$eval(selector, (element, name) => getComputedStyle(element)[name], name);
  expect([await styleOf('.domcast-row', 'display'), await styleOf('img', 'color')]).toEqual(['flex', 'rgb(1, 2, 3)']);
  await expect.poll(() => page.title(), { message: 'the width of a W in DejaVu Sans' }).toBe('99');
});
