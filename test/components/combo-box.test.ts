import { populateForm, readForm, validateForm } from 'domcast';
import { ComboBox } from 'domcast/components';
import { z } from 'zod';
import { expect, settled, test, waitForStatus } from '../support/live.ts';
import { axeViolations, deferred, nextTurn, pageWith, parentWith } from './support.ts';

const CHOICES = ['Fiji', 'Finland', 'France', 'French <b>Guiana</b>', 'Peru'].map((label, index) => ({
  value: `c${index}`,
  label,
}));
const search = (text) => CHOICES.filter(({ label }) => label.toLowerCase().startsWith(text.toLowerCase()));
const FORM = `<form><label for="country">Country</label>
  <div style="overflow: hidden"><input id="country" name="country"></div><button>Send</button></form>`;

async function openForm(open, options = {}, delay = 75) {
  const [sent, changes] = [[], []];
  const mount = (_, $) => {
    const combo = new ComboBox($('form div'), { search, ...options });
    combo.on('change', ({ value }) => changes.push(value));
    $('form').addEventListener('submit', () => sent.push(readForm($('form'))));
    return { combo };
  };
  const live = await open(pageWith(FORM), mount, { proxy: { delay } });
  await live.page.focus('#country');
  return Object.assign(live, { sent, changes });
}

const pressAll = async (page, keys) => {
  for (const key of keys.split(' ')) await page.keyboard.press(key);
};
const shown = (page) => () => page.getByRole('option').allTextContents();
const marked = (page) =>
  page.$eval('#country', (field) => document.getElementById(field.getAttribute('aria-activedescendant'))?.textContent);

function type({ field }, text) {
  field.value = text;
  field.dispatchEvent(new field.ownerDocument.defaultView.Event('input', { bubbles: true }));
}

test.for([75, 300])(
  'a typist who does not wait for the list gets the same choice, at %i ms',
  async (delay, { open }) => {
    const { page, sent } = await openForm(open, {}, delay);
    await pressAll(page, 'f');
    await expect.poll(shown(page)).toHaveLength(4);
    await pressAll(page, 'r ArrowDown ArrowDown Enter Enter');
    await expect.poll(() => sent).toEqual([{ country: 'c3' }]);
    expect(await page.inputValue('#country')).toBe('French <b>Guiana</b>');

    await pressAll(page, 'Control+a p e r u Tab Enter');
    await expect.poll(() => sent).toEqual([{ country: 'c3' }, { country: 'c4' }]);
    expect(await page.inputValue('#country')).toBe('Peru');
  },
);

test('keys need no server, nothing clips the list, and each state passes axe', async ({ open }) => {
  const { page, proxy, changes } = await openForm(open, { limit: 3 });
  expect(await axeViolations(page)).toEqual([]);
  await page.click('#country');
  await expect.poll(shown(page)).toEqual(['Fiji', 'Finland', 'France']);
  await page.getByText('Type more to see the rest.').waitFor();
  await settled(page);

  proxy.drop = 'both';
  await pressAll(page, 'ArrowUp ArrowUp');
  expect(await marked(page)).toBe('Finland');
  expect(await axeViolations(page)).toEqual([]);
  await pressAll(page, 'Escape');
  expect([await marked(page), await page.getAttribute('#country', 'aria-expanded')]).toEqual([undefined, 'false']);
  await pressAll(page, 'Alt+ArrowDown');
  await page.getByRole('option', { name: 'France' }).click();
  expect([await page.inputValue('#country'), await shown(page)()]).toEqual(['France', []]);

  proxy.drop = undefined;
  proxy.cut();
  await expect.poll(() => changes).toEqual(['c2']);
  await pressAll(page, 'x');
  await page.getByText('No matches.').waitFor();
  expect(changes).toEqual(['c2', '']);
  expect(await axeViolations(page)).toEqual([]);
});

test('a text that is none of the choices keeps the form from being sent, unless it is free', async ({ open }) => {
  const strict = await openForm(open);
  await pressAll(strict.page, 'x Enter');
  await expect
    .poll(() => strict.page.$eval('#country', (field) => field.validationMessage))
    .toBe('Choose one from the list.');
  await pressAll(strict.page, 'Backspace Enter');
  await expect.poll(() => strict.sent).toEqual([{ country: '' }]);

  const free = await openForm(open, { freeText: true });
  await pressAll(free.page, 'x Enter');
  await expect.poll(() => free.sent).toEqual([{ country: 'x' }]);
});

test('a browser cannot choose what was not offered', async ({ open }) => {
  const { page, sent } = await openForm(open);
  await page.$eval('#country', (field) => {
    for (const detail of [['f', 'c4'], [7], null]) field.dispatchEvent(new CustomEvent('domcast:choose', { detail }));
    field.form.querySelector('[type=hidden]').value = 'c4';
    field.form.requestSubmit();
  });
  await expect.poll(() => sent).toEqual([{ country: '' }]);
});

test('a choice survives a page that is mounted again', async ({ open }) => {
  const live = await openForm(open);
  await pressAll(live.page, 'p ArrowDown Enter');
  await expect.poll(() => live.combo.value).toBe('c4');
  live.proxy.down = true;
  live.proxy.cut();
  await waitForStatus(live.page, 'offline');
  live.session.close();
  live.proxy.down = false;
  await expect.poll(() => live.sessions.length === 2 && live.combo.choice).toBe(CHOICES[4]);
  expect(await live.page.inputValue('#country')).toBe('Peru');
});

test('a late answer is dropped, and its signal was aborted', async () => {
  const asked = [];
  const slow = (text, { signal }) => asked[asked.push({ ...deferred(), text, signal }) - 1].promise;
  const combo = new ComboBox(parentWith(), { search: slow, debounceMs: 0 });
  type(combo, 'a');
  type(combo, 'ab');
  asked[1].resolve(['new']);
  asked[0].resolve(['old']);
  await nextTurn();
  expect(combo.element.querySelector('ul').textContent).toBe('new');
  expect(asked.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  combo.dispose();
  expect(asked[1].signal.aborted).toBe(true);
});

test.for([() => Promise.reject(new Error('down')), () => 'text', () => [{ value: 1, label: 'one' }]])(
  'a search that fails is logged, and the list says so: %s',
  async (failing, { open }) => {
    const { page, logs } = await openForm(open, { search: failing }, 0);
    await pressAll(page, 'f');
    await page.getByText('The search failed.').waitFor();
    expect(logs.map(({ msg }) => msg)).toEqual(["A ComboBox's search failed."]);
  },
);

test('the form helpers fill it, check it and reset it', async () => {
  const form = parentWith(FORM).querySelector('form');
  const find = (wanted) => CHOICES.find(({ value }) => value === wanted);
  const combo = new ComboBox(form.querySelector('div'), { search, find, choice: CHOICES[0], debounceMs: 0 });
  populateForm(form, { country: 'c4' });
  await nextTurn();
  expect([combo.field.value, combo.choice, readForm(form)]).toEqual(['Peru', CHOICES[4], { country: 'c4' }]);

  type(combo, 'fr');
  await validateForm(form, z.object({ country: z.string().min(1, 'Choose a country.') }));
  expect(form.querySelector(`#${combo.field.getAttribute('aria-describedby')}`).textContent).toBe('Choose a country.');
  form.querySelector('[role=option]').click();
  await expect.poll(() => combo.field.getAttribute('aria-invalid')).toBe(null);

  form.reset();
  expect([combo.field.value, combo.value]).toEqual(['Fiji', 'c0']);
});

test.for([{}, { search, limit: 0 }, { search, debounceMs: -1 }, { search, choice: 7 }])('it refuses %j', (options) => {
  const parent = parentWith();
  expect(() => new ComboBox(parent, options)).toThrow(expect.objectContaining({ code: 'ARGUMENT_INVALID' }));
  expect(parent.innerHTML).toBe('');
});
