import { DomcastError, pageOf } from '../index.ts';
import { type EncodedImage, Publisher, type Render, type ServingOptions } from './publisher.ts';
import { type Look, Showing } from './showing.ts';

export interface ImageOptions extends ServingOptions {
  /** Put on each `<img>` that shows the image. By default the element keeps its own. */
  alt?: string;
}

/** An `<img>` keeps the image that it shows alive, and never the other way round. */
const shownBy = new WeakMap<Element, { image: LiveImage; showing: Showing }>();

/** Made outside the class, so that the function holds no image. */
const leaving = (showings: Set<Showing>, publisher: Publisher) => (showing: Showing) => {
  showings.delete(showing);
  if (showings.size === 0) publisher.withdraw();
};

/** An image that any number of `<img>` elements, on any pages, show and follow. */
export abstract class LiveImage {
  readonly #render: Render = () => this.render();
  readonly #publisher: Publisher;
  readonly #showings = new Set<Showing>();
  readonly #listeners = new Set<() => unknown>();
  readonly #alt: string | undefined;
  /** The update that has not begun yet. Calls made meanwhile share it. */
  #queued: Promise<void> | undefined;
  #settled: Promise<void> = Promise.resolve();

  constructor(options: ImageOptions = {}) {
    this.#publisher = new Publisher(this.#render, options);
    this.#alt = options.alt;
  }

  protected abstract render(): Promise<EncodedImage>;

  protected lookFor(img: HTMLImageElement): Look {
    return { src: this.#publisher.urlFor(img), alt: this.#alt };
  }

  /** Whether any `<img>` shows it. If none does, it has no URL and keeps no encoded bytes. */
  get shown(): boolean {
    return this.#showings.size > 0;
  }

  /** Displays the image in `img`, until that page ends, `hide` is called, or `img` is given something else to show. */
  show(img: HTMLImageElement): this {
    if (img?.localName !== 'img') {
      const given = img?.localName ? `<${img.localName}>` : String(img);
      throw new DomcastError('ARGUMENT_INVALID', `show() takes an <img> element, but got ${given}.`);
    }
    // Nothing would end the showing, and it would keep the page in memory for as long as the image.
    if (pageOf(img)?.signal.aborted) return this;
    const former = shownBy.get(img);
    if (former?.image === this && this.#showings.has(former.showing) && former.showing.img) return this;
    former?.showing.clear();
    const showing = new Showing(img, this.lookFor(img), leaving(this.#showings, this.#publisher));
    this.#showings.add(showing);
    shownBy.set(img, { image: this, showing });
    return this;
  }

  hide(img: HTMLImageElement): this {
    const current = shownBy.get(img);
    if (current?.image !== this) return this;
    shownBy.delete(img);
    current.showing.clear();
    return this;
  }

  /**
   * Paints or reads the image again, has every page follow, and tells the listeners. If that fails, the old picture
   * stays and the error is logged, so the promise need not be awaited.
   */
  update(): Promise<void> {
    if (!this.#queued) {
      this.#queued = this.#settled.then(() => this.#refresh());
      this.#settled = this.#queued.catch((error) => this.#report(error, 'An image could not be updated.'));
    }
    return this.#queued;
  }

  /** Calls `listener` after each update, until `signal` is aborted. */
  addListener(listener: () => unknown, { signal }: { signal?: AbortSignal } = {}): this {
    if (typeof listener !== 'function')
      throw new DomcastError('ARGUMENT_INVALID', `An image's listener must be a function, not ${typeof listener}.`);
    if (signal?.aborted) return this;
    this.#listeners.add(listener);
    signal?.addEventListener('abort', () => this.removeListener(listener));
    return this;
  }

  removeListener(listener: () => unknown): this {
    this.#listeners.delete(listener);
    return this;
  }

  /** The file that browsers get, after the updates asked for so far. */
  async encode(): Promise<EncodedImage> {
    await this.#settled;
    return this.#publisher.encode();
  }

  async #refresh(): Promise<void> {
    this.#queued = undefined;
    for (const showing of this.#showings) if (!showing.img) showing.end();
    await this.#publisher.renew();
    for (const showing of this.#showings) {
      const { img } = showing;
      if (img) showing.follow(this.lookFor(img));
      else showing.end();
    }
    for (const listener of [...this.#listeners]) {
      new Promise((resolve) => resolve(listener())).catch((error) =>
        this.#report(error, "An image's listener failed."),
      );
    }
  }

  #report(error: unknown, message: string): void {
    const [showing] = this.#showings;
    if (showing?.page) showing.page.log.error({ err: error }, message);
    else process.emitWarning(`${message} ${error}`);
  }
}
