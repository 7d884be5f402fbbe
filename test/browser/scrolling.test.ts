import { onTestFinished } from 'vitest';
import { expect, test, testApp } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';

const NAV = ['/long', '/short', '/c#end', '/c#é', '/c#old']
  .map((href) => `<a href="${href}" data-domcast-link>${href}</a>`)
  .join(' ');
const tall = (pixels, rest = '') => `<div style="height:${pixels}px" ${rest}></div>`;
const VIEWS = {
  '/long': tall(5000),
  '/short': tall(10),
  '/c': `${tall(2000)}${tall(1000, 'id="end"')}${tall(1000, 'id="é"')}<a name="old">old</a>${tall(3000)}`,
};

const frames = (page) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

async function openViews(visit, { style = '', draw = (show) => show() } = {}) {
  const { app } = testApp();
  const html = `<!doctype html><style>body{margin:0} nav{position:fixed} ${style}</style><nav>${NAV}</nav><main></main>`;
  const live = {};
  const template = { html };
  const mount = (session) => {
    const main = session.document.querySelector('main');
    const show = () => Object.assign(main, { innerHTML: VIEWS[session.url.pathname], title: session.url.pathname });
    live.session = session.on('navigate', () => draw(show, session, main));
    show();
  };
  for (const path of Object.keys(VIEWS)) app.page(path, template, mount);
  const proxy = await startProxy({ target: Number((await app.listen()).port) });
  onTestFinished(() => proxy.close());
  const page = await visit(new URL('/long', proxy.url));
  proxy.delay = 100;
  const shows = (path) => page.waitForSelector(`main[title="${path}"]`, { state: 'attached' });
  const follow = async (href) => {
    await page.click(`a[href="${href}"]`);
    await shows(href.split('#')[0]);
  };
  const expectTop = (top, selector = 'html') =>
    expect.poll(() => page.$eval(selector, ({ scrollTop }) => Math.round(scrollTop)), { timeout: 4000 }).toBe(top);
  const scroll = async (top, selector = 'html') => {
    await page.$eval(selector, (element, top) => element.scrollTo({ top, behavior: 'instant' }), top);
    await frames(page);
  };
  return Object.assign(live, { page, shows, follow, expectTop, scroll });
}

const drawLate = async (show, _, main) => {
  main.textContent = 'Loading';
  await new Promise((resolve) => setTimeout(resolve, 300));
  show();
};

test.for([
  ['at once', {}],
  ['late', { draw: drawLate }],
  ['and scrolled to its top', { draw: (show, { window }) => show() && window.scrollTo(0, 0) }],
  ['with smooth scrolling', { style: 'html{scroll-behavior:smooth}' }],
  ['in a panel', { style: 'main{height:300px;overflow:auto}', selector: 'main' }],
])('Back and Forward return to where the reader was, when a view is drawn %s', async ([, options], { visit }) => {
  const { page, shows, follow, expectTop, scroll } = await openViews(visit, options);
  await scroll(1500, options.selector);
  await follow('/short');
  await expectTop(0, options.selector);
  await page.goBack();
  await shows('/long');
  await expectTop(1500, options.selector);
  await frames(page);
  await scroll(900, options.selector);
  await page.goForward();
  await shows('/short');
  await page.goBack();
  await shows('/long');
  await expectTop(900, options.selector);
});

test('the place is kept when the server empties the view before it navigates', async ({ visit }) => {
  const { page, session, shows, expectTop, scroll } = await openViews(visit);
  await scroll(1500);
  session.document.querySelector('main').replaceChildren();
  await expectTop(0);
  await frames(page);
  session.navigate('/short');
  await shows('/short');
  await page.goBack();
  await expectTop(1500);
});

test('a user who scrolls before the view has come is not moved', async ({ visit }) => {
  const held = {};
  const draw = (show, { url }) => (url.pathname === '/long' ? Object.assign(held, { show }) : show());
  const { page, shows, follow, scroll, expectTop } = await openViews(visit, { draw });
  await scroll(1500);
  await follow('/c#end');
  await expectTop(2000);
  await page.goBack();
  await expect.poll(() => held.show).toBeDefined();
  await page.mouse.wheel(0, -9000);
  await expectTop(0);
  held.show();
  await shows('/long');
  await frames(page);
  await expectTop(0);
});

test.for([
  ['at once', {}],
  ['late', { draw: drawLate }],
])('a link and navigate() scroll to their fragment, in a view that is drawn %s', async ([, options], { visit }) => {
  const { page, session, follow, expectTop, scroll } = await openViews(visit, options);
  await follow('/c#end');
  await expectTop(2000);
  await follow('/short');
  await follow('/c#é');
  await expectTop(3000);
  session.navigate('/c?again#old');
  await expectTop(4000);
  await page.goBack();
  await expectTop(3000);
  await page.keyboard.press('Shift');
  if (options.draw) return;
  await scroll(100);
  session.navigate('/c?filter=a#é', { replace: true });
  await session.flush();
  await frames(page);
  await expectTop(100);
});

const LINES = Array.from({ length: 40 }, (_, index) => `<p id="l${index}">line ${index}<b hidden>more</b></p>`).join(
  '',
);
const LOG = `<style>
  #log { height: 200px; overflow: auto } p { margin: 0 } b { display: block; height: 90px } [hidden] { display: none }
  .wide p { margin: 10px 0 } .slow p { transition: padding 0.2s; padding-bottom: 5px }
</style><section><div id="log" data-domcast-follow>${LINES}</div></section>`;

const CHANGES = {
  'a part of the last line is unhidden': ({ $ }) => $('#l39 b').removeAttribute('hidden'),
  'a part of the first line is unhidden': ({ $ }) => $('#l0 b').removeAttribute('hidden'),
  'an early line is hidden and a new one added': ({ $ }) => {
    $('#l1').hidden = true;
    $('#log').insertAdjacentHTML('beforeend', '<p>new<b>more</b></p>');
  },
  'old lines are dropped': ({ $ }) => ['#l2', '#l3'].map((line) => $(line).remove()),
  'a class outside it restyles the lines': ({ $ }) => $('section').classList.add('wide'),
  'a transition grows the lines': async ({ $, page, flush }) => {
    $('section').classList.add('slow');
    await flush();
    await page.waitForFunction(() => getComputedStyle(document.querySelector('#l5')).paddingBottom === '5px');
  },
  'a rule is added by a script': ({ page }) =>
    page.evaluate(() => document.styleSheets[0].insertRule('p { font-size: 30px }')),
  'it shrinks': ({ $ }) => $('#log').style.setProperty('height', '120px'),
  'it is hidden, grows and comes back': async ({ $, page, flush }) => {
    $('section').hidden = true;
    await flush();
    await frames(page);
    $('#log').insertAdjacentHTML('beforeend', '<p>new</p><p>newer</p>');
    await flush();
    $('section').hidden = false;
  },
  'all its lines are hidden and come back': async ({ $, page, flush }) => {
    for (const hidden of [true, false]) {
      for (const line of $('#log').children) line.hidden = hidden;
      await flush();
      await frames(page);
    }
  },
  'a script takes it out and puts it back': ({ page }) => page.$eval('#log', (log) => log.parentNode.append(log)),
};

test.for(['follower', 'reader'])('a %s keeps their place in a log, whatever changes', async (who, { open }) => {
  const live = await open(LOG);
  const { page, $, flush } = live;
  const gap = () => page.$eval('#log', (log) => Math.round(log.scrollHeight - log.clientHeight - log.scrollTop));
  const offset = () =>
    page.$eval('#l15', (line) =>
      Math.round(line.getBoundingClientRect().top - line.parentNode.getBoundingClientRect().top),
    );
  if (who === 'reader') await page.$eval('#l15', (line) => line.scrollIntoView());
  for (const [name, change] of Object.entries(CHANGES)) {
    await change(live);
    await flush();
    await frames(page);
    expect(Math.abs(await (who === 'reader' ? offset() : gap())), name).toBeLessThanOrEqual(1);
  }
  $('#log').replaceChildren();
  await flush();
  $('#log').innerHTML = LINES;
  await flush();
  expect(await gap()).toBe(0);
});

test('a page that follows keeps a reader in place under a sticky header', async ({ open }) => {
  const { page, $, flush } = await open(
    `<!doctype html><body data-domcast-follow><h1 style="position:sticky;top:0">Log</h1>${LINES.repeat(3)}`,
  );
  const gap = () => page.$eval('html', (html) => Math.round(html.scrollHeight - html.clientHeight - html.scrollTop));
  const offset = () => page.$eval('#l15', (line) => Math.round(line.getBoundingClientRect().top));
  $('p:last-child b').hidden = false;
  await flush();
  expect(await gap()).toBe(0);
  await page.$eval('#l15', (line) => line.scrollIntoView());
  await frames(page);
  $('#l0 b').hidden = false;
  await flush();
  await frames(page);
  expect(Math.abs(await offset())).toBeLessThanOrEqual(1);
});
