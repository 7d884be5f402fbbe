import { DomcastError } from '../errors.ts';
import { describe } from './checks.ts';
import { childAt, childrenOf, moveChildren } from './children.ts';
import { dropFixedId, nextSuffix, suffixIds } from './ids.ts';
import { checkStructure, found } from './painter.ts';
import { Stencil } from './stencil.ts';

export interface ElementTableStructure {
  /** The element whose children are the row's cells. */
  getRowContentElement?(rowElement: Element, row: number): Element | null;
  getCellContentElement?(cellElement: Element, row: number, column: number): Element | null;
}

/** A table's patterns for rows and for cells, which follow its columns as they come, go and move. */
export class RowPattern {
  readonly #document: Document;
  readonly structure: ElementTableStructure | undefined;
  stencil: Stencil;
  /** The stencil whose first cell is the pattern for new columns. */
  readonly #original: Stencil;
  #nextColumn: number;
  #cells: Stencil[] | undefined;

  /** With `former`, the same columns under another structure. */
  constructor(
    document: Document,
    row: Element,
    structure: ElementTableStructure | null | undefined,
    former?: RowPattern,
  ) {
    this.#document = document;
    this.structure = checkStructure(structure, 'getRowContentElement', 'getCellContentElement');
    const columns = former?.stencil.columns;
    this.stencil = this.#compile(
      row,
      columns?.length === this.cellParentOf(row, 0).childElementCount ? columns : undefined,
    );
    this.#original = former ? former.#original : this.stencil;
    this.#nextColumn = Math.max(former ? former.#nextColumn : 0, this.stencil.columns.length);
    if (this.#original.parts.length === 0) {
      throw new DomcastError(
        'PATTERN_MISSING',
        `The sample row ${describe(row)} has no child element to use as the pattern for cells.\n` +
          'Put one in it for each column, such as <tr><td>${name}</td><td>${born}</td></tr>.',
      );
    }
  }

  cellParentOf(row: Element, index: number): Element {
    return this.structure?.getRowContentElement ? found(this.structure.getRowContentElement(row, index), row) : row;
  }

  contentOf(cell: Element, row: number, column: number): Element {
    const { structure } = this;
    return structure?.getCellContentElement ? found(structure.getCellContentElement(cell, row, column), cell) : cell;
  }

  /** A copy of the pattern for rows. */
  row(): Element {
    return this.stencil.pattern(this.#document);
  }

  /** A copy of the pattern for new columns. */
  cell(): Element {
    const cell = this.cellParentOf(this.#original.pattern(this.#document), 0).firstElementChild!;
    cell.remove();
    dropFixedId(cell);
    return cell;
  }

  /** For a cell that was not stamped along with its row. */
  cellStencil(column: number): Stencil {
    this.#cells ??= [];
    this.#cells[column] ??= Stencil.of(childAt(this.cellParentOf(this.row(), 0), column)!, {
      kind: 'item',
      structure: this.structure,
      areasOf: (root) => [{ root, content: this.contentOf(root, 0, column) }],
    });
    return this.#cells[column];
  }

  insertColumns(column: number, count: number): void {
    const added = Array.from({ length: count }, () => this.#nextColumn++);
    const { columns } = this.stencil;
    this.#change([...columns.slice(0, column), ...added, ...columns.slice(column)], (cellParent) => {
      const next = childAt(cellParent, column);
      for (const cell of added.map(() => this.cell())) {
        // The row may still have the cell that this one is a copy of.
        suffixIds(cell, nextSuffix(this.#document));
        cellParent.insertBefore(cell, next);
      }
    });
  }

  moveColumn(from: number, to: number): void {
    const { columns } = this.stencil;
    const moved = columns.toSpliced(from, 1).toSpliced(to, 0, columns[from]!);
    this.#change(moved, (cellParent) => moveChildren(cellParent, from, from, to));
  }

  removeColumns(column: number, count: number): void {
    this.#change(this.stencil.columns.toSpliced(column, count), (cellParent) => {
      for (const cell of childrenOf(cellParent, column, column + count - 1)) cell.remove();
    });
  }

  #change(columns: readonly number[], edit: (cellParent: Element) => void): void {
    const row = this.row();
    edit(this.cellParentOf(row, 0));
    this.stencil = this.#compile(row, columns);
    this.#cells = undefined;
  }

  #compile(row: Element, columns: readonly number[] | undefined): Stencil {
    const areasOf = (pattern: Element) =>
      childrenOf(this.cellParentOf(pattern, 0)).map((root, column) => ({
        root,
        content: this.contentOf(root, 0, column),
      }));
    return Stencil.of(row, { kind: 'row', structure: this.structure, areasOf, columns });
  }
}
