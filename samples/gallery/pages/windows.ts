import { type App, type ChildWindow, Timer } from 'domcast';

export const about = {
  title: 'Windows',
  summary: 'Open, raise, retitle and close a second window.',
  group: 'Browser',
};

export default function (app: App): void {
  app.page('/gallery/windows/clock', new URL('./windows-clock.html', import.meta.url), (session) => {
    const tick = (): void => {
      session.document.querySelector('time')!.textContent = new Date().toTimeString().slice(0, 8);
    };
    new Timer(session, { delay: 1000 }, tick).start();
    tick();
  });

  app.page('/gallery/windows', new URL('./windows.html', import.meta.url), (session) => {
    const { document } = session;
    const open = document.querySelector<HTMLButtonElement>('#open')!;
    const title = document.querySelector('input')!;
    let child: ChildWindow | undefined;

    function show({ state }: ChildWindow): void {
      open.disabled = state === 'opening' || state === 'open';
      document.querySelector('fieldset')!.disabled = state !== 'open';
      document.querySelector('output')!.textContent = `The window is ${state}.`;
    }

    open.addEventListener('click', () => {
      const opened = session.openWindow('/gallery/windows/clock', { title: title.value, width: 380, height: 240 });
      const update = (): void => show(opened);
      child = opened;
      update();
      // These reject when the session ends, and by then there is nothing to show.
      for (const change of [opened.opened, opened.closed]) change.then(update, () => {});
    });
    title.addEventListener('input', () => child?.retitle(title.value));
    document.querySelector('#raise')!.addEventListener('click', () => child?.raise());
    document.querySelector('#lower')!.addEventListener('click', () => child?.lower());
    document.querySelector('#close')!.addEventListener('click', () => child?.close());
  });
}
