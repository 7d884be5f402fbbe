import { type Draft, typeKey } from '../../../protocol/cells/draft.ts';
import { historyKey, type Key } from '../../../protocol/cells/keys.ts';
import { keyOf } from './guess.ts';

/** A field that the server has opened, and what it holds. */
export function offerIn(grid: Element): { input: HTMLInputElement; draft: Draft } | undefined {
  const input = grid.querySelector<HTMLInputElement>('.domcast-editor[data-caret]');
  if (!input) return undefined;
  const [anchor = 0, caret = 0] = input.dataset.caret!.split(' ').map(Number);
  return { input, draft: { text: input.value, anchor, caret } };
}

/** The field of an edit. It is the browser's own, so it opens at once, and outlives its row's element. */
export class Editor {
  readonly field: HTMLInputElement | HTMLTextAreaElement;
  /** A key. */
  readonly column: number;
  readonly #grid: Element;
  /** Undefined if the cell's text is being replaced. */
  readonly #original: string | undefined;
  readonly #opening: Draft;
  #undone: Draft | undefined;
  readonly #removed = new AbortController();
  /** What the row that it was last in says. */
  #rowText: string | null | undefined;
  /** Set if the link has been down since it opened. */
  #mayBeNewSession = false;

  constructor(
    grid: Element,
    column: number,
    title: string,
    draft: Draft,
    original: string | undefined,
    onLeave: () => void,
  ) {
    // An <input> would drop the line breaks.
    const field = document.createElement(draft.text.includes('\n') ? 'textarea' : 'input');
    const options = { signal: this.#removed.signal };
    this.field = Object.assign(field, { className: 'domcast-editor', autocomplete: 'off' });
    this.column = column;
    this.#grid = grid;
    this.#original = original;
    this.draft = this.#opening = draft;
    field.setAttribute('aria-label', title);
    // It belongs to no form, so Enter never submits one around the table.
    field.setAttribute('form', '');
    // A field also loses the focus when its row is taken out, and has it back by then. It keeps it in a background window.
    field.addEventListener(
      'blur',
      () => setTimeout(() => this.hasFocus || options.signal.aborted || onLeave()),
      options,
    );
    document.addEventListener('domcast:status', () => (this.#mayBeNewSession = true), options);
  }

  get hasFocus(): boolean {
    return Reflect.get(this.field.getRootNode(), 'activeElement') === this.field;
  }

  get isChanged(): boolean {
    return this.field.value !== this.#original?.replace(/\r\n?/g, '\n');
  }

  get draft(): Draft {
    const { value: text, selectionStart, selectionEnd, selectionDirection } = this.field;
    const [start, end] = [selectionStart ?? 0, selectionEnd ?? 0];
    return selectionDirection === 'backward'
      ? { text, anchor: end, caret: start }
      : { text, anchor: start, caret: end };
  }

  set draft({ text, anchor, caret }: Draft) {
    if (this.field.value !== text) this.field.value = text;
    this.field.setSelectionRange(
      Math.min(anchor, caret),
      Math.max(anchor, caret),
      caret < anchor ? 'backward' : 'forward',
    );
  }

  /**
   * Takes a key that the field itself has not. Undo goes back to the text that it opened with, since a browser's own
   * knows only of the keys that did not have to wait.
   */
  type(event: Key): void {
    const { draft } = this;
    const way = historyKey(event);
    const isAsOpened = draft.text === this.#opening.text;
    if (way === 'undo' && !isAsOpened) [this.#undone, this.draft] = [draft, this.#opening];
    else if (way === 'redo' && isAsOpened) this.draft = this.#undone ?? draft;
    else this.draft = typeKey(draft, event);
  }

  /** With no cell, it waits at the foot of the table. */
  showIn(cell: Element | undefined): void {
    const { field, draft } = this;
    const parent = cell ?? this.#grid.parentElement!;
    if (field.parentElement === parent && field.isConnected) return;
    if (cell) this.#rowText = cell.parentElement!.textContent;
    if (cell?.hasAttribute('aria-invalid')) field.setAttribute('aria-invalid', 'true');
    parent.append(field);
    field.focus({ preventScroll: true });
    this.draft = draft;
  }

  /** A new session has keys of its own. The row is the one that reads as before, if only one does. */
  findRow(rows: Element[]): number | undefined {
    const alike = rows.filter(({ textContent }) => textContent === this.#rowText);
    return this.#mayBeNewSession && alike.length === 1 ? keyOf(alike[0]) : undefined;
  }

  remove(): void {
    this.#removed.abort();
    this.field.remove();
  }
}
