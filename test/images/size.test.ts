import { crc32 } from 'node:zlib';
import { imageSize, loadImage, PaintedImage } from 'domcast/images';
import { expect, test } from '../support/live.ts';
import { filling } from './pixels.ts';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const encoded = async (format) =>
  Buffer.from((await new PaintedImage({ width: 30, height: 20, format, paint: filling(() => 'red') }).encode()).bytes);
const insert = (file, at, ...parts) => Buffer.concat([file.subarray(0, at), ...parts, file.subarray(at)]);
const uint32 = (number) => hex(number.toString(16).padStart(8, '0'));

const tiff = (orientation) => hex(`4d4d002a 00000008 0001 0112 0003 00000001 000${orientation}0000 00000000`);
const app1 = (...parts) => {
  const data = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([hex('ffe1'), uint32(data.length + 2).subarray(2), data]);
};
const exif = (data) => app1('Exif\0\0', data);
const chunk = (name, data) => {
  const named = Buffer.concat([Buffer.from(name), data]);
  return Buffer.concat([uint32(data.length), named, uint32(crc32(named))]);
};

async function files() {
  const [jpeg, png, webp] = await Promise.all(['jpeg', 'png', 'webp'].map(encoded));
  const [frame, scan] = [jpeg.indexOf(hex('ffc0')), jpeg.indexOf(hex('ffda'))];
  const extended = Buffer.concat([
    Buffer.from('WEBPVP8X'),
    hex('0a000000 08000000 1d0000 130000'),
    webp.subarray(webp.indexOf('VP8 ')),
    Buffer.from('EXIF'),
    uint32(tiff(6).length).reverse(),
    tiff(6),
  ]);
  return {
    'fill bytes at the start': insert(jpeg, 2, hex('ffffff')),
    'fill bytes before the frame': insert(jpeg, frame, hex('ff')),
    'fill bytes before the EXIF data': insert(jpeg, 2, hex('ffff'), exif(tiff(6))),
    'stray bytes between segments': insert(jpeg, frame, hex('000102')),
    'a marker with no length': insert(jpeg, frame, hex('ffd0')),
    'a thumbnail': insert(jpeg, 2, exif(Buffer.concat([tiff(8), jpeg]))),
    'little-endian EXIF data with a gap': insert(
      jpeg,
      2,
      exif(hex('49492a00 0c000000 00000000 0100 1201 0300 01000000 06000000 00000000')),
    ),
    'EXIF data after the frame': insert(jpeg, scan, exif(tiff(6))),
    'EXIF data after XMP': insert(jpeg, 2, app1('http://ns.adobe.com/xap/1.0/\0<x/>'), exif(tiff(6))),
    'EXIF data twice': insert(jpeg, 2, exif(tiff(6)), exif(tiff(1))),
    'EXIF data that is cut short': insert(jpeg, 2, exif(tiff(6).subarray(0, 13))),
    ...Object.fromEntries(
      [...Array(10).keys()].map((turn) => [`orientation ${turn}`, insert(jpeg, 2, exif(tiff(turn)))]),
    ),
    'a turned PNG': insert(png, 33, chunk('eXIf', tiff(6))),
    'a PNG with EXIF data after its pixels': insert(png, png.length - 12, chunk('eXIf', tiff(6))),
    'a turned WebP': Buffer.concat([Buffer.from('RIFF'), uint32(extended.length).reverse(), extended]),
  };
}

test('an image has the size that the browser shows', async ({ browser }) => {
  const page = await browser.newPage();
  const sizeOf = ({ width, height }) => `${width} × ${height}`;
  for (const [name, bytes] of Object.entries(await files())) {
    const shown = await page.evaluate(async (base64) => {
      const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
      await image.decode();
      return { width: image.naturalWidth, height: image.naturalHeight };
    }, bytes.toString('base64'));
    expect.soft(await imageSize(bytes).then(sizeOf, String), name).toBe(sizeOf(shown));
    // @napi-rs/canvas turns a WebP and no PNG, and Chromium the other way round.
    if (name.startsWith('a turned')) continue;
    expect.soft(await loadImage(bytes).then(sizeOf, String), `${name}, decoded`).toBe(sizeOf(shown));
  }
});
