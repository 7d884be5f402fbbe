import type { Cursor, Setup } from '../../../protocol/cells/data-table.ts';
import { pageOf } from '../../index.ts';
import { ActiveMark } from '../active.ts';
import { clamp } from '../checks.ts';
import { fromHtml, setAttribute } from '../markup.ts';
import { StatusLine } from '../status.ts';
import { Body, type BodyHost, type Place } from './body.ts';
import { Header } from './header.ts';
import type { Sorting } from './rows.ts';
import type { TableMessages } from './types.ts';
import { Viewport } from './viewport.ts';

/** All that one rendering shows, besides the rows' own values. */
export interface Scene<T> {
  sorts: readonly Sorting<T>[];
  cursor: Cursor;
  setup: Setup;
  /** The rows that are being edited. */
  edited: number[];
  notice: string;
  /** Why a value was refused. */
  problem: string;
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
  readonly #problem: Element;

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
    this.#problem = element.appendChild(
      fromHtml(grid.ownerDocument, '<div class="domcast-problem" role="alert"></div>'),
    );
    this.status = new StatusLine(element, messages.retry);
  }

  /** Makes the header and the rows anew, for other columns. */
  build(host: BodyHost<T>): void {
    this.header = new Header(this.grid, this.#headerRow, host.layout, host.report);
    this.body = new Body(this.#bodyElement, this.#rowPattern, host);
    setAttribute(this.grid, 'aria-readonly', host.layout.shown.some(({ editable }) => editable) ? undefined : true);
  }

  render({ rows, layout }: BodyHost<T>, { sorts, cursor, setup, edited, notice, problem }: Scene<T>): void {
    const { grid } = this;
    const [start, end] = this.viewport.range(rows.count);
    rows.need(start, end);
    const places = Array.from(
      { length: end - start },
      (_, at): Place => ({ index: start + at, id: rows.idAt(start + at) }),
    );
    for (const editedId of edited) {
      if (places.some(({ id }) => id === editedId)) continue;
      const index = rows.indexOf(editedId);
      places.splice(index < start ? 0 : places.length, 0, { id: editedId, index, away: true });
    }
    this.header.showSorts(sorts);
    this.body.show(places);
    setAttribute(grid, 'aria-rowcount', rows.count + 1);
    setAttribute(grid, 'data-rows', `${start} ${end} ${this.viewport.stamp}`);
    setAttribute(grid, 'aria-busy', rows.work ? true : undefined);

    const index = clamp(cursor.index, -1, rows.count - 1);
    const id = rows.idAt(index) ?? -1 - index;
    const place = layout.placeOf(cursor.column);
    this.#active.moveTo(index < 0 ? this.header.cellAt(place) : this.body.cellAt(id, place));
    setAttribute(grid, 'data-cursor', JSON.stringify(cursor));
    setAttribute(grid, 'data-setup', JSON.stringify(setup));
    if (this.#problem.textContent !== problem) this.#problem.textContent = problem;

    const { failed, loading, empty } = this.#messages;
    const status = rows.failed ? failed : notice || (rows.count > 0 ? '' : rows.work ? loading : empty);
    this.status.show(status, rows.failed);
  }
}
