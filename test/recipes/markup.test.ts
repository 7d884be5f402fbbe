// The listings of docs/recipes.md, as they stand there.

import { fileURLToPath } from 'node:url';
import { transformSync } from 'esbuild';
import { axeViolations, deferred, pageWith } from '../components/support.ts';
import { expect, SLOW_LINK, settled, test } from '../support/live.ts';
import { listing } from './support.ts';

const markupOf = (heading, more = '') => pageWith(listing('recipes.md', heading, 'html') + more);

/** A mount that runs a recipe's code, with the functions that it declares. */
function mountOf(heading, given = {}) {
  const { code } = transformSync(listing('recipes.md', heading, 'ts'), { loader: 'ts' });
  return ({ document }) => new Function('document', ...Object.keys(given), code)(document, ...Object.values(given));
}

test('a wait shows only once it has lasted, and ends with the answer', async ({ open }) => {
  const answer = deferred();
  const markup = `<style>${listing('recipes.md', 'Showing a wait')}</style><button>Go</button>`;
  const { page } = await open(markup, (_, $) => $('button').addEventListener('click', () => answer.promise));
  const opacities = await page.$eval('button', (button) => {
    button.click();
    const [fade] = button.getAnimations();
    return [0, 399, 420, 599].map((ms) => {
      fade.currentTime = ms;
      return Number(getComputedStyle(button).opacity).toFixed(1);
    });
  });
  expect(opacities).toEqual(['1.0', '1.0', '1.0', '0.5']);
  const opacity = () => page.$eval('button', (button) => getComputedStyle(button).opacity);
  await expect.poll(opacity).toBe('0.5');
  answer.resolve();
  await expect.poll(opacity).toBe('1');
});

test.for(['Tabs', 'Tabs with Bootstrap'])('%s switch at once, and the server fills one', async (heading, { open }) => {
  const orders = deferred();
  const library =
    heading === 'Tabs' ? '' : '<link rel=stylesheet href=/css/bootstrap.css><script src=/js/bootstrap.js></script>';
  const before = (page) =>
    page.route('**/bootstrap.*', (route) => {
      const file = `../../node_modules/bootstrap/dist${new URL(route.request().url()).pathname}`;
      return route.fulfill({ path: fileURLToPath(new URL(file, import.meta.url)) });
    });
  const mount = mountOf(heading, { listOrders: () => orders.promise });
  const { page } = await open(markupOf(heading, library), mount, { ...SLOW_LINK, before });
  await page.getByText('Profile').click();
  await page.keyboard.press('ArrowRight');
  expect([await page.isVisible('#profile'), await page.innerText('#orders')]).toEqual([false, 'Loading…']);
  orders.resolve('Two orders');
  await page.getByText('Two orders').waitFor();
  expect(await axeViolations(page)).toEqual([]);
});

test('a menu opens under its button, closes at a choice, and tells the server', async ({ open }) => {
  const ran = [];
  const { page } = await open(markupOf('Menus'), mountOf('Menus', { run: (action) => ran.push(action) }), SLOW_LINK);
  await page.getByText('Actions').press('Enter');
  const [button, menu] = [await page.getByText('Actions').boundingBox(), await page.locator('#actions').boundingBox()];
  expect(menu.y).toBeCloseTo(button.y + button.height, 0);
  expect(await axeViolations(page)).toEqual([]);
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await page.isVisible('#actions')).toBe(false);
  await settled(page);
  expect(ran).toEqual(['delete']);
});

test('a toast shows, and leaves the document when its time is up', async ({ open }) => {
  const { page, $ } = await open(markupOf('Toasts', '<button id="save">Save</button>'), mountOf('Toasts'), SLOW_LINK);
  await page.click('#save');
  await page.getByRole('status').getByText('Saved.').hover();
  expect(await axeViolations(page)).toEqual([]);
  await page.$eval('#toasts p', (line) => line.getAnimations()[0].finish());
  await expect.poll(() => $('#toasts').childElementCount).toBe(0);
});
