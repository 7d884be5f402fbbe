import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { getByLabelSelector, getByPlaceholderSelector, getByRoleSelector, getByTextSelector } from 'ivya';
import { poll } from './driver.ts';

const IN_PAGE = buildSync({
  entryPoints: [fileURLToPath(new URL('in-page.ts', import.meta.url))],
  bundle: true,
  minify: true,
  globalName: 'locators',
  write: false,
}).outputFiles[0].text;

/** The methods that in-page.ts does alone. */
const OF_ONE = `textContent innerHTML inputValue getAttribute isChecked isDisabled isEnabled focus blur
  scrollIntoViewIfNeeded evaluate boundingBox dispatchEvent fill selectOption`.split(/\s+/);
const OF_ALL = 'count allTextContents evaluateAll isVisible isHidden waitFor'.split(' ');

/** The methods that find elements, of a page or of a locator. */
export const finders = (find) => ({
  locator: (selector, options = {}) => find(selector).filter(options),
  getByRole: (role, options) => find(getByRoleSelector(role, options)),
  getByText: (text, options) => find(getByTextSelector(text, options)),
  getByLabel: (text, options) => find(getByLabelSelector(text, options)),
  getByPlaceholder: (text, options) => find(getByPlaceholderSelector(text, options)),
});

/** Playwright's Locator, as far as the tests use it. */
export function createLocator(page, selector) {
  const within = (inner) => createLocator(page, `${selector} >> ${inner}`);

  async function run(name, ...args) {
    let result;
    const attempt = async () => {
      result = await page.tryCall((...all) => window.__locators?.run(...all), selector, name, ...args);
      if (!result) await page.tryCall(`() => { ${IN_PAGE}; window.__locators = locators }`);
      return result?.wait ? undefined : result;
    };
    const timeout = (name === 'waitFor' && args[0]?.timeout) || page.timeout;
    return (await poll(attempt, timeout, () => `${selector} ${result?.wait ?? 'has no page'}`)).value;
  }

  async function click({ modifiers = [], position, force, ...options } = {}) {
    const [x, y] = await run('point', { position, force });
    for (const key of modifiers) await page.keyboard.down(key);
    await page.mouse.click(x, y, options);
    for (const key of modifiers) await page.keyboard.up(key);
  }

  const focused =
    (method) =>
    async (...args) => {
      await run('focus');
      await page.keyboard[method](...args);
    };

  const locator = {
    ...Object.fromEntries([...OF_ONE, ...OF_ALL].map((name) => [name, (...args) => run(name, ...args)])),
    ...finders(within),
    selector,
    page: () => page,
    nth: (index) => within(`nth=${index}`),
    first: () => locator.nth(0),
    last: () => locator.nth(-1),
    all: async () => Array.from({ length: await run('count') }, (_, index) => locator.nth(index)),
    filter({ hasText, has, ...others }) {
      if (Object.keys(others).length) throw new Error(`The WebKit adapter cannot filter by ${Object.keys(others)}.`);
      if (has) return within(`internal:has=${JSON.stringify(has.selector)}`).filter({ hasText });
      return hasText ? within(getByTextSelector(hasText).replace('internal:text', 'internal:has-text')) : locator;
    },
    click,
    dblclick: (options) => click({ ...options, clickCount: 2 }),
    hover: async (options) => page.mouse.move(...(await run('point', { ...options, hover: true }))),
    async setChecked(checked, options) {
      if ((await run('isChecked')) !== checked) await click(options);
    },
    check: (options) => locator.setChecked(true, options),
    uncheck: (options) => locator.setChecked(false, options),
    clear: () => run('fill', ''),
    press: focused('press'),
    type: focused('type'),
    pressSequentially: focused('type'),
  };
  return locator;
}
