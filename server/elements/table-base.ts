import { isHtml } from '../dom/index.ts';
import { checkIndex, checkMove, checkRange, isIndex } from './checks.ts';
import { childAt, childFromNode, childrenOf, indexOfChild, moveChildren } from './children.ts';
import { checkParent } from './group.ts';
import { ElementListBase, infoOf, type ListElementInfo } from './list-base.ts';

export interface TableCellElementInfo {
  readonly rowIndex: number;
  readonly columnIndex: number;
  readonly rowElement: Element;
  readonly cellElement: Element;
}

/** The element that holds the rows. A `<table>` that has none gets a new `<tbody>`, which is not yet attached. */
export function bodyOf(parent: Element): Element {
  if (!isHtml(checkParent(parent), 'table')) return parent;
  const children = childrenOf(parent);
  const body = children.find((child) => isHtml(child, 'tbody'));
  if (body) return body;
  if (children.some((child) => isHtml(child, 'tr'))) return parent;
  return parent.ownerDocument.createElementNS(parent.namespaceURI, 'tbody');
}

export function attachBody(parent: Element, body: Element): void {
  if (body === parent || body.parentNode) return;
  parent.insertBefore(body, childrenOf(parent).find((child) => isHtml(child, 'tfoot')) ?? null);
}

/**
 * Navigation, moves and removals, which need no pattern. A table is also the list of its rows.
 * The row methods never call the list methods, which a subclass may have written in terms of them.
 * A row that lacks a column's cell is passed over.
 */
export abstract class ElementTableBase extends ElementListBase implements Iterable<Element> {
  abstract getColumnCount(): number;

  getRowCount(): number {
    return this.parent.childElementCount;
  }

  getRowElementAt(row: number): Element | null {
    return childAt(this.parent, row);
  }

  getElementRows(): Element[] {
    return childrenOf(this.parent);
  }

  getFirstRowElement(): Element | null {
    return this.parent.firstElementChild;
  }

  getLastRowElement(): Element | null {
    return this.parent.lastElementChild;
  }

  /** The row that is or holds a node, such as an event's target. */
  getRowElementFromNode(node: EventTarget | null): Element | null {
    return childFromNode(this.parent, node);
  }

  /** The element whose children are the row's cells. */
  getRowContentElementAt(row: number): Element | null {
    const element = this.getRowElementAt(row);
    return element && this.cellParentOf(element);
  }

  indexOfRowElement(element: Element | null): number {
    return indexOfChild(this.parent, element);
  }

  /** The same as `indexOfRowElement`, since an element is in one place only. */
  lastIndexOfRowElement(element: Element | null): number {
    return this.indexOfRowElement(element);
  }

  getRowListElementInfoAt(row: number): ListElementInfo | null {
    return infoOf(this.parent, this.getRowElementAt(row));
  }

  getRowListElementInfoFromNode(node: EventTarget | null): ListElementInfo | null {
    return infoOf(this.parent, this.getRowElementFromNode(node));
  }

  /** Moves the rows from `start` to `end`, both included, so that the first of them has the index `to`. */
  moveRow(start: number, end: number, to: number): void {
    if (checkMove('row', start, end, to, this.getRowCount())) moveChildren(this.parent, start, end, to);
  }

  removeRowAt(row: number): Element | null {
    const element = this.getRowElementAt(row);
    if (element) this.discardRow(element);
    return element;
  }

  /** Removes the rows from one index to another, both included. */
  removeRowRange(from: number, to: number): void {
    if (!checkRange('row', from, to, this.getRowCount())) return;
    for (const row of childrenOf(this.parent, from, to)) this.discardRow(row);
  }

  removeAllRows(): void {
    for (const row of this.getElementRows()) this.discardRow(row);
  }

  getCellElementAt(row: number, column: number): Element | null {
    const cellParent = this.getRowContentElementAt(row);
    return cellParent && childAt(cellParent, column);
  }

  getCellElementsOfRow(row: number): Element[] | null {
    const cellParent = this.getRowContentElementAt(row);
    return cellParent && childrenOf(cellParent);
  }

  getCellElementsOfColumn(column: number): Element[] | null {
    if (!isIndex(column, this.getColumnCount())) return null;
    return this.getElementRows().flatMap((row) => childAt(this.cellParentOf(row), column) ?? []);
  }

  getTableCellElementInfoAt(row: number, column: number): TableCellElementInfo | null {
    return this.getTableCellElementInfoFromNode(this.getCellElementAt(row, column));
  }

  getTableCellElementInfoFromNode(node: EventTarget | null): TableCellElementInfo | null {
    const rowElement = this.getRowElementFromNode(node);
    if (!rowElement) return null;
    const cellParent = this.cellParentOf(rowElement);
    const cellElement = childFromNode(cellParent, node);
    if (!cellElement) return null;
    const columnIndex = indexOfChild(cellParent, cellElement);
    return { rowIndex: this.indexOfRowElement(rowElement), columnIndex, rowElement, cellElement };
  }

  /** Moves a column so that it has the index `to`. */
  moveColumn(from: number, to: number): void {
    const count = this.getColumnCount();
    checkIndex('column', from, count);
    checkIndex('destination', to, count);
    if (from === to) return;
    for (const row of this.getElementRows()) {
      const cellParent = this.cellParentOf(row);
      if (Math.max(from, to) < cellParent.childElementCount) moveChildren(cellParent, from, from, to);
    }
  }

  /** Returns the removed cells. */
  abstract removeColumnAt(column: number): Element[] | null;

  abstract removeAllColumns(): void;

  protected cellParentOf(row: Element): Element {
    return row;
  }

  protected override discard(row: Element): void {
    this.discardRow(row);
  }

  protected discardRow(row: Element): void {
    row.remove();
  }
}
