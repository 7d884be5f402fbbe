import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { BytesImage, FileImage, imageSize, loadImage, makeTransparent, PaintedImage, UrlImage } from 'domcast/images';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/folder.ts';
import { filling, pixelsOf, png, rowsOf } from './pixels.ts';

const encoded = async (format, paint = filling(() => 'red')) =>
  Buffer.from((await new PaintedImage({ width: 30, height: 20, format, paint }).encode()).bytes);
const codeOf = (promise) =>
  promise.then(
    () => 'no error',
    (error) => error.code,
  );

describe.each(['png', 'jpeg', 'webp', 'gif'])('%s', (format) => {
  test('is painted, measured and loaded', async () => {
    const bytes = await encoded(format);
    expect(await imageSize(bytes)).toEqual({ type: `image/${format}`, width: 30, height: 20 });
    expect(await loadImage(bytes)).toMatchObject({ width: 30, height: 20 });
    const [red, green] = (await pixelsOf(bytes)).data;
    expect([red > 250, green < 5]).toEqual([true, true]);
  });

  test('is refused wherever it is cut short', async () => {
    const bytes = await encoded(format);
    const codes = await Promise.all([...bytes.keys()].map((length) => codeOf(loadImage(bytes.subarray(0, length)))));
    expect(new Set(codes)).toEqual(new Set(['IMAGE_DAMAGED']));
  });

  test('keeps what is not painted transparent, or else white', async () => {
    const { data } = await pixelsOf(await encoded(format, (context) => context.clip()));
    if (format === 'jpeg') expect([...data.subarray(0, 4)]).toEqual([255, 255, 255, 255]);
    else expect(data[3]).toBe(0);
  });
});

test('a PNG with one wrong byte is damaged', () => {
  const bytes = png('ABC');
  bytes[bytes.indexOf('IDAT') + 8] ^= 1;
  expect(() => new BytesImage(bytes)).toThrow(expect.objectContaining({ code: 'IMAGE_DAMAGED' }));
});

test('a small file that claims a huge size is measured but never decoded', async () => {
  const bytes = png('A');
  bytes.writeUInt32BE(10_000, 16);
  bytes.writeUInt32BE(9000, 20);
  bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
  expect(await imageSize(bytes)).toMatchObject({ width: 10_000, height: 9000 });
  await expect(loadImage(bytes)).rejects.toMatchObject({
    code: 'IMAGE_TOO_LARGE',
    message: expect.stringContaining('10000 × 9000'),
  });
});

test('a GIF whose frame is larger than its header says is damaged', async () => {
  const bytes = await encoded('gif');
  bytes.writeUInt16LE(1, 6);
  expect(await codeOf(loadImage(bytes))).toBe('IMAGE_DAMAGED');
});

test('a photo that is marked as turned is measured as it is shown', async () => {
  const exif = Buffer.from('ffe100224578696600004d4d002a00000008000101120003000000010006000000000000', 'hex');
  const plain = await encoded('jpeg');
  const bytes = Buffer.concat([plain.subarray(0, 2), exif, plain.subarray(2)]);
  const upright = { width: 20, height: 30 };
  expect([await imageSize(bytes), await loadImage(bytes)]).toMatchObject([upright, upright]);
});

test('an endless stream is given up and closed', async () => {
  const chunk = Buffer.alloc(1 << 20);
  const stream = new Readable({ read: () => stream.push(chunk) });
  expect([await codeOf(loadImage(stream)), stream.destroyed]).toEqual(['IMAGE_TOO_LARGE', true]);
});

test('loads from a path, a file URL, either kind of stream, and another image', async () => {
  const folder = scratchFolder();
  const [path, bytes] = [join(folder, 'a.png'), png('ABC')];
  writeFileSync(path, bytes);
  for (const source of [
    path,
    pathToFileURL(path),
    Readable.from([bytes]),
    new Blob([bytes]).stream(),
    new FileImage(path),
  ])
    expect(await loadImage(source)).toMatchObject({ width: 3, height: 1 });
  await expect(loadImage(join(folder, 'b.png'))).rejects.toMatchObject({
    code: 'IMAGE_UNREADABLE',
    message: expect.stringContaining('b.png'),
  });
});

test('a web address is not a source for the server', async () => {
  for (const source of ['data:image/png;base64,', new URL('data:,'), new UrlImage('/logo.png')])
    expect(await codeOf(loadImage(source))).toBe('ARGUMENT_INVALID');
});

test('makes one colour transparent and leaves the others exactly', async () => {
  const source = png('AEe', '.WE');
  expect(await rowsOf(await makeTransparent(source, 'magenta'))).toEqual(['A.e', '.W.']);
  expect(await rowsOf(await makeTransparent(source, '#f0f', { tolerance: 5 }))).toEqual(['A..', '.W.']);
  expect(await codeOf(makeTransparent(source, 'pinkish'))).toBe('ARGUMENT_INVALID');
});

test("an encoder of the user's gets the pixels", async () => {
  const format = { type: 'image/x-raw', encode: async ({ data }) => Uint8Array.from(data) };
  const image = new PaintedImage({ width: 1, height: 1, format, paint: filling(() => '#010203') });
  expect(await image.encode()).toEqual({ type: 'image/x-raw', bytes: Uint8Array.of(1, 2, 3, 255) });
});

test.each([
  [{ width: 0 }, 'ARGUMENT_INVALID'],
  [{ height: 1.5 }, 'ARGUMENT_INVALID'],
  [{ format: 'jpg' }, 'ARGUMENT_INVALID'],
  [{ quality: 80 }, 'ARGUMENT_INVALID'],
  [{ paint: undefined }, 'ARGUMENT_INVALID'],
  [{ width: 9000, scale: 2 }, 'IMAGE_TOO_LARGE'],
])('a painted image refuses %o', (options, code) => {
  expect(() => new PaintedImage({ width: 1, height: 1, paint() {}, ...options })).toThrow(
    expect.objectContaining({ code }),
  );
});

test('without @napi-rs/canvas, ready images work and painting says what to install', () => {
  const program = `
    import Module from 'node:module';
    const load = Module._load;
    Module._load = (name, ...rest) => load(name.replace('@napi-rs/canvas', './not-installed'), ...rest);
    const { BytesImage, PaintedImage, imageSize } = await import('./server/images/index.ts');
    console.log((await imageSize(new BytesImage(Buffer.from('${png('AB').toString('base64')}', 'base64')))).width);
    try { new PaintedImage({ width: 1, height: 1, paint() {} }); } catch (error) { console.log(error.code, error.message); }`;
  const output = execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '--eval', program]);
  expect(`${output}`).toMatch(/^2\nPEER_MISSING .*npm install @napi-rs\/canvas/);
});
