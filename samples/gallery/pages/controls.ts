import { type App, readForm } from 'domcast';

export const about = {
  title: 'Controls',
  summary: 'Every kind of control, read and written by the server.',
  group: 'Forms',
};

export default function (app: App): void {
  app.page('/gallery/controls', new URL('./controls.html', import.meta.url), ({ document }) => {
    const form = document.querySelector('form')!;
    const code = form.querySelector<HTMLInputElement>('[name=code]')!;
    const dialog = document.querySelector('dialog')!;
    const details = document.querySelector('details')!;
    const note = document.querySelector('[contenteditable]')!;

    function show(): void {
      const state = { ...readForm(form), note: note.textContent, open: details.open, answer: dialog.returnValue };
      document.querySelector('pre')!.textContent = JSON.stringify(state, null, 2);
    }

    code.addEventListener('input', () => {
      code.value = code.value.toUpperCase();
    });
    form.addEventListener('submit', show);
    document.addEventListener('input', show);
    details.addEventListener('toggle', show);
    dialog.addEventListener('close', show);
    document.querySelector('#ask')!.addEventListener('click', () => dialog.showModal());
    document.querySelector('#select')!.addEventListener('click', () => {
      code.focus();
      code.select();
    });
    show();
  });
}
