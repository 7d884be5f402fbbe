import { GIF } from 'image-size/types/gif';
import { JPG } from 'image-size/types/jpg';
import { PNG } from 'image-size/types/png';
import { WEBP } from 'image-size/types/webp';
import { DomcastError } from '../index.ts';
import { checkArea, type Size } from './canvas.ts';
import { isWholeGif, isWholePng, isWholeWebp } from './damage.ts';
import { asShown, exifOfPng } from './exif.ts';
import { measureJpeg } from './jpeg.ts';

export interface ImageHeader extends Size {
  /** The media type. */
  readonly type: string;
}

/** Each gives the size as it is shown, unless the file is not whole. */
const FORMATS: { type: string; reader: typeof PNG; measure(file: Buffer): Size | false | undefined }[] = [
  {
    type: 'image/png',
    reader: PNG,
    measure: (file) => isWholePng(file) && asShown(PNG.calculate(file), exifOfPng(file)),
  },
  { type: 'image/jpeg', reader: JPG, measure: measureJpeg },
  { type: 'image/webp', reader: WEBP, measure: (file) => isWholeWebp(file) && WEBP.calculate(file) },
  { type: 'image/gif', reader: GIF, measure: (file) => isWholeGif(file) && GIF.calculate(file) },
];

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
  const size = attempt(() => format.measure(file) || undefined);
  if (!size?.width || !size.height) throw damagedError(name);
  return { type: format.type, width: size.width, height: size.height };
}

/** As `readHeader`, for an image that the server or a browser will decode. */
export function checkImage(bytes: Uint8Array, name: string): ImageHeader {
  const header = readHeader(bytes, name);
  checkArea(header, name);
  return header;
}
