/** Finds elements, and builds only the lazy subtrees that hold a match. */
import { build, unbuild } from '../core/lazy.ts';
import { holds } from '../core/lookups.ts';
import { type Attribute, HTML, isHtmlName, type Name } from '../core/names.ts';
import type { Run } from '../core/run.ts';
import { attributesWith, isShape, type Shape } from '../core/shape.ts';
import { isBare, isElement, isLazy, isRun, type Link } from '../core/store.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomParent } from '../nodes/parent.ts';

/** What can be told from an element's name and attributes alone, and so also inside a shape. */
export type Filter = (name: Name, attributes: readonly Attribute[]) => boolean;
export type Test = (element: DomElement) => boolean;

class Search {
  readonly found: DomElement[] = [];
  private readonly filter: Filter;
  private readonly test: Test | undefined;
  private readonly most: number;
  /** For each shape met: true if it holds a candidate whatever its values, else the parts that depend on them. */
  private readonly verdicts = new Map<Shape, true | Shape[]>();

  constructor(filter: Filter, test: Test | undefined, most: number) {
    this.filter = filter;
    this.test = test;
    this.most = most;
  }

  below(parent: DomParent): void {
    if (isLazy(parent)) {
      this.belowLazy(parent);
      return;
    }
    if (isBare(parent)) return;
    const end = parent.endLink;
    for (let at = parent.nextLink!; at !== end && this.found.length < this.most; at = at.nextLink!) {
      if (isRun(at)) at = this.firstCandidateIn(at) ?? at;
      if (!isElement(at)) continue;
      if (this.filter(at.tag, at.attrs) && (!this.test || this.test(at))) this.found.push(at);
      if (isLazy(at) && this.found.length < this.most) {
        this.belowLazy(at);
        at = at.endLink;
      }
    }
  }

  /** Builds the first of a run's siblings that passes the filter, or holds an element that does. */
  private firstCandidateIn(run: Run): Link | undefined {
    for (let index = run.from; index < run.to; index++) {
      const part = run.shape.children[index]!;
      if (isShape(part) && this.isOrHoldsFixed(part, [])) return run.take(index);
    }
    return undefined;
  }

  private belowLazy(element: DomElement): void {
    if (element.templateContent || !this.mayHold(element)) return;
    const [before, held] = [this.found.length, holds.count];
    build(element);
    this.below(element);
    if (this.found.length === before && holds.count === held && !isInSelect(element)) unbuild(element);
  }

  private mayHold({ lazyShape, slotValues }: DomElement): boolean {
    let verdict = this.verdicts.get(lazyShape!);
    if (!verdict) {
      const open: Shape[] = [];
      verdict = this.holdsFixed(lazyShape!, open) || open;
      this.verdicts.set(lazyShape!, verdict);
    }
    if (verdict === true) return true;
    for (const part of verdict) if (this.filter(part.name, attributesWith(part, slotValues))) return true;
    return false;
  }

  private holdsFixed(shape: Shape, open: Shape[]): boolean {
    for (const part of shape.children) if (isShape(part) && this.isOrHoldsFixed(part, open)) return true;
    return false;
  }

  private isOrHoldsFixed(part: Shape, open: Shape[]): boolean {
    if (part.attributeSlots) open.push(part);
    else if (this.filter(part.name, part.attributes)) return true;
    return !isHtmlName(part.name, 'template') && this.holdsFixed(part, open);
  }
}

/** A test such as :checked makes a select remember its options, so they must stay as they are. */
function isInSelect(start: DomElement): boolean {
  let element: DomElement | null = start;
  while (element && element.tag.localName !== 'select') element = element.parentElement;
  return element !== null;
}

/** The elements below `root` that pass the filter and then the test, in document order. */
export function findAll(root: DomParent, filter: Filter, test?: Test, most = Number.POSITIVE_INFINITY): DomElement[] {
  const search = new Search(filter, test, most);
  search.below(root);
  return search.found;
}

export const findFirst = (root: DomParent, filter: Filter, test?: Test): DomElement | null =>
  findAll(root, filter, test, 1)[0] ?? null;

/** A filter for HTML elements with one of these names. */
export const named =
  (...localNames: string[]): Filter =>
  (name) =>
    name.namespaceURI === HTML && localNames.includes(name.localName);

/** Whether a list of words, such as a class attribute, holds this one. */
export function hasWord(list: string | null, word: string): boolean {
  if (list === null || word === '') return false;
  for (let at = list.indexOf(word); at >= 0; at = list.indexOf(word, at + 1)) {
    if (isBoundary(list[at - 1]) && isBoundary(list[at + word.length])) return true;
  }
  return false;
}

const isBoundary = (character: string | undefined): boolean =>
  character === undefined || ' \t\n\f\r'.includes(character);
