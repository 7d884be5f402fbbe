import { render } from 'domcast/react';
import { useState } from 'react';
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
      <form className="row" onSubmit={submit}>
        <input
          aria-label="New task"
          placeholder="What needs doing?"
          value={draft}
          onChange={(event) => setDraft(event.currentTarget.value)}
        />
        <button type="submit">Add</button>
      </form>
      <ul>
        {todos.map(({ id, text, done }) => (
          <li key={id} className="row">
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
      <p className="muted" role="status">
        {summary(todos)}
      </p>
    </>
  );
}

export default function (root: HTMLElement): void {
  render(root, <Todos />);
}
