import { DomcastError } from '../index.ts';
import { createSurface, type Picture, type Size, type Surface } from './canvas.ts';
import { type Encode, type EncodingOptions, encoderFor } from './encode.ts';
import { type Cut, drawGrown, GROWTHS, type Growth } from './grow.ts';
import { type ImageOptions, LiveImage } from './live-image.ts';
import { type ImageSource, loadImage } from './load.ts';
import type { EncodedImage } from './publisher.ts';
import type { Look } from './showing.ts';
import { checkStyle, IMAGE_MARK, setText, type TextRun, type TextStyle } from './text-block.ts';

interface Insets {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

/** The style is that of the whole text, and a run may differ from it. */
export interface TextImageContent extends TextStyle {
  /** `\n` starts a line, and U+FFFC stands for an inline image. */
  text: string | readonly (string | TextRun)[];
  /** Taken in turn at each U+FFFC, and from the first again when they run out. */
  images?: readonly ImageSource[];
  background?: ImageSource;
  /** Lies under the background image. Default: transparent. */
  backgroundColor?: string;
  /** How a background that is too small grows. With `none`, text that does not fit is cut off. Default: `splice`. */
  grow?: Growth;
  cut?: Cut;
  /** Pixels kept clear around the text. Default: 3 on each side. */
  insets?: number | Partial<Insets>;
  /** Of the text in the image, and of its lines. Default: `center`. */
  align?: 'left' | 'center' | 'right';
  /** Default: `middle`. */
  verticalAlign?: 'top' | 'middle' | 'bottom';
  /** The text's top left corner, from the image's. It takes the place of the alignment. */
  position?: { x?: number; y?: number };
  /** In degrees, clockwise. */
  angle?: number;
}

export interface TextImageOptions extends TextImageContent, ImageOptions, EncodingOptions {}

const ACROSS = { left: 0, center: 0.5, right: 1 };
const DOWN = { top: 0, middle: 0.5, bottom: 1 };

function runsOf({ text, font, size, weight, style, underline, color }: TextImageContent): TextRun[] {
  const base = { font, size, weight, style, underline, color };
  return [text].flat().map((run) => ({ ...base, ...(typeof run === 'string' ? { text: run } : run) }));
}

function insetsOf({ insets = 3 }: TextImageContent): Insets {
  const all = typeof insets === 'number' ? insets : 3;
  const { top = all, right = all, bottom = all, left = all } = typeof insets === 'number' ? {} : insets;
  return { top, right, bottom, left };
}

function demand(holds: boolean, rule: string): void {
  if (!holds) throw new DomcastError('ARGUMENT_INVALID', `A TextImage's ${rule}.`);
}

function check(content: TextImageContent): TextImageContent {
  const { images = [], grow = 'splice', align = 'center', verticalAlign = 'middle', position, angle = 0 } = content;
  for (const run of runsOf(content)) {
    demand(typeof run.text === 'string', 'text must be a string, or an array of strings and runs with a text');
    demand(images.length > 0 || !run.text.includes(IMAGE_MARK), 'text has a U+FFFC, so it needs `images`');
    checkStyle(run);
  }
  checkStyle({ color: content.backgroundColor });
  const pixels = [...Object.values(insetsOf(content)), position?.x ?? 0, position?.y ?? 0];
  demand(
    pixels.every((count) => Number.isInteger(count) && count >= 0),
    'insets and position must be whole pixels, from 0 up',
  );
  demand(GROWTHS.includes(grow), `grow must be one of ${GROWTHS.join(', ')}, not "${grow}"`);
  demand(Object.hasOwn(ACROSS, align), `align must be left, center or right, not "${align}"`);
  demand(Object.hasOwn(DOWN, verticalAlign), `verticalAlign must be top, middle or bottom, not "${verticalAlign}"`);
  demand(Number.isFinite(angle), `angle must be a number of degrees, not ${angle}`);
  return content;
}

/** The upright box around a turned one. */
function turned({ width, height }: Size, radians: number): Size {
  const [cos, sin] = [Math.abs(Math.cos(radians)), Math.abs(Math.sin(radians))];
  // The cosine of a right angle comes out a hair above 0, which must not cost a pixel.
  const whole = (length: number): number => Math.ceil(length - 1e-6);
  return { width: whole(width * cos + height * sin), height: whole(width * sin + height * cos) };
}

function paint(content: TextImageContent, background: Picture | undefined, pictures: Picture[]): Surface {
  const { grow = 'splice', align = 'center', verticalAlign = 'middle', position, angle = 0 } = content;
  const insets = insetsOf(content);
  const block = setText(runsOf(content), pictures);
  const radians = (angle * Math.PI) / 180;
  const box = turned(block, radians);
  const needed = {
    width: (position?.x ?? insets.left) + box.width + insets.right,
    height: (position?.y ?? insets.top) + box.height + insets.bottom,
  };
  const extent = (side: keyof Size): number =>
    background && grow === 'none' ? background[side] : Math.max(needed[side], background?.[side] ?? 1);
  const [surface, context] = createSurface({ width: extent('width'), height: extent('height') });

  context.fillStyle = content.backgroundColor ?? 'transparent';
  context.fillRect(0, 0, surface.width, surface.height);
  if (background) drawGrown(context, background, grow, content.cut);

  const x = position?.x ?? insets.left + Math.floor((surface.width - needed.width) * ACROSS[align]);
  const y = position?.y ?? insets.top + Math.floor((surface.height - needed.height) * DOWN[verticalAlign]);
  context.translate(x + box.width / 2, y + box.height / 2);
  context.rotate(radians);
  context.translate(-block.width / 2, -block.height / 2);
  block.draw(context, ACROSS[align]);
  return surface;
}

/** Text on a colour or on a background that grows to fit it, as for a button or a badge. */
export class TextImage extends LiveImage {
  readonly #encode: Encode;
  #content: TextImageContent;

  constructor(options: TextImageOptions) {
    super(options);
    this.#content = check({ ...options });
    this.#encode = encoderFor(options);
  }

  /** The text on one line, without its images. It becomes the `alt`. */
  get text(): string {
    const whole = runsOf(this.#content).reduce((text, run) => text + run.text, '');
    return whole.replace(/[\s\uFFFC]+/g, ' ').trim();
  }

  /** Paints it again, with any changes to its text and its look. */
  override update(changes?: Partial<TextImageContent>): Promise<void> {
    this.#content = check({ ...this.#content, ...changes });
    return super.update();
  }

  protected override lookFor(img: HTMLImageElement): Look {
    const { src, alt = this.text } = super.lookFor(img);
    return { src, alt };
  }

  protected async render(): Promise<EncodedImage> {
    const content = this.#content;
    const [background, pictures] = await Promise.all([
      content.background === undefined ? undefined : loadImage(content.background),
      Promise.all((content.images ?? []).map(loadImage)),
    ]);
    return this.#encode(paint(content, background, pictures));
  }
}
