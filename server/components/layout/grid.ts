import { DomcastError } from '../../index.ts';
import { checkChoice, invalid } from '../checks.ts';
import type { ComponentOptions } from '../component.ts';
import { type Length, length, type Styles } from '../style.ts';
import { alignmentOf, type BoxOptions, boxStyles, Container, type LayoutData } from './container.ts';
import { type Area, flowedAreas, type Side, type Wish } from './grid-flow.ts';

/** How many there are, all alike, or the size of each, which may also be a share such as `'2fr'`. */
type Tracks = number | readonly Length[];

export interface GridOptions extends BoxOptions, ComponentOptions {
  columns?: Tracks;
  rows?: Tracks;
  /** `across` keeps the number of columns and adds rows, and `down` the reverse. Default: `across` if there are `columns`. */
  fill?: 'across' | 'down';
  /** Of each row that `rows` gives no size. Default: what its children need. */
  rowHeight?: Length;
  /** Of each column that `columns` gives no size. Default: an equal share. */
  columnWidth?: Length;
}

export interface GridData extends LayoutData {
  /** With `column`, names the child's cell. Both count from 0. */
  row?: number;
  column?: number;
  rowSpan?: number;
  columnSpan?: number;
  /** Grows into the empty cells beside it, below it, or both. */
  flow?: 'across' | 'down' | 'both';
}

/** Browsers lay out no more tracks than this. */
const MOST_TRACKS = 9999;

function whole(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= MOST_TRACKS) return value;
  throw invalid(`${name} must be a whole number from ${least} to ${MOST_TRACKS}, but it is ${value}.`);
}

const countOf = (name: string, tracks: Tracks): number =>
  whole(name, typeof tracks === 'object' ? tracks.length : tracks, 1);

function template(name: string, tracks: Tracks | undefined, each: string): string | undefined {
  if (tracks === undefined) return undefined;
  const count = countOf(name, tracks);
  return typeof tracks === 'object'
    ? tracks.map((track) => length(name, track)).join(' ')
    : `repeat(${count}, ${each})`;
}

/** Which of the two has a fixed number, and that number. */
function limitOf(options: GridOptions): [Side, number] {
  checkChoice('fill', options.fill, ['across', 'down']);
  const fill = options.fill ?? (options.columns === undefined ? 'down' : 'across');
  const side = fill === 'across' ? 'column' : 'row';
  const tracks = options[`${side}s`];
  if (tracks === undefined) throw invalid('A Grid needs `columns` to fill across, or `rows` to fill down.');
  return [side, countOf(`${side}s`, tracks)];
}

function gridStyles(options: GridOptions): Styles {
  const [align, verticalAlign] = alignmentOf(options);
  const rowHeight = length('rowHeight', options.rowHeight);
  const columnWidth = length('columnWidth', options.columnWidth);
  return {
    ...boxStyles(options),
    'grid-template-columns': template('columns', options.columns, columnWidth ?? 'minmax(0, 1fr)'),
    'grid-template-rows': template('rows', options.rows, rowHeight ?? 'auto'),
    'grid-auto-flow': limitOf(options)[0] === 'row' ? 'column' : undefined,
    'grid-auto-rows': rowHeight,
    'grid-auto-columns': columnWidth,
    'justify-items': align,
    'align-items': verticalAlign,
  };
}

const overlap = (one: Area, other: Area): boolean =>
  (['row', 'column'] as const).every(
    (side) => one[side] < other[side] + other[`${side}Span`] && other[side] < one[side] + one[`${side}Span`],
  );

function describe(child: Element, { row, column, rowSpan, columnSpan }: Area): string {
  const text = child.textContent.replace(/\s+/g, ' ').trim().slice(0, 30);
  const range = (first: number, span: number): string => (span > 1 ? `s ${first} to ${first + span - 1}` : ` ${first}`);
  const tag = `<${child.localName}${child.id && ` id="${child.id}"`}>`;
  return `${tag}${text && ` "${text}"`} at row${range(row, rowSpan)}, column${range(column, columnSpan)}`;
}

/** What each child has asked for, and the `grid-area` that it has been given for that. */
const placings = new WeakMap<Element, { wish: Wish; css: string }>();

/** The style is gone if the child has had other layout data since. */
function wishOf(child: HTMLElement): Wish | undefined {
  const placing = placings.get(child);
  return placing && child.style.gridArea === placing.css ? placing.wish : undefined;
}

const cssArea = ({ row, column, rowSpan, columnSpan }: Wish): string =>
  `${row === undefined ? 'auto' : row + 1} / ${column === undefined ? 'auto' : column + 1} / span ${rowSpan} / span ${columnSpan}`;

/**
 * Children in rows and columns. Those that name a cell get it, and the browser flows the rest around them in order,
 * never going back to fill a hole.
 */
export class Grid extends Container<GridOptions, GridData> {
  /** Only a grid in which some child flows needs to know of its children's comings and goings. */
  #observer: MutationObserver | undefined;

  constructor(parent: Element, options: GridOptions) {
    super(parent, { ...options }, 'domcast-grid', gridStyles);
  }

  protected place(child: HTMLElement, data: GridData): Styles {
    const { row, column, rowSpan = 1, columnSpan = 1, flow } = data;
    const spans = { rowSpan: whole('rowSpan', rowSpan, 1), columnSpan: whole('columnSpan', columnSpan, 1) };
    if ((row === undefined) !== (column === undefined))
      throw invalid('A cell is named by both its row and its column.');
    checkChoice('flow', flow, ['across', 'down', 'both']);
    const area = { row: whole('row', row ?? 0, 0), column: whole('column', column ?? 0, 0), ...spans };
    const [align, verticalAlign] = alignmentOf(data);
    const [side, limit] = limitOf(this.options);
    if (area[side] + area[`${side}Span`] > limit)
      throw invalid(`${describe(child, area)} does not fit, since the grid has ${limit} ${side}s, counted from 0.`);
    if (row !== undefined) this.#checkFree(child, area);
    const wish = { row, column, ...spans, flow };
    const isPlain = row === undefined && rowSpan === 1 && columnSpan === 1 && !flow;
    placings.set(child, { wish, css: cssArea(wish) });
    if (flow) this.#watch();
    return { 'grid-area': isPlain ? undefined : cssArea(wish), 'justify-self': align, 'align-self': verticalAlign };
  }

  protected override arranged(): void {
    if (!this.#observer) return;
    const children = [...this.element.querySelectorAll<HTMLElement>(':scope > *')];
    const wishes = children.map((child) => wishOf(child) ?? { rowSpan: 1, columnSpan: 1 });
    const { rows = 1, columns = 1 } = this.options;
    const tracks = { row: countOf('rows', rows), column: countOf('columns', columns) };
    for (const [index, { rowSpan, columnSpan }] of flowedAreas(wishes, limitOf(this.options)[0], tracks).entries()) {
      const [child, wish] = [children[index]!, wishes[index]!];
      if (!wish.flow) continue;
      child.style.gridArea = cssArea({ ...wish, rowSpan, columnSpan });
      placings.set(child, { wish, css: child.style.gridArea });
    }
  }

  #watch(): void {
    this.#observer ??= new this.element.ownerDocument.defaultView!.MutationObserver(() => this.arranged());
    this.#observer.observe(this.element, { childList: true });
  }

  #checkFree(child: HTMLElement, area: Area): void {
    for (const other of this.element.querySelectorAll<HTMLElement>(':scope > [style]')) {
      const wish = other === child ? undefined : wishOf(other);
      if (wish?.row === undefined || wish.column === undefined) continue;
      const taken = { ...wish, row: wish.row, column: wish.column };
      if (!overlap(area, taken)) continue;
      throw new DomcastError(
        'GRID_OVERLAP',
        `${describe(child, area)} overlaps ${describe(other, taken)}. Move one of them, or shorten its span.`,
      );
    }
  }
}
