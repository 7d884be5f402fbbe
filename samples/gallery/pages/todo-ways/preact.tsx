/** @jsxImportSource preact */
import type { Page } from 'domcast';
import { render } from 'preact';
import { useState } from 'preact/hooks';
import { add, FIRST, lower, mark, remove, summary } from './todos.ts';

function Todos() {
  const [todos, setTodos] = useState(FIRST);
  const [draft, setDraft] = useState('');

  function submit(): void {
    setTodos(add(todos, draft));
    setDraft('');
  }

  return (
    <>
      <form class="row" onSubmit={submit}>
        <input
          aria-label="New task"
          placeholder="What needs doing?"
          value={draft}
          onInput={(event) => setDraft(event.currentTarget.value)}
        />
        <button type="submit">Add</button>
      </form>
      <ul>
        {todos.map(({ id, text, done }) => (
          <li key={id} class="row">
            <label>
              <input
                type="checkbox"
                checked={done}
                onChange={(event) => setTodos(mark(todos, id, event.currentTarget.checked))}
              />{' '}
              {text}
            </label>
            <button type="button" aria-label={`Move down: ${text}`} onClick={() => setTodos(lower(todos, id))}>
              ↓
            </button>
            <button type="button" aria-label={`Remove: ${text}`} onClick={() => setTodos(remove(todos, id))}>
              ✕
            </button>
          </li>
        ))}
      </ul>
      <p class="muted" role="status">
        {summary(todos)}
      </p>
    </>
  );
}

export default function (root: HTMLElement, { signal }: Page): void {
  render(<Todos />, root);
  signal.addEventListener('abort', () => render(null, root));
}
