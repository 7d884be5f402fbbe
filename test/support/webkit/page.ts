import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from './driver.ts';
import { createInput } from './input.ts';
import { createLocator, finders } from './locator.ts';
import { matchesUrl } from './network.ts';

/** What a page does with the first element that a selector finds. */
const SHORTCUTS =
  `click dblclick hover check uncheck setChecked fill press type focus selectOption dispatchEvent textContent
  innerHTML inputValue getAttribute isChecked isDisabled isEnabled isVisible isHidden`.split(/\s+/);

const READY_STATES = { commit: /./, domcontentloaded: /interactive|complete/, load: /complete/ };

/** The driver's ways to say that the document went away under a script. */
const NAVIGATED = /unload event|no such frame|no such window/;

const sourceOf = (value) => (typeof value === 'function' ? `${value}` : (JSON.stringify(value) ?? 'undefined'));

/** Runs in the page. WebDriver's own encoding turns undefined and NaN into null, and hides what a script threw. */
async function respond(action) {
  const encode = (_, value) => {
    if (value instanceof Node || value === window) return 'ref: <Node>';
    const isLost = value === undefined || (typeof value === 'number' && !Number.isFinite(value));
    return isLost ? { __lost: `${value}` } : value;
  };
  try {
    return JSON.stringify({ value: await action(), url: location.href }, encode);
  } catch (error) {
    return JSON.stringify({ thrown: `${error}`, url: location.href });
  }
}

function decode(value) {
  if (value === null || typeof value !== 'object') return value;
  if (value.__lost) return value.__lost === 'undefined' ? undefined : Number(value.__lost);
  for (const key of Object.keys(value)) value[key] = decode(value[key]);
  return value;
}

/** Playwright's evaluate takes a function, an expression, or statements. */
function asFunction(script) {
  if (typeof script === 'function') return script;
  try {
    new Function(`(${script}\n)`);
    return `() => (${script}\n)`;
  } catch {
    return `() => { ${script}\n }`;
  }
}

/** Playwright's Page, as far as the tests use it, for the driver's current window. */
export function createPage(send, context) {
  const events = new EventEmitter();
  let href = 'about:blank';

  /** The function goes as source, and not to eval, which a page's policy may forbid. */
  async function call(action, ...args) {
    const script = `return (${respond})(() => (${action})(${args.map(sourceOf)}))`;
    const { value, thrown, url } = decode(JSON.parse(await send('POST', '/execute/sync', { script, args: [] })));
    href = url;
    if (thrown) throw new Error(`In the page: ${thrown}`);
    return value;
  }

  /** Gives undefined if the page was between two documents. */
  const tryCall = (...args) =>
    call(...args).catch((error) => {
      if (!NAVIGATED.test(error.message)) throw error;
    });

  /** Tells one document, and one of its history entries, from another. */
  function place() {
    window.__document ??= Math.random();
    return { id: `${window.__document} ${location.href}`, state: document.readyState };
  }

  async function navigate(start, { waitUntil = 'load' } = {}) {
    const read = () => tryCall(place);
    const from = await poll(read, page.timeout, () => 'the page has no document');
    await start();
    const arrived = async () => {
      const now = await read();
      return (now && now.id !== from.id && READY_STATES[waitUntil].test(now.state)) || undefined;
    };
    await poll(arrived, page.timeout, () => `${href} did not reach "${waitUntil}" in a new document`);
    const status = page.statuses.get(href.replace(/#.*/, ''));
    return status ? { status: () => status } : null;
  }

  const first = (selector) => page.locator(selector).first();

  const page = {
    ...createInput(send),
    ...finders((selector) => createLocator(page, selector)),
    ...Object.fromEntries(SHORTCUTS.map((name) => [name, (selector, ...args) => first(selector)[name](...args)])),

    // For network.ts and locator.ts.
    scripts: [],
    routes: [],
    statuses: new Map(),
    timeout: 30_000,
    emit: (...args) => events.emit(...args),
    tryCall,

    context: () => context,
    close: () => context.close(),
    setDefaultTimeout: (timeout) => Object.assign(page, { timeout }),
    on(type, listener) {
      if (type !== 'pageerror') throw new Error(`The WebKit adapter has no "${type}" event.`);
      events.on(type, listener);
    },
    route: async (pattern, handler) => void page.routes.push({ pattern, handler }),
    async addInitScript(script, argument) {
      const source = script.path ? readFileSync(script.path, 'utf8') : (script.content ?? script);
      page.scripts.push(`try { (${asFunction(source)})(${sourceOf(argument)}) } catch (error) { reportError(error) }`);
    },

    goto: (url, options) => navigate(() => send('POST', '/url', { url }), options),
    reload: (options) => navigate(() => send('POST', '/refresh', {}), options),
    goBack: (options) => navigate(() => send('POST', '/back', {}), options),
    goForward: (options) => navigate(() => send('POST', '/forward', {}), options),
    /** The address as of the last call. The driver tells of no change, so this asks again for whoever is polling. */
    url() {
      call(() => {}).catch(() => {});
      return href;
    },

    evaluate: (script, argument) => call(asFunction(script), argument),
    $eval: (selector, ...args) => first(selector).evaluate(...args),
    $$eval: (selector, ...args) => page.locator(selector).evaluateAll(...args),
    title: () => call(() => document.title),

    waitForTimeout: sleep,
    waitForSelector: (selector, options) => first(selector).waitFor(options),
    async waitForFunction(script, argument, { timeout = page.timeout } = {}) {
      const attempt = async () => (await tryCall(asFunction(script), argument)) || undefined;
      await poll(attempt, timeout, () => `${script} stayed false for ${sourceOf(argument)}`);
    },
    waitForLoadState: (state = 'load') => page.waitForFunction(`${READY_STATES[state]}.test(document.readyState)`),
    async waitForURL(pattern) {
      const attempt = async () => ((await tryCall(place)) && matchesUrl(pattern, href)) || undefined;
      await poll(attempt, page.timeout, () => `${href} is not ${pattern}`);
      await page.waitForLoadState();
    },

    async setViewportSize({ width, height }) {
      const [around, above] = await call(() => [outerWidth - innerWidth, outerHeight - innerHeight]);
      await send('POST', '/window/rect', { width: width + around, height: height + above });
      await page.waitForFunction(`innerWidth === ${width} && innerHeight === ${height}`);
    },
  };
  return page;
}
