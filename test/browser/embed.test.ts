import { createServer } from 'node:http';
import { listenOn } from '../session/support.ts';
import { expect, test, testApp } from '../support/live.ts';
import { restartable } from '../support/restartable.ts';

const PANEL =
  '<title>Panel</title><style>body { display: none }</style><form><input><button>Add</button></form><p></p><i data-domcast-widget="mark"></i>';

/** A site of someone else's, on another origin, with two regions. */
async function start({ allowed, hostname = '127.0.0.1' }) {
  let script = '';
  const host = createServer((_, response) =>
    response
      .setHeader('content-type', 'text/html')
      .setHeader('set-cookie', 'site=1')
      .end(`<!doctype html><title>Host</title>
      <script src="${script}"></script><script>domcast.widget('mark', { mount: (element) => element.append('mounted') })</script>
      <input id="outside"><div id="a" data-domcast-embed="/panel/a">Loading</div><div id="b" data-domcast-embed="/panel/b"></div>`),
  );
  const origin = `http://${hostname}:${(await listenOn(host)).port}`;

  const { app, logs } = testApp({ basePath: '/live', origins: allowed ? [origin] : [] });
  const sessions = {};
  const keys = [];
  app.page('/panel/:name', { html: PANEL }, (session) => {
    const { document, params } = session;
    sessions[params.name] = session;
    document.addEventListener('keydown', ({ key }) => keys.push(key), { keys: ['!'] });
    document.addEventListener('submit', () => {
      document.title = 'Changed';
      document.querySelector('p').append(`${params.name}:${document.querySelector('input').value}`);
    });
  });
  script = new URL('_domcast/client.js', await app.listen()).href;
  return { app, logs, origin, sessions, keys };
}

test('a page of another site embeds live regions, each with its own session, and is otherwise left alone', async ({
  visit,
}) => {
  const { origin, sessions, keys, app } = await start({ allowed: true });
  const page = await visit(origin, { live: false });
  for (const id of ['a', 'b']) await page.waitForSelector(`#${id}[data-domcast=live]`);
  await page.press('#outside', '!');
  await page.fill('#b input', 'hi');
  await page.press('#b input', '!');
  await page.click('#b button');
  await expect.poll(() => page.locator('p').allTextContents()).toEqual(['', 'b:hi!']);
  await expect.poll(() => page.locator('i').allTextContents()).toEqual(['mounted', 'mounted']);
  sessions.a.document.body.append('appended');
  await sessions.a.flush();
  expect([await page.textContent('#a'), await page.title(), keys]).toEqual(['Addmountedappended', 'Host', ['!']]);
  expect(app.stats().repairs).toBe(2);

  await page.evaluate(() => document.querySelector('#a').remove());
  await expect.poll(() => [sessions.a.signal.aborted, sessions.b.signal.aborted]).toEqual([true, false]);
});

test("a region leaves the host page's history and cookies alone", async ({ visit }) => {
  const { origin, sessions } = await start({ allowed: true, hostname: 'localhost' });
  const page = await visit(origin, { live: false });
  await page.waitForSelector('#a[data-domcast=live]');
  sessions.a.navigate('?tab=2');
  sessions.a.document.cookie = 'mine=1';
  await sessions.a.flush();
  expect(await page.evaluate(() => [location.href, document.cookie])).toEqual([`${origin}/`, 'site=1']);

  await page.evaluate(async () => {
    history.pushState(null, '', '/elsewhere');
    history.back();
    await new Promise((resolve) => addEventListener('popstate', resolve));
  });
  await sessions.a.flush();
  expect(sessions.a.url.search).toBe('?tab=2');
});

test('a site that is not in origins is refused', async ({ visit }) => {
  const { origin, sessions, logs } = await start({ allowed: false });
  const page = await visit(origin, { live: false });
  await page.waitForSelector('#a[data-domcast=offline]');
  expect([await page.textContent('#a'), sessions, logs[0].origin]).toEqual(['Loading', {}, origin]);
});

test('a region whose script is of an older version has its saved state when its page is loaded again', async ({
  visit,
}) => {
  const { proxy, start: startApp } = await restartable();
  const mount = ({ document, state }) => {
    const button = document.querySelector('button');
    button.textContent = state.count ?? 0;
    button.addEventListener('click', () => (button.textContent = state.count = 1));
  };
  const host = createServer((_, response) =>
    response.end(
      `<!doctype html><script src="${new URL('/_domcast/client.js', proxy.url)}"></script><div data-domcast-embed="/"></div>`,
    ),
  );
  const { origin } = await listenOn(host);
  const first = await startApp('<button></button>', mount, { origins: [origin] });
  const page = await visit(origin, { live: false });
  await page.click('button');
  await page.getByText('1').waitFor();
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    WebSocket.prototype.send = function (hello) {
      send.call(this, hello.with(1, 1));
    };
  });
  await first.close();
  await startApp('<button></button>', mount, { origins: [origin] });
  await page.waitForFunction(() => sessionStorage.length === 1);
  await page.reload();
  await page.waitForSelector('div[data-domcast=live]');
  expect([await page.textContent('button'), await page.evaluate(() => sessionStorage.length)]).toEqual(['1', 0]);
});
