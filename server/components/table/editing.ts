// What users do to values: edit one, copy, paste or clear a range, and undo.

import { fitBlock, readBlock, writeBlock } from '../../../protocol/cells/block.ts';
import { type Area, areaOf, MOST_CELLS } from '../../../protocol/cells/data-table.ts';
import type { Visitor } from '../../index.ts';
import type { Turn } from '../commands.ts';
import { inBatches, type Steps, wait } from '../steps.ts';
import { Field } from './field.ts';
import type { TableState } from './state.ts';
import { editText } from './values.ts';
import { writeCells } from './writing.ts';

/** Opens a field of the server's on the cursor's cell, if that can be edited. */
export function openField<T>(state: TableState<T>, visitor: Visitor | undefined): Field | undefined {
  const { rows, cursor, layout, view, cursorId: id } = state;
  const column = layout.byKey(cursor.column);
  if (id === undefined || !column?.editable || !rows.canSet(id, column)) return undefined;
  const keys = { row: state.keys.keyOf(id), column: column.key };
  const place = layout.placeOf(column.key);
  for (const user of [undefined, visitor]) state.setEdit(state.userOf(user), undefined);
  view.viewport.reveal(cursor.index, place);
  state.render();
  const cell = view.body.cellAt(id, place);
  const text = state.problems.at(keys)?.text ?? editText(rows.valueAt(id, column));
  const field = cell && new Field(cell, column.title, text);
  if (field) state.setEdit(state.userOf(visitor), { ...keys, field });
  return field;
}

/** Ends an edit by saving its text. */
export function* save<T>(state: TableState<T>, editor: Visitor | undefined, text: string, turn: Turn): Steps {
  const user = state.userOf(editor);
  const { edit } = user;
  if (!edit) {
    state.notice = state.messages.notSaved;
    return;
  }
  const index = state.rows.indexOf(state.keys.idOf(edit.row) ?? -1);
  yield* writeCells(state, [{ cell: { row: edit.row, column: edit.column, index }, text }], turn, 'edit');
  // A listener may have begun another.
  if (user.edit === edit) state.setEdit(user, undefined);
}

/** Ends an edit without saving it. */
export function cancel<T>(state: TableState<T>, editor: Visitor | undefined, dropsRefused = false): void {
  const user = state.userOf(editor);
  if (user.edit && dropsRefused) state.problems.remove(user.edit);
  state.setEdit(user, undefined);
}

/** The rows and columns to act on: those that the user saw, or else those of the range. */
function* cellsOf<T>(state: TableState<T>, seen: Area, turn: Turn, block?: string[][]) {
  const { keys, rows } = state;
  const named = turn.namesCount ? seen.rows : undefined;
  if (!named) yield* state.catchUp();
  const area = areaOf(state.situation, block);
  const columns = seen.columns ?? area?.columns ?? [];
  if ((named?.length ?? area?.height ?? 0) * Math.max(1, columns.length) > MOST_CELLS) {
    state.notice = state.messages.tooManyCells;
    return undefined;
  }
  if (named) {
    const indexOf = (id = -1, guess: number) => (rows.idAt(guess) === id ? guess : rows.indexOf(id));
    return { columns, rows: named.map((row, at) => ({ row, index: indexOf(keys.idOf(row), (area?.top ?? 0) + at) })) };
  }
  const ids = area && (yield* wait(rows.idsBetween(area.top, area.top + area.height)));
  if (area && !ids) state.notice = state.messages.failed;
  return ids && { columns, rows: ids.map((id, at) => ({ row: keys.keyOf(id), index: area.top + at })) };
}

export function* paste<T>(state: TableState<T>, text: string, seen: Area, turn: Turn): Steps {
  const given = readBlock(text);
  const area = yield* cellsOf(state, seen, turn, given);
  if (!area) return;
  const block = fitBlock(given, area.rows.length, area.columns.length);
  const writes = area.rows.flatMap((row, down) =>
    area.columns
      .slice(0, block[down]?.length ?? 0)
      .map((column, across) => ({ cell: { ...row, column }, text: block[down]![across]! })),
  );
  const filled = (texts: string[]): number => texts.filter((text) => text !== '').length;
  yield* writeCells(state, writes, turn, 'edit', filled(block.flat()) - filled(writes.map(({ text }) => text)));
}

export function* copy<T>(state: TableState<T>, seen: Area, turn: Turn): Steps {
  const area = yield* cellsOf(state, seen, turn);
  if (!area) return;
  state.inUse = area.rows;
  const block = yield* inBatches(area.rows, ({ row }) => {
    const id = state.keys.idOf(row);
    const texts = id === undefined ? [] : state.view.body.textsOf(id);
    return wait(area.columns.map((key) => texts[state.layout.placeOf(key)] ?? ''));
  });
  state.inUse = [];
  turn.copied = writeBlock(block);
}

/** Drops the refused values in the range. */
export function* dismiss<T>(state: TableState<T>, turn: Turn): Steps {
  const area = state.problems.all.length > 0 ? yield* cellsOf(state, {}, turn) : undefined;
  for (const { row } of area?.rows ?? []) for (const column of area!.columns) state.problems.remove({ row, column });
}

/** Undoes or redoes the user's last step, and takes the cursor there. */
export function* travel<T>(state: TableState<T>, way: 'undo' | 'redo', turn: Turn): Steps {
  const { keys, rows, layout } = state;
  const step = state.userOf(turn.visitor).history.take(way);
  const first = step?.[0]?.cell;
  if (!first) return;
  state.inUse = step.map(({ cell }) => cell);
  const ids = [...new Set(step.flatMap(({ cell }) => keys.idOf(cell.row) ?? []))];
  const found = new Set<number | undefined>(yield* wait(rows.recall(ids, Math.max(0, first.index))));
  const writes = step.flatMap(({ cell, before, after }) =>
    found.has(keys.idOf(cell.row)) ? { cell, value: before, expected: after } : [],
  );
  yield* writeCells(state, writes, turn, way, step.length - writes.length);
  state.settle();
  turn.reordered = true;
  const id = keys.idOf(first.row);
  const index = id === undefined ? -1 : rows.indexOf(id);
  if (id === undefined || (index < 0 && rows.columnNames)) return;
  state.anchor = { id, index: index < 0 ? Math.max(0, first.index) : index, column: layout.nearestShown(first.column) };
  Object.assign(state.cursor, state.anchor);
  state.range = 'cell';
}
