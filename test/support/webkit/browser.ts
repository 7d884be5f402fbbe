import { startDriver } from './driver.ts';
import { startNetwork } from './network.ts';
import { createPage } from './page.ts';

/**
 * Playwright's Browser, as far as the tests use it. A driver has one set of cookies and one current window, so each
 * context that is open has a browser of its own, with one page. Browsers are slow to start, and are used again.
 */
export function launchWebKit() {
  const all = [];
  const idle = [];

  async function start() {
    const network = await startNetwork();
    const { send, stop } = await startDriver(network.address).catch((error) => {
      network.close();
      throw error;
    });
    return { network, send, stop, home: await send('GET', '/window') };
  }

  async function newContext({ viewport = { width: 1280, height: 720 }, ...others } = {}) {
    if (Object.keys(others).length) throw new Error(`The WebKit adapter has no option ${Object.keys(others)}.`);
    const browser = await (idle.pop() ?? all[all.push(start()) - 1]);
    const { network, send, home } = browser;
    let page;
    let isOpen = true;
    const context = {
      async newPage() {
        if (page) throw new Error('The WebKit adapter has one page for each context.');
        const { handle } = await send('POST', '/window/new', { type: 'window' });
        await send('POST', '/window', { handle });
        // A call that a test left behind must not reach the next test's window.
        const sendIfOpen = (...args) => (isOpen ? send(...args) : Promise.reject(new Error('The page is closed.')));
        page = network.page = createPage(sendIfOpen, context);
        await page.setViewportSize(viewport);
        return page;
      },
      async close() {
        if (!isOpen) return;
        isOpen = false;
        if (page) {
          await send('DELETE', '/actions');
          await send('DELETE', '/cookie');
          await send('DELETE', '/window');
          await send('POST', '/window', { handle: home });
        }
        network.page = undefined;
        idle.push(browser);
      },
    };
    return context;
  }

  async function close() {
    for (const { value } of await Promise.allSettled(all)) {
      await value?.stop();
      value?.network.close();
    }
  }

  return { newContext, close };
}
