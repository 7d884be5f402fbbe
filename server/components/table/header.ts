import { setAttribute } from '../markup.ts';
import { setStyles } from '../style.ts';
import type { Column } from './columns.ts';
import type { SortDirection } from './model.ts';
import type { Sorting } from './rows.ts';

/** What `--domcast-columns` says for a column. The browser sets the variable while an edge is being dragged. */
function trackOf<T>({ width = '1fr' }: Column<T>, place: number): string {
  return `var(--domcast-w${place},${`${width}`.endsWith('fr') ? `minmax(var(--domcast-column-width),${width})` : width})`;
}

/** A table's row of titles, and its columns' widths. */
export class Header<T> {
  readonly #grid: HTMLElement;
  readonly #row: Element;
  readonly #columns: readonly Column<T>[];
  readonly #titles: Element[];
  /** The sort that each title was last rendered for. */
  readonly #rendered = new Map<Column<T>, SortDirection | undefined>();
  readonly #report: (error: unknown) => void;

  constructor(grid: HTMLElement, row: Element, columns: readonly Column<T>[], report: (error: unknown) => void) {
    this.#grid = grid;
    this.#row = row;
    this.#columns = columns;
    this.#report = report;
    row.replaceChildren();
    this.#titles = columns.map((column) => this.#addCell(column));
    this.showWidths();
  }

  cellAt(column: number): Element | undefined {
    return this.#row.children[column];
  }

  /** The column whose title is or holds an element, or -1. */
  columnOf(target: Element): number {
    return [...this.#row.children].findIndex((cell) => cell.contains(target));
  }

  showWidths(): void {
    setStyles(this.#grid, { '--domcast-columns': this.#columns.map(trackOf).join(' ') });
  }

  showSort(sorting: Sorting<T> | undefined): void {
    this.#columns.forEach((column, place) => {
      const sort = column === sorting?.column ? sorting.direction : undefined;
      if (this.#rendered.has(column) && this.#rendered.get(column) === sort) return;
      this.#rendered.set(column, sort);
      setAttribute(this.cellAt(place)!, 'aria-sort', sort ?? (column.sortable ? 'none' : undefined));
      try {
        column.headerRenderer?.({ element: this.#titles[place]!, column: place, title: column.title, sort });
      } catch (error) {
        this.#report(error);
      }
    });
  }

  #addCell({ headerPattern, title, align, resizable }: Column<T>): Element {
    const document = this.#row.ownerDocument;
    const span = (className: string): Element => Object.assign(document.createElement('span'), { className });
    const cell = headerPattern ? document.importNode(headerPattern, true) : document.createElement('th');
    const label = span('domcast-title');
    label.append(...(cell.firstElementChild || cell.textContent?.trim() ? cell.childNodes : [title]));
    cell.replaceChildren(label, ...(resizable ? [span('domcast-grip')] : []));
    cell.setAttribute('role', 'columnheader');
    cell.removeAttribute('data-column');
    setAttribute(cell, 'data-align', align);
    this.#row.append(cell);
    return label;
  }
}
