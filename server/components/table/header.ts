import { setAttribute } from '../markup.ts';
import { setStyles } from '../style.ts';
import type { Column } from './columns.ts';
import type { Layout } from './layout.ts';
import type { SortDirection } from './model.ts';
import type { Sorting } from './rows.ts';

/** What `--domcast-columns` says for a column. The browser sets the variable while an edge is being dragged. */
function trackOf<T>({ pixels, width: declared = '1fr' }: Column<T>, place: number): string {
  const width = pixels ? `${pixels}px` : declared;
  return `var(--domcast-w${place},${`${width}`.endsWith('fr') ? `minmax(var(--domcast-column-width),${width})` : width})`;
}

/** A table's row of titles, and its columns' widths. */
export class Header<T> {
  readonly #grid: HTMLElement;
  readonly #row: Element;
  readonly #columns: readonly Column<T>[];
  readonly #layout: Layout<T>;
  readonly #titles: Element[];
  /** The sort that each title was last rendered for. */
  readonly #rendered = new Map<Column<T>, SortDirection | undefined>();
  readonly #report: (error: unknown) => void;

  constructor(grid: HTMLElement, row: Element, layout: Layout<T>, report: (error: unknown) => void) {
    this.#grid = grid;
    this.#row = row;
    this.#layout = layout;
    this.#columns = layout.shown;
    this.#report = report;
    row.replaceChildren();
    this.#titles = layout.shown.map((column, place) => this.#addCell(column, place < layout.frozen));
    this.showWidths();
  }

  cellAt(column: number): Element | undefined {
    return this.#row.children[column];
  }

  /** The column whose title is or holds an element. */
  columnOf(target: Element): Column<T> | undefined {
    return this.#columns.find((_, place) => this.cellAt(place)!.contains(target));
  }

  showWidths(): void {
    setStyles(this.#grid, { '--domcast-columns': this.#columns.map(trackOf).join(' ') });
  }

  showSorts(sorts: readonly Sorting<T>[]): void {
    this.#columns.forEach((column, place) => {
      const rank = sorts.findIndex((sorting) => sorting.column === column);
      const sort = sorts[rank]?.direction;
      setAttribute(this.cellAt(place)!, 'data-rank', sort && sorts.length > 1 ? rank + 1 : undefined);
      if (this.#rendered.has(column) && this.#rendered.get(column) === sort) return;
      this.#rendered.set(column, sort);
      setAttribute(this.cellAt(place)!, 'aria-sort', sort ?? (column.sortable ? 'none' : undefined));
      try {
        const number = this.#layout.all.indexOf(column);
        column.headerRenderer?.({ element: this.#titles[place]!, column: number, title: column.title, sort });
      } catch (error) {
        this.#report(error);
      }
    });
  }

  #addCell({ headerPattern, title, align, resizable }: Column<T>, isFrozen: boolean): Element {
    const document = this.#row.ownerDocument;
    const span = (className: string): Element => Object.assign(document.createElement('span'), { className });
    const cell = headerPattern ? document.importNode(headerPattern, true) : document.createElement('th');
    const label = span('domcast-title');
    label.append(...(cell.firstElementChild || cell.textContent?.trim() ? cell.childNodes : [title]));
    cell.replaceChildren(label, ...(resizable ? [span('domcast-grip')] : []));
    cell.setAttribute('role', 'columnheader');
    cell.removeAttribute('data-column');
    setAttribute(cell, 'data-align', align);
    setAttribute(cell, 'data-frozen', isFrozen ? '' : undefined);
    this.#row.append(cell);
    return label;
  }
}
