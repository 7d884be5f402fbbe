import { type App, ElementTable } from 'domcast';

export const about = {
  title: 'Measuring',
  summary: 'Ask the browser for a box, a scroll position and CSS lengths.',
  group: 'Browser',
};

const LENGTHS = ['1em', '1ex', '50%'] as const;

export default function (app: App): void {
  app.page('/gallery/measure', new URL('./measure.html', import.meta.url), (session) => {
    const { document, window } = session;
    const sample = document.querySelector('#sample')!;
    const table = new ElementTable(document.querySelector('tbody')!);
    for (const name of ['Box', 'Scrolled', 'Viewport', ...LENGTHS]) table.addRow([name, '…']);

    async function show(): Promise<void> {
      const { box, scroll, viewport, lengths } = await session.measure(sample, { lengths: LENGTHS });
      const values = [
        [box.width, box.height],
        [scroll.top],
        [viewport.width, viewport.height],
        ...LENGTHS.map((length) => [lengths[length]]),
      ];
      for (const [row, sizes] of values.entries()) {
        table.setCellValueAt(row, 1, `${sizes.map((size) => Math.round(size * 10) / 10).join(' × ')} px`);
      }
    }

    session.on('connect', show);
    window.addEventListener('resize', show, { throttle: 100 });
    sample.addEventListener('scroll', show, { throttle: 100 });
    const size = document.querySelector('input')!;
    size.addEventListener('input', () => {
      sample.setAttribute('style', `font-size: ${size.valueAsNumber}px`);
      return show();
    });
  });
}
