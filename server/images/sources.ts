// Images that exist already. None of them needs @napi-rs/canvas.

import { DomcastError } from '../index.ts';
import { type ByteSource, checkPath, isStream, nameOf, readBytes } from './bytes.ts';
import type { Size } from './canvas.ts';
import { checkImage } from './header.ts';
import { type ImageOptions, LiveImage } from './live-image.ts';
import type { EncodedImage } from './publisher.ts';
import type { Look } from './showing.ts';

export interface SourceOptions extends ImageOptions {
  /** The media type of a format other than PNG, JPEG, WebP and GIF, such as `image/svg+xml`. It is served unchecked. */
  type?: string;
}

abstract class ReadImage extends LiveImage {
  readonly #type: string | undefined;

  constructor(options: SourceOptions) {
    super(options);
    this.#type = options.type;
    if (this.#type !== undefined && !/^image\/[\w.+-]+$/.test(this.#type))
      throw new DomcastError('ARGUMENT_INVALID', `An image's type is such as "image/avif", not "${this.#type}".`);
  }

  protected abstract open(): ByteSource | PromiseLike<ByteSource>;

  protected async render(): Promise<EncodedImage> {
    const source = await this.open();
    const bytes = await readBytes(source);
    return { type: this.#type ?? checkImage(bytes, nameOf(source)).type, bytes };
  }
}

/** A file on the server. It is read when a browser first asks for it, and again at each `update()`. */
export class FileImage extends ReadImage {
  readonly #path: string | URL;

  constructor(path: string | URL, options: SourceOptions = {}) {
    super(options);
    this.#path = checkPath(path);
  }

  protected open(): ByteSource {
    return this.#path;
  }
}

function checkBytes(bytes: Uint8Array, { type }: SourceOptions): Uint8Array {
  if (!(bytes instanceof Uint8Array))
    throw new DomcastError('ARGUMENT_INVALID', `BytesImage takes a Buffer or a Uint8Array, not ${typeof bytes}.`);
  if (!type) checkImage(bytes, 'The image');
  return bytes;
}

/** An image file that is in memory. Damaged bytes are refused at once. */
export class BytesImage extends ReadImage {
  readonly #options: SourceOptions;
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array, options: SourceOptions = {}) {
    super(options);
    this.#options = options;
    this.#bytes = checkBytes(bytes, options);
  }

  override update(bytes = this.#bytes): Promise<void> {
    this.#bytes = checkBytes(bytes, this.#options);
    return super.update();
  }

  protected open(): ByteSource {
    return this.#bytes;
  }
}

type Stream = AsyncIterable<Uint8Array>;

/** A stream, which is read at once and kept, or a function that opens one whenever the bytes are needed. */
export class StreamImage extends ReadImage {
  readonly #source: Stream | (() => Stream | PromiseLike<Stream>);

  constructor(source: Stream | (() => Stream | PromiseLike<Stream>), options: SourceOptions = {}) {
    super(options);
    this.#source = source;
    // An error on a stream that nobody reads would end the process. This one comes up again when the image is rendered.
    if (isStream(source)) readBytes(source).catch(() => {});
    else if (typeof source !== 'function')
      throw new DomcastError('ARGUMENT_INVALID', 'StreamImage takes a stream, or a function that opens one.');
  }

  protected open(): ByteSource | PromiseLike<ByteSource> {
    return typeof this.#source === 'function' ? this.#source() : this.#source;
  }
}

function checkUrl(url: string | URL): string {
  if ((typeof url === 'string' || url instanceof URL) && !/^file:|^$/i.test(`${url}`)) return `${url}`;
  throw new DomcastError('ARGUMENT_INVALID', `A browser cannot load "${url}". For a file, use FileImage.`);
}

/** An address that browsers load by themselves. The server never fetches it. */
export class UrlImage extends LiveImage {
  readonly #alt: string | undefined;
  readonly #size: Partial<Size>;
  #url: string;

  constructor(url: string | URL, { alt, width, height }: Pick<ImageOptions, 'alt'> & Partial<Size> = {}) {
    super();
    this.#alt = alt;
    this.#url = checkUrl(url);
    this.#size = { width, height };
    if ([width, height].some((side) => side !== undefined && !(Number.isInteger(side) && side > 0)))
      throw new DomcastError('ARGUMENT_INVALID', `An image's size is in whole pixels, but it is ${width} × ${height}.`);
  }

  get width(): number | undefined {
    return this.#size.width;
  }

  get height(): number | undefined {
    return this.#size.height;
  }

  override update(url: string | URL = this.#url): Promise<void> {
    this.#url = checkUrl(url);
    return super.update();
  }

  protected override lookFor(): Look {
    return { src: this.#url, alt: this.#alt, size: this.#size };
  }

  protected async render(): Promise<EncodedImage> {
    throw new DomcastError('ARGUMENT_INVALID', `The server fetches no images, so it has no bytes for ${this.#url}.`);
  }
}
