import { expect, test, testApp } from '../../support/live.ts';
import { VIEWPORT, violations } from './support.ts';

async function openPage(visit, name) {
  const { app } = testApp();
  app.static('/', new URL('../../../samples/', import.meta.url));
  (await import(`../../../samples/gallery/pages/${name}.ts`)).default(app);
  return visit(new URL(`/gallery/${name}`, await app.listen()), VIEWPORT);
}

test('mail is read, drafted and deleted', async ({ visit }) => {
  const page = await openPage(visit, 'mail');
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  await page.getByRole('treeitem', { name: 'Builds' }).click();
  await page.getByText('Build 411 failed').click();
  await expect.poll(() => page.textContent('#body')).toContain('One test failed');

  await press('New draft');
  await page.getByLabel('Subject', { exact: true }).fill('<Plans>');
  await page.keyboard.press('Escape');
  await press('Keep');
  expect(await violations(page)).toEqual([]);
  await press('Save');
  await expect.poll(() => page.textContent('#subject')).toBe('<Plans>');

  await press('Delete');
  await press('Delete', page.getByRole('alertdialog'));
  await expect.poll(() => page.textContent('#count')).toBe('Drafts: 0');
});

test('the grid takes a tile, and explains an overlap', async ({ visit }) => {
  const page = await openPage(visit, 'grid-layout');
  await page.click('button');
  await expect.poll(() => page.locator('.tile').count()).toBe(9);
  await page.click('button');
  await expect.poll(() => page.textContent('.error')).toMatch(/"10 .* overlaps .*"9 /);
});

test('the clock runs', async ({ visit }) => {
  const page = await openPage(visit, 'clock');
  const first = await page.textContent('time');
  await expect.poll(() => page.textContent('time')).not.toBe(first);
});

test('the chart is painted again and again', async ({ visit }) => {
  const page = await openPage(visit, 'painted-chart');
  const first = await page.$eval('img', (img) => img.src);
  await page.waitForFunction(
    (src) => ![src, ''].includes(document.images[0].currentSrc) && document.images[0].naturalWidth === 1040,
    first,
  );
  expect(await page.textContent('#latest')).toMatch(/^[1-9]\d*$/);
});

test('text images grow with what is typed', async ({ visit }) => {
  const page = await openPage(visit, 'text-images');
  const width = () => page.$eval('img', (img) => img.naturalWidth);
  const before = await width();
  await page.fill('input', 'Save all of these changes');
  await expect.poll(width).toBeGreaterThan(before + 50);
  expect(await page.getAttribute('img', 'alt')).toBe('Save all of these changes');
});
