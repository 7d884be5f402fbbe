import type { Size } from './canvas.ts';

const ORIENTATION = 0x112;
const SHORT = 3;
const ENTRY_BYTES = 12;
/** The orientations that show a photo on its side. */
const TURNED = [5, 6, 7, 8];

/** Browsers show a photo whose EXIF data is damaged as it is stored. */
function orientationOf(exif: Buffer): number {
  const order = exif.toString('latin1', 0, 2);
  if (exif.length < 8 || (order !== 'II' && order !== 'MM')) return 1;
  const read = (at: number, bytes: number): number =>
    at + bytes > exif.length ? 0 : exif[order === 'II' ? 'readUIntLE' : 'readUIntBE'](at, bytes);
  const directory = read(4, 4);
  for (let left = read(directory, 2), at = directory + 2; left > 0; left--, at += ENTRY_BYTES) {
    if (read(at, 2) === ORIENTATION && read(at + 2, 2) === SHORT && read(at + 4, 4) === 1) return read(at + 8, 2);
  }
  return 1;
}

export const asShown = ({ width, height }: Size, exif: Buffer | undefined): Size =>
  exif && TURNED.includes(orientationOf(exif)) ? { width: height, height: width } : { width, height };

/** It counts only before the pixels. */
export function exifOfPng(file: Buffer): Buffer | undefined {
  for (let at = 8; ; at += 12 + file.readUInt32BE(at)) {
    const name = file.toString('latin1', at + 4, at + 8);
    if (name === 'IDAT') return undefined;
    if (name === 'eXIf') return file.subarray(at + 8, at + 8 + file.readUInt32BE(at));
  }
}
