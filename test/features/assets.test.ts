import { pathToFileURL } from 'node:url';
import { Asset } from 'domcast';
import { vi } from 'vitest';
import { parentWith } from '../components/support.ts';
import { testApp } from '../support/app.ts';
import { diskFile } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';
import { COUNTER, count, expectLive, faultsIn, noteErrors } from './script-faults.ts';

test('a node that has made no component serves the stylesheet that another node has linked', async () => {
  const { app } = testApp();
  await import('domcast/components');
  // The other node has modules of its own.
  vi.resetModules();
  const { Row } = await import('domcast/components');
  const { element } = new Row(parentWith());

  const href = element.ownerDocument.querySelector('link').getAttribute('href');
  const response = await fetch(new URL(href, await app.listen()));
  expect([response.status, await response.text()]).toEqual([200, expect.stringContaining('.domcast-row')]);
});

const assetOf = (source) => new Asset(pathToFileURL(diskFile('chart.js', source)));

test.for([
  ['has a syntax error', 'const = 1;', /SyntaxError/],
  ['throws', 'throw new Error("no ink");', /no ink/],
  ['has a default export that rejects', 'export default async () => { throw new Error("no ink"); };', /no ink/],
  ['imports what is not there', 'import "./absent.js";', /import/],
  ['is missing', '// disposed', /import/],
  ['never finishes', 'await new Promise(() => {});', /not loaded in time/],
])('a module that %s is reported, and the page goes on', async ([, source, fault], { open }) => {
  const asset = assetOf(source);
  if (source === '// disposed') asset.dispose();
  const mount = (_, $) => {
    asset.addTo($('button'));
    count($);
  };
  const { page, logs } = await open(COUNTER, mount, { before: noteErrors });
  await expectLive(page);
  expect(await page.evaluate('errors')).toEqual(['script-failed document']);
  expect(faultsIn(logs)).toMatchObject([
    { fault: expect.stringMatching(fault), file: expect.stringMatching(/chart.js$/) },
  ]);
});

test('a module whose request stalls holds the page up for a while only, and runs when it comes', async ({ open }) => {
  const asset = assetOf('export default () => { window.ran = true; };');
  const { page, $, logs } = await open(COUNTER, (_, $) => count($));
  const requested = new Promise((resolve) => page.route('**/assets/*', resolve));
  await page.evaluate('0');
  asset.addTo($('button'));
  const route = await requested;
  await expectLive(page);
  expect(faultsIn(logs)).toHaveLength(1);
  await route.continue();
  await page.waitForFunction('window.ran');
});

test('made content is served by the app whose page asked for its address, until it is disposed', async ({ open }) => {
  const asset = new Asset({ type: 'text/plain', body: () => Buffer.from('made') });
  const { url, document } = await open('<p></p>');
  const path = asset.urlFor(document.body);
  const other = await testApp().app.listen();
  const statusAt = async (base) => (await fetch(new URL(path, base))).status;
  expect([await statusAt(url), await statusAt(other)]).toEqual([200, 404]);
  asset.dispose();
  asset.urlFor(document.body);
  expect(await statusAt(url)).toBe(404);
});
