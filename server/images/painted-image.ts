import { DomcastError } from '../index.ts';
import { checkArea, createSurface, loadPeer, OWN_FONT, type Size } from './canvas.ts';
import { type Encode, type EncodingOptions, encoderFor } from './encode.ts';
import { type ImageOptions, LiveImage } from './live-image.ts';
import type { EncodedImage } from './publisher.ts';
import type { Look } from './showing.ts';

export interface PaintedImageOptions extends ImageOptions, EncodingOptions {
  width: number;
  height: number;
  /** Image pixels for each CSS pixel: 2 stays sharp on a dense screen. The painter works in CSS pixels. Default: 1. */
  scale?: number;
  /** Paints on a clear canvas. It may be async. */
  paint(context: CanvasRenderingContext2D, size: Size): unknown;
}

/** An image that a function paints, when a browser first asks for it and at each `update()`. */
export class PaintedImage extends LiveImage {
  readonly #options: PaintedImageOptions;
  readonly #encode: Encode;
  #size: Size;

  constructor(options: PaintedImageOptions) {
    super(options);
    if (typeof options?.paint !== 'function')
      throw new DomcastError('ARGUMENT_INVALID', 'PaintedImage takes { width, height, paint(context) }.');
    this.#options = options;
    this.#encode = encoderFor(options);
    this.#size = this.#checked(options);
    loadPeer();
  }

  get width(): number {
    return this.#size.width;
  }

  get height(): number {
    return this.#size.height;
  }

  /** Paints it again, at another size if one is given. */
  override update(size?: Partial<Size>): Promise<void> {
    this.#size = this.#checked({ ...this.#size, ...size });
    return super.update();
  }

  protected override lookFor(img: HTMLImageElement): Look {
    return { ...super.lookFor(img), size: this.#size };
  }

  protected async render(): Promise<EncodedImage> {
    const size = this.#size;
    const [surface, context] = createSurface(this.#inPixels(size));
    context.scale(surface.width / size.width, surface.height / size.height);
    context.font = `10px "${OWN_FONT}"`;
    await this.#options.paint(context, size);
    return this.#encode(surface);
  }

  #inPixels({ width, height }: Size): Size {
    const { scale = 1 } = this.#options;
    return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  }

  #checked({ width, height }: Size): Size {
    const { scale = 1 } = this.#options;
    if (![width, height].every((side) => Number.isInteger(side) && side > 0) || !(scale > 0)) {
      throw new DomcastError(
        'ARGUMENT_INVALID',
        `An image needs a whole width and height and a scale above 0, but it is ${width} × ${height} at scale ${scale}.`,
      );
    }
    checkArea(this.#inPixels({ width, height }), 'The image');
    return Object.freeze({ width, height });
  }
}
