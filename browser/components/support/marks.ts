// Shows what a script expects, with attributes of its own that the stylesheet puts before the server's.

/** An attribute that a few elements have at a time. */
export class Marks {
  readonly #name: string;
  #marked = new Map<Element, string>();

  constructor(name: string) {
    this.#name = `data-domcast-${name}`;
  }

  /** Takes it off all others. */
  set(values: Iterable<readonly [Element, string]>): void {
    const marked = new Map(values);
    for (const element of this.#marked.keys()) if (!marked.has(element)) element.removeAttribute(this.#name);
    for (const [element, value] of marked)
      if (element.getAttribute(this.#name) !== value) element.setAttribute(this.#name, value);
    this.#marked = marked;
  }
}

const ID_PREFIX = 'domcast-cursor-';
let lastId = 0;

/** The cursor, for the eye and for a screen reader, while it is somewhere else than the server has it. */
export class CursorMark {
  readonly #container: Element;
  readonly #active = new Marks('active');
  #named: Element | undefined;

  constructor(container: Element) {
    this.#container = container;
  }

  show(element: Element | undefined): void {
    const container = this.#container;
    const servers = container.querySelector('[data-active]');
    const marks: [Element | null | undefined, string][] =
      element === servers
        ? []
        : [
            [servers, 'false'],
            [element, 'true'],
          ];
    this.#active.set(marks.flatMap(([marked, value]) => (marked ? [[marked, value] as const] : [])));
    if (this.#named !== element && this.#named?.id.startsWith(ID_PREFIX)) this.#named.removeAttribute('id');
    this.#named = element;
    if (element && !element.id) element.id = ID_PREFIX + ++lastId;
    if (!element) container.removeAttribute('aria-activedescendant');
    else if (container.getAttribute('aria-activedescendant') !== element.id)
      container.setAttribute('aria-activedescendant', element.id);
  }
}
