import type { Visitor } from '../../index.ts';
import { clamp, isIndex } from '../checks.ts';
import { hasControl, isCharacter, isInControl, isSelectAll, type SelectionMode } from '../gestures.ts';
import { isElement } from '../markup.ts';
import { Queue, type Steps, wait } from '../steps.ts';
import { finishEdit, startEdit } from './editing.ts';
import type { Editor } from './editor.ts';
import { IndexSet } from './index-set.ts';
import { HEADER, type TableState } from './state.ts';

/** In pixels. */
const WIDTH_STEP = 16;
const LEAST_WIDTH = 32;
const MOST_WIDTH = 4000;

/** The keys that end an edit. The field handles all others itself. */
const LEAVING_KEYS = ['Enter', 'Escape', 'Tab', 'ArrowUp', 'ArrowDown'];

type Gesture = KeyboardEvent | MouseEvent;

/**
 * What keys and clicks do to a table. The browser decides nothing: it sends each one, and they are carried out here in
 * order, so none is lost however slow the link or the source.
 */
export class TableInput<T> {
  readonly #state: TableState<T>;
  readonly #mode: SelectionMode;
  readonly #queue = new Queue();
  /** The columns' widths in pixels, as a browser last saw them. */
  #measured: number[] = [];

  constructor(state: TableState<T>, mode: SelectionMode) {
    this.#state = state;
    this.#mode = mode;
    const { grid } = state.view;
    const { signal } = state.owner;
    const listen = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      handle: (event: HTMLElementEventMap[Type], target: HTMLElement) => Steps<unknown> | undefined,
    ): void =>
      grid.addEventListener(type, (event) => {
        const task = isElement(event.target) && !signal.aborted ? handle(event, event.target) : undefined;
        return task && this.#queue.add(this.#perform(task));
      });
    listen('keydown', (event, target) => this.#onKey(event, target));
    listen('click', (event, target) => this.#onClick(event, target));
    listen('dblclick', (event, target) => this.#onClick(event, target));
    listen('focusout', (event, target) => this.#onLeave(event, target));
    grid.addEventListener('domcast:table', (event) => this.#onReport(event), { stopPropagation: true });
  }

  *#perform(task: Steps<unknown>): Steps {
    const state = this.#state;
    if (state.owner.signal.aborted) return;
    state.notice = '';
    state.settle();
    yield* task;
    state.render();
  }

  /** The open edit, if it is this visitor's or the application's. */
  #editorOf({ visitor }: Event): Editor | undefined {
    const { editor } = this.#state;
    return (editor?.visitor ?? visitor) === visitor ? editor : undefined;
  }

  #onKey(event: KeyboardEvent, target: HTMLElement): Steps | undefined {
    if (target === this.#state.view.grid) return this.#press(event);
    const editor = this.#editorOf(event);
    if (target !== editor?.input || event.isComposing || !LEAVING_KEYS.includes(event.key)) return undefined;
    // On a shared page, the field has this visitor's text only while the event is being dispatched.
    return this.#leaveField(editor, editor.input.value, this.#press(event));
  }

  #onLeave(event: FocusEvent, target: HTMLElement): Steps<unknown> | undefined {
    const { grid } = this.#state.view;
    const editor = this.#editorOf(event);
    const next = event.relatedTarget;
    // An element stays the active one while its window is in the background.
    const isOwn = next === editor?.input || (isElement(next) && grid.contains(next) && !isInControl(next, grid));
    const stays = grid.ownerDocument.activeElement === target || isOwn;
    const then = stays ? undefined : this.#finish(event);
    return target === editor?.input ? this.#leaveField(editor, editor.input.value, then) : then;
  }

  *#leaveField(editor: Editor, text: string, then: Steps<unknown> | undefined): Steps {
    editor.text = text;
    if (then) yield* then;
  }

  /** Saves the visitor's edit, if there is one, and tells whether they may move on. */
  *#finish(event: Event): Steps<boolean> {
    const editor = this.#editorOf(event);
    return editor ? yield* finishEdit(this.#state, editor) : true;
  }

  #onClick(event: MouseEvent, target: HTMLElement): Steps | undefined {
    const { grid, header, body } = this.#state.view;
    if (target.matches('.domcast-grip') || isInControl(target, grid)) return undefined;
    const column = header.columnOf(target);
    if (column >= 0) return event.type === 'click' ? this.#clickHeader(event, column) : undefined;
    return body.find(target) && this.#clickCell(event, target);
  }

  *#clickHeader(event: MouseEvent, column: number): Steps {
    if (!(yield* this.#finish(event))) return;
    yield* this.#move(HEADER, column);
    this.#toggleSort(event.visitor);
  }

  *#clickCell(event: MouseEvent, target: HTMLElement): Steps {
    const state = this.#state;
    if (!(yield* this.#finish(event))) return;
    const cell = state.view.body.find(target);
    const index = cell ? state.rows.indexOf(cell.id) : -1;
    if (!cell || index < 0) return;
    Object.assign(state.cursor, { id: cell.id, index, column: Math.max(0, cell.column) });
    // A click acts on the row that was seen, so it does not wait for other rows that are on their way.
    if (event.type === 'click') yield* this.#choose(event, hasControl(event));
    else this.#activate(event.visitor);
  }

  *#press(event: KeyboardEvent): Steps {
    const state = this.#state;
    const { cursor } = state;
    const { key, visitor } = event;
    const editor = this.#editorOf(event);
    if (editor) {
      if (key === 'Escape') return state.closeEditor();
      if (!LEAVING_KEYS.includes(key)) return editor.type(event);
      if (!(yield* finishEdit(state, editor)) || key === 'Enter') return;
      if (key === 'Tab') return yield* this.#move(cursor.index, cursor.column + (event.shiftKey ? -1 : 1));
    }

    if (cursor.index !== HEADER) yield* this.#awaitRows();
    const inHeader = cursor.index === HEADER || state.rows.count === 0;
    const goal = this.#goalOf(event);
    if (inHeader && event.shiftKey && (key === 'ArrowLeft' || key === 'ArrowRight')) {
      const width = (this.#measured[cursor.column] ?? 100) + (key === 'ArrowLeft' ? -WIDTH_STEP : WIDTH_STEP);
      this.#resize(cursor.column, width, visitor);
    } else if (goal) {
      const from = cursor.index;
      yield* this.#move(...goal);
      const keepsSelection = hasControl(event) && key.startsWith('Arrow') && !event.shiftKey;
      if (cursor.index !== from && !keepsSelection) yield* this.#choose(event, false);
    } else if (isSelectAll(event)) {
      if (this.#mode === 'multiple') yield* this.#chooseRange(0, state.rows.count - 1, false, visitor);
    } else if (key === 'Enter' || key === ' ') {
      if (inHeader) return this.#toggleSort(visitor);
      yield* this.#move(cursor.index, cursor.column);
      if (key === 'Enter') this.#activate(visitor);
      else yield* this.#choose(event, this.#mode === 'multiple' || hasControl(event));
    } else if (!inHeader && (key === 'F2' || isCharacter(event)) && state.columns[cursor.column]?.editable) {
      yield* this.#move(cursor.index, cursor.column);
      const opened = startEdit(state, visitor);
      if (opened && key !== 'F2') opened.text = '';
      opened?.type(event);
    }
  }

  /** Where a key moves the cursor to. */
  #goalOf(event: KeyboardEvent): [index: number, column: number] | undefined {
    const { cursor, rows, columns, view } = this.#state;
    const { index, column } = cursor;
    if (event.altKey) return undefined;
    const goals = new Map<string, [number, number]>([
      ['ArrowUp', [event.shiftKey ? Math.max(index - 1, Math.min(index, 0)) : index - 1, column]],
      ['ArrowDown', [index + 1, column]],
      ['ArrowLeft', [index, column - 1]],
      ['ArrowRight', [index, column + 1]],
      ['PageUp', [Math.max(index - view.viewport.size, Math.min(index, 0)), column]],
      ['PageDown', [index + view.viewport.size, column]],
      ['Home', [hasControl(event) ? 0 : index, 0]],
      ['End', [hasControl(event) ? rows.count - 1 : index, columns.length - 1]],
    ]);
    return goals.get(event.key);
  }

  /** Waits for the rows that are on their way, once: a source that keeps changing always has more. */
  *#awaitRows(): Steps {
    yield* wait(this.#state.rows.work);
    this.#state.settle();
  }

  *#move(index: number, column: number): Steps {
    const state = this.#state;
    const { cursor, rows } = state;
    cursor.id = undefined;
    cursor.index = clamp(index, HEADER, rows.count - 1);
    cursor.column = clamp(column, 0, state.columns.length - 1);
    state.view.viewport.reveal(cursor.index, cursor.column);
    state.render();
    if (cursor.index !== HEADER) yield* this.#awaitRows();
    cursor.id = rows.idAt(cursor.index);
  }

  /** Changes the selection for a key or a click on the cursor's row. */
  *#choose(event: Gesture, toggles: boolean): Steps {
    const state = this.#state;
    const { id, index } = state.cursor;
    const isMultiple = this.#mode === 'multiple';
    if (id === undefined || this.#mode === 'none') return;
    if (isMultiple && event.shiftKey) {
      const adds = hasControl(event) && event.type === 'click';
      return yield* this.#chooseRange(state.anchor.index, index, adds, event.visitor);
    }
    state.anchor = { id, index };
    const keepsOthers = toggles && (isMultiple || state.selection.has(id));
    state.select(keepsOthers ? state.selection.toggle(id) : IndexSet.of([id]), event.visitor);
  }

  *#chooseRange(from: number, to: number, adds: boolean, visitor: Visitor | undefined): Steps {
    const state = this.#state;
    if (state.rows.count === 0) return;
    const asked = state.rows.idsBetween(Math.min(from, to), Math.max(from, to) + 1);
    if (!asked) state.notice = state.messages.tooMany;
    const ids = yield* wait(asked);
    if (ids) state.select(adds ? ids.union(state.selection) : ids, visitor);
  }

  #activate(visitor: Visitor | undefined): void {
    const state = this.#state;
    const { id, column } = state.cursor;
    if (id === undefined || column >= state.columns.length || startEdit(state, visitor)) return;
    state.owner.emit('action', state.cellOf(id, column), visitor);
  }

  /** Ascending, then descending, then as the model has it. */
  #toggleSort(visitor: Visitor | undefined): void {
    const state = this.#state;
    const column = state.columns[state.cursor.column];
    if (!column?.sortable) return;
    const now = state.sort?.column === column ? state.sort.direction : undefined;
    const direction = now ? 'descending' : 'ascending';
    state.arrange(now === 'descending' ? undefined : { column, direction }, state.filter);
    state.owner.emit('sort', { sort: state.publicSort }, visitor);
  }

  /** The columns before it keep the widths that they have, so that its edge stays where it was put. */
  #resize(place: number, wanted: number, visitor: Visitor | undefined): void {
    const { columns, view, owner } = this.#state;
    if (!columns[place]?.resizable) return;
    const width = clamp(Math.round(wanted), LEAST_WIDTH, MOST_WIDTH);
    this.#measured[place] = width;
    columns.forEach((column, at) => {
      const flexes = `${column.width ?? 'fr'}`.endsWith('fr');
      if ((at === place || (at < place && flexes)) && this.#measured[at]) column.width = `${this.#measured[at]}px`;
    });
    view.header.showWidths();
    owner.emit('columnresize', { column: place, width }, visitor);
  }

  /** What the browser has measured. None of it is trusted. */
  #onReport(event: Event): void {
    const state = this.#state;
    const { top, size, moves, sender, widths, resized } = Object('detail' in event ? event.detail : undefined);
    if (Array.isArray(widths) && widths.length === state.columns.length && widths.every(Number.isFinite)) {
      this.#measured = widths.map((width) => clamp(Math.round(width), LEAST_WIDTH, MOST_WIDTH));
      if (isIndex(resized, widths.length)) this.#resize(resized, widths[resized], event.visitor);
    }
    state.view.viewport.take(top, size, moves, sender);
    state.render();
  }
}
