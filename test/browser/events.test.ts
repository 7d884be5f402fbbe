import { expect, isOverHttp, SLOW_LINK, settled, test } from '../support/live.ts';

test("listeners run in a browser's order, with the right target", async ({ open }) => {
  const calls = [];
  const { page } = await open('<table><tr><td><button><b>Go</b></button></table>', ({ window }, $) => {
    const note = (name) => (event) => calls.push(`${name} ${event.eventPhase} ${event.target.localName}`);
    window.addEventListener('click', note('window'));
    $('button').addEventListener('click', note('button'));
    $('table').addEventListener('click', note('table'), true);
  });
  await page.click('b');
  await expect.poll(() => calls).toEqual(['table 1 b', 'button 3 b', 'window 3 b']);
});

test('an event brings its data and its visitor', async ({ open }) => {
  const events = {};
  const markup =
    '<form><input><button name="b" style="position: fixed; left: 100px; top: 50px; border: 0; width: 50px; height: 50px">Go</button></form>';
  const { page, session, $ } = await open(markup, ({ document }) => {
    for (const type of ['click', 'keydown', 'focusout', 'submit', 'custom']) {
      document.addEventListener(type, (event) => {
        events[type] ??= event;
      });
    }
  });
  await page.focus('input');
  await page.keyboard.down('Shift');
  await page.mouse.click(110, 70);
  await page.evaluate(() =>
    document.body.dispatchEvent(new CustomEvent('custom', { bubbles: true, detail: { a: [1, 'b'] } })),
  );
  await expect.poll(() => events.custom?.detail).toEqual({ a: [1, 'b'] });
  const { clientX, clientY, offsetX, offsetY, shiftKey, ctrlKey, detail, visitor } = events.click;
  expect([clientX, clientY, offsetX, offsetY, shiftKey, ctrlKey, detail]).toEqual([110, 70, 10, 20, true, false, 1]);
  expect(visitor).toBe(session);
  expect([events.keydown.key, events.keydown.code]).toEqual(['Shift', 'ShiftLeft']);
  expect(events.focusout.relatedTarget).toBe($('button'));
  expect(events.submit.submitter).toBe($('button'));
});

test('only the events that a listener wants cross the wire', async ({ open }) => {
  const keys = [];
  const { page, app, $, flush } = await open('<p>other</p><button>Go</button>', (_, $) => {
    $('button').addEventListener('keydown', ({ key }) => keys.push(key), { keys: ['Escape'] });
    $('button').addEventListener('click', () => keys.push('click'), { once: true });
  });
  await page.click('p');
  await page.press('button', 'a');
  await page.press('button', 'Escape');
  await page.click('button');
  await settled(page);
  await page.click('button');
  $('p').addEventListener('click', () => keys.push('late'));
  await flush();
  await page.click('p');
  await expect.poll(() => keys).toEqual(['Escape', 'click', 'late']);
  expect(app.stats().events).toBe(3);
});

test('declared preventDefault and stopPropagation act in the browser and on the server', async ({ open }) => {
  const calls = [];
  const { page, url } = await open('<p><a href="/away">Go</a></p>', (_, $) => {
    $('a').addEventListener('click', () => calls.push('a'), { preventDefault: true, stopPropagation: true });
    $('p').addEventListener('click', () => calls.push('p'));
  });
  await page.evaluate(() => document.body.addEventListener('click', () => document.body.append('reached')));
  await page.click('a');
  await settled(page);
  expect([calls, page.url(), await page.textContent('body')]).toEqual([['a'], url.href, 'Go']);
});

test('a submit listener can let the page load go ahead', async ({ open }) => {
  const { page } = await open('<form><input name="q" value="1"><button>Go</button></form>', (_, $) =>
    $('form').addEventListener('submit', () => {}, { preventDefault: false }),
  );
  await page.click('button');
  await expect.poll(() => page.url()).toMatch(/\?q=1$/);
});

test('an undeclared preventDefault() gives one warning that names the option', async ({ open }) => {
  const { page, logs, app } = await open('<button>Go</button>', (_, $) =>
    $('button').addEventListener('click', (event) => event.preventDefault()),
  );
  await page.dblclick('button');
  await expect.poll(() => app.stats().events).toBe(2);
  expect(logs.filter(({ msg }) => msg.includes('{ preventDefault: true }'))).toHaveLength(1);
});

test('debounce sends the last of a burst for each field, throttle the first and the last, and a plain listener all', async ({
  open,
}) => {
  const seen = { debounced: [], throttled: [], all: [] };
  const { page } = await open('<div><input id="a"><input id="b"></div>', (_, $) => {
    $('div').addEventListener('input', ({ target }) => seen.debounced.push(target.value), { debounce: 50 });
    $('#a').addEventListener('input', ({ target }) => seen.throttled.push(target.value), { throttle: 50 });
    $('#a').addEventListener('input', ({ target }) => seen.all.push(target.value));
  });
  await page.evaluate(() => {
    for (const [id, value] of ['a1', 'a2', 'a3', 'b4']) {
      Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event('input', { bubbles: true }));
    }
  });
  await expect.poll(() => seen).toEqual({ debounced: ['3', '4'], throttled: ['1', '3'], all: ['1', '2', '3'] });
});

test('the target is pending until an async listener has finished', async ({ open }) => {
  let finish;
  const { page, flush } = await open('<button>Go</button>', (_, $) =>
    $('button').addEventListener('click', () => new Promise((resolve) => (finish = resolve))),
  );
  await page.click('button');
  await expect.poll(() => finish).toBeDefined();
  await flush();
  expect(await page.getAttribute('button', 'data-domcast-pending')).toBe('');
  finish();
  await expect.poll(() => page.getAttribute('button', 'data-domcast-pending')).toBeNull();
});

test('a listener that throws or rejects is logged, and its session lives on', async ({ open }) => {
  const { page, logs, session } = await open('<button>Go</button>', (_, $) => {
    $('button').addEventListener('click', () => {
      throw new Error('thrown');
    });
    $('button').addEventListener('click', () => Promise.reject(new Error('rejected')));
    $('button').addEventListener('click', () => $('button').append('!'));
  });
  await page.click('button');
  await expect.poll(() => page.textContent('button')).toBe('Go!');
  expect(logs.map(({ err, event, route, session }) => [err.message, event, route, session])).toEqual([
    ['thrown', 'click', '/', session.id],
    ['rejected', 'click', '/', session.id],
  ]);
});

test('late events of a removed row are dropped quietly, and touch no other row', async ({ open }) => {
  const calls = [];
  const row = (name) => `<li id="${name}"><input><button>Delete</button></li>`;
  const mount = ({ document }) => {
    for (const item of document.querySelectorAll('li')) {
      item.firstChild.addEventListener('keydown', () => item.remove(), { keys: ['Enter'] });
      item.firstChild.addEventListener('blur', () => calls.push(`blur ${item.id}`));
      item.lastChild.addEventListener('click', () => calls.push(`delete ${item.id}`) && item.remove());
    }
  };
  const { page, logs, expectMirrored } = await open(`<ul>${['a', 'b', 'c'].map(row).join('')}</ul>`, mount, SLOW_LINK);
  await page.press('#a input', 'Enter');
  await page.waitForSelector('#a', { state: 'detached' });
  await page.evaluate(() => [1, 2].map(() => document.querySelector('#b button').click()));
  await settled(page);
  await expectMirrored();
  expect([calls, await page.locator('li').count(), logs]).toEqual([['delete b'], 1, []]);
});

test('the page tells its status, and closes with its session', async ({ open }) => {
  const before = (page) =>
    page.addInitScript(() => {
      window.statuses = [];
      document.addEventListener('domcast:status', ({ detail }) => window.statuses.push(detail));
    });
  const { page, session, $ } = await open('<p></p>', undefined, { before });
  $('p').append('Goodbye');
  session.close();
  await expect
    .poll(() => page.evaluate(() => window.statuses))
    .toEqual(['connecting', ...(isOverHttp ? ['offline'] : []), 'live', 'closed']);
  expect(await page.textContent('p')).toBe('Goodbye');
  await expect(session.flush()).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
});
