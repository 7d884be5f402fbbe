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
/** How many rows a scan fetches at once. */
const BATCH = 1000;

interface Range {
  start: number;
  end: number;
}

type Query = Pick<TableQuery, 'sort' | 'sorts' | 'filter'>;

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

const valueIn = <T>(record: T | undefined, { field }: Column<T>): unknown =>
  field === undefined ? record : Reflect.get(Object(record), field);

function checkAnswer<Answer extends { rows: unknown; total: number }>(answer: Answer | undefined): Answer {
  if (Array.isArray(answer?.rows) && Number.isSafeInteger(answer.total) && answer.total >= 0) return answer;
  throw invalid("A source's fetch must give { rows, total }: an array of records, and a whole number.");
}

/** A source's rows. It holds one block around the view, and the records that are selected. */
export class SourceRows<T> implements Rows<T> {
  readonly columnNames = undefined;
  readonly isGuarded = false;
  count = 0;
  isBehind = true;
  failed = false;
  readonly #source: TableSource<T>;
  readonly #listener: RowsListener;
  readonly #signal: AbortSignal;
  readonly #ids = new Map<unknown, number>();
  readonly #records = new Map<number, T>();
  #lastId = 0;
  #query: Query = { sort: undefined, sorts: [], filter: '' };
  #block: Block = { start: 0, end: 0, ids: [], total: 0, query: this.#query };
  /** The data or the query has changed since the block, or the request on its way, was asked for. */
  #outdated = true;
  #request: (Range & { controller: AbortController; work: Promise<void> }) | undefined;
  /** The request only fetches ahead, so nothing waits for it. */
  #isAhead = false;
  #rangeRequest: AbortController | undefined;

  constructor(source: TableSource<T>, listener: RowsListener, signal: AbortSignal) {
    this.#source = source;
    this.#listener = listener;
    this.#signal = signal;
    subscribeWeakly<void>(source, this, signal);
  }

  get work(): Promise<void> | undefined {
    return this.#isAhead ? undefined : this.#request?.work;
  }

  get canSortByMany(): boolean {
    return this.#source.multiSort === true;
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

  keepAlso(): void {}

  verify(): void {}

  async recall(ids: number[], near: number): Promise<number[]> {
    let found: number[] = [];
    for (const reach of [ids.length + MARGIN, RANGE_LIMIT / 2]) {
      const start = Math.max(0, near - reach);
      const fetched = new Set(await this.#fetchRange({ start, end: Math.min(near + reach, start + RANGE_LIMIT) }));
      found = ids.filter((id) => fetched.has(id));
      if (found.length === ids.length) break;
    }
    return found;
  }

  async *scan(columns: readonly Column<T>[]): AsyncGenerator<unknown[][]> {
    const query = { ...this.#query, signal: this.#signal };
    for (let start = 0, total = 1; start < total; ) {
      query.signal.throwIfAborted();
      const answer = checkAnswer(await this.#source.fetch({ start, count: BATCH, ...query }));
      if (answer.rows.length === 0) return;
      yield answer.rows.map((record) => columns.map((column) => valueIn(record, column)));
      start += answer.rows.length;
      total = answer.total;
    }
  }

  need(start: number, end: number): void {
    if (this.failed || this.#signal.aborted) return;
    const isAtHand = !this.#outdated && covers(this.#block, start, end);
    this.#isAhead &&= isAtHand;
    if (covers(this.#request, start, end)) return;
    this.#cancel();
    const isNearEdge = !covers(this.#block, Math.max(0, start - MARGIN / 2), Math.min(this.count, end + MARGIN / 2));
    if (!this.#outdated && isAtHand && !isNearEdge) return;
    const range = { start: Math.max(0, start - MARGIN), end: end + MARGIN };
    const controller = new AbortController();
    this.#isAhead = isAtHand && !this.#outdated;
    this.#outdated = false;
    this.#request = { ...range, controller, work: this.#load(range, controller.signal) };
  }

  arrange(_: readonly Column<T>[], sortings: readonly Sorting<T>[], filter: TableFilter<T>): void {
    if (typeof filter !== 'string') throw invalid('A source does its own filtering, so its filter must be a string.');
    const sorts = sortings.map(({ column, direction }) => ({ field: String(column.field), direction }));
    this.#query = { sort: sorts[0], sorts, filter };
    this.refresh();
  }

  refresh(): void {
    this.#cancel();
    this.#rangeRequest?.abort();
    this.#outdated = this.isBehind = true;
    this.failed = false;
  }

  idAt(index: number): number | undefined {
    return this.#block.ids[index - this.#block.start];
  }

  indexOf(id: number): number {
    const offset = this.#block.ids.indexOf(id);
    return offset < 0 ? -1 : this.#block.start + offset;
  }

  idsBetween(start: number, end: number): number[] | Promise<number[] | undefined> | undefined {
    const block = this.#block;
    if (covers(block, start, end)) return block.ids.slice(start - block.start, end - block.start);
    return end - start > RANGE_LIMIT ? undefined : this.#fetchRange({ start, end });
  }

  setBetween(start: number, end: number): IndexSet | Promise<IndexSet | undefined> | undefined {
    const ids = this.idsBetween(start, end);
    return ids instanceof Promise ? ids.then((fetched) => fetched && IndexSet.of(fetched)) : ids && IndexSet.of(ids);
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

  valueAt(id: number, column: Column<T>): unknown {
    return valueIn(this.#records.get(id), column);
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
    this.#request = undefined;
    this.#outdated = true;
  }

  async #fetchRange(range: Range): Promise<number[] | undefined> {
    this.#rangeRequest = new AbortController();
    return (await this.#fetch(range, this.#rangeRequest.signal))?.ids;
  }

  async #load({ start, end }: Range, signal: AbortSignal): Promise<void> {
    const answer = await this.#fetch({ start, end }, signal);
    if (signal.aborted) return;
    this.#request = undefined;
    this.isBehind = false;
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
      const { rows, total } = checkAnswer(answer);
      return { ids: this.#remember(rows.slice(0, end - start)), total };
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
