import { expect, test, waitForStatus } from '../support/live.ts';

const NOTICE = '.domcast-notice';
const loaded = (page) =>
  page.waitForFunction(() => performance.getEntriesByType('resource').some(({ name }) => name.includes('notice.js')));

test('a page that cannot reach its server says so, under a strict policy and above a modal dialog', async ({
  open,
}) => {
  const policy = "default-src 'self'; require-trusted-types-for 'script'";
  const mount = ({ response }, $) => {
    response.setHeader('content-security-policy', policy);
    $('dialog').showModal();
  };
  const live = await open('<dialog>Wait</dialog>', mount, { proxy: {} });
  const { page, proxy } = live;
  await loaded(page);
  proxy.down = true;
  proxy.cut();
  expect(await page.textContent(NOTICE)).toMatch(/offline/);
  const looks = (notice) => [getComputedStyle(notice).backgroundColor, notice.matches(':popover-open')];
  expect(await page.$eval(NOTICE, looks)).toEqual(['rgb(34, 34, 34)', true]);

  // The session is gone too, so the page is repaired with the notice in it.
  await live.session.end(1012, 'save');
  proxy.down = false;
  await waitForStatus(page, 'live');
  await live.expectMirrored();
  live.session.close();
  expect(await page.textContent(NOTICE)).toMatch(/ended/);
});

test("the notice takes the page's own text and style, or is turned off", async ({ open }) => {
  const off = await open('<html data-domcast-notice="false">');
  const own = await open('<html data-domcast-closed="<b>Zu</b>"><style>div { color: rgb(1, 2, 3) }</style>');
  await Promise.all([loaded(off.page), loaded(own.page)]);
  await off.page.evaluate(() => {
    window.waited = new Promise((resolve) =>
      document.addEventListener('domcast:status', () => setTimeout(resolve, 1100)),
    );
  });
  off.session.close();
  own.session.close();
  expect(await own.page.textContent(NOTICE)).toBe('<b>Zu</b>');
  expect(await own.page.$eval(NOTICE, (notice) => getComputedStyle(notice).color)).toBe('rgb(1, 2, 3)');
  await off.page.evaluate('waited');
  expect(await off.page.$(NOTICE)).toBeNull();
});
