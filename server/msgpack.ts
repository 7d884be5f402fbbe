// msgpackr without its native addon, which a bundle cannot hold. Text is then read in one way on every machine.

export { Packr } from 'msgpackr/pack';
export { Unpackr } from 'msgpackr/unpack';

const BOM = Buffer.from('\ufeff');

/** The tags of the three long kinds of string, each with the width of the length that follows it. */
const STRING_HEADERS = [
  [0xd9, 1],
  [0xda, 2],
  [0xdb, 4],
] as const;

function subarray(this: Buffer, start = 0, end = this.length): Buffer {
  const part: Buffer = Buffer.prototype.subarray.call(this, start, end);
  const isTextWithBom =
    BOM.every((byte, index) => part[index] === byte) &&
    STRING_HEADERS.some(
      ([tag, width]) => this[start - width - 1] === tag && this.readUIntBE(start - width, width) === part.length,
    );
  return isTextWithBom ? Buffer.concat([BOM, part]) : part;
}

/**
 * A view to unpack from. msgpackr 2.1 hands the `subarray` of a string above 64 bytes to a TextDecoder that drops a
 * leading U+FEFF, and has no option against that. This view gives the decoder a spare one to drop.
 */
export const forUnpacking = (bytes: Uint8Array): Buffer =>
  Object.assign(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), { subarray });
