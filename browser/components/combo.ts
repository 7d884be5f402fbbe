// The browser's part of a ComboBox. Keys act at once. One that needs the list is finished when the list has come.

import { isPending, mountEach, watch } from './support/mount.ts';

/** Keeps the popup off the window's edge. */
const MARGIN = 8;

const isSame = (a: string, b: string): boolean =>
  a.trim().localeCompare(b.trim(), undefined, { sensitivity: 'accent' }) === 0;

/** Writes only what differs, since each write has the component drawn again. */
function mark(element: Element, name: string, value: string | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** Below the field, or above it where it would fit better. */
function place(popup: HTMLElement, field: Element): void {
  const { left, top, bottom, width } = field.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const isAbove = clientHeight - bottom < Math.min(top, popup.scrollHeight + MARGIN);
  const lengths = {
    '--left': Math.max(0, Math.min(left, clientWidth - width)),
    '--width': width,
    '--offset': isAbove ? clientHeight - top : bottom,
    '--room': (isAbove ? top : clientHeight - bottom) - MARGIN,
  };
  for (const [name, length] of Object.entries(lengths)) {
    if (popup.style.getPropertyValue(name) !== `${length}px`) popup.style.setProperty(name, `${length}px`);
  }
  mark(popup, 'data-above', isAbove ? '' : undefined);
}

class Combo {
  readonly #root: HTMLElement;
  readonly #field: HTMLInputElement;
  readonly #hidden: HTMLInputElement;
  readonly #popup: HTMLElement;
  readonly #list: HTMLElement;
  #isOpen = false;
  /** Counts in the answer to the field's text, which may not be here yet. Below zero, it counts from the end. */
  #active: number | undefined;
  /** The user has typed since the last choice. */
  #isDraft = false;
  /** The text that the user has finished with. The choice is made as soon as its answer is here. */
  #finished: string | undefined;
  /** A submit that waits for that choice. */
  #submit: SubmitEvent | undefined;
  #chosen: { text: string; value: string; label: string } | undefined;
  /** The text that the browser has been told is none of the choices. */
  #unmatched: string | undefined;

  constructor(root: HTMLElement, signal: AbortSignal) {
    this.#root = root;
    this.#field = root.querySelector('[role=combobox]')!;
    this.#hidden = root.querySelector('[type=hidden]')!;
    this.#popup = root.querySelector('.domcast-choices')!;
    this.#list = root.querySelector('[role=listbox]')!;
    const on = <E extends Event>(target: EventTarget, type: string, listener: (event: E) => void, capture = false) =>
      target.addEventListener(
        type,
        (event) => {
          listener(event as E);
          this.#draw();
        },
        { signal, capture },
      );
    on(this.#field, 'keydown', (event: KeyboardEvent) => this.#onKey(event));
    on(this.#field, 'input', () => this.#onInput());
    on(this.#field, 'click', () => this.#isOpen || this.#open());
    on(this.#field, 'blur', () => this.#finish());
    // The focus stays in the field.
    on(this.#popup, 'mousedown', (event) => event.preventDefault());
    on(this.#popup, 'click', (event) => this.#onClick(event));
    on(window, 'domcast:send', (event: CustomEvent<Event>) => this.#holdSubmit(event, event.detail), true);
    on(window, 'submit', (event) => this.#holdSubmit(event, event), true);
    on(window, 'domcast:status', ({ detail }: CustomEvent<string>) => detail === 'live' && this.#resume(), true);
    for (const type of ['scroll', 'resize']) on(window, type, () => {}, true);
    watch(root, signal, () => this.#draw());
    // The user may have been quicker than this script.
    if (document.activeElement === this.#field && this.#field.value !== this.#field.defaultValue) this.#onInput();
    this.#draw();
  }

  get #isStale(): boolean {
    return this.#list.dataset.text !== this.#field.value;
  }

  get #isFinishing(): boolean {
    return this.#finished === this.#field.value;
  }

  get #options(): HTMLElement[] {
    return [...this.#list.querySelectorAll<HTMLElement>(':scope > [role=option]')];
  }

  get #activeOption(): HTMLElement | undefined {
    if (this.#active === undefined || this.#isStale) return undefined;
    const options = this.#options;
    return options.at(this.#active % options.length);
  }

  #tell(name: string, detail?: unknown): void {
    this.#field.dispatchEvent(new CustomEvent(`domcast:${name}`, { detail }));
  }

  #open(): void {
    if (this.#field.readOnly) return;
    this.#isOpen = true;
    this.#active = this.#finished = undefined;
    if (!isPending(this.#field)) this.#tell('search');
  }

  #onInput(): void {
    this.#isOpen = this.#isDraft = true;
    this.#active = this.#finished = this.#chosen = this.#submit = undefined;
    this.#hidden.value = this.#root.hasAttribute('data-free') ? this.#field.value : '';
  }

  #onKey(event: KeyboardEvent): void {
    const { key, altKey } = event;
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    if (key === 'ArrowDown' || (key === 'ArrowUp' && !altKey)) {
      if (!this.#isOpen) this.#open();
      if (!altKey) this.#active = key === 'ArrowDown' ? (this.#active ?? -1) + 1 : (this.#active ?? 0) - 1;
    } else if (this.#isOpen && (key === 'Escape' || key === 'ArrowUp')) {
      this.#isOpen = false;
      this.#active = undefined;
    } else if (key === 'Enter') {
      const isChoosing = this.#isOpen && this.#active !== undefined;
      this.#finish();
      // Any other Enter sends the form.
      if (!isChoosing) return;
    } else {
      if (/^(Arrow|Home$|End$)/.test(key) && !this.#isFinishing) this.#active = undefined;
      return;
    }
    event.preventDefault();
  }

  #onClick(event: Event): void {
    // A `<label>` around the component would click the field.
    event.preventDefault();
    const option = this.#options.find((each) => event.composedPath().includes(each));
    if (option) this.#choose(option);
  }

  #finish(): void {
    this.#isOpen = false;
    const text = this.#field.value;
    if (this.#active !== undefined || (this.#isDraft && text)) this.#finished = text;
  }

  /** Takes the active choice, or else the one that the user has spelt out. */
  #conclude(): void {
    const text = this.#field.value;
    const option = this.#activeOption ?? this.#options.find(({ dataset }) => isSame(dataset.label!, text));
    if (option) this.#choose(option);
    else if (this.#isDraft && text && !this.#root.hasAttribute('data-free')) this.#setUnmatched(text);
    this.#isDraft = false;
    this.#active = this.#finished = undefined;
    const submit = this.#submit;
    this.#submit = undefined;
    if (submit) this.#field.form?.requestSubmit(submit.submitter?.isConnected ? submit.submitter : null);
  }

  #choose({ dataset }: HTMLElement): void {
    this.#chosen = { text: this.#list.dataset.text!, value: dataset.value!, label: dataset.label! };
    this.#isOpen = this.#isDraft = false;
    this.#active = this.#finished = undefined;
    this.#field.value = this.#chosen.label;
    // This makes the label the user's own input, which no older write may replace.
    this.#field.dispatchEvent(new Event('change'));
    this.#tell('choose', [this.#chosen.text, this.#chosen.value]);
    this.#hidden.value = this.#chosen.value;
  }

  #setUnmatched(text: string | undefined): void {
    this.#unmatched = text;
    this.#field.setCustomValidity(text === undefined ? '' : this.#popup.dataset.unmatched!);
  }

  /** `carrier` is the submit itself, or the script's notice that it is about to send it. */
  #holdSubmit(carrier: Event, event: Event): void {
    if (!this.#isFinishing || !(event instanceof SubmitEvent) || event.target !== this.#field.form) return;
    carrier.preventDefault();
    this.#submit = event;
  }

  /** A page that has been mounted again knows nothing of the choice, or of the search that was under way. */
  #resume(): void {
    const chosen = this.#chosen;
    if (chosen?.label === this.#field.value) this.#tell('choose', [chosen.text, chosen.value]);
    else if (this.#isOpen || this.#isFinishing) this.#tell('search');
  }

  #draw(): void {
    const field = this.#field;
    if (this.#isFinishing && !this.#isStale) this.#conclude();
    if (this.#unmatched && (this.#unmatched !== field.value || this.#hidden.value)) this.#setUnmatched(undefined);

    const active = this.#isOpen ? this.#activeOption : undefined;
    const hasMoved = active && !active.hasAttribute('aria-selected');
    for (const option of this.#options) mark(option, 'aria-selected', option === active ? 'true' : undefined);
    mark(field, 'aria-activedescendant', active?.id);
    mark(field, 'aria-expanded', `${this.#isOpen && this.#list.hasChildNodes()}`);
    mark(this.#list, 'aria-busy', this.#isStale ? 'true' : undefined);
    if (this.#popup.isConnected) this.#popup.togglePopover(this.#isOpen);
    if (this.#isOpen) place(this.#popup, field);
    if (hasMoved) active.scrollIntoView({ block: 'nearest' });
  }
}

export default function start(): void {
  mountEach('domcast-combo', (root, signal) => new Combo(root, signal));
}
