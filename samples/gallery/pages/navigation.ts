import type { App, Session } from 'domcast';

export const about = {
  title: 'Navigation',
  summary: 'One session at several URLs, with Back and Forward.',
  group: 'Browser',
};

const YEARS = new Map([
  ['Mercury', 88],
  ['Venus', 225],
  ['Earth', 365],
  ['Mars', 687],
]);
const PLANETS = [...YEARS.keys()];

function mount(session: Session): void {
  const { document } = session;
  const planet = (): string => session.params.planet ?? 'Mercury';
  let shown = 0;

  function show(): void {
    const days = YEARS.get(planet());
    document.querySelector('h2')!.textContent = planet();
    document.querySelector('#fact')!.textContent = days
      ? `A year there lasts ${days} days.`
      : 'No such planet is listed.';
    document.querySelector('#count')!.textContent = `URLs shown by this session: ${++shown}`;
    for (const link of document.querySelectorAll('nav a'))
      link.setAttribute('aria-current', link.textContent === planet() ? 'page' : 'false');
  }

  session.on('navigate', show);
  document.querySelector('button')!.addEventListener('click', () => {
    session.navigate(`/gallery/navigation/${PLANETS[(PLANETS.indexOf(planet()) + 1) % PLANETS.length]}`);
  });
  show();
}

export default function (app: App): void {
  const template = new URL('./navigation.html', import.meta.url);
  // With one template and one mount, the two routes are one page.
  app.page('/gallery/navigation', template, mount).page('/gallery/navigation/:planet', template, mount);
}
