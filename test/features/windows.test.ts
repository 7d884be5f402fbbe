import { expect, test, waitForStatus } from '../support/live.ts';

const CHILD = { html: '<!doctype html><title>Child</title><p>child' };

test('a window opens on another route, and is retitled, raised, lowered and closed', async ({ open }) => {
  const { app, session, page, flush } = await open('<p>');
  app.page('/child', CHILD);
  const opening = page.waitForEvent('popup');
  const child = session.openWindow('/child', { title: 'First', width: 400, height: 300 });
  const popup = await opening;
  expect([await child.opened, child.state]).toEqual([true, 'open']);
  await waitForStatus(popup, 'live');
  await expect.poll(() => popup.title()).toBe('First');

  // Headless browsers do not stack windows, so the requests are what can be seen.
  await popup.evaluate('window.asked = []; focus = () => asked.push("focus"); blur = () => asked.push("blur")');
  child.retitle('<b>Second');
  child.lower();
  child.raise();
  await flush();
  expect([await popup.title(), await popup.evaluate('asked')]).toEqual(['<b>Second', ['blur', 'focus']]);
  expect(app.stats().repairs).toBe(0);
  child.close();
  await expect.poll(() => popup.isClosed()).toBe(true);
});

test('the server learns that the user has closed a window', async ({ open }) => {
  const { app, session, page } = await open('<p>');
  app.page('/child', CHILD);
  const child = session.openWindow('child');
  await (await page.waitForEvent('popup')).close();
  await child.closed;
  expect(child.state).toBe('closed');
});

test('opening and closing in one turn sends nothing', async ({ open }) => {
  const { app, session, flush } = await open('<p>');
  await flush();
  const { bytes } = app.stats();
  const child = session.openWindow('/', { title: 'a' });
  await Promise.resolve();
  child.raise();
  child.close();
  await flush();
  expect([await child.opened, app.stats().bytes]).toEqual([false, bytes]);
});

test('a blocked pop-up is reported to the server and to the page', async ({ open }) => {
  const { session, page, logs } = await open('<p>');
  // Playwright turns the browser's own blocker off. This is all that a page sees of it.
  await page.evaluate(
    'open = () => null; addEventListener("domcast:error", (event) => { window.fault = event.detail; })',
  );
  const child = session.openWindow('/');
  expect([await child.opened, child.state, await page.evaluate('fault')]).toEqual([false, 'blocked', 'popup-blocked']);
  expect(logs.some(({ msg }) => msg.includes('blocked a pop-up'))).toBe(true);
});

test('a window takes only URLs of the site, and its promises end with the session', async ({ open }) => {
  const { session } = await open('<p>');
  for (const url of ['javascript:alert(1)', 'http://localhost/']) {
    expect(() => session.openWindow(url)).toThrow(expect.objectContaining({ code: 'URL_INVALID' }));
  }
  expect(() => session.openWindow('/', { width: '1,noopener' })).toThrow(/width must be a number/);
  const child = session.openWindow('/');
  session.close();
  await expect(child.opened).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
  await expect(child.closed).rejects.toMatchObject({ code: 'SESSION_CLOSED' });
});
