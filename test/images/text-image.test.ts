import { execFileSync } from 'node:child_process';
import { loadImage, TextImage } from 'domcast/images';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boxOf, png, rowsOf } from './pixels.ts';

const draw = (options) => rowsOf(new TextImage(options));
const sizeOf = (rows) => [rows[0].length, rows.length];
/** A background grown to a size, with no text on it. */
const grown = (rows, width, height, options) =>
  draw({ text: [], background: png(...rows), insets: { left: width, top: height, right: 0, bottom: 0 }, ...options });

describe('the background', () => {
  test('ABCDE cut at C and grown by 3 is ABCCCCDE', async () => {
    expect(await grown(['ABCDE'], 8, 1, { cut: { x: 2 } })).toEqual(['ABCCCCDE']);
    expect(await grown([...'ABCDE'], 1, 8, { cut: { y: 2 } })).toEqual([...'ABCCCCDE']);
  });

  test('is cut in the middle by default, and keeps its transparent corners', async () => {
    expect(await grown(['.A.', 'BCD', '.E.'], 5, 4)).toEqual(['.AAA.', 'BCCCD', 'BCCCD', '.EEE.']);
  });

  test('splices exactly, in either order, at any cut and to any size', async () => {
    const spliced = (items, at, added) => items.toSpliced(at, 0, ...Array(added).fill(items[at]));
    const row = fc.string({ unit: fc.constantFrom(...'ABCDE.'), minLength: 5, maxLength: 5 });
    const cases = fc.record({
      rows: fc.array(row, { minLength: 4, maxLength: 4 }),
      cut: fc.record({ x: fc.nat(4), y: fc.nat(3) }),
      wider: fc.nat(300),
      taller: fc.nat(9),
      grow: fc.constantFrom('splice', 'splice-down-first'),
    });
    const property = fc.asyncProperty(cases, async ({ rows, cut, wider, taller, grow }) => {
      const wide = rows.map((letters) => spliced([...letters], cut.x, wider).join(''));
      expect(await grown(rows, 5 + wider, 4 + taller, { cut, grow })).toEqual(spliced(wide, cut.y, taller));
    });
    await fc.assert(property, { seed: 8, numRuns: 60 });
  });

  test('grows fast by repeating pixels, smoothly by blending them, or not at all', async () => {
    expect(await grown(['AB'], 6, 1, { grow: 'fast' })).toEqual(['AAABBB']);
    expect((await grown(['AAABBB'], 24, 1, { grow: 'smooth' }))[0]).toMatch(/^A+\?+B+$/);
    expect(await grown(['AB'], 6, 6, { grow: 'none' })).toEqual(['AB']);
  });

  test.each(['splice', 'fast', 'smooth'])('never shrinks (%s)', async (grow) => {
    expect(sizeOf(await grown(['ABCDE'], 2, 3, { grow }))).toEqual([5, 3]);
  });

  test('lies over the colour, and may be an image that was loaded before', async () => {
    const background = await loadImage(png('A.'));
    expect(await draw({ text: [], insets: 0, background, backgroundColor: 'blue' })).toEqual(['AC']);
  });

  test('a cut outside it is an error', async () => {
    await expect(grown(['AB'], 6, 1, { cut: { x: 2 } })).rejects.toThrow('from 0 to 1, but not at 2');
  });
});

describe('the text', () => {
  const square = png(...Array(20).fill('A'.repeat(20)));
  const room = png(...Array(50).fill('W'.repeat(60)));
  const marked = { text: '\uFFFC', images: [square] };

  test('has 3 pixels around it by default', async () => {
    const rows = await draw(marked);
    expect([sizeOf(rows), boxOf(rows)]).toMatchObject([[26, 26], { x: 3, y: 3, width: 20, height: 20 }]);
    const inset = await draw({ ...marked, insets: { left: 10, bottom: 0 } });
    expect([sizeOf(inset), boxOf(inset)]).toMatchObject([[33, 23], { x: 10, y: 3 }]);
  });

  test.each([
    [{}, 20, 15],
    [{ align: 'left', verticalAlign: 'top' }, 3, 3],
    [{ align: 'right', verticalAlign: 'bottom' }, 37, 27],
    [{ position: { x: 7, y: 0 } }, 7, 0],
    [{ position: { x: 100 } }, 100, 15],
    [{ position: { y: 4 }, align: 'right' }, 37, 4],
    [{ position: { x: 30, y: 30 }, align: 'center', verticalAlign: 'bottom' }, 20, 10],
    [{ position: { x: 30, y: 30 }, align: 'right', verticalAlign: 'middle' }, 10, 20],
    [{ position: { x: 5, y: 5 }, align: 'right' }, 0, 5],
  ])('is placed by %o', async (options, x, y) => {
    expect(boxOf(await draw({ ...marked, background: room, ...options }), /A/)).toMatchObject({ x, y, count: 400 });
  });

  test('has its inline images at the top, the middle or the bottom of their line', async () => {
    const line = { text: 'H\uFFFC', images: [png('AA', 'AA')], size: 40, insets: 0 };
    const drawn = await Promise.all(['top', 'middle', 'bottom'].map((imageAlign) => draw({ ...line, imageAlign })));
    const [top, middle, bottom] = drawn.map((rows) => boxOf(rows, /A/).y);
    const capital = boxOf(drawn[1], /K/);
    expect([top, bottom]).toEqual([0, drawn[2].length - 2]);
    expect(Math.abs(middle + 1 - (capital.y + capital.height / 2))).toBeLessThanOrEqual(1);
    expect(() => new TextImage({ ...line, imageAlign: 'left' })).toThrow(/imageAlign must be/);
  });

  test('has a size that can be read, and so has the result', async () => {
    const image = new TextImage({ ...marked, text: '\uFFFC\uFFFC', angle: 90, background: png('W'.repeat(60)) });
    expect(await image.measure()).toEqual({ text: { width: 20, height: 40 }, image: { width: 60, height: 46 } });
    expect(sizeOf(await rowsOf(image))).toEqual([60, 46]);
  });

  test('takes inline images in turn, across runs and lines, and starts over when they run out', async () => {
    const images = [png('A'), png('BB')];
    const rows = await draw({ text: ['\uFFFC', { text: '\uFFFC\uFFFC\n\uFFFC' }], images, insets: 0, align: 'left' });
    expect(rows.filter((row) => /[^.]/.test(row))).toEqual(['ABBA', 'BB..']);
  });

  test('each line adds its height, an empty one too', async () => {
    const [one, three] = await Promise.all(['Hi', 'Hi\r\n\nHi'].map((text) => draw({ text, insets: 0 })));
    expect(sizeOf(three)).toEqual([one[0].length, 3 * one.length]);
  });

  test('runs have their own colour and size, on one baseline', async () => {
    const rows = await draw({ text: ['H', { text: 'H', color: 'blue', size: 60 }], color: 'red', size: 30 });
    const [small, large] = [boxOf(rows, /A/), boxOf(rows, /C/)];
    expect(large.x).toBeGreaterThan(small.x + small.width);
    expect(large.height / small.height).toBeCloseTo(2, 0);
    expect(large.y + large.height).toBe(small.y + small.height);
  });

  test('bold is heavier, italic leans, and an underline runs the whole way', async () => {
    const styled = (style) => draw({ text: [{ text: 'I I', ...style }], size: 40, insets: 6 });
    const [plain, bold, italic, underlined] = await Promise.all(
      [{}, { weight: 'bold' }, { style: 'italic' }, { underline: true }].map(styled),
    );
    const lean = (rows) => {
      const starts = rows.map((row) => row.indexOf('K')).filter((x) => x >= 0);
      return starts[0] - starts.at(-1);
    };
    expect(boxOf(bold, /K/).count).toBeGreaterThan(boxOf(plain, /K/).count * 1.15);
    expect([lean(plain), lean(italic) > 4]).toEqual([0, true]);
    expect([plain, underlined].map((rows) => rows.some((row) => /K{35}/.test(row)))).toEqual([false, true]);
  });

  test('turns clockwise, and the image grows to hold it', async () => {
    const options = { text: '\uFFFC', images: [png('AAAAAAAB')], size: 1, insets: 0 };
    const [upright, turned] = await Promise.all([draw(options), draw({ ...options, angle: 90 })]);
    expect(sizeOf(turned)).toEqual(sizeOf(upright).reverse());
    expect(turned.join('').replaceAll('.', '')).toBe('AAAAAAAB');
    expect(sizeOf(await draw({ ...marked, angle: 45, insets: 0 }))).toEqual([29, 29]);
  });

  test('is the same picture with the system fonts switched off, in any family', async () => {
    const program = `
      import { TextImage } from './server/images/index.ts';
      for (const font of [undefined, 'No Such Family', 'sans-serif'])
        console.log((await new TextImage({ text: 'Größe Ωж', font }).encode()).bytes.toString('base64'));`;
    const output = execFileSync(process.execPath, ['--import=tsx', '--input-type=module', '--eval', program], {
      env: { ...process.env, DISABLE_SYSTEM_FONTS_LOAD: '1' },
    });
    const pictures = await Promise.all(
      `${output}`
        .trim()
        .split('\n')
        .map((line) => rowsOf(Buffer.from(line, 'base64'))),
    );
    const expected = await draw({ text: 'Größe Ωж' });
    expect(boxOf(expected).count).toBeGreaterThan(200);
    expect(pictures).toEqual([expected, expected, expected]);
  });
});

test.each([
  [{}, 'text must be a string'],
  [{ text: '\uFFFC' }, 'needs `images`'],
  [{ text: [{ text: 'a', color: 'bleu' }] }, '"bleu" is not a CSS colour'],
  [{ text: 'a', backgroundColor: '#12' }, '"#12" is not a CSS colour'],
  [{ text: 'a', size: '12px' }, 'a size in pixels'],
  [{ text: 'a', insets: -1 }, 'whole pixels'],
  [{ text: 'a', grow: 'stretch' }, 'grow must be one of'],
  [{ text: 'a', align: 'top' }, 'align must be'],
])('refuses %o at once', (options, message) => {
  expect(() => new TextImage(options)).toThrow(message);
});

test('a text too long to draw is an error', async () => {
  await expect(new TextImage({ text: 'W'.repeat(5000) }).encode()).rejects.toMatchObject({ code: 'IMAGE_TOO_LARGE' });
});
