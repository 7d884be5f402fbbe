import { GIF } from 'image-size/types/gif';
import { JPG } from 'image-size/types/jpg';
import { PNG } from 'image-size/types/png';
import { WEBP } from 'image-size/types/webp';
import { DomcastError } from '../index.ts';
import { checkArea, type Size } from './canvas.ts';
import { isWholeGif, isWholeJpeg, isWholePng, isWholeWebp } from './damage.ts';

export interface ImageHeader extends Size {
  /** The media type. */
  readonly type: string;
}

const FORMATS = [
  { type: 'image/png', reader: PNG, isWhole: isWholePng },
  { type: 'image/jpeg', reader: JPG, isWhole: isWholeJpeg },
  { type: 'image/webp', reader: WEBP, isWhole: isWholeWebp },
  { type: 'image/gif', reader: GIF, isWhole: isWholeGif },
];

/** From this EXIF orientation on, a photo is shown on its side. */
const TURNED = 5;

export const damagedError = (name: string, cause?: unknown): DomcastError =>
  new DomcastError('IMAGE_DAMAGED', `${name} is cut short or garbled. Get a fresh copy of it.`, { cause });

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Reads the type and the size without decoding, and makes sure that the whole file is there. */
export function readHeader(bytes: Uint8Array, name: string): ImageHeader {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const format = FORMATS.find(({ reader }) => attempt(() => reader.validate(file)));
  if (!format) {
    throw new DomcastError(
      'IMAGE_DAMAGED',
      `${name} does not start as a PNG, JPEG, WebP or GIF file does. Convert it to one.`,
    );
  }
  const size = attempt(() => (format.isWhole(file) ? format.reader.calculate(file) : undefined));
  if (!size?.width || !size.height) throw damagedError(name);
  const { width, height, orientation = 1 } = size;
  return orientation >= TURNED
    ? { type: format.type, width: height, height: width }
    : { type: format.type, width, height };
}

/** As `readHeader`, for an image that the server or a browser will decode. */
export function checkImage(bytes: Uint8Array, name: string): ImageHeader {
  const header = readHeader(bytes, name);
  checkArea(header, name);
  return header;
}
