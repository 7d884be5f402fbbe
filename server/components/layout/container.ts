import { checkChoice, invalid } from '../checks.ts';
import { Component, type ComponentOptions } from '../component.ts';
import { isElement } from '../markup.ts';
import { type Insets, insets, type Length, length, type Sizes, type Styles, setStyles, sizeStyles } from '../style.ts';

const ALIGNMENTS = ['start', 'center', 'end', 'stretch', 'baseline', 'space-between'] as const;
export type Alignment = (typeof ALIGNMENTS)[number];

export interface Aligned {
  /** From side to side. */
  align?: Alignment;
  verticalAlign?: Alignment;
}

export interface BoxOptions extends Sizes, Aligned {
  /** Between the children. Two lengths are for rows and for columns. Default: none. */
  spacing?: Length;
  /** Between the container's edge and its children. */
  insets?: Insets;
}

/** How one child sits in its container. */
export interface LayoutData extends Sizes, Aligned {
  /** Room around the child. */
  insets?: Insets;
}

export type Child = HTMLElement | Component;

/** The styles that a container has put on each child. They come off when the child gets others. */
const childStyles = new WeakMap<Element, Styles>();

function elementOf(child: Child): HTMLElement {
  const element = child instanceof Component ? child.element : child;
  if (isElement(element)) return element;
  throw invalid(`A container's child must be an element or a component, but it is ${String(child)}.`);
}

function restyle(element: HTMLElement, styles: Styles): void {
  setStyles(element, styles, childStyles.get(element));
  childStyles.set(element, styles);
}

export function alignmentOf({ align, verticalAlign }: Aligned): [Alignment | undefined, Alignment | undefined] {
  checkChoice('align', align, ALIGNMENTS);
  checkChoice('verticalAlign', verticalAlign, ALIGNMENTS);
  return [align, verticalAlign];
}

export const boxStyles = (options: BoxOptions): Styles => ({
  ...sizeStyles(options),
  gap: length('spacing', options.spacing, 2),
  padding: insets(options.insets),
});

/** A component that arranges the children of its element, however they got there. */
export abstract class Container<Options extends BoxOptions, Data extends LayoutData> extends Component {
  readonly #stylesFor: (options: Options) => Styles;
  #options: Options;

  protected constructor(
    parent: Element,
    options: Options & ComponentOptions,
    className: string,
    stylesFor: (options: Options) => Styles,
  ) {
    const styles = stylesFor(options);
    super(parent, options, { className, html: '<div></div>' });
    this.#stylesFor = stylesFor;
    this.#options = { ...options };
    setStyles(this.element, styles);
    // A plain <div> cannot have a name.
    if (options.label !== undefined && this.element.matches('div:not([role])'))
      this.element.setAttribute('role', 'group');
  }

  protected get options(): Options {
    return this.#options;
  }

  /** Checks the data and gives the styles for it. It changes nothing on the page. */
  protected abstract place(child: HTMLElement, data: Partial<Data>): Styles;

  /** Called once a child has been added, removed or given other data. */
  protected arranged(): void {}

  /** Changes the sizes, spacing, insets or alignment. `undefined` puts back the default. */
  set(changes: BoxOptions): this {
    const options = { ...this.#options, ...changes };
    setStyles(this.element, this.#stylesFor(options), this.#stylesFor(this.#options));
    this.#options = options;
    return this;
  }

  /** Puts a child at the end, and returns it. */
  add<T extends Child>(child: T, data: Partial<Data> = {}): T {
    const element = elementOf(child);
    const styles = this.#stylesOf(element, data);
    this.element.append(element);
    restyle(element, styles);
    this.arranged();
    return child;
  }

  /** Replaces the layout data of a child that is here already. */
  setLayout(child: Child, data: Partial<Data>): this {
    const element = this.#own(child);
    restyle(element, this.#stylesOf(element, data));
    this.arranged();
    return this;
  }

  /** Takes a child out, along with its layout data. A component lives on, and can be added somewhere else. */
  remove(child: Child): this {
    const element = this.#own(child);
    element.remove();
    restyle(element, {});
    this.arranged();
    return this;
  }

  #stylesOf(child: HTMLElement, data: Partial<Data>): Styles {
    return { ...sizeStyles(data), margin: insets(data.insets), ...this.place(child, data) };
  }

  #own(child: Child): HTMLElement {
    const element = elementOf(child);
    if (element.parentNode === this.element) return element;
    throw invalid(
      `This <${element.localName}> is not a child of the ${this.constructor.name}. Put it there with add().`,
    );
  }
}
