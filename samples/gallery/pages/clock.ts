import { type App, Timer } from 'domcast';

export const about = {
  title: 'Clock',
  summary: 'A timer that keeps time and ends with its session.',
  group: 'Sessions',
};

/** How many seconds each hand takes to go round. */
const HANDS = { hours: 43_200, minutes: 3600, seconds: 60 };

export default function (app: App): void {
  app.page('/gallery/clock', new URL('./clock.html', import.meta.url), (session) => {
    const { document } = session;
    const button = document.querySelector('button')!;

    function showTime(): void {
      const seconds = Math.round(Date.now() / 1000);
      document.querySelector('time')!.textContent = new Date(seconds * 1000).toISOString().slice(11, 19);
      for (const [id, period] of Object.entries(HANDS)) {
        const degrees = Math.round(((seconds % period) / period) * 360);
        document.getElementById(id)!.setAttribute('transform', `rotate(${degrees})`);
      }
    }

    function start(): Timer {
      showTime();
      return new Timer(session, { initialDelay: 1000 - (Date.now() % 1000) }, showTime).start();
    }

    let timer = start();
    button.addEventListener('click', () => {
      timer = timer.running ? timer.stop() : start();
      button.textContent = timer.running ? 'Stop' : 'Start';
    });
  });
}
