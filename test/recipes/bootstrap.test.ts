import { expect, test } from '../support/live.ts';
import { listing, run } from './support.ts';

test("the recipe for Bootstrap gives messages and questions Bootstrap's looks", async ({ visit }) => {
  const template = JSON.stringify({ html: listing('frameworks.md', 'Bootstrap', 'html') });
  const { url } = await run(listing('frameworks.md', 'Bootstrap', 'ts').replace("'bootstrap.html'", template));
  const page = await visit(url, { reducedMotion: 'reduce' });
  const styleOf = (selector, name) => page.$eval(selector, (element, name) => getComputedStyle(element)[name], name);
  const DANGER = 'rgb(220, 53, 69)';

  await page.click('form button');
  await page.getByText('Give a whole address.').waitFor();
  expect([await styleOf('[role=alert]', 'color'), await styleOf('input', 'borderTopColor')]).toEqual([DANGER, DANGER]);
  await page.fill('input', 'ada@example.com');
  await page.waitForSelector('input[class="form-control"]');

  await page.click('form button');
  await page.getByText('Are you sure?').waitFor();
  expect(await styleOf('[value=true]', 'backgroundColor')).toBe(DANGER);
  await page.click('[value=true]');
  await page.getByText('You have left.').waitFor();
});
