import { misplaced } from '../core/checks.ts';
import { childElements, indexedChildren } from '../core/child-index.ts';
import { viewOf } from '../core/extras.ts';
import { HTML } from '../core/names.ts';
import { nextOf, share } from '../core/store.ts';
import { remove } from '../core/tree.ts';
import type { DomElement } from '../nodes/element.ts';
import type { DomNode } from '../nodes/node.ts';
import { integer, integerIn, type Kind, oneOf, reflect, text } from '../nodes/reflect.ts';
import { childQuery, DomHTMLCollection, type Source } from '../query/collections.ts';
import { matchesOf, type Query } from '../query/matches.ts';
import { named } from '../query/search.ts';
import { isOneOf } from './form-owner.ts';
import { DomHTMLElement } from './html-element.ts';

const insertNew = (parent: DomNode, name: string, before: DomNode | null): DomElement =>
  parent.insertBefore(parent.hostDocument.createElementNS(HTML, name), before);

const SECTIONS = ['thead', 'tbody', 'tfoot'];

interface Items {
  readonly length: number;
  at(index: number): DomElement | null | undefined;
  indexOf(item: DomElement): number;
}

function childrenNamed(parent: DomElement, ...names: string[]): Items {
  const index = indexedChildren(parent);
  if (Array.isArray(index)) return index.filter((child) => isOneOf(child, ...names));
  // A large section that holds only rows answers from its child index.
  if (names[0] !== 'tr' || index.rows !== index.count) return matchesOf(childQuery(parent, ...names));
  const indexOf = (row: DomElement) => (row.parentNode === parent ? index.indexOf(row) : -1);
  return { length: index.count, at: (position) => index.at(position), indexOf };
}

const lastOf = (items: Items): DomElement | null | undefined => items.at(items.length - 1);

/** A table's rows that are in sections of these kinds. Those that are its own children count as a body's. */
function rowQuery(table: DomElement, ...sections: string[]): Query {
  const test = ({ parentElement: parent }: DomElement) =>
    parent === table ? sections.includes('tbody') : parent?.parentNode === table && isOneOf(parent, ...sections);
  return { root: table, name: `rows ${sections}`, filter: named('tr'), test };
}

/** A table's rows in runs: those of its heads, then its bodies' and its own, then its feet's. */
function runsOf(table: DomElement): Items[] {
  const children = indexedChildren(table);
  if (!Array.isArray(children)) return SECTIONS.map((section) => matchesOf(rowQuery(table, section)));
  const parts = [['thead'], ['tbody', 'tr'], ['tfoot']].flatMap((names) =>
    children.filter((child) => isOneOf(child, ...names)),
  );
  return parts.map((part) => (isOneOf(part, 'tr') ? [part] : childrenNamed(part, 'tr')));
}

function sourceOf(runs: () => Items[]): Source<DomElement> {
  return {
    length: () => runs().reduce((sum, run) => sum + run.length, 0),
    at(index) {
      for (const run of runs()) {
        if (index < run.length) return run.at(index);
        index -= run.length;
      }
      return null;
    },
  };
}

function childList(parent: DomElement, property: string, ...names: string[]): DomHTMLCollection {
  const source = () => sourceOf(() => [childrenNamed(parent, ...names)]);
  return viewOf(parent, property, () => new DomHTMLCollection(source(), () => childQuery(parent, ...names)));
}

/** The item to insert before, or null for the end. */
function itemAfter(items: DomHTMLCollection, index: number): DomElement | null {
  if (index < -1 || index > items.length) outOfRange(index, items.length);
  return index === -1 ? null : items.item(index);
}

function deleteItem(items: DomHTMLCollection, index: number): void {
  if (index < -1 || index >= items.length) outOfRange(index, items.length - 1);
  const item = items.item(index === -1 ? items.length - 1 : index);
  if (item) remove(item);
}

function outOfRange(index: number, highest: number): never {
  throw new DOMException(`The index is ${index}. Give one from -1 to ${highest}.`, 'IndexSizeError');
}

export class HTMLTableElement extends DomHTMLElement {
  get rows(): DomHTMLCollection {
    return viewOf(
      this,
      'rows',
      () =>
        new DomHTMLCollection(
          sourceOf(() => runsOf(this)),
          () => rowQuery(this, ...SECTIONS),
        ),
    );
  }

  get tBodies(): DomHTMLCollection {
    return childList(this, 'tBodies', 'tbody');
  }

  createTBody(): DomElement {
    const last = lastOf(childrenNamed(this, 'tbody'));
    return insertNew(this, 'tbody', last ? nextOf(last) : null);
  }

  insertRow(index = -1): DomElement {
    const { rows } = this;
    const next = itemAfter(rows, index | 0);
    const parent =
      (next ?? rows.item(rows.length - 1))?.parentNode ?? lastOf(childrenNamed(this, 'tbody')) ?? this.createTBody();
    return insertNew(parent, 'tr', next);
  }

  deleteRow(index: number): void {
    deleteItem(this.rows, index | 0);
  }
}

/** Defines `caption`, `createCaption` and `deleteCaption`, and the same for the head and the foot. */
function definePart(property: string, name: string, placeIn: (table: DomElement) => DomElement['firstChild']): void {
  const get = function (this: DomElement) {
    return childrenNamed(this, name).at(0) ?? null;
  };
  const set = function (this: DomElement, part: DomElement | null) {
    const kin = name === 'caption' ? [name] : ['thead', 'tbody', 'tfoot'];
    if (part && !isOneOf(part, ...kin)) throw new TypeError(`${property} must be a <${name}>.`);
    if (part && !isOneOf(part, name)) misplaced(`${property} must be a <${name}>.`);
    const former = get.call(this);
    if (former) remove(former);
    if (part) this.insertBefore(part, placeIn(this));
  };
  const suffix = property[0]!.toUpperCase() + property.slice(1);
  Object.defineProperty(HTMLTableElement.prototype, property, { get, set, configurable: true });
  share(HTMLTableElement, {
    [`create${suffix}`](this: DomElement) {
      return get.call(this) ?? insertNew(this, name, placeIn(this));
    },
    [`delete${suffix}`](this: DomElement) {
      set.call(this, null);
    },
  });
}

definePart('caption', 'caption', (table) => table.firstChild);
definePart(
  'tHead',
  'thead',
  (table) => childElements(table).find((child) => !isOneOf(child, 'caption', 'colgroup')) ?? null,
);
definePart('tFoot', 'tfoot', () => null);

export class HTMLTableSectionElement extends DomHTMLElement {
  get rows(): DomHTMLCollection {
    return childList(this, 'rows', 'tr');
  }

  insertRow(index = -1): DomElement {
    return insertNew(this, 'tr', index === -1 ? null : itemAfter(this.rows, index | 0));
  }

  deleteRow(index: number): void {
    deleteItem(this.rows, index | 0);
  }
}

export class HTMLTableRowElement extends DomHTMLElement {
  get cells(): DomHTMLCollection {
    return childList(this, 'cells', 'td', 'th');
  }

  get rowIndex(): number {
    const parent = this.parentElement;
    const table = isOneOf(parent, ...SECTIONS) ? parent!.parentElement : parent;
    let before = 0;
    for (const run of isOneOf(table, 'table') ? runsOf(table!) : []) {
      const index = run.indexOf(this);
      if (index >= 0) return before + index;
      before += run.length;
    }
    return -1;
  }

  get sectionRowIndex(): number {
    const parent = this.parentElement;
    return isOneOf(parent, ...SECTIONS) ? childrenNamed(parent!, 'tr').indexOf(this) : this.rowIndex;
  }

  insertCell(index = -1): DomElement {
    return insertNew(this, 'td', index === -1 ? null : itemAfter(this.cells, index | 0));
  }

  deleteCell(index: number): void {
    deleteItem(this.cells, index | 0);
  }
}

export class HTMLTableCellElement extends DomHTMLElement {
  get cellIndex(): number {
    return isOneOf(this.parentElement, 'tr') ? childrenNamed(this.parentElement!, 'td', 'th').indexOf(this) : -1;
  }
}

export const span = (least: number, most: number): Kind => ({
  ...integer(1, 0),
  get(element, name) {
    const value = integerIn(element, name) ?? -1;
    return value < 0 ? 1 : Math.min(Math.max(value, least), most);
  },
});

reflect(HTMLTableElement, { 'align border width cellPadding cellSpacing': text });
reflect(HTMLTableCellElement, {
  'abbr headers align width height': text,
  scope: oneOf('row col rowgroup colgroup'),
  colSpan: span(1, 1000),
  rowSpan: span(0, 65534),
});
