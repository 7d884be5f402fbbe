// A model's rows go by number, and numbers go wrong when it changes without telling how. These find a row again.

import { afterSplice } from './index-set.ts';
import type { TableModel } from './model.ts';
import type { Moves } from './rows.ts';

/** How far a row is looked for in a model that makes its rows up as they are read, and so may have any number. */
const REACH = 10_000;

/** Why a row is traced. A loose one is neither selected nor edited. */
type Use = 'edited' | 'selected' | 'loose';

interface Trace {
  row: number;
  /** Undefined unless the model gives the same object at each reading. */
  readonly record: unknown;
  /** The record's `id`, or for an edited row that has no record to know it by, its values. */
  readonly key: unknown;
  readonly byValues: boolean;
  /** The model has said that the row has new values, which may have come as a new record. */
  updated?: boolean;
  use?: Use | undefined;
}

export class Traces<T> {
  readonly #model: TableModel<T>;
  #traces = new Map<number, Trace>();
  /** As far as the table has been told. */
  #rowCount: number;

  constructor(model: TableModel<T>) {
    this.#model = model;
    this.#rowCount = model.rowCount;
  }

  /** Takes note of these rows as they are now, in place of any others. */
  keep(selected: Iterable<number>, edited: number[], loose: Iterable<number>): void {
    const known = this.#traces;
    const firm = new Set([...selected, ...edited]);
    this.#traces = new Map();
    for (const row of new Set([...firm, ...loose])) {
      const trace = known.get(row);
      const isEdited = edited.includes(row);
      const use = isEdited ? 'edited' : firm.has(row) ? 'selected' : 'loose';
      this.#note(trace && (!trace.byValues || isEdited) ? trace : this.#traceOf(row, isEdited), use);
    }
  }

  add(row: number): void {
    if (!this.#traces.has(row)) this.#note(this.#traceOf(row, false), 'loose');
  }

  splice(at: number, delta: number): void {
    const traces = [...this.#traces.values()];
    for (const trace of traces) trace.row = afterSplice(trace.row, at, delta) ?? -1;
    this.#traces = new Map(traces.map((trace) => [trace.row, trace]));
    this.#traces.delete(-1);
    this.#rowCount += delta;
  }

  /** Follows a change of values, and says whether a row now has another record. */
  touch(first: number, count: number): boolean {
    let replaced = false;
    for (const row of count === 1 ? [first] : [...this.#traces.keys()]) {
      const trace = this.#traces.get(row);
      if (!trace || row < first || row >= first + count) continue;
      const isCopy = trace.use === 'loose' && trace.key === this.#keyOf(row, false);
      if (this.isOutdated(row) && !isCopy) replaced = trace.updated = true;
      else this.#note(this.#traceOf(row, trace.byValues), trace.use);
    }
    return replaced;
  }

  /** Whether a record has left its row, unbeknown to the table. */
  isOutdated(row: number): boolean {
    const trace = this.#traces.get(row);
    return trace?.record !== undefined && !this.#isInPlace(trace);
  }

  /** Finds each row again, and gives those that have moved or gone. `wasTold` says that no change has gone untold. */
  relocate(wasTold: boolean): Moves {
    const traces = [...this.#traces.values()];
    const lost = traces.filter((trace) => !this.#isInPlace(trace));
    const found = new Map<Trace, number>();
    const search = (traces: Trace[], wanted: (trace: Trace) => unknown, read: (row: number) => unknown): void => {
      const left = traces.filter((trace) => !found.has(trace) && wanted(trace) !== undefined);
      const rows = this.#rowsWith(left, wanted, read);
      for (const trace of left) if (rows.get(wanted(trace))! >= 0) found.set(trace, rows.get(wanted(trace))!);
    };
    search(
      lost,
      ({ record }) => record,
      (row) => this.#model.getRecordAt?.(row),
    );
    for (const byValues of [false, true]) {
      search(
        lost.filter((trace) => trace.byValues === byValues),
        ({ key }) => key,
        (row) => this.#keyOf(row, byValues),
      );
    }
    const taken = new Set(found.values());
    const isAsLong = this.#rowCount === this.#model.rowCount;
    this.#rowCount = this.#model.rowCount;
    // If nothing shows that a record has gone, a copy is taken to be in its place. An edit must be surer than that.
    const hasCopy = ({ updated, use, row }: Trace) =>
      use === 'loose' ? !taken.has(row) : (wasTold && updated) || (use === 'selected' && isAsLong && !taken.has(row));
    const staysPut = (trace: Trace) => hasCopy(trace) && trace.key === undefined && trace.row < this.#rowCount;
    const moves = new Map(
      lost.map((trace) => [trace.row, found.get(trace) ?? (staysPut(trace) ? trace.row : undefined)]),
    );
    for (const trace of lost) this.#traces.delete(trace.row);
    for (const trace of lost) {
      const row = moves.get(trace.row);
      if (row !== undefined) this.#note(this.#traceOf(row, trace.byValues), trace.use);
    }
    return moves;
  }

  #note(trace: Trace | undefined, use: Use | undefined): void {
    if (trace) this.#traces.set(trace.row, Object.assign(trace, { use }));
  }

  /** For each wanted mark, the row that has it: -1 if none has, and -2 if several have. */
  #rowsWith(traces: Trace[], wanted: (trace: Trace) => unknown, read: (row: number) => unknown): Map<unknown, number> {
    const rows = new Map(traces.map((trace) => [wanted(trace), -1]));
    const [first] = traces;
    if (!first) return rows;
    const reach = first.record === undefined ? REACH : Infinity;
    const { rowCount } = this.#model;
    let row = 0;
    for (const middle of traces.map((trace) => trace.row).sort((a, b) => a - b)) {
      for (row = Math.max(row, middle - reach); row < Math.min(rowCount, middle + reach); row++) {
        const mark = read(row);
        if (rows.has(mark)) rows.set(mark, rows.get(mark) === -1 ? row : -2);
      }
    }
    return rows;
  }

  #isInPlace({ row, record, key, byValues }: Trace): boolean {
    if (row >= this.#model.rowCount) return false;
    return record === undefined ? this.#keyOf(row, byValues) === key : this.#model.getRecordAt!(row) === record;
  }

  #keyOf(row: number, byValues: boolean): unknown {
    const model = this.#model;
    if (!byValues) return Reflect.get(Object(model.getRecordAt?.(row)), 'id') ?? undefined;
    return JSON.stringify(
      Array.from({ length: model.columnCount }, (_, column) => textOf(model.getValueAt(row, column))),
    );
  }

  #traceOf(row: number, mayUseValues: boolean): Trace | undefined {
    const model = this.#model;
    if (row >= model.rowCount) return undefined;
    const given = model.getRecordAt?.(row);
    const record = typeof given === 'object' && given !== null && given === model.getRecordAt!(row) ? given : undefined;
    const key = this.#keyOf(row, false);
    if (record !== undefined || key !== undefined) return { row, record, key, byValues: false };
    return mayUseValues ? { row, record, key: this.#keyOf(row, true), byValues: true } : undefined;
  }
}

const textOf = (value: unknown): string =>
  value instanceof Date ? `${value.getTime()}` : typeof value === 'object' ? typeof value : String(value);
