import { type App, ElementList } from 'domcast';
import { PaintedImage, TextImage, type TextImageOptions } from 'domcast/images';

export const about = {
  title: 'Text images',
  summary: 'Buttons and badges drawn on the server, on backgrounds that grow.',
  group: 'Images',
};

const paintButton = (): PaintedImage =>
  new PaintedImage({
    width: 36,
    height: 36,
    paint(context) {
      const shade = context.createLinearGradient(0, 0, 0, 36);
      shade.addColorStop(0, '#5673ee');
      shade.addColorStop(1, '#2c46b8');
      context.fillStyle = shade;
      context.roundRect(0, 0, 36, 36, 12);
      context.fill();
    },
  });

const paintTick = (): PaintedImage =>
  new PaintedImage({
    width: 16,
    height: 16,
    paint(context) {
      Object.assign(context, { strokeStyle: 'white', lineWidth: 2.5, lineCap: 'round', lineJoin: 'round' });
      context.moveTo(2, 9);
      context.lineTo(6, 13);
      context.lineTo(14, 4);
      context.stroke();
    },
  });

/** Each sample's caption, and its options for a text. */
function samples(): Record<string, (text: string) => TextImageOptions> {
  const button = { background: paintButton(), color: 'white', size: 16, insets: { left: 16, right: 16 } };
  const images = [paintTick()];
  return {
    Spliced: (text) => ({ ...button, text }),
    'Stretched smoothly': (text) => ({ ...button, text, grow: 'smooth' }),
    'Stretched fast': (text) => ({ ...button, text, grow: 'fast' }),
    'Not grown': (text) => ({ ...button, text, grow: 'none', position: { x: 6 } }),
    'An inline image': (text) => ({
      text: `\uFFFC ${text}`,
      images,
      color: 'white',
      backgroundColor: '#17703c',
      insets: 8,
    }),
    'Runs and lines': (text) => ({
      ...button,
      text: [
        { text, weight: 'bold' },
        '\n',
        { text: 'and ', size: 12, style: 'italic' },
        { text: 'close', size: 12, underline: true, color: '#ffe08a' },
      ],
      align: 'left',
      insets: 12,
    }),
    'A badge': (text) => ({ text: text.toUpperCase(), size: 11, weight: 'bold', backgroundColor: '#ffd964' }),
    'At an angle': (text) => ({ text, angle: -12, size: 20, weight: 'bold', color: '#e0483e' }),
    Upright: (text) => ({ ...button, text, angle: -90, size: 12, insets: 10 }),
  };
}

export default function (app: App): void {
  app.page('/gallery/text-images', new URL('./text-images.html', import.meta.url), ({ document }) => {
    const input = document.querySelector('input')!;
    const figures = new ElementList<string>(document.querySelector('.samples')!);
    const text = (): string => input.value.slice(0, input.maxLength);

    for (const [caption, optionsFor] of Object.entries(samples())) {
      const image = new TextImage(optionsFor(text())).show(figures.addElement(caption).querySelector('img')!);
      input.addEventListener('input', () => image.update(optionsFor(text())), { throttle: 150 });
    }
  });
}
