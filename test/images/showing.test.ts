import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BytesImage, FileImage, PaintedImage, StreamImage, TextImage, UrlImage } from 'domcast/images';
import { expect, test, vi } from 'vitest';
import { testApp } from '../support/app.ts';
import { scratchFolder } from '../support/folder.ts';
import { filling, png, rowsOf } from './pixels.ts';

/** Serves a page that shows `image`. `visit()` loads it without a browser. */
async function serve(image, options) {
  const { app, logs } = testApp(options);
  const sessions = [];
  app.page('/', { html: '<img alt="mine">' }, (session) => {
    sessions.push(session);
    image?.show(session.document.querySelector('img'));
  });
  const base = await app.listen();
  const get = (src) => fetch(new URL(src, base));
  const picture = async (src) => rowsOf(new Uint8Array(await (await get(src)).arrayBuffer()));
  async function visit() {
    const html = await (await fetch(base)).text();
    const session = sessions.at(-1);
    const img = session.document.querySelector('img');
    return { html, session, img, src: () => img.getAttribute('src') };
  }
  return { visit, get, picture, logs };
}

function painted(options) {
  const state = { color: 'red' };
  const paint = vi.fn(filling(() => state.color));
  return { state, paint, image: new PaintedImage({ width: 2, height: 1, paint, ...options }) };
}

test('is in the first page under a long random URL, cached for good', async () => {
  const { visit, get, picture } = await serve(painted({ scale: 2 }).image, { basePath: '/admin' });
  const { html, src } = await visit();
  expect(html).toMatch(/<img alt="mine" [^>]*src="\/admin\/_domcast\/assets\/[\w-]{24}" width="2" height="1">/);
  expect(Object.fromEntries((await get(src())).headers)).toMatchObject({
    'content-type': 'image/png',
    'cache-control': expect.stringContaining('immutable'),
  });
  expect(await picture(src())).toEqual(['AAAA', 'AAAA']);
});

test('is never cached if it says so', async () => {
  const { visit, get } = await serve(painted({ cache: false }).image);
  expect((await get((await visit()).src())).headers.get('cache-control')).toBe('no-store');
});

test('is painted once for all viewers, and every page follows an update to a new URL', async () => {
  const { image, paint, state } = painted();
  const { visit, picture } = await serve(image);
  const visits = [await visit(), await visit()];
  const pictures = () => Promise.all(visits.map(({ src }) => picture(src())));
  const first = visits[0].src();
  expect(await pictures()).toEqual([['AA'], ['AA']]);
  state.color = 'blue';
  await Promise.all([image.update(), image.update(), image.update({ width: 3 })]);
  expect(await pictures()).toEqual([['CCC'], ['CCC']]);
  expect([visits[0].src() === first, visits[1].img.getAttribute('width')]).toEqual([false, '3']);
  expect(await picture(first), 'a browser that is one update behind still gets a picture').toEqual(['CCC']);
  expect(paint).toHaveBeenCalledTimes(2);
});

test('an update that comes during a slow one is not lost', async () => {
  const { image, paint, state } = painted();
  const { visit, picture } = await serve(image);
  const { src } = await visit();
  paint.mockImplementationOnce(() => {
    state.color = 'blue';
    image.update();
  });
  await image.update();
  expect(await rowsOf(image)).toEqual(['CC']);
  expect(await picture(src())).toEqual(['CC']);
});

test('without keepBytes it is painted for each request', async () => {
  const { image, paint } = painted({ keepBytes: false });
  const { visit, picture } = await serve(image);
  const { src } = await visit();
  await picture(src());
  await image.update();
  await picture(src());
  await picture(src());
  expect(paint).toHaveBeenCalledTimes(3);
});

test('a painter that fails leaves the old picture, and is logged', async () => {
  const { image, paint } = painted();
  const { visit, picture, logs } = await serve(image);
  const { src } = await visit();
  const before = src();
  await picture(before);
  paint.mockImplementationOnce(() => Promise.reject(new Error('no data')));
  image.update();
  await expect.poll(() => logs.map((line) => line.err?.message)).toContain('no data');
  expect([src(), await picture(before)]).toEqual([before, ['AA']]);
});

test('tells listeners of updates until their signal ends, whatever another listener does', async () => {
  const { image } = painted();
  const { visit, logs } = await serve(image);
  const [{ session }] = [await visit(), await visit()];
  const listener = vi.fn();
  image.addListener(() => JSON.parse('{')).addListener(listener, { signal: session.signal });
  await image.update();
  session.close();
  await image.update();
  expect(listener).toHaveBeenCalledTimes(1);
  await expect.poll(() => logs.filter((line) => line.msg === "An image's listener failed.").length).toBe(2);
});

test.each([
  ['the page ends', ({ session }) => session.close()],
  ['it is hidden', ({ img }, image) => image.hide(img)],
  ['another image takes its place', ({ img }) => new UrlImage('/other.png').show(img)],
  ['an update finds another src', ({ img }, image) => Object.assign(img, { src: '/other.png' }) && image.update()],
])('is freed with its last viewer, when %s', async (_, leave) => {
  const { image, paint } = painted();
  const { visit, get } = await serve(image);
  const visits = [await visit(), await visit()];
  const urls = [visits[0].src()];
  await leave(visits[0], image);
  await image.update();
  urls.push(visits[1].src());
  const statuses = () => Promise.all(urls.map(async (url) => (await get(url)).status));
  expect(await statuses()).toEqual([200, 200]);
  await leave(visits[1], image);
  paint.mockClear();
  await image.update();
  expect([image.shown, await statuses(), paint.mock.calls]).toEqual([false, [404, 404], []]);
});

test('is freed once its element is thrown away, even if its painter holds the element', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const { visit, get } = await serve();
  const { document } = (await visit()).session;
  const add = () => {
    const img = document.body.appendChild(document.createElement('img'));
    new PaintedImage({ width: 1, height: 1, paint: () => img.alt }).show(img);
    return img.getAttribute('src');
  };
  const [kept, dropped] = [add(), add()];
  document.body.lastElementChild.remove();
  const status = async (src) => {
    collect();
    return (await get(src)).status;
  };
  await expect.poll(() => status(dropped)).toBe(404);
  expect(await status(kept)).toBe(200);
});

test('a file is read again at an update', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.png');
  writeFileSync(path, png('A'));
  const image = new FileImage(path);
  const { visit, picture } = await serve(image);
  const { src } = await visit();
  expect(await picture(src())).toEqual(['A']);
  writeFileSync(path, png('B'));
  await image.update();
  expect(await picture(src())).toEqual(['B']);
});

test.each([
  ['bytes', () => new BytesImage(png('AB'))],
  ['a stream', () => new StreamImage(Readable.from([png('AB')]), { keepBytes: false })],
  [
    'a function that opens a stream',
    () => new StreamImage(async () => Readable.from([png('AB')]), { keepBytes: false }),
  ],
])('%s can be served more than once', async (_, make) => {
  const { visit, picture } = await serve(make());
  const { src } = await visit();
  expect([await picture(src()), await picture(src())]).toEqual([['AB'], ['AB']]);
});

test('a stream that breaks is a logged error', async () => {
  const stream = new Readable({ read() {} });
  const image = new StreamImage(stream);
  stream.destroy(new Error('cable pulled'));
  const { visit, get, logs } = await serve(image);
  expect((await get((await visit()).src())).status).toBe(500);
  expect(logs.map((line) => line.err?.code)).toContain('IMAGE_UNREADABLE');
});

test('another format is served under the type that it is given', async () => {
  const { visit, get } = await serve(new BytesImage(Buffer.from('<svg/>'), { type: 'image/svg+xml' }));
  expect((await get((await visit()).src())).headers.get('content-type')).toBe('image/svg+xml');
});

test('a URL goes to the browser as it is', async () => {
  const image = new UrlImage('/a.png?size=2', { alt: 'A' });
  const { src, img } = await (await serve(image)).visit();
  expect([src(), img.alt]).toEqual(['/a.png?size=2', 'A']);
  await image.update('/b.png');
  expect(src()).toBe('/b.png');
});

test("a URL image sets its element's size, and takes it off again", async () => {
  const image = new UrlImage('/a.png', { width: 40, height: 30 });
  const { img } = await (await serve(image)).visit();
  const size = () => ['width', 'height'].map((name) => img.getAttribute(name));
  expect(size()).toEqual(['40', '30']);
  new UrlImage('/b.png', { height: 8 }).show(img);
  expect(size()).toEqual([null, '8']);
  expect(() => new UrlImage('/a.png', { width: '50%' })).toThrow(/whole pixels/);
});

test("a text image's text is its alt, and follows a change", async () => {
  const image = new TextImage({ text: ['\uFFFC Save\n', { text: '<all>', weight: 'bold' }], images: [png('A')] });
  const { img } = await (await serve(image)).visit();
  expect(img.alt).toBe('Save <all>');
  await image.update({ text: 'Saved' });
  expect(img.alt).toBe('Saved');
});

test('an element gets its own alt back when it shows an image that has none', async () => {
  const { img } = await (await serve(new TextImage({ text: 'Save' }))).visit();
  expect(img.getAttribute('alt')).toBe('Save');
  new UrlImage('/photo.png').show(img);
  expect(img.getAttribute('alt')).toBe('mine');
});

test('a page that has ended is not shown an image, which would keep it in memory', async () => {
  const { image } = painted();
  const { session, img } = await (await serve()).visit();
  session.close();
  await expect.poll(() => session.signal.aborted).toBe(true);
  expect(image.show(img).shown).toBe(false);
});

test('only an <img> can show an image', () => {
  expect(() => painted().image.show(null)).toThrow('show() takes an <img> element, but got null.');
});
