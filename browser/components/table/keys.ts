import { commandFor, exitFor } from '../../../protocol/cells/data-table.ts';
import { endsEdit, historyKey, isCharacter } from '../../../protocol/cells/keys.ts';
import { isTaken } from '../support/keys.ts';
import { type Guess, indexOf } from './guess.ts';
import type { Table } from './table.ts';

/** What browsers give a key that goes to an input method. */
const COMPOSITION_KEY_CODE = 229;

const startsComposing = ({ key, keyCode }: KeyboardEvent): boolean =>
  key === 'Dead' || keyCode === COMPOSITION_KEY_CODE;

/** Whether enough is known of the cursor's cell to open its field, with its text or without. */
export function canOpen(guess: Guess, replaces: boolean): boolean {
  const { setup, cell, isSure } = guess;
  if (setup.rows === 'failed') return true;
  return replaces ? isSure || !setup.guarded : isSure && !guess.written.has(cell!);
}

export function takeKeys(table: Table, signal: AbortSignal): void {
  const { grid, commands, view } = table;

  /** Nearly always at once. A key waits only if what it means depends on an answer that is on its way. */
  function isReady(event: KeyboardEvent, guess: Guess): boolean {
    if (table.editor) return true;
    if (guess.isBlind) return historyKey(event) !== undefined;
    const command = commandFor(event, guess, 1);
    // Only a plain Down leads to the same place from a field as from its cell, and Up does below the first row.
    const isAlike = event.key === 'ArrowDown' || (event.key === 'ArrowUp' && guess.cursor.index > 0);
    if (table.mayReopen && !(isAlike && command?.type === 'move' && command.effect === 'select')) return false;
    // It might enter the header, where other keys mean other things.
    if (command?.type === 'move' && command.by === 'up') return !guess.isUnsettled;
    if (command?.type !== 'open' || canOpen(guess, isCharacter(event))) return true;
    if (!guess.cell) table.reveal(guess);
    return false;
  }

  function press(event: KeyboardEvent, guess: Guess): void {
    const { editor } = table;
    if (editor) {
      const exit = exitFor(event, editor.column, guess.setup);
      if (endsEdit(event)) table.close(exit !== undefined, exit);
      else editor.type(event);
      return;
    }
    const command = commandFor(event, guess, view.page());
    if (!command) return;
    if (command.type === 'move') commands.send(guess.named(command));
    else if (command.type === 'paste') commands.send({ ...command, ...guess.area() });
    else if (command.type !== 'open' && command.type !== 'act') commands.send(command);
    else if (!table.open(guess, isCharacter(event))) {
      if (event.key === 'Enter') commands.send({ ...command, type: 'act', row: guess.row });
    } else if (isCharacter(event)) press(event, guess);
    if (command.type === 'move') table.reveal();
  }

  /** Whether a key is the table's, and not the field's or the page's. Behind keys that wait, any may be for a field. */
  function takes(event: KeyboardEvent): boolean {
    const { key } = event;
    const leaves = endsEdit(event);
    // Page Up and Page Down would scroll the field out of view.
    if (table.editor && !commands.isHolding) return leaves || key.startsWith('Page') || historyKey(event) !== undefined;
    if (isTaken(event) || (leaves && commands.isHolding)) return true;
    const { setup, cell } = table.guess;
    if (key === 'Escape') return cell?.hasAttribute('aria-invalid') === true;
    // The page may have its own use for these.
    if (event.defaultPrevented) return false;
    return setup.editable.length > 0 && (key === 'Delete' || key === 'Backspace' || historyKey(event) !== undefined);
  }

  function onKey(event: KeyboardEvent): void {
    const { editor } = table;
    const { key, target } = event;
    if (target !== grid && target !== editor?.field) return;
    if (event.isComposing || startsComposing(event)) {
      // The composition goes to whatever has the focus once this key has been handled.
      const { guess } = table;
      if (!editor && !commands.isHolding && !guess.isBlind && guess.cursor.index >= 0 && guess.count > 0)
        table.open(guess, true);
      return;
    }
    const isOurs = takes(event);
    if (isOurs) event.preventDefault();
    // Escape is also for a dialog around the table.
    if (isOurs || key === 'Escape')
      table.inTurn(
        event,
        (guess) => press(event, guess),
        (guess) => isReady(event, guess),
      );
  }

  // The field is outside the grid while its row is not in the page.
  grid.parentElement!.addEventListener('keydown', onKey, { signal });
  grid.parentElement!.addEventListener(
    'input',
    ({ target }) => {
      const row = target === table.editor?.field ? table.guess.edit?.row : undefined;
      if (row) view.reveal(indexOf(row), -1);
    },
    { signal },
  );
}
