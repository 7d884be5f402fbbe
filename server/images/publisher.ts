import { Asset } from '../index.ts';

export interface EncodedImage {
  /** The media type. */
  readonly type: string;
  readonly bytes: Uint8Array;
}

export type Render = () => Promise<EncodedImage>;

export interface ServingOptions {
  /** Whether browsers keep the image for good, until an update gives it another URL. If not, they never do. Default: true. */
  cache?: boolean;
  /** Whether the bytes stay in memory while the image is shown. If not, they are made for each request. Default: true. */
  keepBytes?: boolean;
}

/** For this long a replaced URL still answers, since a browser may be about to ask for it. */
const GRACE_MS = 30_000;

/** Serves an image's bytes under a URL, from the first `urlFor` until `withdraw`. */
export class Publisher {
  /** Weak, or else the list of assets would keep an image and all that its painter can reach. */
  readonly #render: WeakRef<Render>;
  readonly #cache: boolean;
  readonly #keepBytes: boolean;
  readonly #replaced = new Map<Asset, NodeJS.Timeout>();
  #asset: Asset | undefined;
  #encoded: Promise<EncodedImage> | undefined;

  constructor(render: Render, { cache = true, keepBytes = true }: ServingOptions) {
    this.#render = new WeakRef(render);
    this.#cache = cache;
    this.#keepBytes = keepBytes;
  }

  urlFor(node: Node): string {
    if (!this.#asset) {
      const content = {
        // Not known until the bytes are, and not read until then.
        type: '',
        cache: this.#cache,
        body: async () => {
          const { type, bytes } = await this.encode();
          content.type = type;
          return bytes;
        },
      };
      this.#asset = new Asset(content);
    }
    return this.#asset.urlFor(node);
  }

  /** All who ask while it is being made share one rendering. */
  encode(): Promise<EncodedImage> {
    if (this.#encoded) return this.#encoded;
    const encoded = this.#render.deref()?.() ?? Promise.reject(new Error('The image has been freed.'));
    const forget = (): void => {
      if (this.#encoded === encoded) this.#encoded = undefined;
    };
    encoded.then(() => (this.#keepBytes && this.#asset) || forget(), forget);
    this.#encoded = encoded;
    return encoded;
  }

  /** Moves on to new bytes and a new URL. The bytes come first, so a failure leaves the old picture in place. */
  async renew(): Promise<void> {
    const fresh = this.#keepBytes && this.#asset ? await this.#render.deref()?.() : undefined;
    const old = this.#asset;
    this.#encoded = old && fresh && Promise.resolve(fresh);
    this.#asset = undefined;
    if (old) this.#replaced.set(old, setTimeout(() => this.#drop(old), GRACE_MS).unref());
  }

  withdraw(): void {
    for (const asset of this.#replaced.keys()) this.#drop(asset);
    this.#asset?.dispose();
    this.#asset = this.#encoded = undefined;
  }

  #drop(asset: Asset): void {
    clearTimeout(this.#replaced.get(asset));
    this.#replaced.delete(asset);
    asset.dispose();
  }
}
