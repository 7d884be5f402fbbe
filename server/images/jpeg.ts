// image-size takes fill bytes for a length, and finds EXIF data only in its commonest layout. This reads as browsers do.

import type { Size } from './canvas.ts';
import { asShown } from './exif.ts';

const APP1 = 0xe1;
const START_OF_SCAN = 0xda;
const END_OF_IMAGE = Buffer.of(0xff, 0xd9);
/** Baseline, extended and progressive: the kinds that browsers decode. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const EXIF = 'Exif\0';

/** A fill byte, a stuffed zero, or a marker that has no length. */
const standsAlone = (marker: number): boolean => marker === 0xff || marker <= 1 || (marker >= 0xd0 && marker <= 0xd7);

/** The size as it is shown, if the whole file is there. It may also throw a RangeError, by reading past the end. */
export function measureJpeg(file: Buffer): Size | undefined {
  let frame: Buffer | undefined;
  let exif: Buffer | undefined;
  // The segments are stepped over, since a thumbnail in one of them has a size and an end marker of its own.
  for (let at = 2; ; at++) {
    const marker = file.readUInt8(at + 1);
    if (file[at] !== 0xff || standsAlone(marker)) continue;
    if (marker === START_OF_SCAN) {
      if (!frame || !file.includes(END_OF_IMAGE, at)) return undefined;
      return asShown({ width: frame.readUInt16BE(3), height: frame.readUInt16BE(1) }, exif);
    }
    const segment = file.subarray(at + 4, at + 2 + file.readUInt16BE(at + 2));
    if (FRAMES.includes(marker)) frame ??= segment;
    if (marker === APP1 && segment.toString('latin1', 0, EXIF.length) === EXIF) exif ??= segment.subarray(6);
    at += 3 + segment.length;
  }
}
