// What a table remembers of the values that a row was given. Columns go by their numbers, which outlast moves.
// The two common cases allocate nothing: a row's one object, or the count of leading cells whose slots hold their values.
import { stampedValuesOf } from '../dom/index.ts';
import { keptBy, recall, remember, stencilOf } from './stencil.ts';

/** Every other case. */
class Cells<T> {
  readonly record: (T & object) | undefined;
  readonly values: Map<number, T>;

  constructor(record: (T & object) | undefined, values: Iterable<readonly [number, T]>) {
    this.record = record;
    this.values = new Map(values);
  }
}

type Memory<T = unknown> = number | (T & object) | Cells<T>;

export function recordOf<T>(row: Element): (T & object) | undefined {
  const memory = recall<Memory<T>>(row);
  return memory instanceof Cells ? memory.record : typeof memory === 'object' ? memory : undefined;
}

/** A cell's own value, or else its row's object. */
export function cellValueOf<T>(row: Element, column: number): T | undefined {
  const memory = recall<Memory<T>>(row);
  if (memory instanceof Cells) return memory.values.has(column) ? memory.values.get(column) : memory.record;
  if (typeof memory !== 'number') return memory;
  const position = stencilOf(row)?.positions.get(column) ?? memory;
  return position < memory ? inSlot<T>(row, position) : undefined;
}

export function rememberCell(row: Element, column: number, value: unknown): void {
  const memory = recall<Memory>(row) ?? 0;
  if (typeof memory === 'number' && value !== undefined) {
    const position = stencilOf(row)?.positions.get(column) ?? Infinity;
    if (position <= memory && Object.is(inSlot(row, position), value)) {
      remember(row, Math.max(memory, position + 1));
      return;
    }
  }
  const cells = memory instanceof Cells ? memory : new Cells(recordOf(row), valuesInSlots(row, memory));
  cells.values.set(column, value);
  remember(row, cells);
}

export function forgetCell(row: Element, column: number): void {
  const memory = recall<Memory>(row);
  if (memory instanceof Cells) memory.values.delete(column);
}

/** The key that `sync` last gave to a row. Only the rows that it made have room for one. */
export function keyOf(row: Element): unknown {
  const stencil = stencilOf(row);
  return stencil && stampedValuesOf(row)![stencil.keyAt];
}

export function rememberKey(row: Element, key: unknown): void {
  const stencil = stencilOf(row);
  const values = stampedValuesOf(row);
  if (stencil && values && values.length > stencil.keyAt) values[stencil.keyAt] = key;
}

function inSlot<T>(row: Element, position: number): T | undefined {
  const slot = stencilOf(row)?.parts[position]?.text?.slot ?? -1;
  return slot < 0 ? undefined : keptBy<T>(row)[slot];
}

function valuesInSlots(row: Element, memory: Memory): (readonly [number, unknown])[] {
  const columns = typeof memory === 'number' ? stencilOf(row)?.columns.slice(0, memory) : undefined;
  return columns?.map((column, position) => [column, inSlot(row, position)] as const) ?? [];
}
