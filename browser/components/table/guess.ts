import { readBlock } from '../../../protocol/cells/block.ts';
import {
  type Area,
  areaOf,
  type Cursor,
  goalOf,
  HEADER,
  type Move,
  outcomeOf,
  type Setup,
  type Situation,
  type TableCommand,
} from '../../../protocol/cells/data-table.ts';
import { headersOf } from './view.ts';

export const keyOf = (row: Element | undefined): number | undefined =>
  Number(row?.getAttribute('data-row')) || undefined;
export const indexOf = (row: Element): number => Number(row.getAttribute('aria-rowindex') ?? Number.NaN) - 2;

const blocks = new WeakMap<object, string[][]>();

/** A table as it will be once the server has carried out the commands that are on their way. */
export class Guess implements Situation {
  readonly setup: Setup;
  readonly count: number;
  readonly rows: Element[];
  cursor: Cursor;
  /** The cell of this user's edit. Its row is undefined until it is in the page. */
  edit: { row: Element | undefined; column: number } | undefined;
  /** The cells that are being written, with their new text if that is known. */
  readonly written = new Map<Element, string | undefined>();
  /** This user's own writes may be moving rows, or changing cells that were not in the page. */
  isUnsettled = false;
  /** A sort is under way, so the rows in the page will not stay where they are. */
  isSorting: boolean;
  /** The cursor or the columns are about to go where only the server knows. */
  isBlind = false;
  isSelected = (row: Element): boolean => row.getAttribute('aria-selected') === 'true';
  readonly #grid: HTMLTableElement;
  readonly #byIndex: Map<number, Element>;
  readonly #byKey: Map<unknown, Element>;
  /** Set once the cursor's index is no more than a guess: with the key of its row, if that is known. */
  #lost: { row: number | undefined } | undefined;

  constructor(grid: HTMLTableElement, commands: [TableCommand, boolean][], edit: [number, number] | undefined) {
    this.#grid = grid;
    this.setup = JSON.parse(grid.dataset.setup!);
    this.cursor = JSON.parse(grid.dataset.cursor!);
    this.count = Number(grid.getAttribute('aria-rowcount')) - 1;
    this.isSorting = this.setup.rows === 'behind';
    this.rows = [...grid.querySelectorAll(':scope > tbody > [data-row]')];
    this.#byIndex = new Map(this.rows.map((row) => [indexOf(row), row]));
    this.#byKey = new Map(this.rows.map((row) => [keyOf(row), row]));
    this.edit = edit && { row: this.#byKey.get(edit[0]), column: edit[1] };
    for (const [command, namesCount] of commands) this.#play(command, namesCount);
  }

  /** The key of the cursor's row, if it is known. */
  get row(): number | undefined {
    return this.#lost ? this.#lost.row : keyOf(this.#byIndex.get(this.cursor.index));
  }

  get cell(): Element | undefined {
    const { index, column } = this.cursor;
    if (index === HEADER || this.count === 0) return headersOf(this.#grid)[this.setup.shown.indexOf(column)];
    // While a sort is under way, the place is right although the row is not.
    return this.#lost?.row ? undefined : this.cellIn(this.#byIndex.get(index), column);
  }

  /** Whether the cursor's cell is the one that the server will take it to be. */
  get isSure(): boolean {
    return this.cell !== undefined && !this.#lost && !this.isUnsettled;
  }

  cellIn(row: Element | undefined, column: number): Element | undefined {
    return row?.children[this.setup.shown.indexOf(column)];
  }

  /** The same move, with the name of the row that the user will see it reach. */
  named(move: Move): Move {
    if (this.#lost || this.isSorting) return move;
    return { ...move, row: keyOf(this.#byIndex.get(goalOf(move, this.cursor.index, this.count))) };
  }

  /** The cells that the range, or a block pasted in it, covers. It names the rows if all are in the page. */
  area(block?: string[][]): Area {
    const area = areaOf(this, block);
    if (!area || this.#lost || this.isSorting || area.height > this.rows.length) return { columns: area?.columns };
    const rows = Array.from({ length: area.height }, (_, at) => keyOf(this.#byIndex.get(area.top + at)));
    return { columns: area.columns, rows: rows.every((row) => row !== undefined) ? rows : undefined };
  }

  cellsIn({ rows = [], columns = [] }: Area): (Element | undefined)[][] {
    return rows.map((row) => columns.map((column) => this.cellIn(this.#byKey.get(row), column)));
  }

  #play(command: TableCommand, namesCount: boolean): void {
    const { edit, cursor, setup } = this;
    switch (command.type) {
      case 'move':
        this.#move(command, namesCount || command.by === 'pointer' ? command.row : undefined);
        return;
      case 'all':
        this.cursor = { ...cursor, range: 'all' };
        if (setup.selection === 'multiple') this.isSelected = () => true;
        return;
      case 'open':
        this.edit = { row: this.#byKey.get((namesCount && command.row) || this.row), column: command.column };
        return;
      case 'save':
      case 'cancel':
        this.edit = undefined;
        if (edit && command.type === 'save') this.#write(this.cellIn(edit.row, edit.column), edit.column, command.text);
        return;
      case 'paste':
        this.#paste(command, namesCount);
        return;
      case 'dismiss':
        for (const cell of this.cellsIn(this.area()).flat())
          if (cell?.hasAttribute('aria-invalid')) this.written.set(cell, undefined);
        return;
      case 'sort':
        this.cursor = { ...cursor, index: HEADER, column: command.column, range: 'cell' };
        this.#lost = undefined;
        this.isSorting ||= this.cell?.hasAttribute('aria-sort') === true;
        return;
      case 'undo':
      case 'redo':
      case 'place':
        this.isBlind = true;
    }
  }

  #move(move: Move, named: number | undefined): void {
    const row = this.#byKey.get(named);
    const isPlaced = row !== undefined && indexOf(row) >= 0;
    const index = isPlaced ? indexOf(row) : goalOf(move, this.cursor.index, this.count);
    if (named !== undefined) this.#lost = isPlaced ? undefined : { row: named };
    else if (this.#lost || this.isSorting) this.#lost = { row: undefined };
    const {
      isSelected: was,
      cursor: { anchor },
    } = this;
    const [cursor, selects] = outcomeOf(move, index, this);
    const isHere = (other: Element): boolean => indexOf(other) === index;
    const isBetween = (other: Element): boolean => (indexOf(other) - anchor.index) * (indexOf(other) - index) <= 0;
    this.cursor = cursor;
    this.isSelected = {
      keep: was,
      only: isHere,
      toggle: (other: Element) => (isHere(other) ? !was(other) : this.setup.selection === 'multiple' && was(other)),
      span: isBetween,
      add: (other: Element) => isBetween(other) || was(other),
    }[selects];
  }

  #paste(command: Area & { text: string }, namesCount: boolean): void {
    const block = blocks.get(command) ?? readBlock(command.text);
    blocks.set(command, block);
    const fill = block.length === 1 && block[0]!.length === 1 ? block[0]![0] : undefined;
    const area = namesCount && command.rows ? command : this.area(block);
    this.isUnsettled ||= !area.rows;
    this.cellsIn(area).forEach((cells, down) => {
      for (const [across, cell] of cells.entries()) {
        const [column, text] = [area.columns![across]!, fill ?? block[down]?.[across]];
        if (text !== undefined && this.setup.editable.includes(column)) this.#write(cell, column, text);
      }
    });
  }

  #write(cell: Element | undefined, column: number, text: string): void {
    this.isUnsettled ||= !cell || this.setup.ordering.includes(column);
    if (cell && !cell.hasAttribute('aria-readonly')) this.written.set(cell, text);
  }
}
