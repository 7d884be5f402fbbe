// Shows validation messages, and ties each to its controls for assistive technology.
import { isHtml } from '../dom/index.ts';
import type { Control } from './fields.ts';

/** What is wrong with one field, or with the form as a whole, which has the name '' and no controls. */
export interface Problem {
  readonly name: string;
  readonly controls: readonly Control[];
  readonly messages: string[];
}

/** Class names, with spaces between them. */
export interface Classes {
  readonly control: string;
  readonly message: string;
}

/** Returns what takes the classes away again. Those that the element had already stay. */
function addClasses(element: Element, names: string): () => void {
  const added = names.match(/\S+/g)?.filter((name) => !element.classList.contains(name)) ?? [];
  if (added.length === 0) return () => {};
  element.classList.add(...added);
  return () => element.classList.remove(...added);
}

const idCounts = new WeakMap<Document, number>();

/** One problem's messages on the page: in the designer's `data-error-for` element, or else in one made for them. */
export class Notice {
  readonly #element: Element;
  readonly #isMade: boolean;
  readonly #wasHidden: boolean;
  readonly #classes: Classes;
  readonly #removeClasses: () => void;
  /** Each with what takes its classes away. */
  readonly #controls = new Map<Control, () => void>();
  #shown = '';

  constructor(form: Element, { name, controls }: Problem, classes: Classes) {
    const given = [...form.querySelectorAll('[data-error-for]')].find(
      (element) => element.getAttribute('data-error-for')?.toLowerCase() === name.toLowerCase(),
    );
    this.#element = given ?? makeElement(form, controls);
    this.#isMade = !given;
    this.#wasHidden = this.#element.hasAttribute('hidden');
    this.#element.removeAttribute('hidden');
    this.#classes = classes;
    this.#removeClasses = addClasses(this.#element, classes.message);
    this.#element.id ||= nextId(form.ownerDocument);
  }

  /** False once the application has taken the element out, as when it renders the form again. */
  isIn(form: Element): boolean {
    return this.#element.getRootNode() === form.getRootNode();
  }

  show({ controls, messages }: Problem): void {
    this.#tie(controls);
    // Writing the same text again would have a screen reader say it again.
    if (this.#shown === messages.join('\n')) return;
    this.#shown = messages.join('\n');
    const lineBreak = () => this.#element.ownerDocument.createElement('br');
    this.#element.replaceChildren(...messages.flatMap((message, index) => (index ? [lineBreak(), message] : message)));
  }

  clear(): void {
    this.#tie([]);
    if (this.#isMade) {
      this.#element.remove();
    } else {
      this.#element.replaceChildren();
      this.#removeClasses();
      this.#element.toggleAttribute('hidden', this.#wasHidden);
    }
  }

  #tie(controls: readonly Control[]): void {
    for (const control of this.#controls.keys()) if (!controls.includes(control)) this.#mark(control, false);
    for (const control of controls) if (!this.#controls.has(control)) this.#mark(control, true);
  }

  /** Other ids in `aria-describedby`, such as a hint's, stay. */
  #mark(control: Control, isInvalid: boolean): void {
    const { id } = this.#element;
    const others = (control.getAttribute('aria-describedby')?.match(/\S+/g) ?? []).filter((other) => other !== id);
    const ids = isInvalid ? [id, ...others] : others;
    if (ids.length > 0) control.setAttribute('aria-describedby', ids.join(' '));
    else control.removeAttribute('aria-describedby');
    if (isInvalid) {
      control.setAttribute('aria-invalid', 'true');
      this.#controls.set(control, addClasses(control, this.#classes.control));
    } else {
      control.removeAttribute('aria-invalid');
      this.#controls.get(control)?.();
      this.#controls.delete(control);
    }
  }
}

function makeElement(form: Element, controls: readonly Control[]): Element {
  const last = controls.at(-1);
  const element = form.ownerDocument.createElement(last ? 'span' : 'p');
  element.className = 'domcast-error';
  element.setAttribute('role', 'alert');
  if (last) endOf(last).after(element);
  else form.prepend(element);
  return element;
}

/** A message inside a label would become part of the control's name, and one before it would part the two. */
function endOf(control: Control): Element {
  const next = control.nextElementSibling;
  const isItsLabel = isHtml(next, 'label') && control.id !== '' && next.getAttribute('for') === control.id;
  return control.closest('label') ?? (isItsLabel ? next : control);
}

function nextId(document: Document): string {
  const count = (idCounts.get(document) ?? 0) + 1;
  idCounts.set(document, count);
  return `domcast-error-${count}`;
}
