// Moves the dividers of split panes. The stylesheet keeps the panes within their limits.

import { closest, drag, type Gesture, nudge, stepOf } from './layout/gestures.ts';
import { preview, report } from './layout/preview.ts';

const DIVIDER = '.domcast-divider[tabindex]';
/** Past any limit. */
const FAR = 100_000;

/** The size that Enter collapsed a pane from. */
const collapsedFrom = new WeakMap<Element, number>();

const hundredths = (value: number): number => Math.round(value * 100) / 100;

class Split implements Gesture {
  readonly #divider: HTMLElement;
  readonly #first: Element;
  readonly #side: 'width' | 'height';
  readonly #start: number;

  constructor(divider: HTMLElement) {
    this.#divider = divider;
    this.#first = divider.previousElementSibling!;
    this.#side = divider.ariaOrientation === 'vertical' ? 'width' : 'height';
    this.#start = this.#pixels;
  }

  get #pixels(): number {
    return Number.parseFloat(getComputedStyle(this.#first)[this.#side]);
  }

  get #percent(): number {
    const parts = [...this.#divider.parentElement!.children];
    const whole = parts.reduce((sum, part) => sum + part.getBoundingClientRect()[this.#side], 0);
    return hundredths((100 * this.#first.getBoundingClientRect()[this.#side]) / whole);
  }

  move(x: number, y: number): void {
    const across = this.#divider.matches(':dir(rtl)') ? -x : x;
    this.#resize(this.#start + (this.#side === 'width' ? across : y));
  }

  finish(): void {
    report(this.#divider, 'split', { pixels: hundredths(this.#pixels), percent: this.#percent });
  }

  /** Lets the server give assistive technology the divider's true place. */
  announce(): void {
    const percent = this.#percent;
    if (`${Math.round(percent)}` !== this.#divider.ariaValueNow) report(this.#divider, 'split', { percent });
  }

  press(event: KeyboardEvent): void {
    const step = stepOf(event);
    if (step?.[this.#side === 'width' ? 0 : 1]) nudge(event, this, step);
    if (!['Home', 'End', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    this.#resize(event.key === 'End' ? FAR : 0);
    if (event.key === 'Enter') {
      if (this.#pixels < this.#start - 1) collapsedFrom.set(this.#divider, this.#start);
      else this.#resize(collapsedFrom.get(this.#divider) ?? this.#start);
    }
    this.finish();
  }

  #resize(pixels: number): void {
    preview(this.#divider, this.#first, { flexBasis: `${Math.max(0, pixels)}px` });
  }
}

addEventListener('pointerdown', (event) => {
  const divider = closest(event, DIVIDER);
  if (divider) drag(event, divider, new Split(divider));
});
addEventListener('keydown', (event) => {
  const divider = closest(event, DIVIDER);
  if (divider) new Split(divider).press(event);
});
addEventListener('focusin', (event) => {
  const divider = closest(event, DIVIDER);
  if (divider) new Split(divider).announce();
});
