// @isolated

import chart from '../../samples/gallery/pages/d3-chart.ts';
import todo from '../../samples/gallery/pages/todo.ts';
import { expect, test, testApp } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';

async function serve(sample, onTestFinished) {
  const { app, logs } = testApp();
  sample(app);
  const proxy = await startProxy({ target: Number((await app.listen()).port), delay: 150 });
  onTestFinished(() => proxy.close());
  return { url: proxy.url, complaints: () => logs.filter(({ level }) => level >= 40) };
}

test.for(['todo', 'todo/preact', 'todo/react', 'todo/vue'])(
  '%s, on a slow link',
  async (path, { visit, onTestFinished }) => {
    const { url, complaints } = await serve(todo, onTestFinished);
    const address = new URL(`/gallery/${path}`, url);
    expect(await (await fetch(address)).text()).toMatch(/Buy a map.*1 left to do/s);
    const page = await visit(address);
    const tasks = () =>
      page.$$eval('li label', (all) =>
        all.map((label) => `${label.control.checked ? '✓' : ''}${label.textContent.trim()}`),
      );
    const draft = page.getByLabel('New task');

    await draft.pressSequentially('Pack <b>boots</b>', { delay: 20 });
    await draft.press('Enter');
    await expect.poll(tasks).toEqual(['✓Air the tent', 'Buy a map', 'Pack <b>boots</b>']);
    await expect.poll(() => draft.inputValue()).toBe('');

    await page.getByRole('checkbox', { name: 'Buy a map' }).click();
    await page.getByRole('checkbox', { name: 'Air the tent' }).click();
    await page.getByLabel('Move down: Air the tent').click();
    await expect.poll(tasks).toEqual(['✓Buy a map', 'Air the tent', 'Pack <b>boots</b>']);
    await page.keyboard.press('Enter');
    await expect.poll(tasks).toEqual(['✓Buy a map', 'Pack <b>boots</b>', 'Air the tent']);
    expect(await page.getByRole('status').textContent()).toBe('2 left to do');

    await page.getByLabel('Remove: Air the tent').click();
    await expect.poll(tasks).toEqual(['✓Buy a map', 'Pack <b>boots</b>']);
    expect(await page.getByRole('status').textContent()).toBe('1 left to do');
    const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    expect(loaded.filter((name) => !/\/_domcast\/|\.(css|ico)$/.test(name))).toEqual([]);
    expect(complaints()).toEqual([]);
  },
);

test('the D3 chart is in the first HTML, and its bars and axes move in steps', async ({ visit, onTestFinished }) => {
  const { url, complaints } = await serve(chart, onTestFinished);
  const address = new URL('/gallery/d3-chart', url);
  expect(await (await fetch(address)).text()).toMatch(/<rect [^>]*width="4\d\d.*>Algeria</s);
  const page = await visit(address);
  const names = () =>
    page.$$eval('#names text', (all) =>
      all.toSorted((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y).map((text) => text.textContent),
    );
  await page.evaluate(() => {
    window.places = new Set();
    const tick = document.querySelector('#names .tick:last-of-type');
    new MutationObserver(() => window.places.add(tick.getAttribute('transform'))).observe(tick, { attributes: true });
  });

  await page.getByLabel('In order of name').check();
  await expect.poll(names).toEqual(['Algeria', 'Angola', 'Chad', 'DR Congo', 'Libya', 'Mali', 'Niger', 'Sudan']);
  await page.waitForFunction('places.size > 1');
  await page.getByRole('combobox').selectOption('Europe');
  await expect.poll(names).toEqual(['Finland', 'France', 'Germany', 'Norway', 'Russia', 'Spain', 'Sweden', 'Ukraine']);
  const fills = () => page.$$eval('rect', (all) => all.map(({ style }) => style.fill));
  await expect.poll(fills).toContain('rgb(57, 85, 211)');
  expect(complaints()).toEqual([]);
});
