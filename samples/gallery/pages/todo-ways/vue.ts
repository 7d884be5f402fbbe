import type { Page } from 'domcast';
import { createApp, defineComponent, ref } from 'vue';
import { add, FIRST, lower, mark, remove, summary } from './todos.ts';

const Todos = defineComponent({
  setup: () => ({ todos: ref(FIRST), draft: ref(''), add, lower, mark, remove, summary }),
  template: `
    <form class="row" @submit="todos = add(todos, draft); draft = ''">
      <input aria-label="New task" placeholder="What needs doing?" v-model="draft">
      <button>Add</button>
    </form>
    <ul>
      <li v-for="{ id, text, done } in todos" :key="id" class="row">
        <label>
          <input type="checkbox" :checked="done" @change="todos = mark(todos, id, $event.target.checked)"> {{ text }}
        </label>
        <button :aria-label="'Move down: ' + text" @click="todos = lower(todos, id)">↓</button>
        <button :aria-label="'Remove: ' + text" @click="todos = remove(todos, id)">✕</button>
      </li>
    </ul>
    <p class="muted" role="status">{{ summary(todos) }}</p>`,
});

export default function (root: HTMLElement, { signal, log }: Page): void {
  const app = createApp(Todos);
  app.config.errorHandler = (error) => log.error(error);
  app.mount(root);
  signal.addEventListener('abort', () => app.unmount());
}
