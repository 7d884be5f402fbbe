// Asks the application for choices, and lists those for the latest text.

import { setTimeout as sleep } from 'node:timers/promises';
import { invalid } from '../checks.ts';
import { partOf } from '../lifetime.ts';
import { fromHtml, uniqueId } from '../markup.ts';
import { type Choice, type ComboBoxOptions, labelIn, MESSAGES, valueIn } from './types.ts';

const HTML =
  '<div class="domcast-choices" popover="manual"><ul role="listbox" tabindex="-1"></ul><p role="status"></p></div>';

/** A browser may choose from a list that later answers, still on their way to it, have replaced. */
const ANSWERS_KEPT = 8;

export function checkChoice(choice: unknown): void {
  const parts = typeof choice === 'string' ? [] : ['value', 'label'].map((name) => Object(choice)[name]);
  if (parts.some((part) => typeof part !== 'string')) {
    throw invalid("A ComboBox's choice is a string, or an object whose value and label are strings.");
  }
}

interface Owner {
  signal: AbortSignal;
  report(error: unknown, message: string): void;
}

export class Choices<C extends Choice> {
  readonly list: HTMLElement;
  readonly #status: Element;
  readonly #options: ComboBoxOptions<C>;
  readonly #messages: typeof MESSAGES;
  readonly #owner: Owner;
  /** The latest first. */
  #answers: C[][] = [];
  #asking: AbortController | undefined;

  constructor(parent: Element, options: ComboBoxOptions<C>, owner: Owner) {
    const popup = parent.appendChild(fromHtml(parent.ownerDocument, HTML));
    this.list = popup.querySelector('ul')!;
    this.list.id = uniqueId(parent.ownerDocument);
    this.#status = popup.querySelector('p')!;
    this.#options = options;
    this.#messages = { ...MESSAGES, ...options.messages };
    this.#owner = owner;
    Object.assign(popup.dataset, { searching: this.#messages.searching, unmatched: this.#messages.unmatched });
  }

  /** The choice with a value, among those that were offered lately. */
  offered(value: unknown): C | undefined {
    return this.#answers.flat().find((choice) => valueIn(choice) === value);
  }

  /** Ends the search before it. Resolves to false if this one has been ended in turn. */
  async search(text: string, delayMs = 0): Promise<boolean> {
    this.#asking?.abort();
    this.#asking = partOf(this.#owner.signal);
    const { signal } = this.#asking;
    try {
      if (delayMs > 0) await sleep(delayMs, undefined, { signal });
      const found = await this.#options.search(text, { signal });
      if (!signal.aborted) this.#take(text, found);
    } catch (error) {
      if (signal.aborted) return false;
      this.#owner.report(error, "A ComboBox's search failed.");
      this.#show(text, [], this.#messages.failed);
    }
    return !signal.aborted;
  }

  #take(text: string, found: Iterable<C>): void {
    if (typeof found !== 'object' || !found?.[Symbol.iterator]) {
      throw invalid("A ComboBox's search must give a list of choices.");
    }
    const { limit = 50 } = this.#options;
    const choices: C[] = [];
    for (const choice of found) {
      checkChoice(choice);
      if (choices.push(choice) > limit) break;
    }
    const { more, empty } = this.#messages;
    this.#show(text, choices.slice(0, limit), choices.length > limit ? more : choices.length > 0 ? '' : empty);
  }

  #show(text: string, choices: C[], status: string): void {
    this.list.replaceChildren(...choices.map((choice, index) => this.#render(choice, index)));
    // By this the browser tells whether the list answers what its field holds now.
    this.list.dataset.text = text;
    this.#status.textContent = status;
    this.#answers = [choices, ...this.#answers].slice(0, ANSWERS_KEPT);
  }

  #render(choice: C, index: number): HTMLElement {
    const option = this.list.ownerDocument.createElement('li');
    option.id = `${this.list.id}-${index}`;
    option.setAttribute('role', 'option');
    Object.assign(option.dataset, { value: valueIn(choice), label: labelIn(choice) });
    if (this.#options.renderer) this.#options.renderer(option, choice);
    else option.textContent = labelIn(choice);
    return option;
  }
}
