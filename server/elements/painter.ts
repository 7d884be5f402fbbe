import { fillSlot, isElement, isNode, lazyShapeOf } from '../dom/index.ts';
import { Binding } from './binding.ts';
import { checkInsertable, invalid } from './checks.ts';
import { fingerprintOf, sameFingerprint } from './fingerprint.ts';
import { SUFFIX } from './ids.ts';
import type { Area, Part } from './parts.ts';
import { stencilOf } from './stencil.ts';
import { evaluate, isRecord, show } from './variables.ts';

export interface RenderContext<T> {
  /** The content element. */
  readonly element: Element;
  readonly value: T;
  /** Whether the element was made by the same call that renders it. */
  readonly isNew: boolean;
}

type Undefinable<Context> = {
  readonly [Key in keyof Context]: Context[Key] | (Key extends 'value' ? undefined : never);
};

/** Shows values in place of the default renderer. */
export type Renderer<Context> =
  | ((context: Context) => void)
  | {
      render(context: Context): void;
      /** Runs once just before a removal, and never for a move. The value is undefined if none was given. */
      unrender?(context: Undefinable<Context>): void;
    };

export interface PatternOptions<Context, Structure> {
  /** Whether the samples in the markup are removed. Default: true. */
  removePattern?: boolean;
  renderer?: Renderer<Context> | null;
  /** Finds the content element. It is asked about the pattern too, as if that were at index 0. */
  structure?: Structure | null;
  /** Whether the pattern's content is put back before each render. Default: false. */
  usePatternMarkupToRender?: boolean;
}

/** Why a value is shown: its element is new, it was set, or `sync` came by, which skips what has not changed. */
export type Occasion = 'new' | 'set' | 'sync';

/** Shows values for a list, table, label or tree, by its renderer or by default. */
export class Painter<Context> {
  restores: boolean;
  #renderer: Renderer<Context> | null = null;

  constructor(options: PatternOptions<Context, unknown>) {
    this.renderer = options.renderer ?? null;
    this.restores = options.usePatternMarkupToRender ?? false;
  }

  get renderer(): Renderer<Context> | null {
    return this.#renderer;
  }

  set renderer(renderer: Renderer<Context> | null) {
    if (renderer !== null && typeof renderer !== 'function' && typeof renderer?.render !== 'function') {
      throw invalid('a function or { render, unrender } as the renderer', renderer);
    }
    this.#renderer = renderer;
  }

  get unrenders(): boolean {
    return typeof this.#renderer === 'object' && this.#renderer?.unrender !== undefined;
  }

  /** Throws for a value that could not be shown inside `parent`. */
  check(value: unknown, parent: Element): void {
    if (typeof value === 'object' && !this.#renderer && isNode(value)) checkInsertable(value, parent);
  }

  /** The application's code expects a new element to be in its place. Without any, it goes in finished, as one change. */
  paintsInPlace(structure: object | undefined): boolean {
    return this.#renderer !== null || structure !== undefined;
  }

  /** Shows a value through the slots of a clone whose nodes are not built yet, and tells whether that was possible. */
  paintLazily(clone: Element, part: Part, value: unknown): boolean {
    if (this.#renderer || this.restores || !lazyShapeOf(clone)) return false;
    if (isRecord(value)) {
      for (let index = 0; index < part.spots.length; index++) {
        const { slot, formula, attribute, written } = part.spots[index]!;
        if (!formula) continue;
        const shown = evaluate(formula, attribute, value);
        const hasIds = attribute && typeof shown === 'string' && written.includes(SUFFIX);
        fillSlot(clone, slot, hasIds ? shown.replaceAll(SUFFIX, stencilOf(clone)!.suffixOf(clone)) : shown);
      }
      return true;
    }
    if (!part.text || part.text.slot < 0 || (typeof value === 'object' && isNode(value))) return false;
    fillSlot(clone, part.text.slot, show(value));
    return true;
  }

  /** Shows a value in an area's nodes. `clone` is the stamped element that the part's slots belong to, if any. */
  paint(
    area: Area,
    part: Part,
    clone: Element | undefined,
    value: unknown,
    occasion: Occasion,
    context: () => Context,
  ) {
    const renderer = this.#renderer;
    const binding = Binding.of(area.root, part, clone);
    // The default renderer compares as it writes, so it needs no fingerprint.
    const render = typeof renderer === 'function' ? renderer : renderer?.render;
    const fingerprint = renderer || this.restores || isNode(value) ? fingerprintOf([render, value]) : undefined;
    if (occasion === 'sync' && sameFingerprint(fingerprint, binding.fingerprint)) return;
    binding.fingerprint = undefined;

    if (!renderer && isNode(value)) {
      binding.showNode(area, value);
    } else {
      const needsPlaces = !renderer && isRecord(value) && binding.lacksPlaces;
      if (needsPlaces || (this.restores && occasion !== 'new')) binding.restore(area.content);
      else binding.dropNode(area);
      if (isRecord(value)) binding.showRecord(value);
      else if (!renderer) binding.showText(area, show(value));
      if (typeof renderer === 'function') renderer(context());
      else renderer?.render(context());
    }
    binding.fingerprint = fingerprint;
  }

  unrender(context: Undefinable<Context>): void {
    if (typeof this.#renderer === 'object') this.#renderer?.unrender?.(context);
  }
}

/** Shows a value in an element that has just been inserted, and leaves no trace of it if that throws. */
export function paintOrRemove(element: Element, paint: () => void): Element {
  try {
    paint();
  } catch (error) {
    element.remove();
    throw error;
  }
  return element;
}

/** Checks what a structure found. */
export function found(element: Element | null | undefined, root: Element): Element {
  if (isElement(element) && root.contains(element)) return element;
  throw invalid(`the structure to find an element in <${root.localName}>`, element);
}

export function checkStructure<Structure>(structure: Structure | null | undefined, ...methods: string[]) {
  if (structure === null || structure === undefined) return undefined;
  if (typeof structure === 'object' && methods.some((name) => typeof Reflect.get(structure, name) === 'function')) {
    return structure;
  }
  throw invalid(`a structure with the method ${methods.join(' or ')}`, structure);
}
