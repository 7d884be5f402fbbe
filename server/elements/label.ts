import { isNode } from '../dom/index.ts';
import { Binding } from './binding.ts';
import { ElementGroup } from './group.ts';
import { checkStructure, found, Painter, type PatternOptions, type RenderContext, type Renderer } from './painter.ts';
import { templateIn } from './pattern.ts';
import { contentFragment, Stencil } from './stencil.ts';

export interface ElementLabelStructure {
  getContentElement(parent: Element): Element | null;
}

export type ElementLabelRenderer<T> = Renderer<RenderContext<T>>;
export type ElementLabelOptions<T> = PatternOptions<RenderContext<T>, ElementLabelStructure>;

/** One value, shown in markup that can come and go. The pattern is all of the parent's children. */
export class ElementLabel<T = unknown> extends ElementGroup {
  readonly #painter: Painter<RenderContext<T>>;
  #structure: ElementLabelStructure | undefined;
  #stencil: Stencil;
  #value: T | undefined;

  constructor(parent: Element, options: ElementLabelOptions<T> = {}) {
    super(parent);
    const template = templateIn(parent);
    // The parent's own attributes are no part of the pattern.
    const pattern = parent.ownerDocument.createElementNS(parent.namespaceURI, parent.localName);
    for (const child of (template?.content ?? parent).childNodes) pattern.appendChild(child.cloneNode(true));
    this.#painter = new Painter(options);
    this.#structure = checkStructure(options.structure, 'getContentElement');
    this.#stencil = compile(pattern, this.#structure);
    if (options.removePattern ?? true) parent.replaceChildren();
    else if (template) this.#addMarkup();
  }

  hasLabelMarkup(): boolean {
    return this.parent.hasChildNodes();
  }

  /** Adds the markup if it is absent. With no value, it keeps the pattern's own text. */
  addLabelMarkup(value?: T): void {
    if (value !== undefined) this.setLabelValue(value);
    else if (!this.hasLabelMarkup()) this.#addMarkup();
  }

  removeLabelMarkup(): void {
    if (this.hasLabelMarkup() && this.#painter.unrenders) {
      this.#painter.unrender({ element: contentOf(this.parent, this.#structure), value: this.#value, isNew: false });
    }
    this.parent.replaceChildren();
    this.#value = undefined;
  }

  getLabelValue(): T | undefined {
    return this.#value;
  }

  /** Adds the markup if it is absent, and shows the value in it. */
  setLabelValue(value: T): void {
    // A node that the label shows already may be given again.
    if (!isNode(value) || value.parentNode !== this.parent) this.#painter.check(value, this.parent);
    const isNew = !this.hasLabelMarkup();
    if (isNew) this.#addMarkup();
    const element = contentOf(this.parent, this.#structure);
    const area = { root: this.parent, content: element };
    const context = () => ({ element, value, isNew });
    this.#painter.paint(area, this.#stencil.parts[0]!, undefined, value, isNew ? 'new' : 'set', context);
    this.#value = value;
  }

  /** A copy of the children of the pattern's content element. */
  getContentPatternFragment(): DocumentFragment {
    return contentFragment(this.#stencil.parts[0]!, this.parent.ownerDocument);
  }

  getElementLabelRenderer(): ElementLabelRenderer<T> | null {
    return this.#painter.renderer;
  }

  setElementLabelRenderer(renderer: ElementLabelRenderer<T> | null): void {
    this.#painter.renderer = renderer;
  }

  getElementLabelStructure(): ElementLabelStructure | null {
    return this.#structure ?? null;
  }

  setElementLabelStructure(structure: ElementLabelStructure | null): void {
    const checked = checkStructure(structure, 'getContentElement');
    this.#stencil = compile(this.#stencil.pattern(this.parent.ownerDocument), checked);
    this.#structure = checked;
  }

  isUsePatternMarkupToRender(): boolean {
    return this.#painter.restores;
  }

  setUsePatternMarkupToRender(use: boolean): void {
    this.#painter.restores = use;
  }

  #addMarkup(): void {
    const markup = contentFragment(this.#stencil.frame, this.parent.ownerDocument);
    // An empty pattern gets an empty text, which is where its value will go.
    this.parent.replaceChildren(markup.hasChildNodes() ? markup : '');
    Binding.of(this.parent, this.#stencil.parts[0]!, undefined).relocate();
  }
}

function compile(pattern: Element, structure: ElementLabelStructure | undefined): Stencil {
  const areasOf = (root: Element) => [{ root, content: contentOf(root, structure) }];
  return Stencil.of(pattern, { kind: 'label', structure, areasOf });
}

function contentOf(parent: Element, structure: ElementLabelStructure | undefined): Element {
  return structure ? found(structure.getContentElement(parent), parent) : parent;
}
