import database from '../../samples/gallery/pages/database.ts';
import fileTree from '../../samples/gallery/pages/file-tree.ts';
import millionRows from '../../samples/gallery/pages/million-rows.ts';
import multiplication from '../../samples/gallery/pages/multiplication.ts';
import { expect, test, testApp } from '../support/live.ts';
import { doubleClick } from './support.ts';

async function serve(register, name) {
  const { app } = testApp();
  register(app);
  return new URL(`/gallery/${name}`, await app.listen());
}

test('the multiplication table tells a product', async ({ visit }) => {
  const page = await visit(await serve(multiplication, 'multiplication'));
  await doubleClick(page.getByRole('gridcell', { name: '132' }).first());
  await expect.poll(() => page.locator('output').textContent()).toBe('11 × 12 = 132');
});

test('the million rows change by themselves', async ({ visit }) => {
  const page = await visit(await serve(millionRows, 'million-rows'));
  const readings = () => page.locator('td:nth-child(4)').allTextContents();
  const before = await readings();
  await expect.poll(readings).not.toEqual(before);
});

test('SQLite filters and saves, and another visitor sees the change', async ({ visit }) => {
  const url = await serve(database, 'database');
  const [page, other] = [await visit(url), await visit(url)];
  await page.getByRole('searchbox').fill('alban');
  await expect.poll(() => page.locator('td:first-child').allTextContents()).toEqual(['Albania']);
  await page.getByRole('gridcell', { name: 'Tirana' }).click();
  await page.keyboard.type("D'Or\n");
  await expect.poll(() => other.getByRole('gridcell', { name: "D'Or" }).count()).toBe(1);
});

test('the file tree finds its own source, and lists no dot files', async ({ visit }) => {
  const page = await visit(await serve(fileTree, 'file-tree'));
  await page.getByRole('button', { name: 'Show' }).click();
  await expect.poll(() => page.locator('output').textContent()).toBe('/samples/gallery/pages/file-tree.ts');
  const names = await page.locator('.domcast-label').allTextContents();
  expect(names).toContain('package.json');
  expect(names.filter((name) => name.startsWith('.'))).toEqual([]);
});
