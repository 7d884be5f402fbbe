// Works out a table's columns from its options, its markup and its model.

import { DomcastError } from '../../index.ts';
import { checkChoice, invalid } from '../checks.ts';
import { parseIdentifier } from '../identifier.ts';
import { finderOf, type RendererFinder } from './renderers.ts';
import type { DataTableOptions, TableColumn } from './types.ts';

/** A column as the options and the markup give it. */
export interface Declared<T> extends TableColumn<T> {
  headerPattern?: Element | undefined;
  /** The `title` of `data-column`, which leaves what the header's cell holds as it is. */
  name?: string | undefined;
  cellPattern?: Element | undefined;
}

export interface Column<T> extends Declared<T> {
  title: string;
  /** -1 if it reads no column of a model. */
  modelColumn: number;
  /** Tells which column this was, after the model's columns have changed. */
  identity: unknown;
  /** What browsers know it by. */
  key: number;
  /** The width that a user gave it. */
  pixels?: number | undefined;
  /** A value that was last cleared from it, which tells an empty cell's type. */
  sample?: unknown;
  /** Undefined if the column has a renderer of its own. */
  rendererByType: RendererFinder<T> | undefined;
}

const FLAGS = ['sortable', 'editable', 'resizable', 'filterable', 'hidden', 'nullable'] as const;
const SETTINGS = ['field', 'title', 'width', 'align', ...FLAGS];
const ALIGNMENTS = ['start', 'center', 'end'] as const;
const WIDTH = /^(\d*\.?\d+([a-z]+|%)|(calc|clamp|min|max|minmax|var)\([^;{}]*\))$/i;

export const textOf = <T>({ format }: Column<T>, value: unknown): string =>
  value === null || value === undefined ? '' : format ? format(value) : String(value);

function fromHeader<T>(header: Element): Declared<T> {
  const text = header.getAttribute('data-column') ?? '';
  const parts = parseIdentifier(text);
  const unknown = [...parts.names, ...parts.flags].find((name) => !SETTINGS.includes(name));
  if (unknown !== undefined) {
    throw invalid(
      `data-column="${text}" has the unknown setting "${unknown}". The settings are ${SETTINGS.join(', ')}.`,
    );
  }
  checkChoice("A column's align", parts.get('align'), ALIGNMENTS);
  const field = parts.get('field');
  const column: Declared<T> = {
    field: /^\d+$/.test(field ?? '') ? Number(field) : field,
    name: parts.get('title'),
    width: parts.get('width'),
    align: ALIGNMENTS.find((align) => align === parts.get('align')),
    headerPattern: header,
  };
  for (const flag of FLAGS) {
    if (parts.names.includes(flag) || parts.flags.includes(flag)) column[flag] = parts.getBoolean(flag);
  }
  return column;
}

/**
 * The markup's columns come first. An option's column adds to the one with its field, or to the one in its place if
 * the markup names no fields. Empty if the model is to give the columns.
 */
export function declareColumns<T>(headers: Element[], cells: Element[], options: DataTableOptions<T>): Declared<T>[] {
  const columns = headers.map((header) => fromHeader<T>(header));
  const byField = columns.some(({ field }) => field !== undefined);
  options.columns?.forEach((given, place) => {
    const column = typeof given === 'string' ? { field: given } : given;
    const match = byField
      ? columns.slice(0, headers.length).find(({ field }) => field === column.field)
      : columns[place];
    if (match) Object.assign(match, column);
    else columns.push({ ...column });
  });
  columns.forEach((column, place) => {
    column.cellPattern = cells[cells.length === 1 ? 0 : place];
    if (typeof column.width === 'number') column.width = `${column.width}px`;
    checkChoice("A column's align", column.align, ALIGNMENTS);
    if (column.width !== undefined && !WIDTH.test(column.width)) {
      throw invalid(
        `A column's width must be a CSS length such as 12em, or a share such as 2fr, but it is ${column.width}.`,
      );
    }
  });
  return columns;
}

const findIn = (names: string[], field: string | number): number =>
  typeof field === 'number' ? (field in names ? field : -1) : names.indexOf(field);

/** Throws for a field that the model lacks. `names` is undefined for a source. */
export function checkFields<T>(declared: Declared<T>[], names: string[] | undefined): void {
  if (!names) {
    if (declared.some(({ field }) => field !== undefined)) return;
    throw invalid("A table over a source needs columns with fields, such as columns: ['name', 'born'].");
  }
  const missing = declared.find(({ field }) => field !== undefined && findIn(names, field) < 0);
  if (!missing) return;
  throw new DomcastError(
    'COLUMN_UNKNOWN',
    `The table's model has no column "${missing.field}". Its columns are: ${names.join(', ') || 'none'}.\n` +
      "Use one of those, or name the model's columns, as in new ArrayTableModel(rows, ['name', 'born']).",
  );
}

/** A declared column that the model no longer has is left out. */
export function resolveColumns<T>(
  declared: Declared<T>[],
  names: string[] | undefined,
  cells: Element[],
  options: DataTableOptions<T>,
): Column<T>[] {
  const rendererByType = finderOf(options.renderers);
  const byPlace = declared.every(({ field }) => field === undefined);
  const all: Declared<T>[] =
    declared.length > 0
      ? declared
      : (names ?? []).map((_, at) => ({ cellPattern: cells[cells.length === 1 ? 0 : at] }));
  return all.flatMap((column, place) => {
    const wanted = byPlace ? place : column.field;
    const modelColumn = names && wanted !== undefined ? findIn(names, wanted) : -1;
    if (names && column.field !== undefined && modelColumn < 0) return [];
    const field = column.field ?? names?.[modelColumn];
    const hasField = field !== undefined;
    return {
      ...column,
      field,
      modelColumn,
      identity: declared.length > 0 ? column : field,
      key: place,
      title:
        column.title ??
        column.name ??
        (column.headerPattern?.textContent?.trim() || names?.[modelColumn] || `${field ?? ''}`),
      // A title in the options replaces what the markup's header holds.
      headerPattern: column.title === undefined ? column.headerPattern : emptied(column.headerPattern),
      sortable: (hasField || (names && column.compare) !== undefined) && (column.sortable ?? options.sortable ?? false),
      editable: column.editable ?? options.editable ?? false,
      resizable: column.resizable ?? options.resizable ?? true,
      nullable: column.nullable ?? options.nullable ?? false,
      filterable: column.filterable ?? hasField,
      renderer: column.renderer ?? options.renderer,
      rendererByType: column.renderer ? undefined : rendererByType,
      headerRenderer: column.headerRenderer ?? options.headerRenderer,
    };
  });
}

const emptied = (element: Element | undefined): Element | undefined =>
  element?.ownerDocument.importNode(element, false);
