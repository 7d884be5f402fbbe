import { isHtml } from '../dom/index.ts';
import { checkArray, checkCount } from './checks.ts';
import { requireChild, requireGap } from './children.ts';
import { ElementListBase } from './list-base.ts';
import {
  checkStructure,
  found,
  type Occasion,
  Painter,
  type PatternOptions,
  paintOrRemove,
  type RenderContext,
  type Renderer,
} from './painter.ts';
import { findPattern, headerRowsIn, liftHeader, patternMissing, removeSamples } from './pattern.ts';
import { contentFragment, recall, remember, Stencil, stencilOf } from './stencil.ts';
import { NO_KEY, syncChildren } from './sync.ts';

export interface ListRenderContext<T> extends RenderContext<T> {
  readonly index: number;
}

export interface ElementListStructure {
  getContentElement(item: Element, index: number): Element | null;
}

export type ElementListRenderer<T> = Renderer<ListRenderContext<T>>;
export type ElementListOptions<T> = PatternOptions<ListRenderContext<T>, ElementListStructure>;

const EXAMPLES: Record<string, string> = {
  ul: '<li>${text}</li>',
  ol: '<li>${text}</li>',
  select: '<option>${text}</option>',
  tbody: '<tr><td>${text}</td></tr>',
};

/** A list whose items are clones of a sample in the markup. */
export class ElementList<T = unknown> extends ElementListBase {
  readonly #painter: Painter<ListRenderContext<T>>;
  #structure: ElementListStructure | undefined;
  #stencil: Stencil;

  constructor(parent: Element, options: ElementListOptions<T> = {}) {
    super(parent);
    const header = isHtml(parent, 'tbody') ? headerRowsIn(parent) : [];
    const pattern = findPattern(parent, header);
    if (!pattern) throw patternMissing(parent, 'item', EXAMPLES[parent.localName] ?? '<div>${text}</div>');
    this.#painter = new Painter(options);
    this.#structure = checkStructure(options.structure, 'getContentElement');
    this.#stencil = compile(pattern, this.#structure);
    liftHeader(parent, header);
    removeSamples(parent, options.removePattern);
  }

  /** With no value, the item keeps the pattern's own text. */
  addElement(value?: T): Element {
    this.#painter.check(value, this.parent);
    return this.#insert(value, null);
  }

  insertElementAt(index: number, value?: T): Element {
    const next = requireGap('index', this.parent, index);
    this.#painter.check(value, this.parent);
    return this.#insert(value, next);
  }

  /** The value last given to an item: undefined if there was none, and null out of range. */
  getElementValueAt(index: number): T | null | undefined {
    const item = this.getElementAt(index);
    return item && recall<T>(item);
  }

  setElementValueAt(index: number, value: T): void {
    const item = requireChild('index', this.parent, index);
    this.#painter.check(value, this.parent);
    this.#show(item, value, 'set');
  }

  /** Shows the values by position, and adds or removes items at the end to fit. */
  setElementValues(values: readonly T[]): void {
    this.#checkAll(values);
    this.removeElementRange(values.length, this.getLength() - 1);
    const items = this.getElements();
    for (const [index, value] of values.entries()) {
      if (index < items.length) this.#show(items[index]!, value, 'set');
      else this.#insert(value, null);
    }
  }

  /** Shows the values with the fewest moves. Each key keeps its element, and an unchanged item is not touched. */
  sync(values: readonly T[], key: (value: T) => unknown): void {
    this.#checkAll(values);
    syncChildren(this.parent, values, key, {
      keyOf: (item) => {
        const value = recall<T>(item);
        return value === undefined ? NO_KEY : key(value);
      },
      remove: (item) => this.discard(item),
      insert: (value, next) => this.#insert(value, next),
      update: (item, value) => this.#show(item, value, 'sync'),
    });
  }

  setLength(length: number): void {
    checkCount('length', length);
    this.removeElementRange(length, this.getLength() - 1);
    for (let count = this.getLength(); count < length; count++) this.#insert(undefined, null);
  }

  getContentElementAt(index: number): Element | null {
    const item = this.getElementAt(index);
    return item && this.#contentOf(item);
  }

  /** A copy of the pattern. */
  getChildPatternElement(): Element {
    return this.#stencil.pattern(this.parent.ownerDocument);
  }

  /** A copy of the children of the pattern's content element. */
  getContentPatternFragment(): DocumentFragment {
    return contentFragment(this.#stencil.parts[0]!, this.parent.ownerDocument);
  }

  getElementListRenderer(): ElementListRenderer<T> | null {
    return this.#painter.renderer;
  }

  /** Null brings back the default. Items stay as they are until they get a value. */
  setElementListRenderer(renderer: ElementListRenderer<T> | null): void {
    this.#painter.renderer = renderer;
  }

  getElementListStructure(): ElementListStructure | null {
    return this.#structure ?? null;
  }

  setElementListStructure(structure: ElementListStructure | null): void {
    const checked = checkStructure(structure, 'getContentElement');
    this.#stencil = compile(this.getChildPatternElement(), checked);
    this.#structure = checked;
  }

  isUsePatternMarkupToRender(): boolean {
    return this.#painter.restores;
  }

  setUsePatternMarkupToRender(use: boolean): void {
    this.#painter.restores = use;
  }

  protected override discard(item: Element): void {
    if (this.#painter.unrenders) {
      const index = this.indexOfElement(item);
      this.#painter.unrender({ element: this.#contentOf(item), value: recall<T>(item), isNew: false, index });
    }
    item.remove();
  }

  #checkAll(values: readonly T[]): void {
    checkArray('values', values);
    for (const value of values) this.#painter.check(value, this.parent);
  }

  #insert(value: T | undefined, next: Element | null): Element {
    const item = this.#stencil.stamp(this.parent.ownerDocument);
    if (value === undefined) return this.parent.insertBefore(item, next);
    if (this.#painter.paintsInPlace(this.#structure)) {
      return paintOrRemove(this.parent.insertBefore(item, next), () => this.#show(item, value, 'new'));
    }
    this.#show(item, value, 'new');
    return this.parent.insertBefore(item, next);
  }

  #show(item: Element, value: T, occasion: Occasion): void {
    // An item that came from another list still has that list's slots.
    const own = stencilOf(item);
    const clone = own?.kind === 'item' && own.structure === this.#structure ? item : undefined;
    const part = (clone ? own! : this.#stencil).parts[0]!;
    if (!clone || this.#structure || !this.#painter.paintLazily(clone, part, value)) {
      const element = this.#contentOf(item);
      const context = () => ({ element, value, isNew: occasion === 'new', index: this.indexOfElement(item) });
      this.#painter.paint({ root: item, content: element }, part, clone, value, occasion, context);
    }
    remember(item, value);
  }

  #contentOf(item: Element): Element {
    return contentOf(item, this.#structure ? this.indexOfElement(item) : 0, this.#structure);
  }
}

function compile(pattern: Element, structure: ElementListStructure | undefined): Stencil {
  const areasOf = (root: Element) => [{ root, content: contentOf(root, 0, structure) }];
  return Stencil.of(pattern, { kind: 'item', structure, areasOf });
}

function contentOf(item: Element, index: number, structure: ElementListStructure | undefined): Element {
  if (structure) return found(structure.getContentElement(item, index), item);
  return (isHtml(item, 'tr') && item.firstElementChild) || item;
}
