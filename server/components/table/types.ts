// The options and events of a DataTable.

import type { SelectionMode } from '../../../protocol/cells/commands.ts';
import type { ComponentOptions } from '../component.ts';
import type { Awaitable } from '../steps.ts';
import type { Length } from '../style.ts';
import type { SortDirection, TableModel, TableSource } from './model.ts';

export interface TableRow<T> {
  /** The model's row, whatever the sort and the filter. For a source, the place in its present order. */
  readonly row: number;
  /** Undefined for a model with no `getRecordAt`. */
  readonly record: T | undefined;
}

export interface TableCell<T> extends TableRow<T> {
  /** Among the table's columns as they were declared, however they have been moved or hidden. */
  readonly column: number;
  readonly field: string | number | undefined;
  readonly value: unknown;
}

/** Shows a value in `element`, the cell. `isNew` says that the cell is still as its pattern has it. */
export type CellRenderer<T> = (context: TableCell<T> & { readonly element: Element; readonly isNew: boolean }) => void;

/** Pairs of a class, such as `Number`, `Boolean`, `Date` or your own, and the renderer for its values. */
export type TypeRenderers<T> = readonly (readonly [type: { readonly prototype: unknown }, renderer: CellRenderer<T>])[];

/** Fills `element`, which is inside the header's cell. It runs again when the column's sort changes. */
export type HeaderRenderer = (context: {
  readonly element: Element;
  readonly column: number;
  readonly title: string;
  readonly sort: SortDirection | undefined;
}) => void;

export interface TableColumn<T = unknown> {
  /** A record's field, or the name or number of a model's column. If other columns have one and this has none, its value is the record. */
  field?: string | number;
  title?: string;
  /** A CSS length, a share such as `2fr`, or a number of pixels. */
  width?: string | number;
  align?: 'start' | 'center' | 'end';
  sortable?: boolean;
  editable?: boolean;
  resizable?: boolean;
  hidden?: boolean;
  /** Whether empty text gives null for a value that is no string, and an empty cell takes its column's type. */
  nullable?: boolean;
  /** Whether a text filter looks at this column. Default: true if it has a field. */
  filterable?: boolean;
  /** The text for a value that is neither null nor undefined. */
  format?(value: unknown): string;
  compare?(a: unknown, b: unknown): number;
  /** The value for edited text. The message of what it throws is shown. Default: by the type of the old value. */
  parse?(text: string): unknown;
  /** Returns a message to refuse an edited value. `cell` still has the old one. */
  validate?(value: unknown, cell: TableCell<T>): Awaitable<string | undefined>;
  renderer?: CellRenderer<T>;
  headerRenderer?: HeaderRenderer;
}

/** Words that a row must all show, or a test. */
export type TableFilter<T> = string | ((row: TableRow<T>) => boolean);

export interface TableSort {
  /** A column's field, or its number among the table's columns. */
  column: string | number;
  direction: SortDirection;
}

/** How a table's columns stand, as plain data. */
export interface TableArrangement {
  version: 1;
  /** In their order on the screen. `width` is in pixels, for a column that has been resized. */
  columns: { column: string | number; width?: number; hidden?: boolean }[];
  frozenColumns: number;
  sorts: TableSort[];
}

export const MESSAGES = {
  empty: 'No rows',
  loading: 'Loading…',
  failed: 'The rows could not be loaded.',
  retry: 'Try again',
  tooMany: 'That is too many rows to select at once.',
  notANumber: 'Enter a number.',
  notADate: 'Enter a date, such as 2030-12-31.',
  notABoolean: 'Enter true or false.',
  notSaved: 'The value could not be saved.',
  tooManyCells: 'That is too many cells to take at once.',
  leftOut: 'Values left out, past the edge or in cells that cannot be edited: ${count}.',
  changedSince: 'Cells left alone, because they have changed since: ${count}.',
  columns: 'Columns',
};

export type TableMessages = typeof MESSAGES;

export interface DataTableOptions<T> extends ComponentOptions {
  /** A model, a source, or an array of records. */
  model: TableModel<T> | TableSource<T> | T[];
  /** Default: those in the markup, or else all of the model's. A string is a field. */
  columns?: readonly (string | TableColumn<T>)[];
  /** Default: `single`. */
  selection?: SelectionMode;
  /** For the columns that do not say. Default: false. */
  sortable?: boolean;
  /** For the columns that do not say. Default: false. */
  editable?: boolean;
  /** For the columns that do not say. Default: true. */
  resizable?: boolean;
  /** For the columns that do not say. Default: false. */
  nullable?: boolean;
  /** Whether Enter goes to the next row after an edit, as in a spreadsheet. Default: false. */
  enterMovesDown?: boolean;
  /** Whether users may move columns. Default: false. */
  movable?: boolean;
  /** Adds a menu in which users hide and show columns. Default: false. */
  columnMenu?: boolean;
  /** How many columns stay in view when the others scroll sideways. */
  frozenColumns?: number;
  /** One that was saved earlier. It comes before `sort`, `sorts` and `frozenColumns`. */
  arrangement?: TableArrangement | undefined;
  sort?: TableSort | undefined;
  sorts?: readonly TableSort[];
  filter?: TableFilter<T>;
  /** Default: as high as its rows, up to `--domcast-table-height`. */
  height?: Length;
  /** For the columns that have no renderer and no `${name}` places. They come before `renderer`. */
  renderers?: TypeRenderers<T>;
  renderer?: CellRenderer<T>;
  headerRenderer?: HeaderRenderer;
  messages?: Partial<TableMessages>;
}

export interface DataTableEvents<T> {
  /** Enter or a double click, on a cell that cannot be edited. */
  action: TableCell<T>;
  selection: object;
  sort: { sort: TableSort | undefined; sorts: TableSort[] };
  /** A column has been moved, hidden, shown, frozen, resized or sorted by. */
  arrange: { arrangement: TableArrangement };
  /** A value has been saved. */
  edit: TableCell<T> & { oldValue: unknown };
  columnresize: { column: number; width: number };
}
