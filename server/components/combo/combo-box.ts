import type { Visitor } from '../../index.ts';
import { ASSETS } from '../assets.ts';
import { hasMethod, invalid, isIndex } from '../checks.ts';
import { Component } from '../component.ts';
import { isElement, type Markup, setAttribute } from '../markup.ts';
import { Choices, checkChoice } from './choices.ts';
import { type Choice, type ComboBoxEvents, type ComboBoxOptions, labelIn, valueIn } from './types.ts';

const MARKUP: Markup = {
  className: 'domcast-combo',
  html: '<input>',
  pattern: 'input',
  wrapped: true,
  script: ASSETS.combo,
};

/** By a component's element. One listener serves a whole form, so that the form holds none of its components. */
const resets = new WeakMap<Element, () => void>();

function resetAll({ target }: Event): void {
  if (isElement(target)) for (const element of target.querySelectorAll('.domcast-combo')) resets.get(element)?.();
}

function checkOptions<C extends Choice>(options: ComboBoxOptions<C>): void {
  if (!hasMethod(options, 'search')) throw invalid('A ComboBox needs a function as its search option.');
  const { choice, limit = 1, debounceMs = 0 } = options;
  if (choice !== undefined) checkChoice(choice);
  if (!isIndex(limit - 1, Infinity)) throw invalid(`limit is ${limit}. Give a whole number of 1 or more.`);
  if (!isIndex(debounceMs, 60_000)) throw invalid(`debounceMs is ${debounceMs}. Give a whole number below 60000.`);
}

/** A text field whose choices come from a function on the server. */
export class ComboBox<C extends Choice = Choice> extends Component<ComboBoxEvents<C>> {
  /** The field that the user types in. */
  readonly field: HTMLInputElement;
  /** Holds the value for forms. The server takes no hidden input's value from a browser. */
  readonly #hidden: HTMLInputElement;
  readonly #options: ComboBoxOptions<C>;
  readonly #choices: Choices<C>;
  #chosen: { value: string; choice?: C | undefined } = { value: '' };

  constructor(parent: Element, options: ComboBoxOptions<C>) {
    checkOptions(options);
    super(parent, options, MARKUP);
    const document = parent.ownerDocument;
    this.#options = options;
    this.field = this.element.querySelector('input')!;
    this.#hidden = this.element.insertBefore(document.createElement('input'), this.field);
    this.#hidden.type = 'hidden';
    setAttribute(this.#hidden, 'name', options.name ?? (this.field.name || this.field.id || undefined));
    this.#choices = new Choices(this.element, options, {
      signal: this.signal,
      report: (error, message) => this.report(error, message),
    });
    this.#describe();
    this.#listen();

    this.field.defaultValue = labelIn(options.choice ?? '');
    const reset = (): void => this.#store(valueIn(options.choice ?? ''), options.choice);
    reset();
    resets.set(this.element, reset);
    this.field.form?.addEventListener('reset', resetAll);
    // `populateForm` writes the hidden input.
    new document.defaultView!.MutationObserver(() => this.#follow()).observe(this.#hidden, { attributes: true });
  }

  get choice(): C | undefined {
    this.#follow();
    return this.#chosen.choice;
  }

  set choice(choice: C | undefined) {
    checkChoice(choice ?? '');
    this.#store(valueIn(choice ?? ''), choice);
    this.field.value = labelIn(choice ?? '');
  }

  /** What forms read: the choice's value, or an empty string if there is none. */
  get value(): string {
    return this.#hidden.value;
  }

  set value(value: string) {
    if (typeof value !== 'string') throw invalid(`A ComboBox's value is a string, but got ${String(value)}.`);
    const choice = value === '' ? undefined : (this.#options.find?.(value) ?? this.#choices.offered(value));
    this.#store(value, choice);
    this.field.value = labelIn(choice ?? value);
  }

  #describe(): void {
    const { list } = this.#choices;
    const attributes = {
      name: undefined,
      role: 'combobox',
      autocomplete: 'off',
      'aria-autocomplete': 'list',
      'aria-expanded': false,
      'aria-controls': list.id,
      'data-domcast-face': '',
    };
    for (const [name, value] of Object.entries(attributes)) setAttribute(this.field, name, value);
    const label = this.field.getAttribute('aria-label') ?? this.field.labels?.[0]?.textContent?.trim();
    setAttribute(list, 'aria-label', label || this.field.placeholder || undefined);
    this.element.toggleAttribute('data-free', this.#options.freeText === true);
  }

  #listen(): void {
    const { field } = this;
    const { freeText, debounceMs = 100 } = this.#options;
    field.addEventListener('input', ({ visitor }) => {
      const text = field.value;
      this.#change(freeText ? text : '', undefined, visitor);
      return this.#choices.search(text, debounceMs);
    });
    // The only `change` that a form hears from here is the component's own.
    field.addEventListener('change', () => {}, { stopPropagation: true });
    field.addEventListener('domcast:search', () => this.#choices.search(field.value));
    field.addEventListener('domcast:choose', async (event) => {
      const [text, value] = 'detail' in event && Array.isArray(event.detail) ? event.detail : [];
      if (typeof text !== 'string' || field.readOnly) return;
      // A page that has been mounted again has to find the choice anew.
      if (this.#choices.offered(value) === undefined && !(await this.#choices.search(text))) return;
      this.#choose(value, event.visitor);
    });
    this.#choices.list.addEventListener('click', ({ target, visitor }) => {
      if (isElement(target)) this.#choose(target.closest('[role=option]')?.getAttribute('data-value'), visitor);
    });
  }

  /** Only what a search has offered can be chosen. */
  #choose(value: unknown, visitor: Visitor | undefined): void {
    const choice = this.#choices.offered(value);
    if (choice === undefined || this.field.readOnly || this.field.disabled) return;
    this.field.value = labelIn(choice);
    this.#change(valueIn(choice), choice, visitor);
  }

  #change(value: string, choice: C | undefined, visitor: Visitor | undefined): void {
    const isSame = value === this.value && (choice === undefined) === (this.#chosen.choice === undefined);
    this.#store(value, choice);
    if (!isSame) this.emit('change', { value, choice }, { visitor });
  }

  #store(value: string, choice: C | undefined): void {
    this.#chosen = { value, choice };
    setAttribute(this.#hidden, 'value', value);
  }

  #follow(): void {
    if (this.#hidden.value !== this.#chosen.value) this.value = this.#hidden.value;
  }
}
