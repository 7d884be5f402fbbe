import { windowOf } from '../dom/index.ts';
import { childAt, childFromNode, childrenOf, indexOfChild, moveChildren } from './children.ts';
import type { TreeLayout } from './tree-layout.ts';

interface Entry {
  readonly element: Element;
  readonly parent: Entry | undefined;
  readonly depth: number;
  readonly children: Entry[];
}

/** The nodes are sibling rows in pre-order. The DOM cannot say which is under which, so this keeps a record. */
export class FlatLayout implements TreeLayout {
  readonly #top: Entry;
  readonly #observer: MutationObserver;
  #entries = new Map<Element, Entry>();
  #isStale = true;

  constructor(top: Element) {
    this.#top = { element: top, parent: undefined, depth: -1, children: [] };
    this.#observer = new (windowOf(top.ownerDocument).MutationObserver)(() => {
      this.#isStale = true;
    });
    this.#observer.observe(top, { childList: true });
  }

  childCount(parent: Element | null): number {
    return this.#entryOf(parent)?.children.length ?? 0;
  }

  childAt(parent: Element | null, index: number): Element | null {
    return this.#entryOf(parent)?.children[index]?.element ?? null;
  }

  children(parent: Element | null): Element[] {
    return this.#entryOf(parent)?.children.map(({ element }) => element) ?? [];
  }

  pathTo(target: EventTarget | null): Element[] {
    const row = childFromNode(this.#top.element, target);
    const path: Element[] = [];
    for (let entry = row ? this.#entryOf(row) : undefined; entry?.parent; entry = entry.parent)
      path.push(entry.element);
    return path.reverse();
  }

  indexOf(element: Element): number {
    // Siblings are in the order of their rows, which allows a binary search.
    const siblings = this.#entryOf(element)!.parent!.children;
    const row = this.rowOf(element);
    let low = 0;
    for (let high = siblings.length - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.rowOf(siblings[middle]!.element) < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  insert(parent: Element | null, index: number, element: Element): void {
    const above = this.#entryOf(parent)!;
    const next = above.children[index]?.element ?? (parent && lastRowOf(above).nextElementSibling);
    this.#top.element.insertBefore(element, next);
    this.#enter(element, above, index);
    this.#observer.takeRecords();
  }

  move(parent: Element | null, start: number, end: number, to: number): void {
    const { children } = this.#entryOf(parent)!;
    const firstRow = (index: number) => this.rowOf(children[index]!.element);
    const lastRow = (index: number) => this.rowOf(lastRowOf(children[index]!));
    const destination = to < start ? firstRow(to) : firstRow(start) + lastRow(to + end - start) - lastRow(end);
    moveChildren(this.#top.element, firstRow(start), lastRow(end), destination);
    const moved = children.splice(start, end - start + 1);
    for (const entry of moved.concat(children.splice(to))) children.push(entry);
    this.#observer.takeRecords();
  }

  remove(parent: Element | null, from: number, to: number): void {
    const leaving = this.#entryOf(parent)!.children.splice(from, to - from + 1);
    const lastRow = this.rowOf(lastRowOf(leaving.at(-1)!));
    for (const row of childrenOf(this.#top.element, this.rowOf(leaving[0]!.element), lastRow)) {
      row.remove();
      this.#entries.delete(row);
    }
    this.#observer.takeRecords();
  }

  rowCount(): number {
    return this.#top.element.childElementCount;
  }

  rowAt(row: number): Element | null {
    return childAt(this.#top.element, row);
  }

  rowOf(element: Element): number {
    return indexOfChild(this.#top.element, element);
  }

  #entryOf(element: Element | null): Entry | undefined {
    if (this.#observer.takeRecords().length > 0 || this.#isStale) this.#readRows();
    return element ? this.#entries.get(element) : this.#top;
  }

  #enter(element: Element, parent: Entry, index: number): Entry {
    const entry = { element, parent, depth: parent.depth + 1, children: [] };
    parent.children.splice(index, 0, entry);
    this.#entries.set(element, entry);
    return entry;
  }

  /**
   * Follows plain DOM calls. Each row goes under the nearest row above it that was less deep. A new one counts as
   * being as deep as the next known row, so that it takes nobody's children.
   */
  #readRows(): void {
    const rows = childrenOf(this.#top.element);
    let depth = 0;
    const depths = rows.toReversed().map((row) => {
      depth = this.#entries.get(row)?.depth ?? depth;
      return depth;
    });
    this.#entries = new Map();
    this.#top.children.length = 0;
    const open = [{ entry: this.#top, formerDepth: -1 }];
    for (const row of rows) {
      const formerDepth = depths.pop()!;
      while (open.at(-1)!.formerDepth >= formerDepth) open.pop();
      const { entry } = open.at(-1)!;
      open.push({ entry: this.#enter(row, entry, entry.children.length), formerDepth });
    }
    this.#isStale = false;
  }
}

function lastRowOf(entry: Entry): Element {
  let last = entry;
  while (last.children.length > 0) last = last.children.at(-1)!;
  return last.element;
}
