import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { safeFilePath } from '../../server/features/files/file-names.ts';
import { scratchFolder } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';

const CLIPBOARD = { permissions: ['clipboard-read', 'clipboard-write'] };

async function paste(page, texts) {
  await page.click('textarea');
  await page.evaluate((texts) => {
    const blobs = Object.entries(texts).map(([type, text]) => [type, new Blob([text], { type })]);
    return navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
  }, texts);
  await page.keyboard.press('Control+v');
}

/** Drops on the first element as the operating system does. */
async function drop(page, { files = [], items = [] }) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items, files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: 20, y: 15, data });
}

const folderOf = (paths) => scratchFolder(Object.fromEntries(paths.map((path) => [path, `in ${path}`])));

test.for([{}, { debounce: 20 }, { preventDefault: true }])(
  'a paste listener with %o reads the text',
  async (options, { open }) => {
    const heard = [];
    const { page } = await open(
      '<textarea></textarea>',
      (_, $) => $('textarea').addEventListener('paste', ({ clipboardData }) => heard.push(clipboardData), options),
      CLIPBOARD,
    );
    await paste(page, { 'text/plain': 'a\t<b>\n😀', 'text/html': '<i>a</i>' });
    await expect.poll(() => heard.length).toBe(1);
    const [data] = heard;
    expect([data.getData('text'), data.getData('text/plain'), data.getData('x/y')]).toEqual([
      'a\t<b>\n😀',
      'a\t<b>\n😀',
      '',
    ]);
    expect(data.types).toEqual(['text/plain', 'text/html']);
    expect(data.getData('text/html')).toContain('>a</i>');
  },
);

test('pasted markup that is too large to send does not cost the listener the text', async ({ open }) => {
  const heard = [];
  const { page } = await open(
    '<textarea></textarea>',
    (_, $) =>
      $('textarea').addEventListener('paste', ({ clipboardData: data }) =>
        heard.push([data.types, data.getData('text')]),
      ),
    { ...CLIPBOARD, app: { limits: { messageBytes: 8192 } } },
  );
  await paste(page, { 'text/plain': 'short', 'text/html': `<p>${'long '.repeat(3000)}</p>` });
  await expect.poll(() => heard).toEqual([[['text/plain'], 'short']]);
});

test('a drop listener reads the dropped text', async ({ open }) => {
  const heard = [];
  const { page } = await open('<div>Drop here</div>', (_, $) => {
    $('div').addEventListener('dragover', () => {}, { preventDefault: true });
    $('div').addEventListener('drop', ({ dataTransfer }) => heard.push(dataTransfer.getData('text')), {
      preventDefault: true,
    });
  });
  await drop(page, { items: [{ mimeType: 'text/plain', data: 'dropped' }] });
  await expect.poll(() => heard).toEqual(['dropped']);
});

test('window.print() prints the page with the changes made before it', async ({ open }) => {
  const { page, $, session } = await open('<h1>Draft</h1>');
  await page.evaluate(() =>
    addEventListener('beforeprint', () => Object.assign(window, { printed: document.body.textContent })),
  );
  $('h1').textContent = 'Final';
  session.window.print();
  await expect.poll(() => page.evaluate('window.printed')).toBe('Final');
});

test('a dropped folder gives its files, with their relative paths', async ({ open }) => {
  const many = Array.from({ length: 120 }, (_, index) => `trip/day 1/${100 + index}.txt`);
  const paths = ['loose.txt', 'trip/a.txt', ...many, 'trip/é/deep/a.txt'];
  const root = folderOf(paths);
  mkdirSync(join(root, 'trip/empty'));
  let listed;
  let files;
  const { page } = await open('<div data-domcast-dropzone>Drop here <input type="file" multiple></div>', (session, $) =>
    $('input').addEventListener('change', async () => {
      listed = [...$('input').files].map(({ webkitRelativePath }) => webkitRelativePath);
      files = await session.upload($('input'));
    }),
  );
  await drop(page, { files: [join(root, 'loose.txt'), join(root, 'trip')] });
  await expect.poll(() => files?.map(({ relativePath }) => relativePath), { timeout: 15_000 }).toEqual(paths);
  expect(listed).toEqual(paths.with(0, undefined));
  expect([files.at(-1).name, await files.at(-1).text()]).toEqual(['a.txt', 'in trip/é/deep/a.txt']);
});

test('a folder that is chosen in an input gives its paths too', async ({ open }) => {
  const { page, session, $ } = await open('<input type="file" webkitdirectory>');
  await page.setInputFiles('input', join(folderOf(['trip/a.txt', 'trip/b/c.txt']), 'trip'));
  const files = await session.upload($('input'));
  expect(files.map(({ relativePath }) => relativePath).sort()).toEqual(['trip/a.txt', 'trip/b/c.txt']);
});

test('a relative path cannot leave its folder', () => {
  const paths = ['../../a', '/etc/a', 'C:\\x\\a', 'x/./a', ''].map((path) => safeFilePath(path, 'a'));
  expect(paths).toEqual(['file/file/a', 'etc/a', 'C_/x/a', 'x/file/a', 'a']);
});
