import { type App, Timer } from 'domcast';
import { PaintedImage } from 'domcast/images';

export const about = {
  title: 'A painted chart',
  summary: "The server's memory, drawn on a canvas on the server.",
  group: 'Images',
};

const SECONDS = 60;
const PLOT = { left: 36, right: 510, top: 10, bottom: 234 };
// The image is transparent, so its colours have to suit a light page and a dark one.
const [GREY, BLUE] = ['#7d838f', '#5b7cfa'];

function paintChart(context: CanvasRenderingContext2D, samples: number[]): void {
  const most = Math.ceil((Math.max(...samples) * 1.1) / 40) * 40;
  const xOf = (age: number): number => PLOT.right - (age / SECONDS) * (PLOT.right - PLOT.left);
  const yOf = (value: number): number => PLOT.bottom - (value / most) * (PLOT.bottom - PLOT.top);

  context.font = '12px "Domcast Sans"';
  context.textAlign = 'right';
  for (let step = 0; step <= 4; step++) {
    const y = yOf((most * step) / 4);
    context.fillStyle = `${GREY}40`;
    context.fillRect(PLOT.left, y, PLOT.right - PLOT.left, 1);
    context.fillStyle = GREY;
    context.fillText(`${(most * step) / 4}`, PLOT.left - 8, y + 4);
  }
  for (const age of [0, 15, 30, 45]) context.fillText(age ? `${age} s ago` : 'now', xOf(age) + 8, PLOT.bottom + 20);

  context.strokeStyle = context.fillStyle = BLUE;
  context.arc(xOf(0), yOf(samples[0]!), 4, 0, 2 * Math.PI);
  context.fill();
  context.beginPath();
  for (const [age, value] of samples.entries()) context.lineTo(xOf(age), yOf(value));
  context.lineWidth = 2;
  context.lineJoin = 'round';
  context.stroke();
  context.lineTo(xOf(samples.length - 1), PLOT.bottom);
  context.lineTo(xOf(0), PLOT.bottom);
  context.fillStyle = `${BLUE}26`;
  context.fill();
}

export default function (app: App): void {
  app.sharedPage('/gallery/painted-chart', new URL('./painted-chart.html', import.meta.url), (room) => {
    const { document } = room;
    /** The newest first. */
    const samples: number[] = [];
    const chart = new PaintedImage({
      width: 520,
      height: 260,
      scale: 2,
      paint: (context) => paintChart(context, samples),
    });

    function sample(): Promise<void> {
      samples.unshift(process.memoryUsage().heapUsed / 1e6);
      samples.splice(SECONDS + 1);
      document.querySelector('#latest')!.textContent = samples[0]!.toFixed(0);
      return chart.update();
    }
    sample();
    chart.show(document.querySelector('img')!);
    new Timer(room, {}, sample).start();
  });
}
