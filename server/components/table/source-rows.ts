import { DomcastError } from '../../index.ts';
import { invalid } from '../checks.ts';
import { subscribeWeakly } from '../lifetime.ts';
import type { Column } from './columns.ts';
import { IndexSet } from './index-set.ts';
import type { TableQuery, TableSource } from './model.ts';
import type { Rows, RowsListener, Sorting } from './rows.ts';
import type { TableFilter } from './types.ts';

/** How many rows are fetched on each side of those in view. */
const MARGIN = 50;
/** The most rows that one selection of a range may fetch. */
const RANGE_LIMIT = 10_000;

interface Range {
  start: number;
  end: number;
}

type Query = Pick<TableQuery, 'sort' | 'filter'>;

interface Block extends Range {
  readonly ids: number[];
  readonly total: number;
  readonly query: Query;
}

/**
 * The rows of one answer that the next shows to be deleted. One that is missing may instead have slid past an edge, or
 * have moved or been filtered out by a change of its values.
 */
function deletedBetween(former: Block, next: Block): number[] {
  if (former.query !== next.query || next.query.filter.trim() !== '') return [];
  const present = new Set(next.ids);
  const isPresent = (id: number) => present.has(id);
  const from = next.start === 0 ? 0 : former.ids.findIndex(isPresent);
  const to = next.start + next.ids.length >= next.total ? Infinity : former.ids.findLastIndex(isPresent);
  const missing = from < 0 || to < 0 ? [] : former.ids.slice(from, to).filter((id) => !isPresent(id));
  return missing.length <= former.total - next.total ? missing : [];
}

const covers = (range: Range | undefined, start: number, end: number): boolean =>
  range !== undefined && range.start <= start && end <= range.end;

/** A source's rows. It holds one block around the view, and the records that are selected. */
export class SourceRows<T> implements Rows<T> {
  readonly columnNames = undefined;
  count = 0;
  failed = false;
  work: Promise<void> | undefined;
  readonly #source: TableSource<T>;
  readonly #listener: RowsListener;
  readonly #signal: AbortSignal;
  readonly #ids = new Map<unknown, number>();
  readonly #records = new Map<number, T>();
  #lastId = 0;
  #query: Query = { sort: undefined, filter: '' };
  #block: Block = { start: 0, end: 0, ids: [], total: 0, query: this.#query };
  /** The data or the query has changed since the block, or the request on its way, was asked for. */
  #outdated = true;
  #request: (Range & { controller: AbortController }) | undefined;
  #rangeRequest: AbortController | undefined;

  constructor(source: TableSource<T>, listener: RowsListener, signal: AbortSignal) {
    this.#source = source;
    this.#listener = listener;
    this.#signal = signal;
    subscribeWeakly<void>(source, this, signal);
  }

  /** A request on its way is left to finish, or a source that keeps changing would never show anything. */
  follow(): void {
    this.#outdated = true;
    this.#listener.changed();
  }

  stop(): void {
    this.refresh();
  }

  settle(): void {}

  /** A key keeps its id for as long as the listener holds it. */
  keep(): void {}

  verify(): void {}

  need(start: number, end: number): void {
    if (this.failed || this.#signal.aborted || covers(this.#request, start, end)) return;
    this.#cancel();
    if (!this.#outdated && covers(this.#block, start, end)) return;
    const request = { start: Math.max(0, start - MARGIN), end: end + MARGIN, controller: new AbortController() };
    this.#request = request;
    this.#outdated = false;
    this.work = this.#load(request, request.controller.signal);
  }

  arrange(_: readonly Column<T>[], sort: Sorting<T> | undefined, filter: TableFilter<T>): void {
    if (typeof filter !== 'string') throw invalid('A source does its own filtering, so its filter must be a string.');
    this.#query = { sort: sort && { field: String(sort.column.field), direction: sort.direction }, filter };
    this.refresh();
  }

  refresh(): void {
    this.#cancel();
    this.#rangeRequest?.abort();
    this.#outdated = true;
    this.failed = false;
  }

  idAt(index: number): number | undefined {
    return this.#block.ids[index - this.#block.start];
  }

  indexOf(id: number): number {
    const offset = this.#block.ids.indexOf(id);
    return offset < 0 ? -1 : this.#block.start + offset;
  }

  idsBetween(start: number, end: number): IndexSet | Promise<IndexSet | undefined> | undefined {
    const block = this.#block;
    if (covers(block, start, end)) return IndexSet.of(block.ids.slice(start - block.start, end - block.start));
    if (end - start > RANGE_LIMIT) return undefined;
    this.#rangeRequest = new AbortController();
    return this.#fetch({ start, end }, this.#rangeRequest.signal).then((answer) => answer && IndexSet.of(answer.ids));
  }

  rowOf(id: number): number {
    return this.indexOf(id);
  }

  idOf(row: number): number {
    const id = this.idAt(row);
    if (id !== undefined) return id;
    throw new DomcastError(
      'INDEX_OUT_OF_RANGE',
      `Row ${row} has not been fetched from the source. Call scrollToRow(${row}) and await ready() first.`,
    );
  }

  recordOf(id: number): T | undefined {
    return this.#records.get(id);
  }

  valueAt(id: number, { field }: Column<T>): unknown {
    const record = this.#records.get(id);
    return field === undefined ? record : Reflect.get(Object(record), field);
  }

  canSet(_: number, { field }: Column<T>): boolean {
    return field !== undefined && this.#source.setValue !== undefined;
  }

  async setValue(id: number, { field }: Column<T>, value: unknown): Promise<void> {
    await this.#source.setValue?.(this.#records.get(id)!, String(field), value);
    this.refresh();
  }

  #cancel(): void {
    if (!this.#request) return;
    this.#request.controller.abort();
    this.#request = this.work = undefined;
    this.#outdated = true;
  }

  async #load({ start, end }: Range, signal: AbortSignal): Promise<void> {
    const answer = await this.#fetch({ start, end }, signal);
    if (signal.aborted) return;
    this.#request = this.work = undefined;
    // After a failure, the old rows would pass for the answer.
    const former = this.#block;
    this.count = answer?.total ?? this.count;
    this.#block = { start, end, ids: answer?.ids ?? [], total: this.count, query: this.#query };
    const shown = new Set(this.#block.ids);
    if (answer) {
      const isWhole = this.#query.filter.trim() === '' && shown.size >= answer.total;
      const deleted = isWhole
        ? [...this.#records.keys()].filter((id) => !shown.has(id))
        : deletedBetween(former, this.#block);
      const held = deleted.filter((id) => this.#listener.holds(id));
      if (held.length > 0) this.#listener.moved(new Map(held.map((id) => [id, undefined])));
    }
    for (const [key, id] of this.#ids) {
      if (shown.has(id) || this.#listener.holds(id)) continue;
      this.#ids.delete(key);
      this.#records.delete(id);
    }
    this.#listener.changed();
  }

  /** Undefined after a failure, and at once when the signal is aborted, whether or not the source heeds it. */
  async #fetch({ start, end }: Range, signal: AbortSignal): Promise<{ ids: number[]; total: number } | undefined> {
    const aborted = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
    // Waiting a moment lets a sort and a filter that are set together make one request.
    await Promise.resolve();
    if (signal.aborted) return undefined;
    try {
      const asked = this.#source.fetch({ start, count: end - start, ...this.#query, signal });
      const answer = await Promise.race([asked, aborted]);
      if (signal.aborted) return undefined;
      if (!Array.isArray(answer?.rows) || !Number.isSafeInteger(answer.total) || answer.total < 0) {
        throw invalid("A source's fetch must give { rows, total }: an array of records, and a whole number.");
      }
      return { ids: this.#remember(answer.rows.slice(0, end - start)), total: answer.total };
    } catch (error) {
      if (signal.aborted) return undefined;
      this.failed = true;
      this.#listener.failed(error);
      return undefined;
    }
  }

  #remember(records: readonly T[]): number[] {
    const keys = records.map((record): unknown => this.#source.key?.(record) ?? Reflect.get(Object(record), 'id'));
    if (keys.includes(undefined) || new Set(keys).size < keys.length) {
      throw invalid(
        'Each record of a source needs a key of its own. Give each an id, or give the source a key(record).',
      );
    }
    return keys.map((key, at) => {
      const id = this.#ids.get(key) ?? ++this.#lastId;
      this.#ids.set(key, id);
      this.#records.set(id, records[at]!);
      return id;
    });
  }
}
