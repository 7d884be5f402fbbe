import { type App, ElementList } from 'domcast';

export const about = {
  title: 'Declared actions',
  summary: 'Copy, confirm, clear and follow, with no round trip.',
  group: 'Browser',
};

export default function (app: App): void {
  app.page('/gallery/actions', new URL('./actions.html', import.meta.url), ({ document }) => {
    const lines = new ElementList<string>(document.querySelector('ol')!);
    const input = document.querySelector('input')!;
    for (let count = 1; count <= 12; count++) lines.addElement(`Line ${count}`);

    document.querySelector('form')!.addEventListener('submit', () => {
      lines.addElement(input.value);
      if (lines.getLength() > 200) lines.removeElementAt(0);
    });
    document.querySelector('#empty')!.addEventListener('click', () => lines.removeAllElements());
  });
}
