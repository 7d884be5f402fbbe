import { PaintedImage } from 'domcast/images';
import { expect, SLOW_LINK, test, waitForStatus } from '../support/live.ts';

/** An image whose amount of red is the number of its version. */
function counting() {
  const state = { version: 0 };
  const paint = (context) => {
    context.fillStyle = `rgb(${state.version} 0 0)`;
    context.fillRect(0, 0, 8, 8);
  };
  const image = new PaintedImage({ width: 8, height: 8, paint });
  const next = () => {
    state.version++;
    return image.update();
  };
  return { state, next, mount: (_, $) => image.show($('img')) };
}

/** Notes each version that the element loads, and each failure. */
const watch = (page) =>
  page.evaluate(() => {
    window.seen = [];
    const img = document.querySelector('img');
    const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    img.addEventListener('error', () => seen.push('broken'));
    img.addEventListener('load', () => {
      context.drawImage(img, 0, 0);
      seen.push(context.getImageData(0, 0, 1, 1).data[0]);
    });
  });
const seen = (page) => page.evaluate(() => window.seen);

test('the old picture stays on screen until the new one has arrived', async ({ open }) => {
  const { next, mount } = counting();
  const { page, flush } = await open('<img alt="">', mount);
  const shot = () => page.screenshot({ clip: { x: 0, y: 0, width: 30, height: 30 } });
  const before = await shot();
  const held = [];
  await page.route('**/assets/*', (route) => held.push(route));
  for (let count = 0; count < 2; count++) await next();
  await flush();
  await expect.poll(() => held.length).toBeGreaterThan(0);
  expect(await shot()).toEqual(before);
  await held.at(-1).continue();
  await expect.poll(shot).not.toEqual(before);
});

test('updates that outrun a slow link still move the picture, and it ends on the last', async ({ open }) => {
  const { state, next, mount } = counting();
  const { page } = await open('<img alt="">', mount, SLOW_LINK);
  await watch(page);
  const running = setInterval(() => state.version < 255 && next(), 40);
  await expect
    .poll(async () => (await seen(page)).length)
    .toBeGreaterThan(2)
    .finally(() => clearInterval(running));
  await next();
  await expect.poll(async () => (await seen(page)).at(-1)).toBe(state.version);
  expect(await seen(page)).not.toContain('broken');
});

test('a page that was offline catches up', async ({ open }) => {
  const { next, mount } = counting();
  const { page, proxy } = await open('<img alt="">', mount, { proxy: {} });
  await watch(page);
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
  for (let count = 0; count < 5; count++) await next();
  proxy.down = false;
  await expect.poll(async () => (await seen(page)).at(-1)).toBe(5);
  expect(await seen(page)).not.toContain('broken');
});
