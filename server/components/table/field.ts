import { type Draft, draftOf, typeKey } from '../../../protocol/cells/draft.ts';
import { setAttribute } from '../markup.ts';

/**
 * The field of an edit that no script began: the application did, or a key that came before the table's script. A
 * script puts its own field in this one's place, with the same text and caret.
 */
export class Field {
  readonly input: HTMLInputElement;
  #draft!: Draft;

  constructor(cell: Element, title: string, text: string) {
    this.input = Object.assign(cell.ownerDocument.createElement('input'), { className: 'domcast-editor', value: text });
    this.text = text;
    this.input.setAttribute('aria-label', title);
    this.input.setAttribute('autocomplete', 'off');
    if (cell.hasAttribute('aria-invalid')) this.input.setAttribute('aria-invalid', 'true');
    // It belongs to no form, so Enter never submits one around the table.
    this.input.setAttribute('form', '');
    cell.append(this.input);
  }

  get text(): string {
    return this.#draft.text;
  }

  set text(text: string) {
    this.#take(draftOf(text));
  }

  type(event: KeyboardEvent): void {
    this.#take(typeKey(this.#draft, event));
    this.input.value = this.text;
  }

  #take(draft: Draft): void {
    this.#draft = draft;
    setAttribute(this.input, 'data-caret', `${draft.anchor} ${draft.caret}`);
  }
}
