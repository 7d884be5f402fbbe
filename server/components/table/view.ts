import { pageOf } from '../../index.ts';
import { ActiveMark } from '../active.ts';
import { clamp } from '../checks.ts';
import { setAttribute } from '../markup.ts';
import { StatusLine } from '../status.ts';
import { Body, type BodyHost, type Place } from './body.ts';
import { Header } from './header.ts';
import type { Sorting } from './rows.ts';
import type { TableMessages } from './types.ts';
import { Viewport } from './viewport.ts';

/** All that one rendering shows, besides the rows' own values. */
export interface Scene<T> {
  sort: Sorting<T> | undefined;
  /** The index is -1 in the header. */
  cursor: { index: number; column: number };
  editedId: number | undefined;
  notice: string;
}

/** A table's elements. */
export class View<T> {
  /** The `<table>`, which takes the focus and scrolls. */
  readonly grid: HTMLTableElement;
  readonly status: StatusLine;
  readonly viewport: Viewport;
  /** The designer's samples. */
  readonly headerPatterns: Element[];
  readonly cellPatterns: Element[];
  header!: Header<T>;
  body!: Body<T>;
  readonly #headerRow: Element;
  readonly #bodyElement: Element;
  readonly #rowPattern: Element | undefined;
  readonly #messages: TableMessages;
  readonly #active: ActiveMark;

  constructor(element: HTMLElement, messages: TableMessages) {
    const grid = element.querySelector('table')!;
    const head = grid.createTHead();
    const inTemplate = grid.querySelector('template')?.content.querySelector('tr');
    this.grid = grid;
    this.#messages = messages;
    this.#active = new ActiveMark(grid);
    this.#bodyElement = grid.tBodies[0] ?? grid.createTBody();
    // The parser puts a header that has no <thead> of its own in the body.
    const first = this.#bodyElement.firstElementChild;
    if (!head.rows[0] && first?.matches('tr:has(> th):not(:has(> td))') && !first.outerHTML.includes('${'))
      head.append(first);
    this.#headerRow = head.rows[0] ?? head.insertRow();
    this.#rowPattern = inTemplate ?? this.#bodyElement.querySelector('tr') ?? undefined;
    this.headerPatterns = [...this.#headerRow.children];
    this.cellPatterns = [...(this.#rowPattern?.children ?? [])];
    this.viewport = new Viewport(grid, 'visitors' in (pageOf(grid) ?? {}));

    // The roles are spelt out because some browsers drop a table's own once its `display` is changed.
    grid.setAttribute('role', 'grid');
    grid.setAttribute('tabindex', '0');
    grid.classList.add('domcast-table-grid');
    for (const group of [head, this.#bodyElement]) group.setAttribute('role', 'rowgroup');
    this.#headerRow.setAttribute('role', 'row');
    this.#headerRow.setAttribute('aria-rowindex', '1');
    this.status = new StatusLine(element, messages.retry);
  }

  /** Makes the header and the rows anew, for other columns. */
  build(host: BodyHost<T>): void {
    this.header = new Header(this.grid, this.#headerRow, host.columns, host.report);
    this.body = new Body(this.#bodyElement, this.#rowPattern, host);
    setAttribute(this.grid, 'aria-readonly', host.columns.some(({ editable }) => editable) ? undefined : true);
  }

  render({ rows }: BodyHost<T>, { sort, cursor, editedId, notice }: Scene<T>): void {
    const { grid } = this;
    const [start, end] = this.viewport.range(rows.count);
    rows.need(start, end);
    const places = Array.from(
      { length: end - start },
      (_, at): Place => ({ index: start + at, id: rows.idAt(start + at) }),
    );
    if (editedId !== undefined && !places.some(({ id }) => id === editedId)) {
      const index = rows.indexOf(editedId);
      places.splice(index < start ? 0 : places.length, 0, { id: editedId, index, away: true });
    }
    this.header.showSort(sort);
    this.body.show(places);
    setAttribute(grid, 'aria-rowcount', rows.count + 1);
    setAttribute(grid, 'data-rows', `${start} ${end}`);
    setAttribute(grid, 'aria-busy', rows.work ? true : undefined);

    const index = clamp(cursor.index, -1, rows.count - 1);
    const id = rows.idAt(index) ?? -1 - index;
    const cell = index < 0 ? this.header.cellAt(cursor.column) : this.body.cellAt(id, cursor.column);
    this.#active.moveTo(cell);

    const { failed, loading, empty } = this.#messages;
    const status = rows.failed ? failed : notice || (rows.count > 0 ? '' : rows.work ? loading : empty);
    this.status.show(status, rows.failed);
  }
}
