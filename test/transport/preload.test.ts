import { expect, test } from '../support/live.ts';

const NEEDY = '<details><summary>More</summary></details><input data-domcast-debounce="100">';

test("a page's modules are fetched beside its script, and once", async ({ open }) => {
  const asked = [];
  const before = async (page) => {
    page.on('request', (request) => asked.push(new URL(request.url()).pathname.split('/').pop()));
    // The script is answered only once both modules have been asked for.
    await page.route('**/client.js*', async (route) => {
      await expect.poll(() => asked).toEqual(expect.arrayContaining(['state.js', 'pace.js']));
      await route.continue();
    });
  };
  const { flush } = await open(NEEDY, undefined, { before });
  await flush();
  expect(asked.filter((name) => /^(pace|state)\.js$/.test(name)).sort()).toEqual(['pace.js', 'state.js']);
});

test('a page that needs no module, or that has a policy, preloads nothing', async ({ open }) => {
  const withPolicy = ({ response }) => void response.setHeader('content-security-policy', "script-src 'self'");
  for (const { url } of [await open('<p>Plain</p>'), await open(NEEDY, withPolicy)])
    expect((await fetch(url)).headers.get('link')).toBeNull();
});
