import { test as base, expect, onTestFinished } from 'vitest';
import { asTemplate, testApp } from './app.ts';
import { launchBrowser } from './browser.ts';
import { startProxy } from './proxy.ts';
import { browserTree, dumpTree } from './trees.ts';

export { expect, testApp };

/** Firefox reports a socket that was refused or cut, and a refused style, as if the page had thrown. */
const NOTICE = /connection to (the server at )?wss?:|blocked an inline style/;

export const isOverHttp = process.env.TEST_LINK === 'http';

/** Sends a page's WebSockets to an address at which the server refuses them. */
export const blockWebSockets = (page) =>
  page.addInitScript(() => {
    window.WebSocket = class extends WebSocket {
      constructor(url) {
        super(url.replace('/socket', '/blocked'));
      }
    };
  });

export const waitForStatus = (page, status) =>
  page.waitForFunction((wanted) => document.documentElement.getAttribute('data-domcast') === wanted, status, {
    polling: 10,
  });

/** Waits until the server has handled all that the page has sent. */
export const settled = (page) =>
  page.waitForFunction(() => !document.querySelector('[data-domcast-pending]'), null, { polling: 10 });

export const test = base.extend({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
    async ({}, use) => {
      const browser = await launchBrowser();
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  /**
   * `visit(url, options)` opens a page as a new visitor and waits until it is live, unless `live` is false.
   * `before(page)` runs before it loads, and other options go to the browser context. `page.errors` holds what the
   * page has thrown, and the test fails if any is left there.
   */
  visit: async ({ browser }, use) => {
    const pages = [];
    await use(async (url, { live = true, before, ...options } = {}) => {
      const page = await (await browser.newContext(options)).newPage();
      pages.push(page);
      page.setDefaultTimeout(20_000);
      page.errors = [];
      page.on('pageerror', ({ message }) => NOTICE.test(message) || page.errors.push(message));
      if (isOverHttp) await blockWebSockets(page);
      await before?.(page);
      const response = await page.goto(`${url}`);
      if (live) {
        expect(response.status()).toBe(200);
        await waitForStatus(page, 'live');
      }
      return page;
    });
    await Promise.all(pages.map((page) => page.context().close()));
    expect(pages.flatMap((page) => page.errors)).toEqual([]);
  },

  /**
   * `open(markup, mount, options)` serves one page and visits it. `options.app` goes to createApp, `options.proxy`
   * puts a proxy in between, `options.shared` makes it a shared page, and the rest goes to `visit`. The result also
   * has whatever the mount returned. `session`, `document`, `$`, `flush` and `expectMirrored` follow the latest mount
   * if they are read from the result at the time, and `sessions` has every one.
   */
  open: async ({ visit }, use) => {
    await use(async (markup, mount = () => {}, { app: appOptions, proxy: proxyOptions, shared, ...options } = {}) => {
      const { app, logs } = testApp(appOptions);
      const sessions = [];
      const live = {
        app,
        logs,
        sessions,
        get session() {
          return sessions.at(-1);
        },
        get document() {
          return live.session.document;
        },
        $: (selector) => live.document.querySelector(selector),
        flush: () => live.session.flush(),
        async expectMirrored(page = live.page) {
          await live.flush();
          expect(await browserTree(page)).toEqual(dumpTree(live.document));
        },
      };
      app[shared ? 'sharedPage' : 'page']('/', asTemplate(markup), async (session) => {
        sessions.push(session);
        const made = await mount(session, (selector) => session.document.querySelector(selector));
        if (made?.constructor === Object) Object.assign(live, made);
      });
      live.url = await app.listen();
      if (proxyOptions) {
        live.proxy = await startProxy({ target: Number(live.url.port), ...proxyOptions });
        live.url = new URL(live.url.pathname, live.proxy.url);
        onTestFinished(() => live.proxy.close());
      }
      live.page = await visit(live.url, options);
      return live;
    });
  },
});

/** 150 ms each way. */
export const SLOW_LINK = { proxy: { delay: 150 } };

/** A `before` that answers `/late.css` well after the page could have connected. */
export const lateStylesheet = (body) => (page) =>
  page.route('**/late.css', async (route) => {
    await new Promise((resolve) => setTimeout(resolve, 700));
    await route.fulfill({ contentType: 'text/css', body });
  });
