import type { Visitor } from '../../index.ts';
import { fromHtml, uniqueId } from '../markup.ts';
import type { Column } from './columns.ts';
import type { Layout } from './layout.ts';
import type { TableMessages } from './types.ts';

const HTML = '<div class="domcast-column-menu"><button type="button"></button><div popover role="group"></div></div>';

interface MenuHost<T> {
  readonly layout: Layout<T>;
  readonly messages: TableMessages;
  changeLayout(change: (layout: Layout<T>) => void, visitor?: Visitor): void;
}

/** A button under the table, which opens a list of its columns to tick. */
export class ColumnMenu<T> {
  readonly #host: MenuHost<T>;
  readonly #list: Element;
  #boxes = new Map<Column<T>, HTMLInputElement>();

  constructor(parent: Element, host: MenuHost<T>) {
    const menu = parent.appendChild(fromHtml(parent.ownerDocument, HTML));
    const button = menu.firstElementChild!;
    this.#host = host;
    this.#list = menu.lastElementChild!;
    this.#list.id = uniqueId(parent.ownerDocument);
    this.#list.setAttribute('aria-label', host.messages.columns);
    button.textContent = host.messages.columns;
    button.setAttribute('popovertarget', this.#list.id);
  }

  show(): void {
    const { all, shown } = this.#host.layout;
    if (all.length !== this.#boxes.size || !all.every((column) => this.#boxes.has(column))) {
      this.#list.replaceChildren();
      this.#boxes = new Map(all.map((column) => [column, this.#addBox(column)]));
    }
    for (const [{ hidden }, box] of this.#boxes)
      Object.assign(box, { checked: !hidden, disabled: !hidden && shown.length === 1 });
  }

  #addBox(column: Column<T>): HTMLInputElement {
    const label = this.#list.appendChild(
      fromHtml(this.#list.ownerDocument, '<label><input type="checkbox" form=""></label>'),
    );
    const box = label.querySelector('input')!;
    label.append(column.title);
    box.addEventListener(
      'change',
      ({ visitor }) => this.#host.changeLayout((layout) => layout.hide(column, !box.checked), visitor),
      { stopPropagation: true },
    );
    return box;
  }
}
