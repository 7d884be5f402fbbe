import { pathToFileURL } from 'node:url';
import { Asset } from '../../server/index.ts';
import { diskFile } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';

const COUNTER = '<button>0</button>';
const PATIENT = { timeout: 15_000 };

const noteErrors = (page) =>
  page.addInitScript(() => {
    window.errors = [];
    addEventListener('domcast:error', ({ detail, target }) => errors.push(`${detail} ${target.id ?? 'document'}`));
  });

const count = ($) => $('button').addEventListener('click', () => $('button').textContent++);
const faultsIn = (logs) => logs.filter(({ fault }) => fault);

async function expectLive(page) {
  await page.click('button');
  await expect.poll(() => page.textContent('button'), PATIENT).toBe('1');
}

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

test('each way in which a widget can fail is reported by its name, and the others go on', async ({ open }) => {
  const definitions = `
    const fail = () => { throw new Error('no ink'); };
    domcast.widget('throws', { mount: fail });
    domcast.widget('rejects', { mount: async () => fail() });
    domcast.widget('hangs', { mount: () => new Promise(() => {}) });
    domcast.widget('update', { update: async () => fail() });
    domcast.widget('destroy', { destroy: fail });
    domcast.widget('text', 'mount');
    domcast.widget('sound', { ping: () => 'pong' });`;
  const elements = ['throws', 'rejects', 'hangs', 'update', 'destroy', 'absent', 'sound']
    .map((name) => `<p id="${name}" data-domcast-widget="${name}"></p>`)
    .join('');
  const { page, $, session, logs } = await open(
    `<script>${definitions}</script>${elements}${COUNTER}`,
    (_, $) => count($),
    {
      before: noteErrors,
    },
  );
  expect(await session.call($('#sound'), 'ping')).toBe('pong');
  $('#update').title = 'new';
  $('#destroy').remove();
  await expectLive(page);
  await expect
    .poll(
      () =>
        faultsIn(logs)
          .map(({ fault }) => /"(\w+)"/.exec(fault)[1])
          .sort(),
      PATIENT,
    )
    .toEqual(['absent', 'destroy', 'hangs', 'rejects', 'text', 'throws', 'update']);
  const targets = ['absent', 'document', 'document', 'hangs', 'rejects', 'throws', 'update'];
  expect((await page.evaluate('errors')).sort()).toEqual(targets.map((id) => `script-failed ${id}`));
});
