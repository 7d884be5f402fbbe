// Keys and clicks from a browser whose table has no script yet, or from a test that has no browser. They become the
// commands that the script would have sent.

import { isInControl } from '../../../protocol/cells/controls.ts';
import { commandFor, effectOf, exitFor, type TableCommand } from '../../../protocol/cells/data-table.ts';
import { endsEdit, hasControl, isCharacter } from '../../../protocol/cells/keys.ts';
import type { Commands, Turn } from '../commands.ts';
import { isElement } from '../markup.ts';
import type { Steps } from '../steps.ts';
import { cancel, openField, save } from './editing.ts';
import type { TableState } from './state.ts';

export function takePlainInput<T>(
  state: TableState<T>,
  commands: Commands,
  perform: (command: TableCommand, turn: Turn) => Steps,
): void {
  const { grid, viewport } = state.view;
  /** Whose edit a visitor's keys go to: their own, or the application's. */
  const editorFor = ({ visitor }: Turn) => (state.userOf(visitor).edit?.field ? visitor : undefined);
  const fieldFor = (turn: Turn) => state.userOf(editorFor(turn)).edit?.field;

  function* finish(turn: Turn, saves: boolean, text?: string): Steps {
    const field = fieldFor(turn);
    if (!field) return;
    field.text = text ?? field.text;
    if (saves) yield* save(state, editorFor(turn), field.text, turn);
    else cancel(state, editorFor(turn), true);
    state.render();
  }

  function* press(event: KeyboardEvent, turn: Turn, text?: string): Steps {
    const field = fieldFor(turn);
    state.settle();
    if (field) return endsEdit(event) ? yield* leave(event, turn, text) : field.type(event);
    const command = commandFor(event, state.situation, viewport.size);
    if (command?.type === 'open') return yield* open(event, turn);
    if (command) yield* perform(command, turn);
    if (command?.type === 'move' || command?.type === 'undo' || command?.type === 'redo') reveal();
  }

  function* leave(event: KeyboardEvent, turn: Turn, text?: string): Steps {
    const exit = exitFor(event, state.cursor.column, state.situation.setup);
    grid.focus();
    if (!exit) return yield* finish(turn, false);
    yield* perform(exit.move, turn);
    yield* finish(turn, true, text);
    if (exit.select) yield* perform(exit.select, turn);
    if (exit.reopens && state.problemAtCursor) openField(state, turn.visitor);
    reveal();
  }

  function reveal(): void {
    viewport.reveal(state.cursor.index, state.layout.placeOf(state.cursor.column));
    state.render();
  }

  function* open(event: KeyboardEvent | MouseEvent, turn: Turn): Steps {
    yield* state.catchUp();
    const field = openField(state, turn.visitor);
    if (field && 'key' in event && isCharacter(event)) {
      field.text = '';
      field.type(event);
    }
    const acts = !field && (!('key' in event) || event.key === 'Enter');
    if (acts) yield* perform({ type: 'act', column: state.cursor.column }, turn);
  }

  function* click(event: MouseEvent, turn: Turn, command: TableCommand): Steps {
    yield* finish(turn, true);
    yield* perform(command, turn);
    if (event.type === 'dblclick') yield* open(event, turn);
  }

  function onClick(event: MouseEvent, turn: Turn): Steps | undefined {
    const { target } = event;
    if (!isElement(target) || target.matches('.domcast-grip') || isInControl(target, grid)) return undefined;
    const title = event.type === 'click' && state.view.header.columnOf(target);
    if (title) return click(event, turn, { type: 'sort', column: title.key, adds: event.shiftKey });
    const cell = state.view.body.find(target);
    if (!cell) return undefined;
    const effect = event.type === 'click' ? effectOf(event, hasControl(event)) : 'keep';
    const place = { row: state.keys.keyOf(cell.id), column: cell.column?.key ?? state.cursor.column };
    return click(event, turn, { type: 'move', rows: 0, ...place, effect, by: 'pointer' });
  }

  commands.listen('click', onClick);
  commands.listen('dblclick', onClick);
  commands.listen('keydown', (event, turn) => {
    if (event.target === grid) return press(event, turn);
    const input = fieldFor(turn)?.input;
    const leaves = !event.isComposing && endsEdit(event);
    // On a shared page, the field has this visitor's text only while the event is being dispatched.
    return input && event.target === input && leaves ? press(event, turn, input.value) : undefined;
  });
  commands.listen('focusout', ({ target, relatedTarget }, turn) => {
    const input = fieldFor(turn)?.input;
    // An element stays the active one while its window is in the background.
    if (relatedTarget === input || grid.ownerDocument.activeElement === target) return undefined;
    return finish(turn, true, target === input ? input?.value : undefined);
  });
}
