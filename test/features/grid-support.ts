import { ElementTable, editableGrid } from 'domcast';
import { pageWith } from '../components/support.ts';
import { settled } from '../support/live.ts';

const MARKUP = `<table role="grid" aria-label="Stock" aria-multiselectable="true" data-domcast-grid>
  <thead><tr><th>Row</th><th>A</th><th>B</th><th>C</th></tr></thead>
  <tbody><tr><td><input></td></tr></tbody></table>`;

/** A table whose cells are named `a1` to `c6`. `texts` has what is stored, by name. */
export class Stock {
  rows = [1, 2, 3, 4, 5, 6];
  texts = new Map();

  /** With `options`, `editableGrid` takes the edits. Without, a plain `change` listener does. */
  mount($, options) {
    const renderer = ({ element, value: name, isNew }) => {
      const field = element.querySelector('input');
      if (typeof name === 'number') element.textContent = `${name}`;
      else if (isNew) {
        Object.assign(field, { name, defaultValue: this.texts.get(name) ?? name });
        field.setAttribute('aria-label', name);
      }
    };
    this.table = new ElementTable($('tbody'), { renderer });
    this.table.removeAllRows();
    this.table.removeAllColumns();
    for (let column = 0; column < 4; column++) this.table.insertColumnAt(column);
    this.arrange(this.rows);
    const save = (edits) => {
      for (const { field, text } of edits) this.texts.set(field.name, text);
    };
    if (options) editableGrid($('table'), { save, ...options });
    else $('table').addEventListener('change', ({ target }) => save([{ field: target, text: target.value }]));
  }

  arrange(rows) {
    this.rows = rows;
    this.table.sync(
      rows.map((row) => [row, `a${row}`, `b${row}`, `c${row}`]),
      ([row]) => row,
    );
  }

  /** What has been changed, in the rows that are left. */
  get changed() {
    const isLeft = (name) => this.rows.includes(Number(name.slice(1)));
    return Object.fromEntries([...this.texts].filter(([name, text]) => name !== text && isLeft(name)));
  }
}

export async function openStock(open, { grid, delay = 75, ...options } = {}) {
  const stock = new Stock();
  const live = await open(pageWith(MARKUP), (_, $) => stock.mount($, grid), { proxy: { delay }, ...options });
  await cell(live.page, 'a1').click();
  return Object.assign(live, { stock });
}

export const cell = (page, name) => page.locator(`[name=${name}]`);
export const focused = (page) => page.evaluate(() => document.activeElement.name || document.activeElement.textContent);

export const shownIn = (page) =>
  page.$$eval('table input', (fields) =>
    Object.fromEntries(fields.filter(({ name, value }) => name !== value).map(({ name, value }) => [name, value])),
  );

export async function press(page, keys) {
  for (const key of keys.split(' ')) await page.keyboard.press(key);
}

/** Pastes as another program would have it pasted, with no need for the machine's clipboard. */
export const paste = (page, text) =>
  page.evaluate((text) => {
    const event = new ClipboardEvent('paste', { clipboardData: new DataTransfer(), bubbles: true, cancelable: true });
    event.clipboardData.setData('text/plain', text);
    document.activeElement.dispatchEvent(event);
  }, text);

/** Waits until the server has handled all, and the page has applied its answers. */
export async function answered({ page, session }) {
  await settled(page);
  await session.flush();
}

/** Random keys, such as a person at a table presses. */
export function randomKeys(random, count) {
  const kinds = [
    ['1', '2', '3', 'x', 'y'],
    ['1', '2', '3', 'x', 'y'],
    ['1', '2', '3', 'x', 'y'],
    ['Enter', 'Enter', 'Enter', 'Tab', 'Shift+Enter'],
    ['ArrowDown', 'ArrowUp', 'ArrowUp', 'ArrowLeft', 'ArrowLeft', 'ArrowRight', 'Home', 'End'],
    ['Shift+ArrowDown', 'Shift+ArrowLeft', 'Shift+ArrowUp', 'Delete', 'Backspace', 'F2', 'Escape F2'],
    ['Control+z', 'Control+z', 'Control+y', 'Control+c', 'Control+v', 'Enter'],
  ];
  const pick = (list) => list[Math.floor(random() * list.length)];
  const keys = Array.from({ length: count }, () => pick(pick(kinds)).split(' '));
  return ['Control+c', ...keys.flat(), 'ArrowUp'];
}

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
