import { createCanvas, loadImage } from '@napi-rs/canvas';

/** Each letter is a colour, and a dot is transparent. */
const PALETTE = {
  A: [255, 0, 0, 255],
  B: [0, 255, 0, 255],
  C: [0, 0, 255, 255],
  D: [255, 255, 0, 255],
  E: [255, 0, 255, 255],
  e: [250, 4, 252, 255],
  K: [0, 0, 0, 255],
  W: [255, 255, 255, 255],
  '.': [0, 0, 0, 0],
};

/** A PNG from rows of letters. */
export function png(...rows) {
  const canvas = createCanvas(rows[0].length, rows.length);
  const context = canvas.getContext('2d');
  const pixels = context.createImageData(canvas.width, canvas.height);
  pixels.data.set([...rows.join('')].flatMap((letter) => PALETTE[letter]));
  context.putImageData(pixels, 0, 0);
  return canvas.encodeSync('png');
}

export async function pixelsOf(source) {
  const picture = await loadImage(source instanceof Uint8Array ? source : (await source.encode()).bytes);
  const context = createCanvas(picture.width, picture.height).getContext('2d');
  context.drawImage(picture, 0, 0);
  return context.getImageData(0, 0, picture.width, picture.height);
}

/** An image or its bytes as rows of letters, with `?` for any other colour. */
export async function rowsOf(source) {
  const { data, width, height } = await pixelsOf(source);
  const letters = new Map(Object.entries(PALETTE).map(([letter, color]) => [`${color}`, letter]));
  const letterAt = (index) => letters.get(`${data.subarray(index * 4, index * 4 + 4)}`) ?? '?';
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => letterAt(y * width + x)).join(''),
  );
}

/** The box around the pixels whose letter matches. */
export function boxOf(rows, letters = /[^.]/) {
  const points = rows.flatMap((row, y) => [...row].flatMap((letter, x) => (letters.test(letter) ? [[x, y]] : [])));
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) + 1 - x, height: Math.max(...ys) + 1 - y, count: points.length };
}

export const filling = (color) => (context) => {
  context.fillStyle = color();
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
};
