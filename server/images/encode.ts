import { DomcastError } from '../index.ts';
import type { Surface } from './canvas.ts';
import type { EncodedImage } from './publisher.ts';

export interface ImageEncoder {
  /** The media type of what it makes. */
  type: string;
  /** `pixels.data` holds red, green, blue and alpha for each pixel, row by row. */
  encode(pixels: ImageData): Uint8Array | PromiseLike<Uint8Array>;
}

export interface EncodingOptions {
  /** Default: `png`. */
  format?: 'png' | 'jpeg' | 'webp' | 'gif' | ImageEncoder;
  /** For JPEG and WebP, from 0 to 1. Default: 0.9. */
  quality?: number;
}

export type Encode = (surface: Surface) => Promise<EncodedImage>;

async function encodeWith(encoder: ImageEncoder, surface: Surface): Promise<EncodedImage> {
  const bytes = await encoder.encode(surface.getContext('2d')!.getImageData(0, 0, surface.width, surface.height));
  if (bytes instanceof Uint8Array) return { type: encoder.type, bytes };
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `The ${encoder.type} encoder must give a Uint8Array, not ${typeof bytes}.`,
  );
}

/** JPEG has no transparency, and would make black of it. */
function layOnWhite(surface: Surface): void {
  const context = surface.getContext('2d')!;
  const pixels = context.getImageData(0, 0, surface.width, surface.height);
  // A painter may have left a clip or a transform behind.
  context.reset();
  context.putImageData(pixels, 0, 0);
  context.globalCompositeOperation = 'destination-over';
  context.fillStyle = 'white';
  context.fillRect(0, 0, surface.width, surface.height);
}

export function encoderFor({ format = 'png', quality = 0.9 }: EncodingOptions): Encode {
  if (!(quality >= 0 && quality <= 1))
    throw new DomcastError('ARGUMENT_INVALID', `An image's quality is from 0 to 1, but it is ${quality}.`);
  if (typeof format === 'object' && typeof format?.encode === 'function' && typeof format.type === 'string')
    return (surface) => encodeWith(format, surface);
  if (typeof format !== 'string' || !['png', 'jpeg', 'webp', 'gif'].includes(format)) {
    throw new DomcastError(
      'ARGUMENT_INVALID',
      `An image's format is png, jpeg, webp, gif or an encoder with a type and encode(), but it is ${format}.`,
    );
  }
  const lossy = format === 'jpeg' || format === 'webp';
  return async (surface) => {
    if (format === 'jpeg') layOnWhite(surface);
    return {
      type: `image/${format}`,
      bytes: await surface.encode(format, lossy ? Math.round(quality * 100) : undefined),
    };
  };
}
