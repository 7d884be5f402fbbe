import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { parse } from 'content-disposition';
import { safeFilePath } from '../../server/features/files/file-names.ts';
import { drop } from '../support/drop.ts';
import { diskFile, scratchFolder } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';

const PAGE = '<div data-domcast-dropzone><input type="file" multiple></div><button>Click</button>';
const MB = 1024 * 1024;
const BY_COOKIE = { app: { identify: ({ headers }) => headers.cookie?.slice(5) } };

const fileOf = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
const signIn = (page) => page.context().addCookies([{ name: 'user', value: 'ada', domain: '127.0.0.1', path: '/' }]);

/** Chooses files, and gives what `upload` makes of them. */
async function choose({ page, session, $ }, files, options) {
  await page.setInputFiles('input', files);
  return session.upload($('input'), options);
}

/** Keeps the browser from fetching downloads, and gives the next one's address. */
async function catchAddress(page, start) {
  await page.evaluate(
    'window.address = null; HTMLAnchorElement.prototype.click = function () { address = this.href; }',
  );
  const done = start();
  return [await (await page.waitForFunction('address')).jsonValue(), done];
}

test('a 20 MB upload streams at the pace of its reader, with progress, while clicks go on', async ({ open }) => {
  let clicks = 0;
  const live = await open(PAGE, (_, $) => $('button').addEventListener('click', () => clicks++));
  const content = randomBytes(20 * MB);
  const progress = [];
  const [file] = await choose(live, diskFile('big.txt', content), {
    onProgress: ({ loaded }) => progress.push(loaded),
  });
  expect(file).toMatchObject({ name: 'big.txt', size: 20 * MB, type: 'text/plain' });
  const stream = file.stream();
  await once(stream, 'readable');
  await live.page.click('button');
  await expect.poll(() => clicks).toBe(1);
  expect(stream.readableLength).toBeLessThan(MB);
  expect((await buffer(stream)).equals(content)).toBe(true);
  expect(progress[0]).toBeLessThan(MB);
  expect(progress.at(-1)).toBe(20 * MB);
});

test('the same file can be chosen twice', async ({ open }) => {
  const texts = [];
  const { page } = await open(PAGE, (session, $) =>
    $('input').addEventListener('change', async () => texts.push(await (await session.upload($('input')))[0].text())),
  );
  for (const count of [1, 2]) {
    await page.setInputFiles('input', fileOf('a.txt', 'héllo'));
    await expect.poll(() => texts).toEqual(Array(count).fill('héllo'));
    // A browser fires no change for the file that the input already holds.
    expect(await page.inputValue('input')).toBe('');
  }
});

test('many files, an empty one among them, are read together, each only once', async ({ open }) => {
  const live = await open(PAGE);
  const contents = Array.from({ length: 9 }, (_, index) => 'x'.repeat(index));
  const files = await choose(
    live,
    contents.map((content, index) => fileOf(`${index}.txt`, content)),
  );
  expect(await Promise.all(files.map((file) => file.text()))).toEqual(contents);
  await expect(files[0].bytes()).rejects.toMatchObject({ code: 'UPLOAD_USED' });
  expect(await live.session.upload(live.$('input'))).toEqual([]);
  await expect(live.session.upload(live.$('button'))).rejects.toMatchObject({ code: 'ARGUMENT_INVALID' });
});

test('dropped files arrive as chosen ones do, with names that cannot leave a folder', async ({ open }) => {
  const got = [];
  const { page } = await open(PAGE, (session, $) =>
    $('input').addEventListener('change', async () => {
      for (const file of await session.upload($('input'))) got.push([file.name, await file.text()]);
    }),
  );
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    for (const name of ['../../a.txt', '..']) transfer.items.add(new File(['dropped'], name));
    return transfer;
  });
  await page.dispatchEvent('div', 'dragover', { dataTransfer });
  expect(await page.locator('[data-domcast-over]').count()).toBe(1);
  await page.dispatchEvent('div', 'drop', { dataTransfer });
  await expect
    .poll(() => got)
    .toEqual([
      ['a.txt', 'dropped'],
      ['file', 'dropped'],
    ]);
  expect(await page.locator('[data-domcast-over]').count()).toBe(0);
});

test('a file past the limit is refused before any request, in words for the visitor', async ({ open }) => {
  const live = await open(PAGE, undefined, { app: { limits: { uploadBytes: 2048 } } });
  const posts = [];
  live.page.on('request', (request) => request.method() === 'POST' && posts.push(request));
  await expect(choose(live, fileOf('big.txt', 'x'.repeat(2049)), { maxBytes: MB })).rejects.toMatchObject({
    code: 'UPLOAD_TOO_LARGE',
    message: '"big.txt" is too large. A file may be at most 2 KB.',
  });
  await expect(choose(live, fileOf('a.txt', 'abc'), { maxBytes: 2 })).rejects.toThrow('at most 2 bytes');
  expect(posts).toEqual([]);
  expect(await (await choose(live, fileOf('fits.txt', 'x'.repeat(2048))))[0].bytes()).toHaveLength(2048);
});

test.for([
  ['a signal', 'UPLOAD_CANCELLED', (_, controller) => controller.abort()],
  ['a lost connection', 'UPLOAD_FAILED', ({ proxy }) => proxy.cut()],
  ["the session's end", 'SESSION_CLOSED', ({ session }) => session.close()],
])('an upload is stopped half way by %s', async ([, code, stop], { open }) => {
  const live = await open(PAGE, undefined, { proxy: {} });
  const controller = new AbortController();
  const [file] = await choose(live, diskFile('big.bin', Buffer.alloc(20 * MB)), { signal: controller.signal });
  const stream = file.stream();
  await once(stream, 'readable');
  stop(live, controller);
  await expect(buffer(stream)).rejects.toMatchObject({ code });
});

test('an upload that never starts gives up', async ({ open }) => {
  const live = await open(PAGE);
  await live.page.route('**/upload', () => {});
  const [file] = await choose(live, fileOf('a.txt', 'abc'), { timeoutMs: 2000 });
  await expect(file.text()).rejects.toThrow('"a.txt" could not be uploaded: it stalled.');
});

test('an upload is good for one request, of its own user, origin and size', async ({ open }) => {
  const live = await open(PAGE, undefined, { ...BY_COOKIE, before: signIn });
  await live.page.route('**/upload', () => {});
  async function begin() {
    const [file] = await choose(live, fileOf('a.txt', 'abc'));
    const requested = live.page.waitForRequest('**/upload');
    const reading = file.text();
    const request = await requested;
    expect(request.url()).toBe(`${live.url}_domcast/upload`);
    const post = async (body, headers) => {
      const all = { 'domcast-ticket': request.headers()['domcast-ticket'], cookie: 'user=ada', ...headers };
      return (await fetch(request.url(), { method: 'POST', body, headers: all, duplex: 'half' })).status;
    };
    return [reading, post];
  }
  const [reading, post] = await begin();
  expect(await post('bad', { cookie: 'user=eve' })).toBe(404);
  expect(await post('bad', { origin: 'http://localhost' })).toBe(403);
  expect(await post('bad', { 'domcast-ticket': 'guess' })).toBe(404);
  expect([await post('abc'), await post('bad'), await reading]).toEqual([204, 404, 'abc']);

  for (const body of ['longer', Readable.from([Buffer.from('longer')])]) {
    const [refused, postMore] = await begin();
    expect(await postMore(body)).toBe(400);
    await expect(refused).rejects.toThrow('its size has changed');
  }
});

test('text, bytes, blobs and streams are saved, and the socket stays open', async ({ open }) => {
  let disconnects = 0;
  const { page, session } = await open(PAGE, (session) => void session.on('disconnect', () => disconnects++));
  async function* pieces() {
    yield 'é';
    yield Buffer.from(',1');
  }
  for (const data of [
    'é,1',
    Buffer.from('é,1'),
    new Blob(['é,1']),
    new Blob(['é,1']).stream(),
    Readable.from(pieces()),
    pieces(),
  ]) {
    const [saved] = await Promise.all([page.waitForEvent('download'), session.download('résumé 日本.csv', data)]);
    expect([saved.suggestedFilename(), await text(await saved.createReadStream())]).toEqual(['résumé 日本.csv', 'é,1']);
  }
  await session.flush();
  expect(disconnects).toBe(0);
});

test("a download's address is good once, for its own user, and its name is safe", async ({ open }) => {
  const { page, session } = await open(PAGE, undefined, { ...BY_COOKIE, before: signIn });
  const [address, done] = await catchAddress(page, () =>
    session.download('../a"\r\nx-evil: 1\u202e.txt', 'secret', { type: 'text/plain' }),
  );
  const get = (user, method) => fetch(address, { method, headers: { cookie: `user=${user}` } });
  expect([(await get('eve')).status, (await get('ada', 'HEAD')).status]).toEqual([404, 405]);
  const response = await get('ada');
  expect(await response.text()).toBe('secret');
  expect(parse(response.headers.get('content-disposition'))).toEqual({
    type: 'attachment',
    parameters: { filename: 'a"x-evil: 1.txt' },
  });
  await done;
  expect((await get('ada')).status).toBe(404);
});

test('a download that nobody fetches expires, and its stream is closed', async ({ open }) => {
  const { page, session } = await open(PAGE);
  const source = new Readable({ read() {} });
  const [address, done] = await catchAddress(page, () => session.download('a', source, { timeoutMs: 50 }));
  await expect(done).rejects.toMatchObject({ code: 'DOWNLOAD_EXPIRED' });
  expect([source.destroyed, (await fetch(address)).status]).toEqual([true, 404]);
});

test.for([
  ['its stream fails', /disk/, (source) => source.destroy(new Error('disk'))],
  ['its stream gives no bytes', /chunk/, (source) => source.push({})],
  ['its session ends', /session has ended/, (_, session) => session.close()],
])('a download is never taken for whole if %s', async ([, message, spoil], { open }) => {
  const { page, session } = await open(PAGE);
  const source = new Readable({ objectMode: true, read() {} });
  source.push('start');
  const [address, done] = await catchAddress(page, () => session.download('a', source));
  const response = await fetch(address);
  spoil(source, session);
  await expect(done).rejects.toThrow(message);
  await expect(response.text()).rejects.toThrow();
});

test('on a shared page, files come from one visitor and go to that visitor', async ({ open, visit }) => {
  const { page, url } = await open(
    PAGE,
    (_, $) =>
      $('input').addEventListener('change', async ({ visitor }) => {
        const [file] = await visitor.upload($('input'));
        await visitor.download(file.name, file.stream());
      }),
    { shared: true },
  );
  const pages = [page, await visit(url)];
  const echoes = pages.map(async (own, index) => {
    const [saved] = await Promise.all([
      own.waitForEvent('download'),
      own.setInputFiles('input', fileOf('a.txt', `of ${index}`)),
    ]);
    return text(await saved.createReadStream());
  });
  expect(await Promise.all(echoes)).toEqual(['of 0', 'of 1']);
});

const folderOf = (paths) => scratchFolder(Object.fromEntries(paths.map((path) => [path, `in ${path}`])));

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
