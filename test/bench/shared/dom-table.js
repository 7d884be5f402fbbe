import { row } from './markup.js';
import { MARK, rowSource, SWAPPED } from './rows.js';

const labelOf = (element) => element.firstChild.nextSibling.firstChild.firstChild;

/** The table in plain DOM calls. The floor runs it in the page; domcast and remote-dom run it on the server. */
export class DomTable {
  #body;
  #pattern;
  #selected;
  #take = rowSource();

  constructor(body) {
    const holder = body.ownerDocument.createElement('tbody');
    holder.innerHTML = row('id', 'label');
    this.#body = body;
    this.#pattern = holder.firstChild;
  }

  add(count) {
    for (const { id, label } of this.#take(count)) {
      const element = this.#pattern.cloneNode(true);
      element.firstChild.firstChild.data = String(id);
      labelOf(element).data = label;
      this.#body.appendChild(element);
    }
  }

  update() {
    const rows = this.#body.children;
    for (let index = 0; index < rows.length; index += 10) labelOf(rows[index]).data += MARK;
  }

  swap() {
    const [a, b] = SWAPPED.map((index) => this.#body.children[index]);
    const afterB = b.nextSibling;
    this.#body.insertBefore(b, a);
    this.#body.insertBefore(a, afterB);
  }

  select(element) {
    this.#selected?.removeAttribute('class');
    element.setAttribute('class', 'danger');
    this.#selected = element;
  }

  remove(element) {
    element.remove();
  }

  clear() {
    this.#body.textContent = '';
    this.#selected = undefined;
  }
}

/** What a click in a row asks for. */
export const rowAction = (target) => (target.localName === 'span' ? 'remove' : 'select');
