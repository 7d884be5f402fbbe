import type { Progress } from '../../../protocol/cells/commands.ts';
import { HEADER, type TableCommand } from '../../../protocol/cells/data-table.ts';
import type { Visitor } from '../../index.ts';
import { isIndex } from '../checks.ts';
import { Commands, type Performer, type Turn } from '../commands.ts';
import type { Steps } from '../steps.ts';
import type { Column } from './columns.ts';
import { cancel, copy, dismiss, paste, save, travel } from './editing.ts';
import { fitWidth } from './layout.ts';
import { moveCursor, selectAll } from './moving.ts';
import { takePlainInput } from './plain-input.ts';
import { readCommand } from './read-command.ts';
import type { Sorting } from './rows.ts';
import type { TableState } from './state.ts';

/** Carries out what users do to a table. */
export class TableInput<T> implements Performer {
  readonly #state: TableState<T>;
  /** The columns' widths in pixels, by key, as a browser last saw them. */
  #measured = new Map<number, number>();

  constructor(state: TableState<T>) {
    this.#state = state;
    const { grid } = state.view;
    takePlainInput(state, new Commands(grid, this, state.owner.signal), (command, turn) => this.#run(command, turn));
    grid.addEventListener('domcast:table', (event) => this.#onReport(event), { stopPropagation: true });
  }

  *perform(data: Record<string, unknown>, turn: Turn): Steps {
    const command = readCommand(data);
    if (command) yield* this.#run(command, turn);
  }

  editOf(visitor: Visitor | undefined): Progress['edit'] {
    const { edit } = this.#state.userOf(visitor);
    return edit && [edit.row, edit.column];
  }

  *#run(command: TableCommand, turn: Turn): Steps {
    // A typist is cells ahead by the time that a notice shows, and must still see it.
    const isTyping = command.type === 'move' ? /key|space/.test(command.by) : /open|save|cancel/.test(command.type);
    if (!isTyping || this.#state.notice === this.#state.messages.tooMany) this.#state.notice = '';
    this.#state.settle();
    yield* this.#carryOut(command, turn);
    this.#state.render();
  }

  *#carryOut(command: TableCommand, turn: Turn): Steps {
    const state = this.#state;
    const { visitor } = turn;
    const column = 'column' in command ? state.layout.shown[state.layout.placeOf(command.column)] : undefined;
    switch (command.type) {
      case 'move':
        return yield* moveCursor(state, command, turn);
      case 'all':
        return yield* selectAll(state, visitor);
      case 'open':
      case 'act': {
        const isNamed = turn.namesCount && command.row !== undefined;
        if (!isNamed) yield* state.catchUp();
        const id = isNamed ? state.keys.idOf(command.row) : state.cursorId;
        if (command.type === 'open') this.#open(id, column, visitor);
        else if (id !== undefined && column) state.owner.emit('action', state.cellOf(id, column), visitor);
        return;
      }
      case 'save':
        return yield* save(state, visitor, command.text, turn);
      case 'cancel':
        return cancel(state, visitor, command.drops);
      case 'paste':
        return yield* paste(state, command.text, command, turn);
      case 'copy':
        return yield* copy(state, command, turn);
      case 'dismiss':
        return yield* dismiss(state, turn);
      case 'undo':
      case 'redo':
        return yield* travel(state, command.type, turn);
      case 'sort':
        return column && this.#toggleSort(column, command.adds, turn);
      case 'widen':
        return column && this.#resize(column, (this.#measured.get(column.key) ?? 100) + command.pixels, visitor);
      case 'place':
        if (!column || !state.situation.setup.movable || !isIndex(command.place, state.layout.shown.length)) return;
        return state.changeLayout((layout) => layout.move(column, command.place), visitor);
    }
  }

  /** The script has a field of its own, which may have taken over from one of the application's. */
  #open(id: number | undefined, column: Column<T> | undefined, visitor: Visitor | undefined): void {
    const state = this.#state;
    const edit = id !== undefined && column ? { row: state.keys.keyOf(id), column: column.key } : undefined;
    const application = state.userOf(undefined);
    if (application.edit?.row === edit?.row) state.setEdit(application, undefined);
    state.setEdit(state.userOf(visitor), edit);
  }

  /** Ascending, then descending, then as the model has it. */
  #toggleSort(column: Column<T>, adds: boolean, turn: Turn): void {
    const state = this.#state;
    Object.assign(state.cursor, { id: undefined, index: HEADER, column: column.key });
    state.range = 'cell';
    if (!column.sortable) return;
    const keeps = adds && state.rows.canSortByMany;
    const sorts = keeps ? [...state.sorts] : state.sorts.filter((sort) => sort.column === column);
    const at = sorts.findIndex((sort) => sort.column === column);
    const next: Sorting<T>[] =
      sorts[at]?.direction === 'descending' ? [] : [{ column, direction: at < 0 ? 'ascending' : 'descending' }];
    turn.reordered = true;
    state.sortBy(sorts.toSpliced(at < 0 ? sorts.length : at, 1, ...next), turn.visitor);
  }

  /** The columns before it keep the widths that they have, so that its edge stays where it was put. */
  #resize(column: Column<T>, wanted: number, visitor: Visitor | undefined): void {
    const state = this.#state;
    const { layout } = state;
    if (!column.resizable) return;
    const width = fitWidth(wanted);
    this.#measured.set(column.key, width);
    column.pixels = width;
    for (const before of layout.shown.slice(0, layout.shown.indexOf(column))) {
      if (`${before.width ?? 'fr'}`.endsWith('fr')) before.pixels ??= this.#measured.get(before.key);
    }
    state.view.header.showWidths();
    state.owner.emit('columnresize', { column: layout.all.indexOf(column), width }, visitor);
    state.tellArrangement(visitor);
  }

  /** What the browser has measured. None of it is trusted. */
  #onReport(event: Event): void {
    const state = this.#state;
    const { shown } = state.layout;
    const report = Object('detail' in event ? event.detail : undefined);
    const { widths, resized } = report;
    if (Array.isArray(widths) && widths.length === shown.length && widths.every(Number.isFinite)) {
      this.#measured = new Map(shown.map(({ key }, place) => [key, fitWidth(widths[place])]));
      if (isIndex(resized, widths.length)) this.#resize(shown[resized]!, widths[resized], event.visitor);
    }
    state.view.viewport.take(report);
    state.render();
  }
}
