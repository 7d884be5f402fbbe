// Decoders paint what they can of a file that was cut short or garbled, and report nothing. So the framing is checked here.

import { crc32 } from 'node:zlib';

// Each of these may also throw a RangeError, by reading past the end.

export function isWholePng(file: Buffer): boolean {
  for (let at = 8; ; ) {
    const end = at + 8 + file.readUInt32BE(at);
    if (file.readUInt32BE(end) !== crc32(file.subarray(at + 4, end))) return false;
    if (file.toString('latin1', at + 4, at + 8) === 'IEND') return true;
    at = end + 4;
  }
}

export const isWholeWebp = (file: Buffer): boolean => file.readUInt32LE(4) + 8 <= file.length;

const GIF_EXTENSION = 0x21;
const GIF_FRAME = 0x2c;
const GIF_END = 0x3b;

const paletteBytes = (flags: number): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);

export function isWholeGif(file: Buffer): boolean {
  const word = (at: number): number => file.readUInt16LE(at);
  for (let at = 13 + paletteBytes(file.readUInt8(10)); ; at++) {
    if (file[at] === GIF_EXTENSION) at += 2;
    else if (file[at] !== GIF_FRAME) return file[at] === GIF_END;
    // A decoder makes room for a frame that sticks out, which would get round the limit on size.
    else if (word(at + 1) + word(at + 5) > word(6) || word(at + 3) + word(at + 7) > word(8)) return false;
    else at += 11 + paletteBytes(file.readUInt8(at + 9));
    while (file.readUInt8(at) > 0) at += file.readUInt8(at) + 1;
  }
}
