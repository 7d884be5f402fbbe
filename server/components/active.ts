import { setAttribute, uniqueId } from './markup.ts';

/** Marks the cell or the row that keys act on. The focus stays on their container, so it outlives any of them. */
export class ActiveMark {
  readonly #container: Element;
  readonly #prefix: string;
  #count = 0;
  #active: Element | undefined;

  constructor(container: Element) {
    this.#container = container;
    this.#prefix = `${uniqueId(container.ownerDocument)}-`;
  }

  moveTo(element: Element | undefined): void {
    if (element === this.#active) return;
    if (this.#active?.id.startsWith(this.#prefix)) this.#active.removeAttribute('id');
    this.#active?.removeAttribute('data-active');
    this.#active = element;
    element?.setAttribute('data-active', '');
    if (element && !element.id) element.id = `${this.#prefix}${++this.#count}`;
    setAttribute(this.#container, 'aria-activedescendant', element?.id);
  }
}
