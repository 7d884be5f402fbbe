// What a swap of views does on a screen.

import { fileURLToPath } from 'node:url';
import { expect, test as live, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { browserTree, dumpTree } from '../support/trees.ts';

const html = (markup) => ({ html: markup });
const tall = (name, inside = '') =>
  html(
    `<title>${name}</title><h1>${name}</h1><div style="height:2000px"></div>${inside}<div style="height:2000px"></div>`,
  );

const test = live.extend({
  /** A layout with a link to each of `/a`, `/b` and `/b#part`, over a slow link. `declare` adds its views. */
  site: async ({ visit }, use) => {
    let proxy;
    await use(async (declare, { head = '', ...options } = {}) => {
      const { app, logs } = testApp();
      const sessions = [];
      const shell = `<!doctype html>${head}<body><nav style="position:fixed;top:0;right:0"><a id="a" href="/a">a</a>
        <a id="b" href="/b">b</a> <a id="part-link" href="/b#part">part</a> <input></nav><main data-domcast-outlet></main>`;
      declare(
        app.layout(html(shell), (session) => sessions.push(session)),
        app,
      );
      proxy = await startProxy({ target: Number((await app.listen()).port), delay: 50 });
      const page = await visit(new URL('/a', proxy.url), options);
      const shows = (text) => page.waitForFunction((name) => document.querySelector('h1').textContent === name, text);
      return { page, sessions, logs, shows };
    });
    await proxy?.close();
  },
});

const scrolledTo = (page, top) => page.waitForFunction((wanted) => Math.round(scrollY) === wanted, top);
const focused = (page) => page.evaluate(() => document.activeElement.id || document.activeElement.localName);

test('a swap keeps the layout, starts at the top or the fragment, and Back returns to the place', async ({ site }) => {
  const { page, sessions, shows } = await site((layout) =>
    layout.view('/a', tall('A')).view('/b', tall('B', '<p id="part">Part</p>')),
  );
  await page.fill('input', 'draft');
  await page.evaluate(async () => {
    document.querySelector('main').kept = true;
    await new Promise((resolve) => {
      addEventListener('scroll', resolve);
      scrollTo(0, 900);
    });
  });
  await page.click('#b');
  await shows('B');
  await scrolledTo(page, 0);
  await expect.poll(() => focused(page)).toBe('main');
  expect(await page.ariaSnapshot()).toMatch(/text: B$/);
  await sessions[0].flush();
  expect(await browserTree(page)).toEqual(dumpTree(sessions[0].document));

  await page.goBack();
  await shows('A');
  await scrolledTo(page, 900);
  await page.goForward();
  await shows('B');
  await scrolledTo(page, 0);
  await page.click('#a');
  await shows('A');
  await page.click('#part-link');
  await page.waitForFunction(() => Math.abs(document.querySelector('#part')?.getBoundingClientRect().top) < 1);
  expect([await page.inputValue('input'), await page.evaluate(() => document.querySelector('main').kept)]).toEqual([
    'draft',
    true,
  ]);
  expect(sessions).toHaveLength(1);
});

test("the focus goes to autofocus or where the mount put it, but stays in the layout's field", async ({ site }) => {
  const { page, sessions, shows } = await site((layout) =>
    layout
      .view('/a', html('<h1>A</h1><input id="asked">'), ({ root }) => root.querySelector('input').focus())
      .view('/b', html('<h1>B</h1><input id="auto" autofocus>')),
  );
  await expect.poll(() => focused(page)).toBe('asked');
  await page.click('#b');
  await expect.poll(() => focused(page)).toBe('auto');
  await page.click('#a');
  await expect.poll(() => focused(page)).toBe('asked');
  await page.focus('nav input');
  sessions[0].navigate('/b');
  await shows('B');
  await sessions[0].flush();
  expect(await focused(page)).toBe('input');
});

test('a view is not shown before its stylesheet', async ({ site }) => {
  const { page, shows } = await site((layout) =>
    layout.view('/a', html('<h1>A</h1>')).view('/b', html('<link rel="stylesheet" href="/b.css"><h1>B</h1>')),
  );
  await page.route('**/b.css', async (route) => {
    const heading = await page.textContent('h1');
    await route.fulfill({ contentType: 'text/css', body: `h1 { --while-loading: ${heading} }` });
  });
  const mark = () => page.$eval('h1', (h1) => getComputedStyle(h1).getPropertyValue('--while-loading'));
  await page.click('#b');
  await shows('B');
  expect(await mark()).toBe('A');
  await page.click('#a');
  await shows('A');
  expect(await mark()).toBe('');
});

test.for([
  ['@view-transition { navigation: auto }', ['A', 'B']],
  ['main { view-transition-name: view }', ['A', 'B']],
  ['@media print { @view-transition { navigation: auto } }', []],
])('with the CSS %s, the transition is %j', async ([css, expected], { site }) => {
  const { page, shows } = await site((layout) => layout.view('/a', html('<h1>A</h1>')).view('/b', html('<h1>B</h1>')), {
    head: `<style>${css}</style>`,
  });
  await page.evaluate(() => {
    const start = document.startViewTransition.bind(document);
    const note = () => window.seen.push(document.querySelector('h1').textContent);
    window.seen = [];
    document.startViewTransition = (update) =>
      start(async () => {
        note();
        await update();
        note();
      });
  });
  await page.click('#b');
  await shows('B');
  await expect.poll(() => page.evaluate(() => window.seen)).toEqual(expected);
});

test.for(['open', 'opening'])('a Bootstrap modal that is %s when its view leaves is closed', async (when, { site }) => {
  const modal = `<h1>A</h1><button data-bs-toggle="modal" data-bs-target=".modal">Open</button>
    <div class="modal fade" tabindex="-1"><div class="modal-dialog"><div class="modal-content">Hello</div></div></div>`;
  const { page, sessions, shows } = await site(
    (layout, app) => {
      app.static('/lib', fileURLToPath(new URL('../../node_modules/bootstrap/dist', import.meta.url)));
      layout.view('/a', html(modal)).view('/b', tall('B'));
    },
    {
      head: '<link rel="stylesheet" href="/lib/css/bootstrap.min.css"><script src="/lib/js/bootstrap.bundle.js"></script>',
    },
  );
  await page.evaluate(() => addEventListener('shown.bs.modal', () => (window.isOpen = true)));
  await page.click('button');
  if (when === 'open') await page.waitForFunction(() => window.isOpen);
  sessions[0].navigate('/b');
  await shows('B');
  await page.waitForFunction(() => !document.querySelector('.modal, .modal-backdrop, .modal-open'));
  expect(await page.evaluate(() => getComputedStyle(document.body).overflow)).toBe('visible');
  await page.click('#a');
  await shows('A');
});

test('Back that crosses a link on its way wins, and a link to "#" is left to the browser', async ({ site }) => {
  const { page, sessions, shows } = await site((layout) =>
    layout
      .view('/a', html('<h1>A</h1><a id="top" href="#">Top</a>'))
      .view('/b', html('<h1>B</h1><a id="c" href="/c">c</a>'))
      .view('/c', html('<h1>C</h1>')),
  );
  await page.click('#b');
  await shows('B');
  await page.evaluate(() => {
    document.querySelector('#c').click();
    history.back();
  });
  await shows('A');
  await sessions[0].flush();
  expect([new URL(page.url()).pathname, sessions[0].url.pathname]).toEqual(['/a', '/a']);
  await page.evaluate(() => addEventListener('hashchange', () => (window.wasNative = true)));
  await page.click('#top');
  await page.waitForFunction(() => window.wasNative);
});

test('links are page loads where no socket has ever got through', async ({ site }) => {
  const { page, sessions, shows } = await site(
    (layout) => layout.view('/a', html('<h1>A</h1>')).view('/b', html('<h1>B</h1>')),
    { live: false, before: (opening) => opening.routeWebSocket(/socket/, (socket) => socket.close({ code: 1001 })) },
  );
  await waitForStatus(page, 'offline');
  await page.click('#b');
  await shows('B');
  expect(sessions).toHaveLength(2);
});
