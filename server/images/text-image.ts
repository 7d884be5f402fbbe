import { DomcastError } from '../index.ts';
import { createSurface, type Picture, type Size, type Surface } from './canvas.ts';
import { type Encode, type EncodingOptions, encoderFor } from './encode.ts';
import { type Cut, drawGrown, GROWTHS, type Growth } from './grow.ts';
import { type ImageOptions, LiveImage } from './live-image.ts';
import { type ImageSource, loadImage } from './load.ts';
import type { EncodedImage } from './publisher.ts';
import type { Look } from './showing.ts';
import {
  checkStyle,
  IMAGE_ALIGNS,
  IMAGE_MARK,
  type ImageAlign,
  setText,
  type TextBlock,
  type TextRun,
  type TextStyle,
} from './text-block.ts';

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
  /** Where the inline images sit in their line. Default: `middle`. */
  imageAlign?: ImageAlign;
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
  /**
   * A point, from the image's top left corner. The text's left and top lie at it, or else the part that `align` and
   * `verticalAlign` name. A coordinate that is left out leaves that direction to the alignment.
   */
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
  const { imageAlign = 'middle' } = content;
  demand(Object.hasOwn(IMAGE_ALIGNS, imageAlign), `imageAlign must be top, middle or bottom, not "${imageAlign}"`);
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

/** What decides the text's place in one direction. */
interface Axis {
  length: number;
  /** The insets at its two ends. */
  before: number;
  after: number;
  point: number | undefined;
  /** The alignment, from 0 at the start to 1 at the end, if one was given. */
  share: number | undefined;
  background: number | undefined;
}

/** Where the text starts, and how long the image is. Text that would start outside the image starts at its edge. */
function fit({ length, before, after, point, share, background }: Axis, grows: boolean): [number, number] {
  const start = point === undefined ? before : Math.max(0, point - Math.floor(length * (share ?? 0)));
  const needed = start + length + after;
  const extent = background !== undefined && !grows ? background : Math.max(needed, background ?? 1);
  return [point === undefined ? start + Math.floor((extent - needed) * (share ?? 0.5)) : start, extent];
}

interface Plan {
  block: TextBlock;
  radians: number;
  /** The upright box around the text. */
  box: Size & { x: number; y: number };
  size: Size;
  background: Picture | undefined;
}

async function plan(content: TextImageContent): Promise<Plan> {
  const { grow, align, verticalAlign, imageAlign = 'middle', position, angle = 0 } = content;
  const [background, pictures] = await Promise.all([
    content.background === undefined ? undefined : loadImage(content.background),
    Promise.all((content.images ?? []).map(loadImage)),
  ]);
  const { top, right, bottom, left } = insetsOf(content);
  const block = setText(runsOf(content), pictures, imageAlign);
  const radians = (angle * Math.PI) / 180;
  const box = turned(block, radians);
  const across = { before: left, after: right, point: position?.x, share: align && ACROSS[align] };
  const down = { before: top, after: bottom, point: position?.y, share: verticalAlign && DOWN[verticalAlign] };
  const [x, width] = fit({ ...across, length: box.width, background: background?.width }, grow !== 'none');
  const [y, height] = fit({ ...down, length: box.height, background: background?.height }, grow !== 'none');
  return { block, radians, box: { ...box, x, y }, size: { width, height }, background };
}

function paint(content: TextImageContent, { block, radians, box, size, background }: Plan): Surface {
  const { grow = 'splice', align = 'center' } = content;
  const [surface, context] = createSurface(size);
  context.fillStyle = content.backgroundColor ?? 'transparent';
  context.fillRect(0, 0, surface.width, surface.height);
  if (background) drawGrown(context, background, grow, content.cut);

  context.translate(box.x + box.width / 2, box.y + box.height / 2);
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

  /** The sizes in pixels of the text, turned and with its inline images, and of the whole image. */
  async measure(): Promise<{ text: Size; image: Size }> {
    const { box, size } = await plan(this.#content);
    return { text: { width: box.width, height: box.height }, image: size };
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
    return this.#encode(paint(content, await plan(content)));
  }
}
