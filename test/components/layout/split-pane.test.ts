import { SplitPane } from 'domcast/components';
import { isFirefox } from '../../support/browser.ts';
import { expect, SLOW_LINK, settled, test } from '../../support/live.ts';
import { boxOf, dragBy, goOffline, goOnline, pageWith, VIEWPORT, violations } from './support.ts';

const DIVIDER = '[role=separator]';
const widthOf = async (page) => (await boxOf(page, '.domcast-pane'))[2];

const openSplit = (open, options, openOptions) =>
  open(
    pageWith('<main style="height: 400px"></main>'),
    (_, $) => {
      const sizes = [];
      const split = new SplitPane($('main'), options).on('resized', ({ size }) => sizes.push(size));
      return { split, sizes };
    },
    { ...VIEWPORT, ...openOptions },
  );

test('follows the pointer within its limits, and the server learns only the result', async ({ open }) => {
  const { page, split, sizes, expectMirrored } = await openSplit(open, { size: '20em', min: '10em', max: '60%' });
  expect(await boxOf(page, '.domcast-pane:last-child')).toEqual([201, 0, 799, 400]);
  await dragBy(page, DIVIDER, 130, 20, { release: false });
  expect([await widthOf(page), sizes]).toEqual([330, []]);
  await page.mouse.up();
  await dragBy(page, DIVIDER, 500, 0);
  await dragBy(page, DIVIDER, -590, 0);
  await expect.poll(() => sizes).toEqual(['330px', '600px', '100px']);
  split.size = '30%';
  await expectMirrored();
  expect(await widthOf(page)).toBe(300);
});

test('a percentage stays a percentage', async ({ open }) => {
  const { page, split } = await openSplit(open);
  await dragBy(page, DIVIDER, -250, 0);
  await expect.poll(() => split.size).toBe('25%');
  await page.setViewportSize({ width: 600, height: 700 });
  await expect.poll(() => widthOf(page)).toBe(150);
});

// Playwright's double click reaches Firefox as two single clicks.
test.skipIf(isFirefox)('a double click goes back to the size at the start', async ({ open }) => {
  const { page } = await openSplit(open, { size: '20em' });
  await dragBy(page, DIVIDER, 100, 0);
  await page.dblclick(DIVIDER);
  await expect.poll(() => widthOf(page)).toBe(200);
});

test('is moved by keyboard, and tells assistive technology where it is', async ({ open }) => {
  const { page } = await openSplit(open, { size: '20em', secondMin: 99, label: 'Folders' }, SLOW_LINK);
  const divider = page.getByRole('separator', { name: 'Folders' });
  await page.keyboard.press('Tab');
  await expect.poll(() => divider.getAttribute('aria-valuenow')).toBe('20');
  const widths = [];
  for (const key of ['ArrowRight', 'Shift+ArrowRight', 'ArrowLeft', 'ArrowDown', 'Enter', 'Enter', 'Home', 'End']) {
    await page.keyboard.press(key);
    widths.push(await widthOf(page));
  }
  expect(widths).toEqual([216, 296, 280, 280, 0, 280, 0, 900]);
  await expect.poll(() => divider.getAttribute('aria-valuenow')).toBe('90');
  expect(await violations(page)).toEqual([]);
});

test('Escape takes a drag back', async ({ open }) => {
  const { page, sizes } = await openSplit(open, { size: 200 });
  await dragBy(page, DIVIDER, 100, 0, { release: false });
  await page.keyboard.press('Escape');
  await page.mouse.move(600, 100);
  await page.mouse.up();
  await settled(page);
  expect([await widthOf(page), sizes]).toEqual([200, []]);
});

test('nests, takes its panes from a pattern, and fits a first pane to its content', async ({ open }) => {
  const { page, $, flush } = await open(
    pageWith(`<div class="domcast-split"><nav id="a"></nav><main><div class="domcast-split">
      <div id="b"><div id="bar" style="height: 40px"></div></div><div id="c"></div></div></main></div>`),
    ({ document }) => {
      const outer = new SplitPane(document.body, { size: 99, height: '50em' });
      new SplitPane(outer.second, { direction: 'vertical', size: 'auto' });
    },
    VIEWPORT,
  );
  expect(await boxOf(page, '#c')).toEqual([100, 41, 900, 459]);
  $('#bar').style.height = '70px';
  await flush();
  expect(await boxOf(page, '#b')).toEqual([100, 0, 900, 70]);
  await dragBy(page, `main ${DIVIDER}`, 30, 129);
  await settled(page);
  expect([await boxOf(page, '#a'), await boxOf(page, '#c')]).toEqual([
    [0, 0, 99, 500],
    [100, 200, 900, 300],
  ]);
});

test('has a height in a parent that has none', async ({ open }) => {
  const { page } = await open(
    pageWith('<main></main>'),
    (_, $) => new SplitPane($('main'), { direction: 'vertical', size: '20%' }),
    VIEWPORT,
  );
  expect(await boxOf(page, '.domcast-pane')).toEqual([0, 0, 1000, 100]);
});

test('follows the pointer in a right-to-left page', async ({ open }) => {
  const { page, document, flush } = await openSplit(open, { size: 200 });
  document.body.dir = 'rtl';
  await flush();
  await dragBy(page, DIVIDER, -100, 0);
  expect(await boxOf(page, '.domcast-pane')).toEqual([700, 0, 300, 400]);
});

test('an update during a drag does not take the divider away', async ({ open }) => {
  const { page, split, flush } = await openSplit(open, { size: 200 });
  await dragBy(page, DIVIDER, 100, 0, { release: false });
  split.size = 50;
  await flush();
  expect(await widthOf(page)).toBe(300);
  await page.mouse.up();
  await expect.poll(() => split.size).toBe('300px');
});

test('a drag made offline shows at once and reaches the server later', async ({ open }) => {
  const live = await openSplit(open, { size: 200 }, { proxy: {} });
  await goOffline(live);
  await dragBy(live.page, DIVIDER, 100, 0);
  expect(await widthOf(live.page)).toBe(300);
  await goOnline(live);
  await expect.poll(() => live.sizes).toEqual(['300px']);
  await live.expectMirrored();
  expect(await live.page.evaluate(() => document.getAnimations().length)).toBe(0);
  expect(await widthOf(live.page)).toBe(300);
});

test('with a state key the size outlasts the session', async ({ open }) => {
  const live = await openSplit(open, { size: 200, stateKey: 'side' }, { proxy: {}, app: { limits: { resumeMs: 50 } } });
  await dragBy(live.page, DIVIDER, 100, 0);
  await settled(live.page);
  await goOffline(live);
  await expect.poll(() => live.session.signal.aborted).toBe(true);
  await goOnline(live);
  expect([live.sessions.length, live.split.size, await widthOf(live.page)]).toEqual([2, '300px', 300]);
  await dragBy(live.page, DIVIDER, 100, 0);
  await expect.poll(() => live.sizes).toEqual(['400px']);
});

test('on a shared page, everyone follows a drag', async ({ open, visit }) => {
  const { page, url } = await openSplit(open, { size: 200 }, { shared: true });
  const other = await visit(url, VIEWPORT);
  await dragBy(page, DIVIDER, 100, 0);
  await expect.poll(() => widthOf(other)).toBe(300);
  await dragBy(other, DIVIDER, 100, 0);
  await expect.poll(() => widthOf(page)).toBe(400);
});

test.for([{ resizable: false }, { disabled: true }])('stays put with %o', async (options, { open }) => {
  const { page, sizes } = await openSplit(open, { size: 200, ...options });
  await dragBy(page, DIVIDER, 100, 0);
  await page.dispatchEvent(DIVIDER, 'dblclick');
  await settled(page);
  expect([await widthOf(page), sizes]).toEqual([200, []]);
});

test('a report that makes no sense is ignored or bounded', async ({ open }) => {
  const { page, sizes } = await openSplit(open, { size: 200 });
  await page.$eval(DIVIDER, (divider) => {
    for (const detail of [null, 'x', { pixels: '1px;color:red', percent: 1 }, { pixels: -5, percent: 1e99 }])
      divider.dispatchEvent(new CustomEvent('domcast:split', { detail }));
  });
  await settled(page);
  expect([sizes, await page.getAttribute(DIVIDER, 'aria-valuenow')]).toEqual([['0px'], '100']);
});
