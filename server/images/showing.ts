import { type Page, pageOf } from '../index.ts';
import type { Size } from './canvas.ts';

/** What an image puts on an `<img>`. */
export interface Look {
  src: string;
  alt?: string | undefined;
  size?: Partial<Size> | undefined;
}

/**
 * A browser gives up a load when `src` changes, so updates that outrun the link would leave the picture frozen.
 * After this many with no word of a load, the next one waits for it.
 */
const MOST_UNANSWERED = 2;
const PATIENCE_MS = 3000;

const showingsOn = new WeakMap<Page, Set<Showing>>();
/** An `<img>` that is out of its page may be put back, so it counts until nothing can reach it. */
const collected = new FinalizationRegistry<Showing>((showing) => showing.end());

function showingsOf(page: Page): Set<Showing> {
  const known = showingsOn.get(page);
  if (known) return known;
  const showings = new Set<Showing>();
  showingsOn.set(page, showings);
  page.signal.addEventListener('abort', () => {
    for (const showing of showings) showing.end();
  });
  return showings;
}

const hasBrowser = (page: Page | undefined): boolean =>
  page !== undefined && ('connected' in page ? page.connected === true : true);

/** One `<img>` that shows an image. It keeps neither of them alive. */
export class Showing {
  readonly page: Page | undefined;
  readonly #img: WeakRef<HTMLImageElement>;
  /** Whether the element's `width` and `height` are ours to set. */
  readonly #ownsSize: boolean;
  readonly #formerAlt: string | null;
  #onEnd: ((showing: Showing) => void) | undefined;
  #shown: Look | undefined;
  #waiting: Look | undefined;
  #unanswered = 0;
  #patience: NodeJS.Timeout | undefined;

  constructor(img: HTMLImageElement, look: Look, onEnd: (showing: Showing) => void) {
    this.page = pageOf(img);
    this.#img = new WeakRef(img);
    this.#ownsSize = !img.hasAttribute('width') && !img.hasAttribute('height');
    this.#formerAlt = img.getAttribute('alt');
    this.#onEnd = onEnd;
    collected.register(img, this, this);
    if (this.page) showingsOf(this.page).add(this);
    // Left to itself, a browser may paint a blank frame while it decodes the next picture.
    if (!img.hasAttribute('decoding')) img.setAttribute('decoding', 'sync');
    this.#apply(img, look);
  }

  /** Undefined once the element is gone, or the application has given it another source. */
  get img(): HTMLImageElement | undefined {
    const img = this.#img.deref();
    return img?.getAttribute('src') === this.#shown?.src ? img : undefined;
  }

  follow(look: Look): void {
    const { img } = this;
    if (!img) return;
    if (this.#unanswered >= MOST_UNANSWERED) {
      this.#waiting = look;
      return;
    }
    if (look.src !== this.#shown?.src && img.isConnected && hasBrowser(this.page)) {
      this.#unanswered++;
      this.#patience ??= setTimeout(() => this.handleEvent(), PATIENCE_MS).unref();
      img.addEventListener('load', this);
    }
    this.#apply(img, look);
  }

  /** The browser has caught up. */
  handleEvent(): void {
    const look = this.#waiting;
    clearTimeout(this.#patience);
    this.#patience = this.#waiting = undefined;
    this.#unanswered = 0;
    if (look) this.follow(look);
  }

  /** Ends, and takes off the element what was put on it. */
  clear(): void {
    const { img } = this;
    img?.removeAttribute('src');
    for (const [name, value] of Object.entries(this.#shown?.size ?? {}))
      if (this.#ownsSize && value !== undefined) img?.removeAttribute(name);
    if (img && img.getAttribute('alt') === this.#shown?.alt) {
      if (this.#formerAlt === null) img.removeAttribute('alt');
      else img.setAttribute('alt', this.#formerAlt);
    }
    this.end();
  }

  end(): void {
    clearTimeout(this.#patience);
    collected.unregister(this);
    this.#img.deref()?.removeEventListener('load', this);
    if (this.page) showingsOn.get(this.page)?.delete(this);
    this.#onEnd?.(this);
    this.#onEnd = undefined;
  }

  #apply(img: HTMLImageElement, look: Look): void {
    const size = this.#ownsSize ? look.size : undefined;
    for (const [name, value] of Object.entries({ src: look.src, alt: look.alt, ...size })) {
      if (value !== undefined && img.getAttribute(name) !== `${value}`) img.setAttribute(name, `${value}`);
    }
    this.#shown = look;
  }
}
