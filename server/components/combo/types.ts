import type { ComponentOptions } from '../component.ts';

/** A string is both its own value and its own label. An object may carry more, which stays on the server. */
export type Choice = string | { readonly value: string; readonly label: string };

export const MESSAGES = {
  searching: 'Searching…',
  empty: 'No matches.',
  more: 'Type more to see the rest.',
  failed: 'The search failed. Type to try again.',
  /** Why the browser does not send a form whose text is none of the choices. */
  unmatched: 'Choose one from the list.',
};

export interface ComboBoxOptions<C extends Choice> extends ComponentOptions {
  /** Gives the choices for a text, which may be empty. The signal is aborted once nobody waits for the answer. */
  search(text: string, options: { signal: AbortSignal }): Iterable<C> | PromiseLike<Iterable<C>>;
  /** What forms read the value by. Default: the `name` of the pattern's `<input>`. */
  name?: string;
  /** What is chosen at the start, and after a reset of its form. */
  choice?: C;
  /** Finds the choice for a value that you set. Without it, the value shows as it is. */
  find?(value: string): C | undefined;
  /** Whether a text that is none of the choices is the value. Default: false. */
  freeText?: boolean;
  /** How many choices show at most. Default: 50. */
  limit?: number;
  /** How long the typing must rest before a search starts. Default: 100. */
  debounceMs?: number;
  /** Fills a choice's element, which is empty. Default: with its label. */
  renderer?(element: HTMLElement, choice: C): void;
  messages?: Partial<typeof MESSAGES>;
}

export interface ComboBoxEvents<C> {
  /** The user has changed the value. */
  change: { value: string; choice: C | undefined };
}

export const valueIn = (choice: Choice): string => (typeof choice === 'string' ? choice : choice.value);
export const labelIn = (choice: Choice): string => (typeof choice === 'string' ? choice : choice.label);
