// Moves the cursor, and selects.

import { goalOf, HEADER, type Move, outcomeOf } from '../../../protocol/cells/data-table.ts';
import type { Visitor } from '../../index.ts';
import type { Turn } from '../commands.ts';
import { type Steps, wait } from '../steps.ts';
import { IndexSet } from './index-set.ts';
import type { TableState } from './state.ts';

/** The row that a move leads to. One that was named but has gone leaves the move to go by its distance. */
function* find<T>(
  state: TableState<T>,
  move: Move,
  turn: Turn,
): Steps<{ id: number | undefined; index: number } | undefined> {
  const { rows, cursor } = state;
  const named = turn.namesCount || move.by === 'pointer' ? state.keys.idOf(move.row) : undefined;
  if (named === undefined && move.by === 'pointer') return undefined;
  if (named === undefined) yield* state.catchUp();
  const index = goalOf(move, cursor.index, rows.count);
  if (named !== undefined) {
    const found = rows.idAt(index) === named ? index : rows.indexOf(named);
    return { id: named, index: found < 0 ? Math.max(0, index) : found };
  }
  if (index === HEADER || rows.count === 0) return { id: undefined, index };
  const [id] = (yield* wait(rows.idsBetween(index, index + 1))) ?? [];
  // A source forgets a row that is out of view and has no key.
  if (id !== undefined) state.keys.keyOf(id);
  return { id, index };
}

export function* moveCursor<T>(state: TableState<T>, move: Move, turn: Turn): Steps {
  const goal = yield* find(state, move, turn);
  if (!goal) return;
  const { id, index } = goal;
  const column = state.layout.nearestShown(move.column);
  const { situation, anchor } = state;
  const [next, selects] = outcomeOf({ ...move, column }, index, situation);
  const isRange = selects === 'span' || selects === 'add';
  // All that may have to wait comes first, so that no browser sees half a move and plays it again.
  const between = isRange
    ? yield* rowsBetween(state, Math.min(anchor.index, index), Math.max(anchor.index, index))
    : undefined;
  Object.assign(state.cursor, { id, index, column });
  if (next.anchor !== situation.cursor.anchor) state.anchor = { ...next.anchor, id };
  state.range = next.range;
  if (between) state.select(selects === 'add' ? between.union(state.selection) : between, turn.visitor);
  if (id === undefined || isRange || selects === 'keep') return;
  const keepsOthers = selects === 'toggle' && (situation.setup.selection === 'multiple' || state.selection.has(id));
  state.select(keepsOthers ? state.selection.toggle(id) : IndexSet.of([id]), turn.visitor);
}

export function* selectAll<T>(state: TableState<T>, visitor: Visitor | undefined): Steps {
  yield* state.catchUp();
  state.range = 'all';
  const { setup, count } = state.situation;
  const all = setup.selection === 'multiple' && count > 0 && (yield* rowsBetween(state, 0, count - 1));
  if (all) state.select(all, visitor);
}

function* rowsBetween<T>(state: TableState<T>, first: number, last: number): Steps<IndexSet | undefined> {
  const asked = state.rows.setBetween(first, last + 1);
  if (!asked) state.notice = state.messages.tooMany;
  return yield* wait(asked);
}
