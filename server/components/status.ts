import { fromHtml, setAttribute } from './markup.ts';

const HTML = '<div class="domcast-status"><span role="status"></span><button type="button" hidden></button></div>';

/** The line under a component that says why it shows nothing, and offers another try after a failure. */
export class StatusLine {
  readonly retryButton: HTMLElement;
  readonly #text: Element;

  constructor(parent: Element, retryLabel: string) {
    const line = parent.appendChild(fromHtml(parent.ownerDocument, HTML));
    this.#text = line.firstElementChild!;
    this.retryButton = line.querySelector('button')!;
    this.retryButton.textContent = retryLabel;
  }

  show(text: string, canRetry = false): void {
    if (this.#text.textContent !== text) this.#text.textContent = text;
    setAttribute(this.retryButton, 'hidden', canRetry ? undefined : '');
  }
}
