// Sets runs of text and inline images in lines.

import { DomcastError } from '../index.ts';
import { checkColor, createSurface, OWN_FONT, type Picture, type Size } from './canvas.ts';

export interface TextStyle {
  /** A family, or several with commas between. The font that comes with the package is the default and the last resort. */
  font?: string;
  /** In pixels. Default: 14. */
  size?: number;
  weight?: 'normal' | 'bold' | number;
  style?: 'normal' | 'italic';
  underline?: boolean;
  /** Default: black. */
  color?: string;
}

export interface TextRun extends TextStyle {
  text: string;
}

/** Stands in the text for the next inline image. */
export const IMAGE_MARK = '\uFFFC';

interface Piece {
  width: number;
  ascent: number;
  descent: number;
  draw(context: CanvasRenderingContext2D, x: number, baseline: number): void;
}

export type ImageAlign = 'top' | 'middle' | 'bottom';

const DEFAULT_SIZE = 14;
const GENERIC_FAMILY = /^(serif|sans-serif|monospace|cursive|fantasy|system-ui)$/;

let measuring: CanvasRenderingContext2D | undefined;

function ruler(): CanvasRenderingContext2D {
  measuring ??= createSurface({ width: 1, height: 1 })[1];
  return measuring;
}

function cssFont({ font = OWN_FONT, size = DEFAULT_SIZE, weight = 'normal', style = 'normal' }: TextStyle): string {
  const families = [...font.split(','), OWN_FONT]
    .map((name) => name.replace(/["'\\]/g, '').trim())
    .map((name) => (GENERIC_FAMILY.test(name) ? name : `"${name}"`));
  return `${style} ${weight} ${size}px ${families.join(', ')}`;
}

/** A context ignores a font that it cannot read, so a mistake would only show in the picture. */
export function checkStyle({
  size = DEFAULT_SIZE,
  weight = 'normal',
  style = 'normal',
  color = 'black',
}: TextStyle): void {
  checkColor(ruler(), color);
  const isWeight = typeof weight === 'number' ? weight >= 1 && weight <= 1000 : ['normal', 'bold'].includes(weight);
  if (Number.isFinite(size) && size > 0 && isWeight && ['normal', 'italic'].includes(style)) return;
  throw new DomcastError(
    'ARGUMENT_INVALID',
    `Text takes a size in pixels, a weight (normal, bold, or 1 to 1000) and a style (normal or italic), but has ${size}, ${weight} and ${style}.`,
  );
}

function textPiece(text: string, style: TextStyle): Piece {
  const font = cssFont(style);
  ruler().font = font;
  const metrics = ruler().measureText(text);
  const thickness = Math.max(1, Math.round((style.size ?? DEFAULT_SIZE) / DEFAULT_SIZE));
  return {
    width: metrics.width,
    // Stacked accents reach past the font's own box.
    ascent: Math.ceil(Math.max(metrics.fontBoundingBoxAscent, metrics.actualBoundingBoxAscent)),
    descent: Math.ceil(Math.max(metrics.fontBoundingBoxDescent, metrics.actualBoundingBoxDescent)),
    draw(context, x, baseline) {
      context.font = font;
      context.fillStyle = style.color ?? 'black';
      context.fillText(text, x, baseline);
      if (style.underline) context.fillRect(x, baseline + thickness, metrics.width, thickness);
    },
  };
}

/** How far an image rises above the baseline, given the text of its line. */
type Rise = (height: number, text: Pick<Piece, 'ascent' | 'descent'>, size: number) => number;

/** The middle is that of the capitals around it, as for an icon on a button. */
export const IMAGE_ALIGNS: Record<ImageAlign, Rise> = {
  top: (_, text) => text.ascent,
  middle: (height, _, size) => Math.round(height / 2 + size * 0.36),
  bottom: (height, text) => height - text.descent,
};

function imagePiece(picture: Picture, ascent: number): Piece {
  return {
    width: picture.width,
    ascent,
    descent: picture.height - ascent,
    draw: (context, x, baseline) => context.drawImage(picture, Math.round(x), baseline - ascent),
  };
}

/** Each run is one image's mark, or a text with no line break. */
function breakIntoLines(runs: readonly TextRun[]): TextRun[][] {
  const lines: TextRun[][] = [[]];
  for (const run of runs) {
    // The split leaves an empty text where a line has none, which gives that line its height.
    for (const text of run.text.replace(/\r\n?/g, '\n').split(/([\n\uFFFC])/)) {
      if (text === '\n') lines.push([]);
      else lines.at(-1)!.push({ ...run, text });
    }
  }
  return lines;
}

const extentOf = (pieces: readonly Piece[]): Omit<Piece, 'draw'> => ({
  width: pieces.reduce((sum, piece) => sum + piece.width, 0),
  ascent: pieces.reduce((most, piece) => Math.max(most, piece.ascent), 0),
  descent: pieces.reduce((most, piece) => Math.max(most, piece.descent), 0),
});

export interface TextBlock extends Size {
  /** Draws from the origin. `share` is how much of a short line's spare room goes before it. */
  draw(context: CanvasRenderingContext2D, share: number): void;
}

export function setText(runs: readonly TextRun[], pictures: readonly Picture[], imageAlign: ImageAlign): TextBlock {
  let taken = 0;
  const lines = breakIntoLines(runs).map((line) => {
    const texts = line.map((run) => (run.text === IMAGE_MARK ? undefined : textPiece(run.text, run)));
    const around = extentOf(texts.filter((text) => text !== undefined));
    const nextImage = ({ size = DEFAULT_SIZE }: TextStyle): Piece => {
      const picture = pictures[taken++ % pictures.length]!;
      return imagePiece(picture, IMAGE_ALIGNS[imageAlign](picture.height, around, size));
    };
    const pieces = line.map((run, index) => texts[index] ?? nextImage(run));
    return { pieces, ...extentOf(pieces) };
  });
  const width = Math.ceil(lines.reduce((most, line) => Math.max(most, line.width), 0));
  return {
    width,
    height: lines.reduce((sum, line) => sum + line.ascent + line.descent, 0),
    draw(context, share) {
      let top = 0;
      for (const line of lines) {
        let x = Math.floor((width - line.width) * share);
        for (const piece of line.pieces) {
          piece.draw(context, x, top + line.ascent);
          x += piece.width;
        }
        top += line.ascent + line.descent;
      }
    },
  };
}
