// Draws a background at a size that is no smaller than its own.

import { DomcastError } from '../index.ts';
import { createSurface, type Picture, type Size } from './canvas.ts';

export const GROWTHS = ['splice', 'splice-down-first', 'smooth', 'fast', 'none'] as const;
export type Growth = (typeof GROWTHS)[number];

/** The column and the row of pixels that splicing repeats. Each is the middle one by default. */
export interface Cut {
  x?: number;
  y?: number;
}

function spliceAlong(side: keyof Size, picture: Picture, length: number, cut = picture[side] >> 1): Picture {
  const own = picture[side];
  if (!Number.isInteger(cut) || cut < 0 || cut >= own) {
    throw new DomcastError(
      'ARGUMENT_INVALID',
      `The background's ${side} is ${own} pixels, so it can be cut from 0 to ${own - 1}, but not at ${cut}.`,
    );
  }
  const { width, height } = picture;
  const [surface, context] = createSurface({ width, height, [side]: length });
  context.imageSmoothingEnabled = false;
  const copy = (from: number, count: number, to: number, stretched = count): void => {
    if (side === 'width') context.drawImage(picture, from, 0, count, height, to, 0, stretched, height);
    else context.drawImage(picture, 0, from, width, count, 0, to, width, stretched);
  };
  const added = length - own;
  copy(0, cut, 0);
  copy(cut, 1, cut, added);
  copy(cut, own - cut, cut + added);
  return surface;
}

export function drawGrown(context: CanvasRenderingContext2D, picture: Picture, growth: Growth, cut: Cut = {}): void {
  const { width, height } = context.canvas;
  const across = (source: Picture): Picture => spliceAlong('width', source, width, cut.x);
  const down = (source: Picture): Picture => spliceAlong('height', source, height, cut.y);
  let grown = picture;
  if (growth === 'splice') grown = down(across(picture));
  if (growth === 'splice-down-first') grown = across(down(picture));
  context.save();
  context.imageSmoothingEnabled = growth === 'smooth';
  context.imageSmoothingQuality = 'high';
  context.drawImage(grown, 0, 0, width, height);
  context.restore();
}
