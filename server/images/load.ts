import { DomcastError } from '../index.ts';
import { type ByteSource, nameOf, readBytes } from './bytes.ts';
import { checkColor, createSurface, loadPeer, type Picture } from './canvas.ts';
import { checkImage, damagedError, type ImageHeader, readHeader } from './header.ts';
import { LiveImage } from './live-image.ts';
import { PaintedImage } from './painted-image.ts';

/** A file's path or `file:` URL, bytes, a stream, another image, or what `loadImage` gave. */
export type ImageSource = ByteSource | LiveImage | Picture;

const isPicture = (source: ImageSource): source is Picture => source instanceof loadPeer().Image;

const bytesOf = async (source: ByteSource | LiveImage): Promise<Uint8Array> =>
  source instanceof LiveImage ? (await source.encode()).bytes : readBytes(source);

/** The size and the type, from the header. Nothing is decoded, so this needs no @napi-rs/canvas. */
export async function imageSize(source: ByteSource | LiveImage): Promise<ImageHeader> {
  return readHeader(await bytesOf(source), nameOf(source));
}

/** Decodes an image, for `context.drawImage`. */
export async function loadImage(source: ImageSource): Promise<Picture> {
  if (isPicture(source)) return source;
  const name = nameOf(source);
  const bytes = await bytesOf(source);
  checkImage(bytes, name);
  try {
    return await loadPeer().loadImage(bytes);
  } catch (cause) {
    throw damagedError(name, cause);
  }
}

function channelsOf(color: string): Uint8ClampedArray {
  const [, context] = createSurface({ width: 1, height: 1 });
  context.fillStyle = checkColor(context, color);
  context.fillRect(0, 0, 1, 1);
  return context.getImageData(0, 0, 1, 1).data;
}

/** A copy in which each pixel of one CSS colour is transparent. Red, green and blue may each be off by `tolerance`. */
export async function makeTransparent(
  source: ImageSource,
  color: string,
  { tolerance = 0 }: { tolerance?: number } = {},
): Promise<PaintedImage> {
  if (!(tolerance >= 0 && tolerance <= 255))
    throw new DomcastError('ARGUMENT_INVALID', `The tolerance is from 0 to 255, but it is ${tolerance}.`);
  const key = channelsOf(color);
  const picture = await loadImage(source);
  const { width, height } = picture;
  const [, context] = createSurface(picture);
  context.drawImage(picture, 0, 0);
  const pixels = context.getImageData(0, 0, width, height);
  const { data } = pixels;
  const matches = (at: number): boolean => Math.abs(data[at]! - key[at % 4]!) <= tolerance;
  for (let at = 0; at < data.length; at += 4) if (matches(at) && matches(at + 1) && matches(at + 2)) data[at + 3] = 0;
  return new PaintedImage({ width, height, paint: (target) => target.putImageData(pixels, 0, 0) });
}
