// The life of an edit: opening, checking and saving.

import type { Visitor } from '../../index.ts';
import { type Steps, wait } from '../steps.ts';
import { Editor, editText, parseLike } from './editor.ts';
import type { TableState } from './state.ts';

/** Opens the field on the cursor's cell, if that can be edited. */
export function startEdit<T>(state: TableState<T>, visitor: Visitor | undefined): Editor | undefined {
  const { rows, cursor } = state;
  const id = rows.idAt(cursor.index);
  const column = state.columns[cursor.column];
  if (id === undefined || !column?.editable || !rows.canSet(id, column)) return undefined;
  state.closeEditor();
  state.view.viewport.reveal(cursor.index, cursor.column);
  state.render();
  const cell = state.view.body.cellAt(id, cursor.column);
  const text = editText(rows.valueAt(id, column));
  if (cell) state.openEditor(new Editor(cell, { id, column: cursor.column }, column.title, text, visitor));
  return state.editor;
}

/** Saves the edit and closes it, or leaves it open with a message. Tells whether it has closed. */
export function* finishEdit<T>(state: TableState<T>, editor: Editor): Steps<boolean> {
  const { rows, messages, owner } = state;
  const { text } = editor;
  if (text === editor.original) {
    state.closeEditor();
    return true;
  }
  rows.verify();
  if (state.editor !== editor) return true;
  const column = state.columns[editor.column]!;
  let cell = state.cellOf(editor.id, editor.column);
  const refuse = (message: string): boolean => {
    editor.refuse(message);
    const index = rows.indexOf(editor.id);
    if (index >= 0) state.view.viewport.reveal(index, editor.column);
    return false;
  };

  let value: unknown;
  try {
    value = column.parse ? column.parse(text) : parseLike(cell.value, text, messages);
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
  try {
    const problem = yield* wait(column.validate?.(value, cell));
    // The row may have moved or gone while the check ran.
    rows.verify();
    if (state.editor !== editor || owner.signal.aborted) return true;
    if (problem) return refuse(problem);
    cell = state.cellOf(editor.id, editor.column);
    yield* wait(rows.setValue(editor.id, column, value));
  } catch (error) {
    owner.report(error, "A table's edited value could not be saved.");
    return refuse(messages.notSaved);
  }
  if (state.editor === editor) state.closeEditor();
  // Saving may itself have taken the row away, which is no failure.
  else state.notice = '';
  state.render();
  owner.emit('edit', { ...cell, value, oldValue: cell.value }, editor.visitor);
  return true;
}
