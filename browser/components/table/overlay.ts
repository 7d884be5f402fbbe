/**
 * Styles an element without touching its attributes, which are the server's. An animation that has already ended
 * does that, under any content security policy.
 */
export class Overlay {
  readonly #effect = new KeyframeEffect(null, null, { fill: 'both' });
  #shown = '';

  constructor() {
    const animation = new Animation(this.#effect);
    animation.persist();
    animation.finish();
  }

  set(element: Element, styles: Keyframe): void {
    const text = JSON.stringify(styles);
    if (this.#effect.target === element && text === this.#shown) return;
    this.#shown = text;
    this.#effect.target = element;
    this.#effect.setKeyframes([styles, styles]);
  }
}
