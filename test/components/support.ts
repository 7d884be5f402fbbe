import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parseDocument } from 'domcast';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export const pageWith = (markup = '') =>
  `<!doctype html><html lang="en"><title>Test</title><main><h1>Test</h1><div id="here">${markup}</div><button>After</button></main>`;

/** An element in a document with no browser. */
export const parentWith = (markup = '') => parseDocument(pageWith(markup)).querySelector('#here');

export async function axeViolations(page) {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate(() => axe.run());
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

export const cellsOf = ({ element }) =>
  [...element.querySelectorAll('tbody tr')].map((row) => [...row.children].map((cell) => cell.textContent));

/** Presses a key on the server's side of a component. */
export function press({ element }, key, modifiers = {}) {
  const { KeyboardEvent } = element.ownerDocument.defaultView;
  element.firstElementChild.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true, ...modifiers }));
}

export const nextTurn = () => new Promise(setImmediate);

export function deferred() {
  const result = {};
  result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
  return result;
}

/** A model that stores only the values that were set. */
export function madeUpModel(rowCount) {
  const changed = new Map();
  const listeners = new Set();
  return {
    rowCount,
    columnCount: 3,
    listeners,
    getValueAt: (row, column) => changed.get(`${row} ${column}`) ?? [`row ${row}`, (row * 7919) % 1000, 'same'][column],
    setValueAt(row, column, value) {
      changed.set(`${row} ${column}`, value);
      for (const listener of listeners) listener({ type: 'cell', row, column });
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

/** Has a page count the bytes of the frames that it receives. Pass it to `open` as `before`. */
export const countBytes = (page) =>
  page.addInitScript(() => {
    window.received = 0;
    window.WebSocket = class extends WebSocket {
      constructor(url) {
        super(url);
        this.addEventListener('message', ({ data }) => (window.received += data.byteLength));
      }
    };
  });

export const bytesOf = (page) => page.evaluate(() => window.received);

export async function doubleClick(locator) {
  await locator.dblclick();
  // Playwright's double click reaches Firefox as two single ones.
  if (process.env.TEST_BROWSER === 'firefox') await locator.dispatchEvent('dblclick');
}

/** Gives a function that says how many subscriptions a model has, of those made from now on. */
export function countListeners(model) {
  const subscribe = model.subscribe.bind(model);
  let count = 0;
  model.subscribe = (listener) => {
    const unsubscribe = subscribe(listener);
    count++;
    return () => {
      count--;
      unsubscribe();
    };
  };
  return () => count;
}
