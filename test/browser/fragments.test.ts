import { scratchFolder } from '../support/folder.ts';
import { expect, test } from '../support/live.ts';

const XHTML = 'http://www.w3.org/1999/xhtml';
const SVG = 'http://www.w3.org/2000/svg';

const FILES = {
  'row.html': '<tr><td>${name}</td></tr>',
  'card.html': `<!doctype html><title>Card</title><link rel="stylesheet" href="data:text/css,h2{color:rgb(0,0,255)}">
    <article><h2>\${title}</h2><slot name="action"></slot></article>`,
  'note.xhtml': `<?xml version="1.0"?><html xmlns="${XHTML}"><head><title>Note</title></head>
    <body><p id="note"><span/><![CDATA[1 < \${n}]]></p></body></html>`,
  'icon.svg': `<?xml version="1.0"?><!DOCTYPE svg [<!ENTITY ns "${SVG}">]>
    <svg xmlns="&ns;" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ed="urn:editor" viewBox="0 0 9 9" ed:Version="1">
      <ed:View/><style><![CDATA[ svg > use { fill: rgb(0, 128, 0) } ]]></style>
      <defs><linearGradient/><rect id="box" width="\${size}" height="1"/></defs><use xlink:href="#box"/>
    </svg>`,
};
const withFiles = (options) => ({ app: { templateDirs: [scratchFolder(FILES)], ...options } });

const PAGES = {
  HTML: '<main></main>',
  XHTML: { xml: `<html xmlns="${XHTML}"><head><title>Page</title></head><body><main/></body></html>` },
};

test.for([
  ['HTML', 'during mount'],
  ['HTML', 'later'],
  ['XHTML', 'during mount'],
  ['XHTML', 'later'],
])('SVG, XHTML and HTML files show in an %s page when added %s', async ([type, when], { open }) => {
  const add = (session) =>
    session.document
      .querySelector('main')
      .append(
        session.fragment('icon.svg', { size: 7 }),
        session.fragment('note.xhtml', { n: 2 }),
        session.fragment('card.html', { title: '<Hi>' }),
      );
  const { page, session, expectMirrored } = await open(PAGES[type], when === 'later' ? undefined : add, withFiles());
  if (when === 'later') add(session);
  await expectMirrored();
  const shown = await page.evaluate(() => [
    document.querySelector('use').getBBox().width,
    getComputedStyle(document.querySelector('use')).fill,
    document.querySelector('#note').textContent,
    document.querySelector('h2').textContent,
  ]);
  expect(shown).toEqual([7, 'rgb(0, 128, 0)', '1 < 2', '<Hi>']);
});

test('rows from a fragment join a table', async ({ open }) => {
  const { page, session, $, expectMirrored } = await open('<table><tbody></table>', undefined, withFiles());
  for (const name of ['Ada', 'Alan']) $('tbody').append(session.fragment('row.html', { name }));
  await expectMirrored();
  expect(await page.getByRole('cell').allTextContents()).toEqual(['Ada', 'Alan']);
});

test('a slotted button keeps its listener, and the stylesheet is linked once and applies', async ({ open }) => {
  const { page, session, document, expectMirrored } = await open('', undefined, withFiles());
  for (const title of ['One', 'Two']) {
    const action = Object.assign(document.createElement('button'), { textContent: `Close ${title}` });
    action.addEventListener('click', () => action.closest('article').remove());
    document.body.append(session.fragment('card.html', { title, action }));
  }
  await page.getByText('Close One').click();
  await expect.poll(() => page.locator('h2').allTextContents()).toEqual(['Two']);
  await expect.poll(() => page.locator('h2').evaluate((h2) => getComputedStyle(h2).color)).toBe('rgb(0, 0, 255)');
  expect(await page.locator('link').count()).toBe(1);
  await expectMirrored();
});

test('a piece of XML joins an SVG page as SVG', async ({ open }) => {
  const { page, session, document, expectMirrored } = await open({ xml: `<svg xmlns="${SVG}"><g/></svg>` });
  document.querySelector('g').append(session.fragment({ xml: '<circle r="${r}"/>' }, { r: 5 }));
  await expectMirrored();
  expect(await page.evaluate(() => document.querySelector('circle').getBBox().width)).toBe(10);
});

test.for([
  [true, /absent\.html/],
  [false, /^after$/],
])('with dev %s, a missing fragment is logged and the page goes on', async ([dev, shown], { open }) => {
  const mount = (session, $) => $('main').append(session.fragment('absent.html'), 'after');
  const { page, logs } = await open('<main></main>', mount, withFiles({ dev }));
  expect(await page.locator('main').textContent()).toMatch(shown);
  expect(JSON.stringify(logs)).toContain('TEMPLATE_NOT_FOUND');
});
