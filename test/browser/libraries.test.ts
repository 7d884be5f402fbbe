// Real libraries, and custom elements, in a live page.

import { readFileSync } from 'node:fs';
import { ElementList, populateForm, readForm } from 'domcast';
import addGalleryPage from '../../samples/gallery/pages/libraries.ts';
import { expect, SLOW_LINK, test, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';

const TYPES = { js: 'text/javascript', css: 'text/css' };
/** Answers `/lib/…` from node_modules. */
const before = (page) =>
  page.route('**/lib/**', (route) => {
    const path = new URL(route.request().url()).pathname.replace('/lib/', '');
    const body = readFileSync(new URL(`../../node_modules/${path}`, import.meta.url));
    return route.fulfill({ body, contentType: TYPES[path.split('.').pop()] });
  });

const FLATPICKR = '<script src="/lib/flatpickr/dist/flatpickr.min.js"></script>';
const BOOTSTRAP = '<script src="/lib/bootstrap/dist/js/bootstrap.bundle.min.js"></script>';
const shoelace = (...names) =>
  names
    .map(
      (name) => `<script type="module" src="/lib/@shoelace-style/shoelace/cdn/components/${name}/${name}.js"></script>`,
    )
    .join('');
const defined = (page) => page.waitForFunction(() => !document.querySelector(':not(:defined)'));

test("a listener for Shoelace's sl-select gets the server's own item, and the page goes on", async ({ open }) => {
  const picked = [];
  const markup = `${shoelace('menu', 'menu-item')}<sl-menu><sl-menu-item value="a">A</sl-menu-item><sl-menu-item value="b">B</sl-menu-item></sl-menu>`;
  const mount = (_, $) => $('sl-menu').addEventListener('sl-select', ({ detail }) => picked.push(detail.item));
  const { page, $ } = await open(markup, mount, { before });
  await defined(page);
  await page.click('text=B');
  await page.click('[value=a]');
  await expect.poll(() => picked.map(({ value }) => value)).toEqual(['b', 'a']);
  expect(picked[1]).toBe($('sl-menu-item'));
});

test.for([
  ['', 0],
  ['<script src="/_domcast/client.js" defer></script>', 1],
])(
  'an input that an inline flatpickr has wrapped shows once, and the server can change it: %s',
  async ([tag, repairs], { open }) => {
    const markup = `${tag}${FLATPICKR}<p><input id="day"><b>after</b></p><script>flatpickr('#day', { static: true })</script>`;
    const { page, $, flush, app } = await open(markup.replace(/<(\/?)p>/g, '<$1div>'), undefined, { before });
    Object.assign($('input'), { value: '2027-01-02', title: 'Day' });
    $('input').classList.add('late');
    $('input').after('!');
    await flush();
    const seen = await page.$$eval('#day', (inputs) =>
      inputs.map((input) => [
        input.parentNode.className,
        input.className,
        input.value,
        input.title,
        !!input._flatpickr,
      ]),
    );
    expect(seen).toEqual([['flatpickr-wrapper', 'late flatpickr-input', '2027-01-02', 'Day', true]]);
    expect(await page.$eval('b', (b) => [b.previousSibling.data, b.previousElementSibling.className])).toEqual([
      '!',
      'flatpickr-wrapper',
    ]);
    expect(app.stats().repairs).toBe(repairs);
  },
);

test("a class that Bootstrap's tabs removed stays removed", async ({ open }) => {
  const tab = (name, more) => `<button class="nav-link${more}" data-bs-toggle="tab" role="tab">${name}</button>`;
  const markup = `${BOOTSTRAP}<div class="nav" role="tablist">${tab('One', ' active')}${tab('Two', '')}</div>`;
  const { page, $, flush } = await open(markup, undefined, { before });
  await page.click('text=Two');
  $('button').classList.add('unread');
  await flush();
  expect(await page.$$eval('button', (all) => all.map(({ className }) => className))).toEqual([
    'nav-link unread',
    'nav-link active',
  ]);
});

const SHOELACE_FORM = `${shoelace('input', 'checkbox', 'select', 'option', 'button', 'icon')}<form>
  <input name="plain" value="p">
  <sl-input name="a" required><sl-icon name="a" slot="prefix" library="none"></sl-icon></sl-input>
  <sl-input name="age" type="number" value="7" readonly></sl-input>
  <sl-input name="off" value="x" disabled></sl-input>
  <sl-checkbox name="agree">Agree</sl-checkbox>
  <sl-checkbox name="tags" value="red">Red</sl-checkbox><sl-checkbox name="tags" value="blue">Blue</sl-checkbox>
  <sl-select name="many" multiple value="x y"><sl-option value="x">X</sl-option><sl-option value="y">Y</sl-option></sl-select>
  <sl-button type="submit" name="go" value="save">Save</sl-button></form>`;

test('a Shoelace form submits by its button once it is valid, and gives the server its values', async ({ open }) => {
  const submits = [];
  const mount = ({ window }, $) =>
    $('form').addEventListener('submit', ({ submitter }) =>
      submits.push([readForm($('form')), `${new URLSearchParams(new window.FormData($('form'), submitter))}`]),
    );
  const { page, $ } = await open(SHOELACE_FORM, mount, { before, ...SLOW_LINK });
  await defined(page);
  await page.click('sl-button');
  await page.fill('[name=a] input', 'Ada');
  await page.click('text=Agree');
  await page.click('text=Blue');
  await page.click('sl-button');
  await expect.poll(() => submits.length).toBeGreaterThan(0);
  expect(submits).toEqual([
    [
      { plain: 'p', a: 'Ada', age: 7, agree: true, tags: ['blue'], many: ['x', 'y'] },
      'plain=p&a=Ada&age=7&agree=on&tags=blue&many=x&many=y&go=save',
    ],
  ]);
  expect([$('sl-input').value, $('sl-checkbox').checked]).toEqual(['Ada', true]);
});

test('the server fills and resets Shoelace controls, even before they are defined', async ({ open }) => {
  const mount = (_, $) => populateForm($('form'), { a: 'Grace', agree: true, tags: ['red'], many: ['y'] });
  const { page, $ } = await open(SHOELACE_FORM, mount, { before });
  const sent = () => page.$eval('form', (form) => `${new URLSearchParams(new FormData(form))}`.split('&').sort());
  await expect.poll(sent).toEqual(['a=Grace', 'age=7', 'agree=on', 'many=y', 'plain=p', 'tags=red']);
  $('form').reset();
  await expect.poll(sent).toEqual(['a=', 'age=7', 'many=x', 'many=y', 'plain=p']);
});

test('an sl-select that the server filled keeps its value, though its options are defined after it', async ({
  open,
}) => {
  const markup = `${shoelace('select')}<form><sl-select name="pick"><sl-option value="x">X</sl-option></sl-select></form>`;
  const { page, flush } = await open(markup, (_, $) => populateForm($('form'), { pick: 'x' }), { before });
  await page.evaluate(() => customElements.whenDefined('sl-select').then(() => {}));
  await flush();
  await page.evaluate(`import('/lib/@shoelace-style/shoelace/cdn/components/option/option.js').then(() => {})`);
  await expect
    .poll(() => page.$eval('sl-select', ({ value, displayLabel }) => [value, displayLabel]))
    .toEqual(['x', 'X']);
});

test('an input listener on an sl-input reads each new value, and its echo loses no letter', async ({ open }) => {
  const heard = [];
  const mount = (_, $) =>
    $('sl-input').addEventListener('input', ({ target }) => {
      heard.push(target.value);
      target.value = target.value.toUpperCase();
    });
  const { page } = await open(`${shoelace('input')}<sl-input></sl-input>`, mount, { before, ...SLOW_LINK });
  await defined(page);
  await page.locator('input').pressSequentially('abc', { delay: 20 });
  await expect.poll(() => page.inputValue('input')).toBe('ABC');
  expect(heard.map((text) => text.toLowerCase())).toEqual(['a', 'ab', 'abc']);
});

test.for([false, true])(
  'a form-associated element with no value property gives its value, shared: %s',
  async (shared, { open }) => {
    const markup = `<script>customElements.define('x-stars', class extends HTMLElement {
    static formAssociated = true;
    constructor() {
      super();
      const internals = this.attachInternals();
      this.attachShadow({ mode: 'closed' }).innerHTML = '<b>stars</b>';
      this.addEventListener('click', () => internals.setFormValue('4'));
    }
  })</script><form><x-stars name="rating"></x-stars><button>Send</button></form>`;
    const seen = [];
    const mount = (_, $) =>
      $('form').addEventListener('submit', () => seen.push(readForm($('form')), $('x-stars').value));
    const { page, $ } = await open(markup, mount, { shared });
    await page.click('x-stars');
    await page.click('button');
    await expect.poll(() => seen).toEqual([{ rating: '4' }, '4']);
    expect($('x-stars').value).toBe(shared ? '' : '4');
  },
);

test.for(['constructor() { super();', 'connectedCallback() {'])(
  'rows that hold a custom element that writes its own children keep their text: %s',
  async (opening, { open }) => {
    const define = `<script>customElements.define('x-mark', class extends HTMLElement { ${opening} this.innerHTML = '<i></i><i></i>'; } })</script>`;
    const rows = '<ul><template><li><x-mark></x-mark><b>${text}</b></li></template></ul>';
    const mount = (_, $) => ({ list: new ElementList($('ul')) });
    const { page, list, flush, app } = await open(define + rows, mount);
    list.setElementValues(['a', 'b', 'c'].map((text) => ({ text })));
    await flush();
    list.setElementValueAt(1, { text: 'B' });
    await flush();
    expect([await page.locator('li').allTextContents(), await page.locator('i').count()]).toEqual([['a', 'B', 'c'], 6]);
    expect(app.stats().repairs).toBe(0);
  },
);

test('the gallery page works on a slow link while the server adds, moves and removes its parts', async ({ visit }) => {
  const { app, logs } = testApp();
  app.static('/gallery/pages', new URL('../../samples/gallery/pages/', import.meta.url));
  addGalleryPage(app);
  const proxy = await startProxy({ target: Number((await app.listen()).port), delay: 40 });
  const page = await visit(new URL('/gallery/libraries', proxy.url), { viewport: { width: 1000, height: 620 } });
  const places = () => page.locator('li strong').allTextContents();
  const trip = (place) => page.locator('li', { hasText: place });
  const choose = async (place, action) => {
    await trip(place).getByRole('button', { name: 'Change' }).click();
    await trip(place).getByRole('menuitem', { name: action }).click();
  };

  await page.getByRole('tab', { name: 'New trip' }).click();
  await page.getByLabel('Place').fill('Oslo');
  await page.getByRole('button', { name: 'Add' }).click();
  await expect.poll(() => page.getByLabel('Place').inputValue()).toBe('');
  await page.getByRole('tab', { name: 'Trips' }).click();
  await choose('Oslo', 'Move to the top');
  await expect.poll(places).toEqual(['Oslo', 'Lisbon', 'Kyoto']);

  await trip('Oslo').locator('.ts-control').click();
  for (const name of ['Grace', 'Ada']) await trip('Oslo').locator('.ts-dropdown').getByText(name).click();
  await trip('Oslo').getByLabel('Date', { exact: true }).click();
  await trip('Oslo').getByLabel('January 15, 2027').click();
  await expect.poll(() => page.textContent('output')).toBe('Oslo on 2027-01-15, with Ada and Grace.');

  await choose('Lisbon', 'Cancel…');
  await page.getByRole('heading', { name: 'Cancel the trip to Lisbon?' }).waitFor();
  await page.getByRole('button', { name: 'Cancel it' }).click();
  await expect.poll(places).toEqual(['Oslo', 'Kyoto']);
  proxy.cut();
  await waitForStatus(page, 'live');
  await choose('Kyoto', 'Move to the top');
  await expect.poll(places).toEqual(['Kyoto', 'Oslo']);
  const counts = ['.flatpickr-calendar', '.ts-wrapper', '.modal-backdrop'].map((part) => page.locator(part).count());
  expect([await Promise.all(counts), app.stats().repairs]).toEqual([[2, 2, 0], 0]);
  expect(logs.filter(({ level }) => level >= 40)).toEqual([]);
  await proxy.close();
});
