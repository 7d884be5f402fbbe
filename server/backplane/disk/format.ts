import { crc32 } from 'node:zlib';
import { DomcastError } from '../../errors.ts';

/*
 * A file is a run of records, each `length, checksum of the content, checksum of those two, content`, with 32-bit
 * big-endian numbers. The first record is the header: the format's version, then the time of expiry as a double.
 * Every later format must keep the records and that first number, so that this one can tell it from damage.
 */
export const FORMAT = 1;
const FRAME = 12;
export const HEADER_BYTES = FRAME + 12;

export function record(content: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(FRAME + content.length);
  bytes.writeUInt32BE(content.length, 0);
  bytes.writeUInt32BE(crc32(content), 4);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, 8)), 8);
  bytes.set(content, FRAME);
  return bytes;
}

export function header(expires: number): Buffer {
  const content = Buffer.alloc(HEADER_BYTES - FRAME);
  content.writeUInt32BE(FORMAT, 0);
  content.writeDoubleBE(expires, 4);
  return record(content);
}

export interface Contents {
  expires: number;
  /** The records after the header, with `undefined` for each that fails its checksum. */
  records: (Buffer | undefined)[];
  /** Where the last whole record ends. Anything after it is a write that was cut short. */
  end: number;
}

/** Returns nothing if the header is damaged. */
export function parse(bytes: Buffer, path: string): Contents | undefined {
  const records: (Buffer | undefined)[] = [];
  let end = 0;
  while (end + FRAME <= bytes.length) {
    if (bytes.readUInt32BE(end + 8) !== crc32(bytes.subarray(end, end + 8))) {
      // Without a length to trust, the next record cannot be found.
      records.push(undefined);
      break;
    }
    const next = end + FRAME + bytes.readUInt32BE(end);
    if (next > bytes.length) break;
    const content = bytes.subarray(end + FRAME, next);
    records.push(crc32(content) === bytes.readUInt32BE(end + 4) ? content : undefined);
    end = next;
  }
  const head = records.shift();
  if (!head || head.length < 4) return undefined;
  checkFormat(head.readUInt32BE(0), path);
  return head.length === HEADER_BYTES - FRAME ? { expires: head.readDoubleBE(4), records, end } : undefined;
}

export function checkFormat(found: number, path: string): void {
  if (found <= FORMAT) return;
  throw new DomcastError(
    'BACKPLANE_FORMAT',
    `${path} has format ${found}, and this version of domcast reads format ${FORMAT}. It was left as it is. ` +
      'Upgrade domcast, or use another directory.',
  );
}
