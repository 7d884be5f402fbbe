import { copiedTextOf, type Exit, rangeOf, type TableCommand } from '../../../protocol/cells/data-table.ts';
import { type Draft, draftOf } from '../../../protocol/cells/draft.ts';
import { isInRange } from '../../../protocol/cells/range.ts';
import { Commands } from '../support/commands.ts';
import { CursorMark, Marks } from '../support/marks.ts';
import { isPending } from '../support/mount.ts';
import { Editor, offerIn } from './editor.ts';
import { Guess, indexOf, keyOf } from './guess.ts';
import { followView, headersOf, type View } from './view.ts';

/** Undefined if the cell shows a refused text, which is tried again even if it is not changed. */
const savedTextOf = (cell: Element): string | undefined =>
  cell.hasAttribute('aria-invalid') ? undefined : copiedTextOf(cell);

/** Shows a table as its user's commands will leave it, and has their edit. */
export class Table {
  readonly grid: HTMLTableElement;
  readonly commands: Commands<TableCommand>;
  readonly view: View;
  editor: Editor | undefined;
  /** Each runs after anything may have changed. */
  readonly watchers: (() => void)[] = [];
  readonly #cursor: CursorMark;
  readonly #marks = { range: new Marks('range'), selected: new Marks('selected'), text: new Marks('text') };
  readonly #offers = new WeakSet<Element>();
  /** Where the cursor was last shown. */
  #place = '';
  /** The save whose field is to open again if it is refused. */
  #reopens: TableCommand | undefined;

  constructor(grid: HTMLTableElement, signal: AbortSignal) {
    this.grid = grid;
    this.view = followView(grid, signal);
    this.#cursor = new CursorMark(grid);
    this.commands = new Commands(grid, signal, (isOwnDoing) => this.#show(isOwnDoing));
    grid.addEventListener('focusin', () => queueMicrotask(() => this.#takeOffer()), { signal });
    signal.addEventListener('abort', () => this.editor?.remove());
  }

  get guess(): Guess {
    const { commands } = this;
    return new Guess(this.grid, commands.unanswered, commands.progress.edit);
  }

  /** Whether the user's last command is a save that may reopen its field, so that only its answer tells where keys go. */
  get mayReopen(): boolean {
    return this.#reopens !== undefined;
  }

  /** Runs an action in its turn, and not while only the server knows where the cursor is going. */
  inTurn(event: Event, action: (guess: Guess) => void, isReady = (guess: Guess) => !guess.isBlind): void {
    this.commands.inTurn(
      event,
      () => {
        this.#takeOffer();
        action(this.guess);
      },
      () => isReady(this.guess),
    );
  }

  reveal({ cursor, setup } = this.guess): void {
    this.view.reveal(cursor.index, setup.shown.indexOf(cursor.column));
  }

  /** Opens the field on the cursor's cell: with its text, or empty for what is about to be typed. False if it cannot be edited. */
  open(guess: Guess, replaces: boolean): boolean {
    const { cell, row, cursor, setup } = guess;
    if (!setup.editable.includes(cursor.column) || cell?.hasAttribute('aria-readonly') || (!cell && !replaces))
      return false;
    const text = replaces ? undefined : copiedTextOf(cell!);
    this.#edit(row, cursor.column, draftOf(text ?? ''), replaces ? undefined : savedTextOf(cell!));
    this.reveal();
    return true;
  }

  /** Closes the field. With an exit, the cursor moves on from its cell, to the row that was seen there before the save. */
  close(saves: boolean, exit?: Exit): void {
    const { editor, commands } = this;
    if (!editor) return;
    const { edit, row, cursor } = this.guess;
    if (editor.hasFocus) this.grid.focus({ preventScroll: true });
    this.editor = undefined;
    editor.remove();
    // The record may be gone, or the session a new one, which has not heard of the edit.
    if (!edit) commands.send({ type: 'open', row: editor.findRow(this.guess.rows) ?? -1, column: editor.column });
    if (exit) {
      const { move } = exit;
      // On a shared page, someone else may have taken the cursor away.
      const isAway = edit?.row && row !== undefined && (keyOf(edit.row) !== row || cursor.column !== editor.column);
      if (isAway) commands.send({ ...move, rows: 0, row: keyOf(edit.row), effect: 'keep', by: 'pointer' });
      commands.send(this.guess.named(move));
      this.reveal();
    }
    const end: TableCommand =
      saves && editor.isChanged ? { type: 'save', text: editor.draft.text } : { type: 'cancel', drops: !saves };
    if (exit?.reopens && end.type === 'save') this.#reopens = end;
    commands.send(end);
    if (exit?.select) commands.send(this.guess.named(exit.select));
  }

  #edit(row: number | undefined, column: number, draft: Draft, original: string | undefined): void {
    const title = headersOf(this.grid)[this.guess.setup.shown.indexOf(column)]?.textContent ?? '';
    this.editor = new Editor(this.grid, column, title, draft, original, () => this.close(true));
    this.commands.send({ type: 'open', row, column });
  }

  /** Takes over a field that the server has opened: for the application, or for keys that came before this script. */
  #takeOffer(): void {
    const { grid } = this;
    const offer = offerIn(grid);
    if (!offer || this.#offers.has(offer.input)) return;
    const isOurs =
      offer.input.matches(':focus') ||
      (grid.matches(':focus') && this.commands.progress.done === 0 && !isPending(grid));
    if (!isOurs) return;
    this.#offers.add(offer.input);
    this.close(true);
    const cell = offer.input.parentElement!;
    const column = this.guess.setup.shown[[...cell.parentElement!.children].indexOf(cell)]!;
    this.#edit(keyOf(cell.parentElement!), column, offer.draft, savedTextOf(cell));
  }

  #reopen(): void {
    const [last] = this.commands.unanswered.at(-1) ?? [];
    if (!this.#reopens || last === this.#reopens) return;
    this.#reopens = undefined;
    const { guess } = this;
    if (!last && this.grid.matches(':focus') && guess.cell?.hasAttribute('aria-invalid')) this.open(guess, false);
  }

  #show(isOwnDoing: boolean): void {
    this.#reopen();
    const { guess } = this;
    const { rows, cursor, edit } = guess;
    const range = cursor.range === 'cell' ? undefined : rangeOf(guess);
    const inRange = rows.flatMap((row) =>
      range ? [...row.children].filter((_, place) => isInRange(range, indexOf(row), place)) : [],
    );
    const changed = rows.filter((row) => guess.isSelected(row) !== (row.getAttribute('aria-selected') === 'true'));
    this.#marks.range.set(inRange.length > 1 ? inRange.map((cell) => [cell, '']) : []);
    this.#marks.selected.set(changed.map((row) => [row, `${guess.isSelected(row)}`]));
    this.#marks.text.set(
      [...guess.written].flatMap(([cell, text]) => (text === undefined ? [] : [[cell, text] as const])),
    );
    this.#cursor.show(guess.cell);
    this.editor?.showIn(edit && guess.cellIn(edit.row, edit.column));

    // A message under the rows may have taken the room of the cursor's.
    const place = `${cursor.index} ${cursor.column} ${this.grid.clientHeight}`;
    if (isOwnDoing && place !== this.#place) this.reveal(guess);
    this.#place = place;
    this.#takeOffer();
    for (const watcher of this.watchers) watcher();
  }
}
