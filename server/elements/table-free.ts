import { checkArray, checkIndex, checkNewElement, invalid } from './checks.ts';
import { childAt, childrenOf, requireChild, requireGap } from './children.ts';
import { attachBody, bodyOf, ElementTableBase } from './table-base.ts';

/** A table with no pattern: its rows are the parent's child elements, and new rows and cells come ready made. */
export class ElementTableFree extends ElementTableBase {
  constructor(parent: Element) {
    super(bodyOf(parent));
    attachBody(parent, this.parent);
  }

  /** The number of cells in the first row. */
  getColumnCount(): number {
    return this.getFirstRowElement()?.childElementCount ?? 0;
  }

  addRow<E extends Element>(element: E): E {
    checkNewElement(element, this.parent);
    return this.parent.appendChild(element);
  }

  insertRowAt<E extends Element>(row: number, element: E): E {
    const next = requireGap('row', this.parent, row);
    checkNewElement(element, this.parent);
    return this.parent.insertBefore(element, next);
  }

  /** Returns the row that it replaces. */
  setRowAt(row: number, element: Element): Element {
    const former = requireChild('row', this.parent, row);
    if (element === former) return former;
    checkNewElement(element, this.parent);
    return this.parent.replaceChild(element, former);
  }

  /** Takes one cell for each row. */
  addColumn(cells: readonly Element[]): Element[] {
    return this.insertColumnAt(this.getColumnCount(), cells);
  }

  insertColumnAt(column: number, cells: readonly Element[]): Element[] {
    checkIndex('column', column, this.getColumnCount() + 1);
    checkArray('cells', cells);
    const rows = this.getElementRows();
    if (cells.length !== rows.length || new Set(cells).size !== rows.length) {
      throw invalid(`one cell for each of the ${rows.length} rows`, cells);
    }
    for (const cell of cells) this.#checkNewCell(cell);
    return rows.map((row, index) => row.insertBefore(cells[index]!, childAt(row, column)));
  }

  /** Returns the cell that it replaces. */
  setCellElementAt(row: number, column: number, cell: Element): Element {
    const rowElement = requireChild('row', this.parent, row);
    const former = requireChild('column', rowElement, column);
    if (cell === former) return former;
    this.#checkNewCell(cell);
    return rowElement.replaceChild(cell, former);
  }

  removeColumnAt(column: number): Element[] | null {
    const cells = this.getCellElementsOfColumn(column);
    for (const cell of cells ?? []) cell.remove();
    return cells;
  }

  removeAllColumns(): void {
    for (const row of this) for (const cell of childrenOf(row)) cell.remove();
  }

  #checkNewCell(cell: Element): void {
    checkNewElement(cell, this.parent);
    if (cell.parentNode?.parentNode === this.parent) throw invalid('a cell that is not in the table yet', cell);
  }
}
