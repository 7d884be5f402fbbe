import { type App, Timer } from 'domcast';

export const about = {
  title: 'Widgets',
  summary: 'A Chart.js chart, fed with live data from the server.',
  group: 'Browser',
};

export default function (app: App): void {
  app.static('/gallery/chart.js', new URL('./', import.meta.resolve('chart.js')));
  app.page('/gallery/widgets', new URL('./widgets.html', import.meta.url), (session) => {
    const { document } = session;
    const chart = document.querySelector<HTMLElement>('#chart')!;
    const output = document.querySelector('output')!;
    const points: { x: string; y: number }[] = [];

    function sample(): void {
      points.push({
        x: new Date().toTimeString().slice(0, 8),
        y: Math.round(process.memoryUsage().heapUsed / 1e4) / 100,
      });
      points.splice(0, points.length - 30);
      chart.dataset.points = JSON.stringify(points);
    }
    sample();
    new Timer(session, { delay: 1000 }, sample).start();

    chart.addEventListener('pick', (event) => {
      const point = points.find(({ x }) => 'detail' in event && x === event.detail);
      if (point) output.textContent = `At ${point.x} the heap held ${point.y} MB.`;
    });
    document.querySelector('button')!.addEventListener('click', async () => {
      output.textContent = `The chart says that its axis runs from ${await session.call(chart, 'range')} MB.`;
    });
  });
}
