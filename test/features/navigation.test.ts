import { onTestFinished } from 'vitest';
import { expect, test, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';

const TEMPLATE = {
  html: `<!doctype html><h1></h1>
<a id="two" href="/items/2" data-domcast-link>2</a> <a id="three" href="/items/3" data-domcast-link="replace">3</a>
<a id="about" href="/about" data-domcast-link>about</a>`,
};

async function serve(options) {
  const { app } = testApp(options);
  const sessions = [];
  const heard = [];
  const mount = (session) => {
    const render = () => {
      session.document.querySelector('h1').textContent = `item ${session.params.id ?? 'list'}`;
    };
    sessions.push(session);
    session.on('navigate', () => heard.push(session.url.pathname + session.url.search)).on('navigate', render);
    render();
  };
  app.page('/items', TEMPLATE, mount).page('/items/:id', TEMPLATE, mount).page('/about', { html: '<h1>about</h1>' });
  const proxy = await startProxy({ target: Number((await app.listen()).port) });
  onTestFinished(() => proxy.close());
  return { url: new URL('/items', proxy.url), sessions, heard, proxy };
}

async function expectAt(page, path, heading) {
  await page.waitForFunction(
    ([path, heading]) => location.pathname === path && document.querySelector('h1')?.textContent === heading,
    [path, heading],
  );
}

test('navigate, a marked link, Back and Forward change the URL within one session', async ({ visit }) => {
  const { url, sessions, heard } = await serve();
  const page = await visit(url);
  sessions[0].navigate('/items/a%20b?tab=1');
  expect(sessions[0].window.location.search).toBe('?tab=1');
  await expectAt(page, '/items/a%20b', 'item a b');
  await page.click('#two');
  await expectAt(page, '/items/2', 'item 2');
  await page.click('#three');
  await expectAt(page, '/items/3', 'item 3');
  await page.goBack();
  await expectAt(page, '/items/a%20b', 'item a b');
  sessions[0].navigate('4', { replace: true });
  await expectAt(page, '/items/4', 'item 4');
  await page.goBack();
  await expectAt(page, '/items', 'item list');
  await page.goForward();
  await expectAt(page, '/items/4', 'item 4');
  expect(heard).toEqual([
    '/items/a%20b?tab=1',
    '/items/2',
    '/items/3',
    '/items/a%20b?tab=1',
    '/items/4',
    '/items',
    '/items/4',
  ]);
  expect(sessions).toHaveLength(1);
});

test("another page's URL is loaded, and Back returns from it", async ({ visit }) => {
  const { url, heard } = await serve();
  const page = await visit(url);
  await page.click('#about');
  await expectAt(page, '/about', 'about');
  await page.goBack();
  await expectAt(page, '/items', 'item list');
  expect(heard).toEqual([]);
});

test('a pushed URL loads directly, and Back still works after that reload', async ({ visit }) => {
  const { url } = await serve();
  const page = await visit(url);
  await page.click('#two');
  await expectAt(page, '/items/2', 'item 2');
  await page.reload();
  await expectAt(page, '/items/2', 'item 2');
  await page.goBack();
  await expectAt(page, '/items', 'item list');
});

test('a second mount starts at the current URL, and hears of a link clicked while offline', async ({ visit }) => {
  const { url, sessions, proxy } = await serve({ limits: { resumeMs: 1 } });
  const page = await visit(url);
  await page.click('#two');
  await page.waitForURL('**/2');
  await page.goBack();
  await expectAt(page, '/items', 'item list');
  await page.goForward();
  await expectAt(page, '/items/2', 'item 2');
  proxy.down = true;
  proxy.cut();
  await waitForStatus(page, 'offline');
  await expect.poll(() => sessions[0].signal.aborted).toBe(true);
  await page.click('#three');
  proxy.down = false;
  await expectAt(page, '/items/3', 'item 3');
  expect(sessions).toHaveLength(2);
  await page.goBack();
  await expectAt(page, '/items', 'item list');
});

test("Back wins over the server's navigate that crosses it", async ({ visit }) => {
  const { url, sessions, proxy, heard } = await serve();
  const page = await visit(url);
  await page.click('#two');
  await expectAt(page, '/items/2', 'item 2');
  proxy.drop = 'up';
  await page.goBack();
  sessions[0].navigate('/items/9');
  await expectAt(page, '/items', 'item 9');
  proxy.drop = undefined;
  proxy.cut();
  await expectAt(page, '/items', 'item list');
  expect(heard.at(-1)).toBe('/items');
});

test('a URL from the browser cannot take a session to another origin or page', async ({ visit }) => {
  const { url, sessions, heard } = await serve();
  await visit(url);
  const [session] = sessions;
  for (const path of [
    'http://localhost/items/1',
    '@localhost/items/1',
    7,
    null,
    `/items/${'x'.repeat(20_000)}`,
    '//localhost/items/1',
    '/items/%zz',
    '/about',
  ]) {
    session.receiveNote('moved', [path, 0]);
    session.receiveNote('link', [path]);
  }
  expect([session.url.href, heard]).toEqual([url.href, []]);
  expect(() => session.navigate('javascript:alert(1)')).toThrow(expect.objectContaining({ code: 'URL_INVALID' }));
});

test('navigate during mount corrects the address, or redirects to another page', async ({ open, visit }) => {
  const { page, app, url } = await open('<p>', (session) => session.navigate('?page=1', { replace: true }));
  await page.waitForURL('**/?page=1');
  app.page('/old', { html: '<p>' }, (session) => session.navigate('/'));
  await (await visit(new URL('/old', url))).waitForURL('**/?page=1');
});

test('on a shared page each visitor has a URL, and other params are another room', async ({ visit }) => {
  const { app } = testApp();
  const rooms = [];
  app.sharedPage('/rooms/:name', { html: '<h1></h1>' }, (room) => {
    rooms.push(room);
    room.document.querySelector('h1').textContent = room.params.name;
  });
  const url = new URL('/rooms/a', await app.listen());
  const [first, second] = [await visit(url), await visit(url)];
  const [ada, alan] = rooms[0].visitors;
  ada.navigate('?tab=2');
  await first.waitForURL('**/a?tab=2');
  expect([second.url(), alan.url.href]).toEqual([url.href, url.href]);
  alan.navigate('b');
  await expectAt(second, '/rooms/b', 'b');
  expect(rooms[0].params).toEqual({ name: 'a' });
});
