import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { expect, isOverHttp, settled, test, testApp, waitForStatus } from '../support/live.ts';
import { restartable } from '../support/restartable.ts';
import { browserTree, dumpTree } from '../support/trees.ts';

const COUNTER = '<button>Add</button><output>0</output><input>';
function counter({ state }, $) {
  const show = () => Object.assign($('output'), { textContent: `${state.count ?? 0}` });
  show();
  $('button').addEventListener('click', () => {
    state.count = (state.count ?? 0) + 1;
    show();
  });
}

const collectFaults = (page) =>
  page.addInitScript(() => {
    window.faults = [];
    document.addEventListener('domcast:error', ({ detail }) => window.faults.push(detail));
  });

/** Runs in the page. Counts the messages that it sends, or the posts that hold them, and can pose as another version. */
function tapMessages(version) {
  window.sent = 0;
  const tap = (bytes, versionAt) => {
    window.sent++;
    if (version) bytes[versionAt] = version;
  };
  const [{ send }, { fetch }] = [WebSocket.prototype, window];
  WebSocket.prototype.send = function (bytes) {
    tap(bytes, 1);
    send.call(this, bytes);
  };
  window.fetch = (url, init) => {
    if (init.body) tap(init.body, 5);
    return fetch(url, init);
  };
}

async function takeDown({ proxy, page }) {
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
}

async function interrupt(live) {
  if (isOverHttp) await takeDown(live);
  else live.proxy.cut();
  live.proxy.down = false;
}

for (const drop of ['up', 'down', 'both']) {
  test(`a cut that loses traffic (${drop}) leaves equal trees, and the click and the command run once`, async ({
    open,
  }) => {
    const { page, proxy, $, expectMirrored, app } = await open(COUNTER, counter, { proxy: {} });
    await page.evaluate(() =>
      document.querySelector('input').addEventListener('focus', () => (window.focuses = (window.focuses ?? 0) + 1)),
    );
    proxy.drop = drop;
    await page.click('button');
    $('output').after('update');
    $('input').focus();
    $('input').blur();
    await new Promise(setImmediate);
    proxy.cut();
    proxy.drop = undefined;
    await settled(page);
    await expectMirrored();
    expect([await page.textContent('output'), await page.evaluate(() => window.focuses)]).toEqual(['1', 1]);
    // Over HTTP, the requests that broke are made again, and the link goes on.
    expect(app.stats()).toMatchObject({ resumes: isOverHttp ? 0 : 1, repairs: 0 });
  });
}

test('a command that waited through a snapshot runs once', async ({ open }) => {
  const live = await open(COUNTER, counter, { proxy: {}, app: { limits: { replayBytes: 200 } } });
  await takeDown(live);
  await live.page.evaluate(() => {
    HTMLInputElement.prototype.select = () => (window.runs = (window.runs ?? 0) + 1);
  });
  live.$('input').select();
  for (let turn = 0; turn < 10; turn++) {
    live.$('output').title = `${turn}`;
    await new Promise(setImmediate);
  }
  live.proxy.down = false;
  await live.expectMirrored();
  await interrupt(live);
  await expect.poll(() => live.app.stats().resumes).toBe(2);
  await live.flush();
  expect([live.app.stats().repairs, await live.page.evaluate(() => window.runs)]).toEqual([1, 1]);
});

test('a short absence resumes, and one past resumeMs mounts again with the saved state', async ({ open }) => {
  const live = await open(COUNTER, counter, { proxy: {}, app: { limits: { resumeMs: 3000 } } });
  await live.page.click('button');
  await settled(live.page);
  await interrupt(live);
  await expect.poll(() => live.app.stats().resumes).toBe(1);
  expect(live.sessions).toHaveLength(1);
  await waitForStatus(live.page, 'live');

  await takeDown(live);
  await expect.poll(() => live.session.signal.aborted).toBe(true);
  live.proxy.down = false;
  await waitForStatus(live.page, 'live');
  await live.page.click('button');
  await expect.poll(() => live.page.textContent('output')).toBe('2');
  expect(live.sessions).toHaveLength(2);
});

test('events made offline are queued up to the bound, paced, and sent as soon as the browser is online', async ({
  open,
}) => {
  const live = await open(COUNTER, counter, { proxy: {}, before: collectFaults });
  // With no long timers, only the online event can reconnect.
  await live.page.evaluate(() => {
    const { setTimeout } = window;
    window.setTimeout = (action, ms) =>
      document.documentElement.dataset.domcast === 'offline' ? 0 : setTimeout(action, ms);
  });
  await takeDown(live);
  await live.page.evaluate(() => {
    for (let click = 0; click < 1002; click++) document.querySelector('button').click();
  });
  live.proxy.down = false;
  await live.page.evaluate(() => dispatchEvent(new Event('online')));
  await expect.poll(() => live.page.textContent('output')).toBe('1000');
  expect(await live.page.evaluate(() => window.faults)).toEqual(['queue-full', 'queue-full']);
  expect(live.logs).toEqual([]);
});

test("a quiet link stays busy with heartbeats, even if the page's timers never fire", async ({ open }) => {
  const before = async (page) => {
    await page.addInitScript(tapMessages);
    await page.addInitScript((isOverHttp) => {
      // The way to HTTP leads through the first retries, which need a timer.
      const { setTimeout } = window;
      const mayFire = () => isOverHttp && document.documentElement.dataset.domcast === 'offline';
      window.setTimeout = window.setInterval = (action, ms) => (mayFire() ? setTimeout(action, ms) : 0);
    }, isOverHttp);
  };
  const { page, app } = await open(COUNTER, counter, { before, live: false, app: { limits: { heartbeatMs: 500 } } });
  await expect.poll(() => page.evaluate(() => window.sent)).toBeGreaterThan(8);
  expect(app.stats()).toMatchObject({ connected: 1, resumes: 0 });
});

test('a link that goes silent is given up by both sides, and taken up again', async ({ open }) => {
  const { page, proxy, app, sessions } = await open(COUNTER, counter, {
    proxy: {},
    app: { limits: { heartbeatMs: 500 } },
  });
  proxy.drop = 'both';
  await page.click('button');
  await waitForStatus(page, 'offline');
  await expect.poll(() => app.stats().disconnected).toBe(1);
  proxy.drop = undefined;
  await expect.poll(() => page.textContent('output')).toBe('1');
  expect(sessions).toHaveLength(1);
});

test('a tab made from cached HTML gets a session of its own, and the first is undisturbed', async ({ visit }) => {
  const { app } = testApp();
  app.page('/', { html: COUNTER }, (session) =>
    counter(session, (selector) => session.document.querySelector(selector)),
  );
  const cached = await (await fetch(await app.listen())).text();
  const cache = createServer((request, response) =>
    request.url === '/' ? response.setHeader('content-type', 'text/html').end(cached) : app.handle(request, response),
  );
  app.attach(cache);
  await once(cache.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void cache.close().closeAllConnections());
  const url = `http://127.0.0.1:${cache.address().port}/`;
  const first = await visit(url);
  await first.click('button');
  const second = await visit(url);
  await second.dblclick('button');
  await settled(second);
  expect([await first.textContent('output'), await second.textContent('output')]).toEqual(['1', '2']);
  expect(app.stats()).toMatchObject({ connected: 2, resumes: 0, remounts: 1 });
});

test('leaving ends the session, and a click right after Back counts', async ({ open }) => {
  const { page, url, sessions } = await open(COUNTER, counter);
  await page.goto(`${url}elsewhere`);
  await expect.poll(() => sessions[0].connected).toBe(false);
  await page.evaluate(() => void setTimeout(() => history.back()));
  await page.click('button');
  await expect.poll(() => page.textContent('output')).toBe('1');
});

test('a page that comes back from the back/forward cache resumes at once', async ({ open }) => {
  const { page, app } = await open(COUNTER, counter);
  await page.evaluate(() => dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true })));
  await expect.poll(() => app.stats().disconnected).toBe(1);
  await page.evaluate(() => {
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    document.querySelector('button').click();
  });
  await expect.poll(() => page.textContent('output')).toBe('1');
  expect(app.stats()).toMatchObject({ resumes: 1, remounts: 0 });
});

test('a restart with changed markup keeps the draft, focus, scroll and state, and no old event reaches a new node', async ({
  visit,
}) => {
  const { proxy, start } = await restartable();
  const tall = '<hr style="height: 3000px">';
  const fields = '<input name="title"><input type="checkbox" name="urgent"><input name="given">';
  const first = await start(`<button id="save">Save</button><form>${fields}</form>${tall}`, ({ state, document }) => {
    state.mounts = 1;
    document.querySelector('[name=given]').value = 'by the old server';
    document.addEventListener('click', () => {});
  });
  const page = await visit(proxy.url, { before: collectFaults });
  await page.check('[name=urgent]');
  await page.fill('[name=title]', 'half');
  await settled(page);
  await first.close();
  await waitForStatus(page, 'offline');
  await page.keyboard.type(' done');
  // A browser may bring the caret into view only at its next frame.
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await page.evaluate(() => [scrollTo(0, 1000), document.querySelector('#save').click()]);

  let session;
  const clicks = [];
  await start(
    `<button id="delete">Delete</button><main><form><input name="new"><p>${fields}</p></form></main>${tall}`,
    (mounted) => {
      session = mounted;
      session.document.addEventListener('click', ({ target }) => clicks.push(target.id));
    },
  );
  await waitForStatus(page, 'live');
  const values = (document = window.document) =>
    [...document.querySelectorAll('input')].map((input) => (input.type === 'checkbox' ? input.checked : input.value));
  await expect.poll(() => values(session.document)).toEqual(['', 'half done', true, '']);
  expect(await page.evaluate(values)).toEqual(['', 'half done', true, '']);
  expect(await browserTree(page)).toEqual(dumpTree(session.document));
  // The browser's scroll anchoring makes up for the line that was added above.
  expect(await page.evaluate(() => [document.activeElement.name, Math.round(scrollY / 1000), window.faults])).toEqual([
    'title',
    1,
    ['undelivered'],
  ]);
  expect([session.state, clicks]).toEqual([{ mounts: 1 }, []]);
});

test('a second mount that redirects or refuses does so in the browser', async ({ visit }) => {
  const { proxy, start } = await restartable();
  const first = await start('<p>open</p>');
  const [sent, refused] = [await visit(`${proxy.url}?sent`), await visit(`${proxy.url}?refused`)];
  await first.close();
  await start('<p>closed</p>', (session) => {
    if (session.url.search === '?sent') session.redirect('/login');
    else session.response.status = 403;
  });
  await expect.poll(() => sent.url()).toBe(`${proxy.url}login`);
  await refused.getByText('closed').waitFor();
  expect(await refused.locator('script').count()).toBe(0);
});

test('a script of another protocol version reloads the page once', async ({ open }) => {
  const before = (page) => page.addInitScript(tapMessages, 99);
  const { page, sessions } = await open(COUNTER, counter, { before, live: false });
  await expect.poll(() => sessions).toHaveLength(2);
  await page.waitForSelector('html[data-domcast=closed]');
  expect(await page.evaluate(() => performance.navigation.type)).toBe(1);
  expect(sessions).toHaveLength(2);
});

test('a tab whose script is of an older version reloads, and keeps its saved state', async ({ visit }) => {
  const { proxy, start } = await restartable();
  const mount = (session) => counter(session, (selector) => session.document.querySelector(selector));
  const first = await start(COUNTER, mount);
  const page = await visit(proxy.url);
  await page.click('button');
  await settled(page);
  await page.evaluate(tapMessages, 1);
  await first.close();
  await start(COUNTER, mount);
  const read = () => [
    'sent' in window,
    document.querySelector('output').textContent,
    'domcastTab' in { ...history.state },
  ];
  await expect.poll(() => page.evaluate(read).catch(() => [])).toEqual([false, '1', false]);
});

test('drafts that together are past messageBytes all reach a new session, and the page goes on', async ({ visit }) => {
  const { proxy, start } = await restartable();
  const markup = '<textarea name="a"></textarea><textarea name="b"></textarea><button>Go</button>';
  const seen = [];
  const mount = ({ document }) =>
    document.querySelector('button').addEventListener('click', () => {
      seen.push([...document.querySelectorAll('textarea')].map(({ value }) => value.length));
    });
  const first = await start(markup, mount);
  const page = await visit(proxy.url, { before: collectFaults });
  await page.evaluate(() => {
    for (const field of document.querySelectorAll('textarea')) {
      field.hidden = true;
      field.value = 'draft. '.repeat(80_000);
      field.dispatchEvent(new Event('input', { bubbles: true }));
    }
  });
  await first.close();
  await waitForStatus(page, 'offline');
  await start(markup, mount);
  await waitForStatus(page, 'live');
  await page.click('button');
  await expect.poll(() => seen).toEqual([[560_000, 560_000]]);
  expect(await page.evaluate(() => window.faults)).toEqual([]);
});

test('a burst of clicks while online is paced, and none is lost', async ({ open }) => {
  const { page, $ } = await open(COUNTER, counter, { before: collectFaults });
  await page.evaluate(() => {
    for (let count = 0; count < 1200; count++) document.querySelector('button').click();
  });
  await expect.poll(() => $('output').textContent).toBe('1200');
  expect(await page.evaluate(() => window.faults)).toEqual([]);
});

test('a frame that cannot be read is reported, and a snapshot takes its place', async ({ open }) => {
  const live = await open(COUNTER, counter, { before: collectFaults });
  // An array that claims four thousand million items.
  live.session.viewer.link.write(Uint8Array.of(0xdd, 0xff, 0xff, 0xff, 0xff));
  await expect.poll(() => live.app.stats().repairs).toBe(1);
  await live.page.click('button');
  await expect.poll(() => live.page.textContent('output')).toBe('1');
  expect(await live.page.evaluate(() => window.faults)).toEqual(['script-failed']);
  expect(live.logs.splice(0).filter(({ fault }) => fault)).toHaveLength(1);
});
