// The only place that knows @napi-rs/canvas. It is described in lib.dom's terms, so our types compile without it.

import ownFont from '#built/font';
import { DomcastError } from '../index.ts';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A decoded image, which `context.drawImage` takes. */
export type Picture = CanvasImageSource & Size;

export interface Surface extends HTMLCanvasElement {
  /** Runs on the thread pool. */
  encode(format: string, quality?: number): Promise<Uint8Array>;
}

interface Peer {
  createCanvas(width: number, height: number): Surface;
  loadImage(bytes: Uint8Array): Promise<Picture>;
  Image: new () => Picture;
  GlobalFonts: { families: unknown[]; register(font: Buffer, family: string): unknown };
}

/** DejaVu Sans, which comes with the package. Bold and italic are made from its regular face. */
export const OWN_FONT = 'Domcast Sans';

/** 160 MB once decoded. */
const MOST_PIXELS = 40_000_000;
/** The most that WebP can hold. */
const LONGEST_SIDE = 16_383;

let peer: Peer | undefined;

function requirePeer(): Peer {
  try {
    // A CommonJS bundle has no `import.meta`. An ES one often has a banner that imports `createRequire` by that name.
    return process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename)('@napi-rs/canvas');
  } catch (cause) {
    throw new DomcastError(
      'PEER_MISSING',
      'Painting and decoding images needs @napi-rs/canvas, which could not be loaded. Run: npm install @napi-rs/canvas',
      { cause },
    );
  }
}

export function loadPeer(): Peer {
  if (peer) return peer;
  peer = requirePeer();
  const fonts = peer.GlobalFonts;
  const font = Buffer.from(ownFont, 'base64');
  const generic = fonts.families.length === 0 ? ['sans-serif', 'serif', 'monospace', 'system-ui'] : [];
  for (const family of [OWN_FONT, ...generic]) fonts.register(font, family);
  return peer;
}

export function checkArea({ width, height }: Size, name: string): void {
  if (width * height <= MOST_PIXELS && Math.max(width, height) <= LONGEST_SIDE) return;
  throw new DomcastError(
    'IMAGE_TOO_LARGE',
    `${name} is ${width} × ${height} pixels. The most is ${LONGEST_SIDE} on a side and ${MOST_PIXELS} in all. Scale it down.`,
  );
}

export function createSurface(size: Size): [Surface, CanvasRenderingContext2D] {
  checkArea(size, 'The image');
  const surface = loadPeer().createCanvas(size.width, size.height);
  return [surface, surface.getContext('2d')!];
}

/** A context ignores a colour that it cannot read, and would paint in the last one. A gradient says so. */
export function checkColor(context: CanvasRenderingContext2D, color: string): string {
  try {
    context.createLinearGradient(0, 0, 1, 1).addColorStop(0, color);
    return color;
  } catch {
    throw new DomcastError('ARGUMENT_INVALID', `"${color}" is not a CSS colour, such as "#0a58ca" or "white".`);
  }
}
