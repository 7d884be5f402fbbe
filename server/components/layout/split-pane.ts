import { ASSETS } from '../assets.ts';
import { checkChoice, invalid } from '../checks.ts';
import { Component, type ComponentOptions } from '../component.ts';
import { setAttribute, uniqueId } from '../markup.ts';
import { type Length, length, type Sizes, setStyles, sizeStyles } from '../style.ts';
import { recall, remember, reported } from './reports.ts';

export interface SplitPaneOptions extends ComponentOptions, Sizes {
  /** `horizontal` puts the panes side by side, and `vertical` one above the other. Default: `horizontal`. */
  direction?: 'horizontal' | 'vertical';
  /** Of the first pane. With `auto` it fits its content until the user moves the divider. Default: `50%`. */
  size?: Length;
  /** The first pane's least size. */
  min?: Length;
  /** The first pane's greatest size. */
  max?: Length;
  /** The second pane's least size. */
  secondMin?: Length;
  /** Whether the user can move the divider. Default: true. */
  resizable?: boolean;
  /** Saves the size under this key of the page's `state`, so that it outlasts a restart of the server. */
  stateKey?: string;
}

interface SplitPaneEvents {
  /** The user has moved the divider. */
  resized: { size: string };
}

function panesOf(element: HTMLElement): [HTMLElement, HTMLElement] {
  const given = [...element.querySelectorAll<HTMLElement>(':scope > :not(template)')];
  const added = (): HTMLElement => element.appendChild(element.ownerDocument.createElement('div'));
  if (given.length <= 2) return [given[0] ?? added(), given[1] ?? added()];
  throw invalid(
    `A split pane's pattern holds its two panes, but this one has ${given.length} children. Wrap each pane's content in one element.`,
  );
}

/** Two panes with a divider between them that the user can move. */
export class SplitPane extends Component<SplitPaneEvents> {
  readonly first: HTMLElement;
  readonly second: HTMLElement;
  readonly #divider: HTMLElement;
  readonly #stateKey: string | undefined;
  /** A double click on the divider goes back to it. */
  readonly #initialSize: string;
  #size = '';

  constructor(parent: Element, options: SplitPaneOptions = {}) {
    const { label = 'Resize the panes', resizable = true, ...common } = options;
    checkChoice('direction', options.direction, ['horizontal', 'vertical']);
    const vertical = options.direction === 'vertical';
    const side = vertical ? 'height' : 'width';
    const firstLimits = { [`min-${side}`]: length('min', options.min), [`max-${side}`]: length('max', options.max) };
    const secondLimits = { [`min-${side}`]: length('secondMin', options.secondMin) };
    const [size = '50%', sizes] = [length('size', options.size), sizeStyles(options)];
    super(parent, common, { className: 'domcast-split', html: '<div></div>', script: ASSETS.split });

    const { element } = this;
    [this.first, this.second] = panesOf(element);
    this.#divider = element.insertBefore(element.ownerDocument.createElement('div'), this.second);
    this.#divider.className = 'domcast-divider';
    this.#divider.setAttribute('role', 'separator');
    this.#divider.setAttribute('aria-orientation', vertical ? 'horizontal' : 'vertical');
    element.setAttribute('data-direction', vertical ? 'vertical' : 'horizontal');
    for (const pane of [this.first, this.second]) pane.classList.add('domcast-pane');
    setStyles(element, sizes);
    setStyles(this.first, firstLimits);
    setStyles(this.second, secondLimits);
    if (resizable) this.#makeMovable(label);
    this.#stateKey = options.stateKey;
    this.#initialSize = size;
    this.#show(length('size', recall(element, this.#stateKey).size) ?? size);
  }

  /** The first pane's size, before its limits. A drag leaves a percentage if it was one, and otherwise pixels. */
  get size(): string {
    return this.#size;
  }

  set size(size: Length) {
    this.#show(length('size', size) ?? this.#initialSize);
    remember(this.element, this.#stateKey, { size: this.#size });
  }

  #show(size: string): void {
    this.#size = size;
    setStyles(this.first, { 'flex-basis': size });
    if (size.endsWith('%')) this.#announce(Number.parseFloat(size));
  }

  #announce(percent: number): void {
    if (this.#divider.hasAttribute('tabindex'))
      setAttribute(this.#divider, 'aria-valuenow', Math.min(100, Math.round(percent)));
  }

  #makeMovable(label: string): void {
    const divider = this.#divider;
    this.first.id ||= uniqueId(divider.ownerDocument);
    divider.tabIndex = 0;
    divider.setAttribute('aria-label', label);
    divider.setAttribute('aria-controls', this.first.id);
    // Only a browser knows what share a length such as 12em is. It says so when the divider gets the focus.
    this.#announce(50);
    divider.addEventListener('domcast:split', (event) => {
      const [pixels, percent] = [reported(event, 'pixels'), reported(event, 'percent')];
      if (percent === undefined) return;
      this.#announce(percent);
      if (pixels !== undefined) this.#resize(this.#size.endsWith('%') ? `${percent}%` : `${pixels}px`, event);
    });
    divider.addEventListener('dblclick', (event) => this.#resize(this.#initialSize, event));
  }

  #resize(size: string, { visitor }: Event): void {
    if (size === this.#size) return;
    this.size = size;
    this.emit('resized', { size }, { visitor });
  }
}
