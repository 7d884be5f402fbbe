// Parses, checks and saves values. Typing, pasting, clearing and undoing all come through here.

import type { Change } from '../../../protocol/cells/history.ts';
import type { Turn } from '../commands.ts';
import { inBatches, type Steps, wait } from '../steps.ts';
import type { Column } from './columns.ts';
import type { CellKeys, TableState } from './state.ts';
import { editText, isEmpty, isParsed, isSame, parseLike } from './values.ts';

/** How many of the first rows may tell the type of an empty cell. */
const SAMPLE_ROWS = 100;

/** `index` is where the row was before. */
type Cell = CellKeys & { index: number };

/** Text that a user gave, or a value to put back if the cell still has the one that they gave. */
export type Write = { cell: Cell; text: string } | { cell: Cell; value: unknown; expected: unknown };

type Outcome = Change<Cell, unknown> | 'same' | 'refused' | 'locked' | 'gone' | 'changed';

/** A value of the type that a cell is to have. */
function sampleFor<T>({ rows }: TableState<T>, column: Column<T>, old: unknown): unknown {
  if (!isEmpty(old ?? column.sample)) return old ?? column.sample;
  const ids = Array.from({ length: SAMPLE_ROWS }, (_, index) => rows.idAt(index) ?? []).flat();
  const values = ids.map((id) => rows.valueAt(id, column)).filter((value) => !isEmpty(value));
  return values.every((value) => typeof value === typeof values[0]) ? values[0] : undefined;
}

function parse<T>(state: TableState<T>, column: Column<T>, old: unknown, text: string): unknown {
  if (column.parse) return column.parse(text);
  if (!column.nullable) return parseLike(old, text, state.messages);
  const sample = sampleFor(state, column, old);
  return isParsed(sample) && text.trim() === '' ? null : parseLike(sample, text, state.messages);
}

function* writeCell<T>(state: TableState<T>, write: Write, { visitor }: Turn): Steps<Outcome> {
  const { rows, keys, messages, owner, problems } = state;
  const { cell } = write;
  const locate = (): number | undefined => {
    rows.verify(keys.idOf(cell.row) ?? -1);
    return owner.signal.aborted ? undefined : keys.idOf(cell.row);
  };
  const column = state.layout.byKey(cell.column);
  let id = locate();
  if (id === undefined || !column) return 'gone';
  if (!column.editable || !rows.canSet(id, column)) return 'locked';
  const old = rows.valueAt(id, column);
  if ('expected' in write && !isSame(old, write.expected)) return 'changed';
  const text = 'text' in write ? write.text : editText(write.value);
  const refuse = (message: string): Outcome => {
    problems.add({ ...cell, text, message });
    return 'refused';
  };
  problems.remove(cell);
  if ('text' in write && text === editText(old)) return 'same';

  let value: unknown;
  try {
    value = 'value' in write ? write.value : parse(state, column, old, text);
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
  try {
    // A cell that was empty may be so again, whatever may be entered in it.
    const isChecked = 'text' in write || editText(value) !== '';
    const message = isChecked && (yield* wait(column.validate?.(value, state.cellOf(id, column))));
    if (message) return refuse(message);
    // The row may have moved, gone or been written while the check ran.
    id = locate();
    if (id === undefined) return 'gone';
    const facts = state.cellOf(id, column);
    if ('expected' in write && !isSame(facts.value, old)) return 'changed';
    yield* wait(rows.setValue(id, column, value));
    // A model may round or trim what it is given. By the time that a source could say, others may have written.
    id = keys.idOf(cell.row);
    const after = id !== undefined && rows.columnNames ? rows.valueAt(id, column) : value;
    if (isEmpty(value)) column.sample = old ?? column.sample;
    owner.emit('edit', { ...facts, value, oldValue: facts.value }, visitor);
    return { cell, before: facts.value, after };
  } catch (error) {
    owner.report(error, "A table's edited value could not be saved.");
    return refuse(messages.notSaved);
  }
}

/** Writes each cell that it can, as one step of the user's history. `leftOut` counts values that have no cell. */
export function* writeCells<T>(
  state: TableState<T>,
  writes: Write[],
  turn: Turn,
  cause: 'edit' | 'undo' | 'redo',
  leftOut = 0,
): Steps {
  const { rows, keys, messages } = state;
  state.inUse = writes.map(({ cell }) => cell);
  const outcomes = yield* inBatches(writes, (write) => writeCell(state, write, turn));
  const changes = outcomes.filter((outcome) => typeof outcome === 'object');
  if (changes.length > 0) yield* state.catchUp();

  turn.reordered ||= changes.some(({ cell }) => (rows.idAt(cell.index) ?? -1) !== keys.idOf(cell.row));
  state.userOf(turn.visitor).history.record(changes, cause);
  state.inUse = [];

  const count = (wanted: Outcome): number => outcomes.filter((outcome) => outcome === wanted).length;
  const tell = (message: string, number: number) => (number > 0 ? message.replace('${count}', `${number}`) : []);
  const locked = writes.filter((write, at) => outcomes[at] === 'locked' && 'text' in write && write.text !== '');
  const notices =
    cause === 'edit'
      ? [tell(messages.notSaved, count('gone')), tell(messages.leftOut, leftOut + locked.length)]
      : [tell(messages.changedSince, leftOut + count('changed') + count('gone') + count('locked'))];
  state.notice = notices.flat().join(' ') || state.notice;
}
