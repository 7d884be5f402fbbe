import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, SLOW_LINK, settled, test, testApp, waitForStatus } from '../support/live.ts';

const PARTS = '<input type="checkbox"><textarea>words</textarea><video></video><dialog></dialog>';
const WRITTEN = [true, 'Not that', true, 0.25, 1.5, 0.5, false, 7, 'none'];

function write(parent) {
  const [box, field, video, dialog] = parent.children;
  box.indeterminate = true;
  field.setCustomValidity('Not that');
  Object.assign(video, { muted: true, volume: 0.25, defaultPlaybackRate: 0.5, playbackRate: 1.5 });
  Object.assign(video, { preservesPitch: false, currentTime: 7 });
  dialog.returnValue = 'none';
}

const read = (page) =>
  page.evaluate(() => {
    const [box, field, video, dialog] = document.querySelector('main').children;
    const { muted, volume, playbackRate, defaultPlaybackRate, preservesPitch, currentTime } = video;
    const playback = [muted, volume, playbackRate, defaultPlaybackRate, preservesPitch, currentTime];
    return [box.indeterminate, field.validationMessage, ...playback, dialog.returnValue];
  });

const isMixed = (page) => page.evaluate(() => document.querySelector('input').indeterminate);

test('properties that markup cannot carry reach the first page', async ({ open }) => {
  const { page } = await open(`<main>${PARTS}</main>`, (_, $) => write($('main')));
  expect(await read(page)).toEqual(WRITTEN);
});

test('they reach an element that is there, and one that is added later with its selection', async ({ open }) => {
  const { page, $, document, flush } = await open(`<main>${PARTS}</main>`);
  write($('main'));
  await flush();
  expect(await read(page)).toEqual(WRITTEN);
  const main = Object.assign(document.createElement('main'), { innerHTML: PARTS });
  write(main);
  main.children[1].setSelectionRange(1, 3);
  $('main').replaceWith(main);
  await flush();
  expect(await read(page)).toEqual(WRITTEN);
  expect(await page.$eval('textarea', (field) => [field.selectionStart, field.selectionEnd])).toEqual([1, 3]);
});

test('they reach a late visitor of a shared page', async ({ open, visit }) => {
  const { $, url } = await open(`<main>${PARTS}</main>`, undefined, { shared: true });
  write($('main'));
  expect(await read(await visit(url))).toEqual(WRITTEN);
});

test('they reach a watcher', async ({ open, visit }) => {
  const { $, session, url } = await open(`<main>${PARTS}</main>`, (_, $) => write($('main')));
  const watcher = await visit(new URL(session.invite().path, url));
  expect(await read(watcher)).toEqual(WRITTEN);
  $('input').indeterminate = false;
  await expect.poll(() => isMixed(watcher)).toBe(false);
});

test('they come with a snapshot, which does not undo what the user has changed since', async ({ open }) => {
  const options = { proxy: {}, app: { limits: { replayBytes: 2048 } } };
  const { page, $, proxy, app, flush } = await open(`<main>${PARTS}</main><p></p>`, undefined, options);
  async function whileAway(change) {
    proxy.down = true;
    proxy.cut();
    await waitForStatus(page, 'offline');
    for (const letter of 'abc') {
      $('p').textContent = letter.repeat(5000);
      await new Promise(setImmediate);
    }
    change();
    proxy.down = false;
    await flush();
  }
  await whileAway(() => write($('main')));
  expect([app.stats().repairs, await read(page)]).toEqual([1, WRITTEN]);
  await page.$eval('video', (video) => Object.assign(video, { muted: false, volume: 1 }));
  await whileAway(() => Object.assign($('video'), { volume: 0.25 }));
  expect([app.stats().repairs, await read(page)]).toEqual([2, WRITTEN.with(2, false)]);
});

test('a click ends indeterminate on both sides, and beats a write that crosses it', async ({ open }) => {
  const heard = [];
  const { page, $, flush } = await open(
    '<input type="checkbox">',
    (_, $) => {
      $('input').indeterminate = true;
      $('input').addEventListener('change', () => heard.push($('input').indeterminate));
    },
    SLOW_LINK,
  );
  await page.click('input');
  $('input').indeterminate = true;
  await settled(page);
  expect([heard, await isMixed(page)]).toEqual([[false], false]);
  $('input').indeterminate = true;
  await flush();
  expect(await isMixed(page)).toBe(true);
  $('input').click();
  await flush();
  expect(await isMixed(page)).toBe(false);
});

test("on a shared page, a visitor's click ends indeterminate for all only once it is written back", async ({
  open,
  visit,
}) => {
  const { page, $, url } = await open(
    '<input type="checkbox"><button>Share</button>',
    (_, $) => {
      $('input').indeterminate = true;
      $('input').addEventListener('change', () => {});
      $('button').addEventListener('click', () => Object.assign($('input'), { checked: $('input').checked }));
    },
    { shared: true },
  );
  await page.click('input');
  await settled(page);
  const other = await visit(url);
  expect(await isMixed(other)).toBe(true);
  await page.click('button');
  await expect.poll(() => isMixed(other)).toBe(false);
  expect($('input').indeterminate).toBe(false);
});

test('a new session ends what only the old one had set', async ({ open }) => {
  const { page, proxy, app } = await open(`<main>${PARTS}</main>`, (_, $) => write($('main')), { proxy: {} });
  const next = testApp().app.page('/', { html: `<!doctype html><main>${PARTS}</main>` });
  proxy.target = Number((await next.listen()).port);
  await app.close();
  await expect.poll(() => read(page), { timeout: 10_000 }).toEqual([false, '', ...WRITTEN.slice(2)]);
});

test('a playback value that a browser would refuse throws', async ({ open }) => {
  const { $ } = await open('<video></video>');
  expect(() => Object.assign($('video'), { volume: 2 })).toThrow('volume must be from 0 to 1.');
  expect(() => Object.assign($('video'), { currentTime: 'soon' })).toThrow('currentTime must be a finite number.');
});

test("no element's property that Chromium and TypeScript know is ignored in silence", async ({ open }) => {
  const { page, document, logs } = await open('<p></p>');
  const fromExtractor = createRequire(createRequire(import.meta.url).resolve('@microsoft/api-extractor'));
  const types = readFileSync(fromExtractor.resolve('typescript/lib/lib.dom.d.ts'), 'utf8');
  const tags = [.../^interface HTMLElementTagNameMap {([^}]*)/m.exec(types)[1].matchAll(/"(\w+)"/g)].map(
    ([, tag]) => tag,
  );
  const typed = new Set(
    [
      ...types.matchAll(/^interface (?:HTML\w*Element|Element|ARIAMixin|GlobalEventHandlers|Popover\w+) .*?^}/gms),
    ].flatMap(([body]) => [...body.matchAll(/^ {4}(?:set )?(\w+)[:(]/gm)].map(([, name]) => name)),
  );
  const writable = await page.evaluate(
    (tags) =>
      tags.map((tag) => {
        const names = [];
        for (let at = document.createElement(tag); at; at = Object.getPrototypeOf(at))
          for (const [name, { set }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (set) names.push(name);
        return names;
      }),
    tags,
  );
  const pairs = tags.flatMap((tag, index) =>
    writable[index].filter((name) => typed.has(name)).map((name) => [tag, name]),
  );
  expect(pairs.length).toBeGreaterThan(10_000);
  const unknown = pairs.filter(([tag, name]) => !(name in document.createElement(tag)));
  expect([...new Set(unknown.map(([, name]) => name))]).toEqual([]);

  const [first, second] = ['video', 'audio'].map((tag) => Object.assign(document.createElement(tag), { srcObject: 1 }));
  document.designMode = 'on';
  expect([first.srcObject, second.srcObject]).toEqual([1, 1]);
  expect(logs.flatMap(({ member }) => member ?? [])).toEqual(['srcObject', 'designMode']);
});

test.for(['0', '1', '2', '=', ''])(
  'a dialog form closes its dialog with the returnValue "%s"',
  async (value, { open }) => {
    const heard = [];
    const { page, $, flush } = await open(
      `<p>Behind</p><dialog><form method="dialog"><button value="${value}">Pick</button></form></dialog>`,
      (_, $) => {
        $('p').addEventListener('click', () => heard.push('click'));
        $('dialog').addEventListener('close', () => heard.push($('dialog').returnValue));
      },
      SLOW_LINK,
    );
    for (const [round, show] of ['showModal', 'show'].entries()) {
      $('dialog')[show]();
      await page.click('button');
      await expect.poll(() => heard.length).toBe(round * 2 + 1);
      await page.click('p');
      await settled(page);
    }
    expect(heard).toEqual([value, 'click', value, 'click']);
    $('dialog').showModal();
    $('dialog').close(value);
    await flush();
    expect(await page.$eval('dialog', ({ open, returnValue }) => [open, returnValue])).toEqual([false, value]);
  },
);
