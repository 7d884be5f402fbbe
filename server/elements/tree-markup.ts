// The parts of a tree node's markup, and the patterns for each level of a tree.
import { childAt, childrenOf } from './children.ts';
import { checkStructure, found } from './painter.ts';
import type { Area } from './parts.ts';
import { findPattern, removeSamples } from './pattern.ts';
import { Stencil } from './stencil.ts';

/** Each method gets a node's own element, and finds one of its parts. Those left out keep their default. */
export interface ElementTreeStructure {
  getContentElement?(nodeElement: Element): Element | null;
  getHandleElement?(nodeElement: Element): Element | null;
  getIconElement?(nodeElement: Element): Element | null;
  getLabelElement?(nodeElement: Element): Element | null;
  getChildListElement?(nodeElement: Element): Element | null;
}

const CONTENT_PARTS = ['getHandleElement', 'getIconElement', 'getLabelElement'] as const;

export class TreeMarkup {
  readonly structure: ElementTreeStructure | undefined;
  readonly #isFlat: boolean;
  readonly #levels: Stencil[];

  /** `patterns` is the top level's sample with those of the lower levels inside it, or one pattern for each level. */
  constructor(patterns: Element | Element[], structure: ElementTreeStructure | null | undefined, isFlat: boolean) {
    this.structure = checkStructure(structure, 'getContentElement', 'getChildListElement', ...CONTENT_PARTS);
    this.#isFlat = isFlat;
    const areasOf = (root: Element) => [this.areaOf(root)];
    this.#levels = (Array.isArray(patterns) ? patterns : this.#split(patterns)).map((pattern) =>
      Stencil.of(pattern, { kind: 'node', structure: this.structure, areasOf }),
    );
  }

  withStructure(structure: ElementTreeStructure | null, document: Document): TreeMarkup {
    const patterns = this.#levels.map((level) => level.pattern(document));
    return new TreeMarkup(patterns, structure, this.#isFlat);
  }

  /** The deepest pattern repeats. */
  stencilAt(depth: number): Stencil {
    return this.#levels[Math.min(depth, this.#levels.length - 1)]!;
  }

  contentOf(element: Element): Element {
    const { structure } = this;
    if (structure?.getContentElement) return found(structure.getContentElement(element), element);
    return element.firstElementChild ?? element;
  }

  partOf(element: Element, name: (typeof CONTENT_PARTS)[number]): Element | null {
    const { structure } = this;
    return structure?.[name] ? structure[name](element) : childAt(this.contentOf(element), CONTENT_PARTS.indexOf(name));
  }

  childListOf(element: Element): Element | null {
    if (this.#isFlat) return null;
    if (this.structure?.getChildListElement) return this.structure.getChildListElement(element);
    const content = this.contentOf(element);
    return content === element ? null : content.nextElementSibling;
  }

  areaOf(root: Element): Area {
    const findLabel = () => this.partOf(root, 'getLabelElement');
    return {
      root,
      content: this.contentOf(root),
      // Found at each use, since restoring the pattern's content makes a new label.
      get label() {
        return findLabel();
      },
    };
  }

  /** Removes the `<template>`s from a list of sample nodes that are to stay, and from the lists below. */
  keepSamples(list: Element | null): void {
    if (!list) return;
    removeSamples(list, false);
    for (const child of childrenOf(list)) this.keepSamples(this.childListOf(child));
  }

  #split(sample: Element | undefined): Element[] {
    if (!sample) return [];
    const pattern = sample.ownerDocument.importNode(sample, true);
    const list = this.childListOf(pattern);
    if (!list) return [pattern];
    const below = this.#split(findPattern(list));
    removeSamples(list);
    return [pattern, ...below];
  }
}
