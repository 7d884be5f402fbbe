import { confirm, WindowPane } from 'domcast/components';
import { describe } from 'vitest';
import { expect, settled, test } from '../../support/live.ts';
import { boxOf, dragBy, focused, goOffline, goOnline, pageWith, VIEWPORT, violations } from './support.ts';

const TITLE = '.domcast-window-title';
const PLACED = { x: 100, y: '10em', width: '30%', height: 200 };
const FORM = '<label>Name <input id="name"></label><button id="save">Save</button>';

/** A page whose button opens a window. `events` has what bubbled from it to the body. */
async function openWindow(open, options, { content = FORM, ...openOptions } = {}) {
  const [events, panes] = [[], []];
  const live = await open(
    pageWith('<main><button id="open">Open</button></main>'),
    ({ document }, $) => {
      for (const type of ['moved', 'resized', 'closed']) document.body.addEventListener(type, () => events.push(type));
      $('#open').addEventListener('click', () => {
        panes.push(new WindowPane(document.body, { title: 'Notes', ...options }));
        panes.at(-1).content.innerHTML = content;
      });
    },
    { ...VIEWPORT, ...openOptions },
  );
  await live.page.click('#open');
  await live.page.waitForSelector('dialog[open] .domcast-window-content > *');
  await settled(live.page);
  return Object.assign(live, { events, panes, pane: panes[0] });
}

describe('a window', () => {
  test('is centred and as large as its content, until it is given bounds', async ({ open }) => {
    const { page, pane, flush } = await openWindow(
      open,
      {},
      { content: '<div style="width: 178px; height: 100px"></div>' },
    );
    expect(await boxOf(page, 'dialog')).toEqual([400, 249, 200, 146]);
    pane.setBounds({ x: '10%', y: '50%', width: '40em' });
    await flush();
    expect(await boxOf(page, 'dialog')).toEqual([100, 350, 400, 146]);
  });

  test('is moved by its bar and stays in view', async ({ open }) => {
    const { page, pane, events, expectMirrored } = await openWindow(open, PLACED);
    await dragBy(page, TITLE, 150, 60, { release: false });
    expect([await boxOf(page, 'dialog'), events]).toEqual([[250, 160, 300, 200], []]);
    await page.mouse.up();
    await dragBy(page, TITLE, 590, -165);
    await expect.poll(() => events).toEqual(['moved', 'moved']);
    expect(pane.bounds).toEqual({ x: '700px', y: '0px', width: '30%', height: '200px' });
    await expectMirrored();
    await page.setViewportSize({ width: 500, height: 700 });
    await expect.poll(() => boxOf(page, 'dialog')).toEqual([350, 0, 150, 200]);
  });

  test('is resized by any edge, down to its least size, with the opposite edges fixed', async ({ open }) => {
    const { page, pane } = await openWindow(open, { ...PLACED, minWidth: '15em', minHeight: 80 });
    const boxes = [];
    for (const [edge, dx, dy] of [
      ['se', 100, 50],
      ['n', 30, -40],
      ['w', -60, 9],
      ['nw', 600, 400],
    ]) {
      await dragBy(page, `[data-edge=${edge}]`, dx, dy);
      boxes.push(await boxOf(page, 'dialog'));
    }
    expect(boxes).toEqual([
      [100, 100, 400, 250],
      [100, 60, 400, 290],
      [40, 60, 460, 290],
      [350, 270, 150, 80],
    ]);
    await expect.poll(() => pane.bounds).toEqual({ x: '350px', y: '270px', width: '150px', height: '80px' });
  });

  test('is moved, resized and closed by keyboard, and gives the focus back', async ({ open }) => {
    const { page, events } = await openWindow(open, PLACED);
    await expect.poll(() => focused(page)).toBe('name');
    expect(await violations(page)).toEqual([]);
    for (const key of ['Tab', 'Tab', 'ArrowRight', 'Shift+ArrowDown']) await page.keyboard.press(key);
    for (const key of [...Array(4).fill('Shift+Tab'), 'ArrowLeft', 'ArrowUp']) await page.keyboard.press(key);
    expect(await boxOf(page, 'dialog')).toEqual([84, 84, 316, 280]);
    await page.keyboard.press('Escape');
    await page.waitForSelector('dialog', { state: 'detached' });
    expect([events, await focused(page)]).toEqual([['resized', 'resized', 'moved', 'moved', 'closed'], 'open']);
  });

  test('comes to the front at a click or the focus, with no round trip', async ({ open }) => {
    const live = await open(
      pageWith(
        '<dialog class="domcast-window" id="a"><input id="field"></dialog><dialog class="domcast-window" id="b"></dialog>',
      ),
      ({ document }) => {
        for (const x of [0, 100]) new WindowPane(document.body, { ...PLACED, x });
      },
      { ...VIEWPORT, proxy: {} },
    );
    const front = () => live.page.evaluate(() => document.elementFromPoint(200, 250).closest('dialog').id);
    expect([await front(), await live.page.evaluate(() => document.activeElement.localName)]).toEqual(['b', 'body']);
    await goOffline(live);
    await live.page.focus('#field');
    expect(await front()).toBe('a');
    await live.page.mouse.click(350, 250);
    expect(await front()).toBe('b');
    await live.page.mouse.click(50, 250);
    await goOnline(live);
    await settled(live.page);
    expect([await front(), await live.page.evaluate(() => document.getAnimations().length)]).toEqual(['a', 0]);
  });

  test('a listener may veto closing, however it is asked for', async ({ open }) => {
    const content = '<form method="dialog"><button id="done">Done</button></form>';
    const { page, pane, events } = await openWindow(open, { modal: true }, { content });
    let asked = 0;
    pane.on('beforeclose', (event) => ++asked < 6 && event.preventDefault());
    await page.getByRole('button', { name: 'Close' }).click();
    for (let count = 0; count < 3; count++) await page.keyboard.press('Escape');
    await page.click('#done');
    await settled(page);
    expect([asked, events, await page.locator(':modal').count()]).toEqual([5, [], 1]);
    expect([pane.requestClose(), events, pane.signal.aborted]).toEqual([true, ['closed'], true]);
  });

  test('a button with the close command asks too, and one with another command does not', async ({ open }) => {
    const content = `<button id="done" command="close" commandfor="notes">Done</button>
      <button id="other" command="--other" commandfor="notes">Other</button>`;
    const { page, pane, events, flush } = await openWindow(open, { modal: true }, { content });
    let asked = 0;
    pane.element.id = 'notes';
    pane.on('beforeclose', (event) => ++asked < 2 && event.preventDefault());
    await flush();
    await page.click('#other');
    await page.click('#done');
    await settled(page);
    expect([asked, await page.locator(':modal').count()]).toEqual([1, 1]);
    await page.click('#done');
    await expect.poll(() => events).toEqual(['closed']);
  });

  test('a reusable one is hidden by closing, and opens again as it was', async ({ open }) => {
    const { page, pane, events, flush, expectMirrored } = await openWindow(open, {
      ...PLACED,
      modal: true,
      reusable: true,
    });
    await page.fill('#name', 'kept');
    await page.keyboard.press('Escape');
    await expect.poll(() => pane.hidden).toBe(true);
    await flush();
    expect(await page.locator(':modal').count()).toBe(0);
    pane.hidden = false;
    pane.hidden = true;
    pane.hidden = false;
    await expectMirrored();
    await page.fill('#name', `${await page.inputValue('#name')}!`);
    await settled(page);
    expect([await page.locator(':modal').count(), await page.inputValue('#name'), events]).toEqual([
      1,
      'kept!',
      ['closed'],
    ]);
  });

  test('a fixed one cannot be moved, resized or closed', async ({ open }) => {
    const fixed = { ...PLACED, modal: true, movable: false, resizable: false, closable: false };
    const { page, events } = await openWindow(open, fixed);
    await dragBy(page, TITLE, 50, 50);
    for (let count = 0; count < 3; count++) await page.keyboard.press('Escape');
    await page.$eval('.domcast-window-bar', (bar) => {
      for (const detail of [{ x: 1 }, { width: 1 }]) bar.dispatchEvent(new CustomEvent('domcast:bounds', { detail }));
      bar.parentNode.dispatchEvent(new CustomEvent('domcast:dismiss'));
    });
    await settled(page);
    expect([await boxOf(page, ':modal'), events]).toEqual([[100, 100, 300, 200], []]);
  });

  test('its title stays text', async ({ open }) => {
    const { page } = await openWindow(open, { title: '<b>x</b>' });
    expect(await page.getByRole('dialog', { name: '<b>x</b>' }).count()).toBe(1);
  });
});

describe('a modal window', () => {
  test('keeps the focus in both directions', async ({ open }) => {
    const { page } = await openWindow(open, { modal: true, resizable: false });
    await expect.poll(() => focused(page)).toBe('name');
    const stops = [];
    for (const key of ['Tab', 'Tab', 'Tab', 'Shift+Tab', 'Shift+Tab', 'Shift+Tab']) {
      await page.keyboard.press(key);
      stops.push((await focused(page)).slice(0, 4));
    }
    expect(stops).toEqual(['save', 'Move', 'Clos', 'Move', 'save', 'name']);
    expect(await violations(page)).toEqual([]);
  });

  test('the server refuses events from behind it, even if the browser has closed it', async ({ open }) => {
    const content = '<form method="dialog"><button>Done</button></form>';
    const { page, panes } = await openWindow(open, { modal: true, closable: false }, { content });
    await page.dispatchEvent('#open', 'click');
    await page.$eval('dialog', (dialog) => {
      dialog.close();
      document.querySelector('#open').click();
    });
    await page.waitForSelector(':modal');
    await page.dispatchEvent('#open', 'click');
    await settled(page);
    expect(panes.length).toBe(1);
  });

  test('is modal from the first page, and stays so with its place across a reconnect', async ({ open }) => {
    const live = await open(
      pageWith(''),
      ({ document }) => ({ pane: new WindowPane(document.body, { ...PLACED, modal: true, stateKey: 'notes' }) }),
      { ...VIEWPORT, proxy: {}, app: { limits: { resumeMs: 50 } } },
    );
    await live.page.waitForSelector(':modal');
    await dragBy(live.page, TITLE, 50, 70);
    await settled(live.page);
    await goOffline(live);
    await expect.poll(() => live.session.signal.aborted).toBe(true);
    await goOnline(live);
    await live.expectMirrored();
    expect([live.pane.bounds.x, await boxOf(live.page, ':modal')]).toEqual(['150px', [150, 170, 300, 200]]);
  });

  test('moved offline, it reaches the server later', async ({ open }) => {
    const live = await openWindow(open, { ...PLACED, modal: true }, { proxy: {} });
    await goOffline(live);
    await dragBy(live.page, '[data-edge=e]', 40, 0);
    await dragBy(live.page, TITLE, 50, 70);
    expect(await boxOf(live.page, ':modal')).toEqual([150, 170, 340, 200]);
    await goOnline(live);
    await settled(live.page);
    expect([live.events, await boxOf(live.page, ':modal')]).toEqual([
      ['resized', 'moved'],
      [150, 170, 340, 200],
    ]);
  });
});

test('on a shared page, a modal window opens and closes for everyone', async ({ open, visit }) => {
  const { page, url } = await openWindow(open, { modal: true }, { shared: true });
  const other = await visit(url, VIEWPORT);
  await other.locator(':modal').getByRole('button', { name: 'Close' }).click();
  await page.waitForSelector('dialog', { state: 'detached' });
  await page.click('#open');
  await other.waitForSelector(':modal');
  expect(await other.locator('dialog').count()).toBe(1);
});

describe('confirm', () => {
  async function asking(open) {
    const answers = [];
    const live = await open(pageWith('<main><button id="ask">Delete</button></main>'), (session, $) =>
      $('#ask').addEventListener('click', async () =>
        answers.push(await confirm(session, 'Delete <all>?', { yes: 'Sure' })),
      ),
    );
    const ask = async () => {
      await live.page.click('#ask');
      await live.page.getByRole('alertdialog').getByText('Delete <all>?').waitFor();
      await expect.poll(() => focused(live.page)).toBe('Cancel');
    };
    return Object.assign(live, { answers, ask });
  }

  test('is true only for yes, and leaves nothing behind', async ({ open }) => {
    const { page, document, answers, ask } = await asking(open);
    const before = document.body.innerHTML;
    for (const keys of [['Tab', 'Enter'], ['Enter'], ['Escape']]) {
      await ask();
      for (const key of keys) await page.keyboard.press(key);
      await page.waitForSelector('dialog', { state: 'detached' });
    }
    expect([answers, document.body.innerHTML, await focused(page)]).toEqual([[true, false, false], before, 'ask']);
  });

  test('is false when the session ends', async ({ open }) => {
    const { page, session, answers, ask } = await asking(open);
    await ask();
    expect(await violations(page)).toEqual([]);
    session.close();
    await expect.poll(() => answers).toEqual([false]);
    expect(await confirm(session, 'Still there?')).toBe(false);
  });

  test('gives its parts classes, and refuses a part that it lacks', async ({ open }) => {
    const { session, $ } = await asking(open);
    expect(() => confirm(session, 'Sure?', { classes: { ok: 'btn' } })).toThrow(/classes\.ok.*yes, no/);
    const parts = ['window', 'bar', 'title', 'close', 'content', 'text', 'buttons', 'yes', 'no'];
    confirm(session, 'Sure?', { classes: Object.fromEntries(parts.map((part) => [part, `my ${part}`])) });
    expect(new Set(parts.map((part) => $(`.my.${part}`))).size).toBe(parts.length);
    expect([$('.my.text').textContent, $('.my.yes').textContent]).toEqual(['Sure?', 'OK']);
  });

  test('can guard the closing of another modal window', async ({ open }) => {
    const { page, session, pane, events } = await openWindow(open, { modal: true });
    pane.on('beforeclose', async (event) => {
      event.preventDefault();
      if (await confirm(session, 'Discard it?')) pane.close();
    });
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'OK' }).click();
    await page.waitForFunction(() => !document.querySelector('dialog'));
    expect([events, await focused(page)]).toEqual([['closed'], 'open']);
  });
});
