import { type App, type AppOptions, createApp, ElementList } from 'domcast';

export function makeApp(options: AppOptions = {}): App {
  const notes = ['Open app.ts, and change something.'];

  const app = createApp({ templateDirs: [new URL('templates', import.meta.url)], ...options });
  app.static('/', new URL('public', import.meta.url));

  const site = app.layout('layout.html');

  site.view('/', 'notes.html', ({ root }) => {
    const list = new ElementList(root.querySelector('ul')!);
    for (const text of notes) list.addElement({ text });
  });

  site.view('/new', 'new.html', ({ root, session }) => {
    const field = root.querySelector('textarea')!;
    // This runs on the server, whether or not the browser has scripts turned on.
    root.querySelector('form')!.addEventListener('submit', () => {
      notes.push(field.value);
      session.navigate('/', { flash: 'Your note was saved.' });
    });
  });

  return app;
}
