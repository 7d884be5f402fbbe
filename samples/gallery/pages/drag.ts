import { type App, type Drop, dropTarget, ElementList, sortable } from 'domcast';

export const about = {
  title: 'Drag and drop',
  summary: 'Reorder lists and move items, by pointer or keyboard.',
  group: 'Browser',
};

const TASKS = { todo: ['Buy flour', 'Knead', 'Let it rise', 'Bake'], done: ['Find a recipe'] };

export default function (app: App): void {
  app.page('/gallery/drag', new URL('./drag.html', import.meta.url), ({ document }) => {
    const output = document.querySelector('#last')!;
    const nameOf = (item: Element): string => item.querySelector('span')!.textContent;

    for (const [id, tasks] of Object.entries(TASKS)) {
      const list = new ElementList<{ task: string }>(document.getElementById(id)!);
      list.setElementValues(tasks.map((task) => ({ task })));
      sortable(list, {
        group: 'tasks',
        onDrop({ item, toIndex }) {
          output.textContent = `The server moved “${nameOf(item)}” to place ${toIndex + 1}.`;
        },
      });
    }

    const discard = ({ item }: Drop): void => {
      output.textContent = `The server removed “${nameOf(item)}”.`;
      item.remove();
      document.querySelector<HTMLElement>('[data-domcast-handle]')?.focus();
    };
    dropTarget(document.querySelector('#bin')!, discard, { group: 'tasks' });
  });
}
