import { ElementList } from 'domcast';
import { add, FIRST, lower, mark, remove, summary, type Todo } from './todos.ts';

const MARKUP = `
  <form class="row"><input aria-label="New task" placeholder="What needs doing?"><button>Add</button></form>
  <ul>
    <li class="row">
      <label><input type="checkbox" checked="\${done}"> \${text}</label>
      <button name="lower" aria-label="Move down: \${text}">↓</button>
      <button name="remove" aria-label="Remove: \${text}">✕</button>
    </li>
  </ul>
  <p class="muted" role="status"></p>`;

export default function (root: HTMLElement): void {
  root.innerHTML = MARKUP;
  const form = root.querySelector('form')!;
  const items = root.querySelector('ul')!;
  const list = new ElementList<Todo>(items);
  let todos: Todo[];

  function show(next: Todo[]): void {
    todos = next;
    list.sync(todos, ({ id }) => id);
    root.querySelector('p')!.textContent = summary(todos);
  }

  form.addEventListener('submit', () => {
    show(add(todos, form.querySelector('input')!.value));
    form.reset();
  });
  items.addEventListener('click', (event) => {
    const control = event.target as HTMLInputElement;
    const id = todos[list.getListElementInfoFromNode(control)?.index ?? -1]?.id;
    if (!id) return;
    if (control.type === 'checkbox') show(mark(todos, id, control.checked));
    else if (control.name === 'lower') show(lower(todos, id));
    else if (control.name === 'remove') show(remove(todos, id));
  });
  show(FIRST);
}
