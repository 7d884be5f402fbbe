import 'domcast/globals';
import type { App } from 'domcast';
import dom from './todo-ways/dom.ts';
import preact from './todo-ways/preact.tsx';
import react from './todo-ways/react.tsx';
import vue from './todo-ways/vue.ts';

export const about = {
  title: 'To-do, four ways',
  summary: 'One app in plain DOM, Preact, React and Vue, all run on the server.',
  group: 'Libraries',
};

const WAYS = {
  '/gallery/todo': dom,
  '/gallery/todo/preact': preact,
  '/gallery/todo/react': react,
  '/gallery/todo/vue': vue,
};

export default function (app: App): void {
  for (const [path, mount] of Object.entries(WAYS)) {
    app.page(path, new URL('./todo.html', import.meta.url), (session) => {
      session.document.querySelector(`nav [href="${path}"]`)!.setAttribute('aria-current', 'page');
      mount(session.document.getElementById('todo')!, session);
    });
  }
}
