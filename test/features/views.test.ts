// Layouts, views and guards, through domcast/testing. What needs a screen is in views-browser.test.ts.

import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ElementList, Timer, viewOf } from 'domcast';
import { confirm, WindowPane } from 'domcast/components';
import { visit } from 'domcast/testing';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { deferred } from '../../server/session/promises.ts';
import { testApp } from '../support/app.ts';
import { scratchFolder } from '../support/folder.ts';

const html = (markup) => ({ html: markup });
const LINKS = ['/', '/a', '/b', '/items/1', '/items/2', '/admin', '/nowhere'];
const SHELL = html(`<!doctype html><title>Shell</title>
<nav>${LINKS.map((href) => `<a href="${href}">${href}</a>`).join('')}<input></nav><main data-domcast-outlet>Sample</main>`);

function site(options, mount) {
  const { app, logs } = testApp(options);
  const sessions = [];
  const layout = app.layout(SHELL, (session) => {
    sessions.push(session);
    return mount?.(session);
  });
  layout.view('/', html('<h1>Home</h1>'));
  return { app, layout, sessions, logs, errors: () => logs.flatMap(({ err }) => err?.code ?? err?.message ?? []) };
}

const shown = (page) => page.document.querySelector('main').textContent;
const follow = (page, href) => page.click(`a[href="${href}"]`);
const get = async (app, path, headers) => fetch(new URL(path, await app.listen()), { redirect: 'manual', headers });

describe('views', () => {
  test('links, navigate, Back and Forward swap the view in one session', async () => {
    const { app, layout, sessions } = site();
    layout.view('/items/:id', html('<title>Item</title><h1></h1>'), ({ root, params }) => {
      root.querySelector('h1').textContent = `Item ${params.id}`;
    });
    const page = await visit(app, '/');
    const outlet = page.document.querySelector('main');
    await page.type('input', 'draft');
    await follow(page, '/items/1');
    expect([shown(page), page.document.title, page.url.pathname]).toEqual(['Item 1', 'Item', '/items/1']);
    expect([...page.document.querySelectorAll('[aria-current=page]')].map((link) => link.textContent)).toEqual([
      '/items/1',
    ]);
    sessions[0].navigate('/items/2');
    await page.settle();
    expect([shown(page), sessions[0].params]).toEqual(['Item 2', { id: '2' }]);
    await page.back();
    await page.back();
    expect([shown(page), page.document.title]).toEqual(['Home', 'Shell']);
    await page.forward();
    expect(shown(page)).toBe('Item 1');
    expect(page.document.querySelector('input').value).toBe('draft');
    expect(page.document.querySelector('main')).toBe(outlet);
    expect(sessions).toHaveLength(1);
  });

  test('the old view works until the new one is ready, and an overtaken mount touches nothing', async () => {
    const { app, layout, sessions, errors } = site();
    const [slow, signals] = [deferred(), []];
    layout.view('/a', html('<h1>A</h1>'), async ({ root, document, session, signal }) => {
      signals.push(signal);
      await slow.promise;
      root.querySelector('h1').textContent = document.title = 'Late';
      document.querySelector('h1').append('!');
      session.navigate('/');
      session.redirect('/');
      signal.throwIfAborted();
    });
    layout.view('/b', html('<title>B</title><h1>B</h1><button></button>'), ({ root }) => {
      root.addEventListener('click', () => root.append('+'));
    });
    const page = await visit(app, '/b');
    sessions[0].navigate('/a');
    await vi.waitFor(() => expect(page.document.querySelector('main').getAttribute('aria-busy')).toBe('true'));
    page.document.querySelector('button').click();
    await vi.waitFor(() => expect(shown(page)).toBe('B+'));
    await follow(page, '/');
    await follow(page, '/b');
    expect(signals[0].aborted).toBe(true);
    slow.resolve();
    await page.settle();
    expect([shown(page), page.document.title, page.url.pathname, errors()]).toEqual(['B', 'B', '/b', []]);
  });

  test('however mounts and navigations interleave, the last one shows and all else has ended', async () => {
    const { app, layout, sessions, errors } = site();
    const [signals, waiting] = [[], []];
    const wait = (signal) => new Promise((resolve) => signals.push(signal) && waiting.push(resolve));
    const mount = async ({ root, url, signal }) => root.append((await wait(signal)) ?? url.pathname);
    layout.view('/a', html(''), mount).view('/b', html(''), mount);
    layout.layout(html('<p data-domcast-outlet>'), (_, { signal }) => wait(signal)).view('/items/:id', html(''), mount);
    const page = await visit(app, '/');
    const paths = fc.constantFrom('/a', '/b', '/items/1', '/items/2');
    const property = fc.asyncProperty(fc.array(fc.oneof(paths, fc.nat(3))), paths, async (steps, last) => {
      for (const step of [...steps, last]) {
        if (typeof step === 'string') sessions[0].navigate(step);
        else waiting.splice(step, 1)[0]?.();
        await nextTurn();
      }
      for (; waiting.length > 0; await nextTurn()) waiting.shift()();
      await page.settle();
      expect([shown(page), page.url.pathname]).toEqual([last, last]);
      expect(signals.filter(({ aborted }) => !aborted)).toHaveLength(last.startsWith('/items') ? 2 : 1);
    });
    await fc.assert(property, { seed: 15, numRuns: 60 });
    expect([errors(), app.stats().repairs]).toEqual([[], 0]);
  });

  test("a mount sees its own page in the document's lookups and the session's URL", async () => {
    const { app, layout } = site();
    const seen = [];
    layout.view('/items/:id', html('<p id="own">Own</p>'), async ({ root, document, session }) => {
      await sleep(1);
      document.title = `Item ${session.params.id} in ${document.title}`;
      session.navigate('#own');
      seen.push([
        session.url.pathname,
        document.getElementById('own') === root.firstChild,
        document.querySelector('[data-domcast-outlet]') === root,
        document.querySelector('h1'),
        document.querySelectorAll('nav, p').length,
      ]);
    });
    const page = await visit(app, '/items/1');
    await follow(page, '/');
    await follow(page, '/items/2');
    expect(seen).toEqual([
      ['/items/1', true, true, null, 2],
      ['/items/2', true, true, null, 2],
    ]);
    expect(page.document.title).toBe('Item 2 in Shell');
  });

  test("the layout's hold on the outlet lasts, and a view's listeners on it do not", async () => {
    const heard = [];
    let outlet;
    const { app, layout } = site({}, ({ document }) => {
      outlet = document.querySelector('main');
      outlet.addEventListener('click', () => heard.push('layout'));
    });
    layout.view('/a', html('<h1>A</h1>'), ({ root }) => root.addEventListener('click', () => heard.push('view')));
    const page = await visit(app, '/a');
    await page.click('h1');
    const late = () => heard.push('late');
    outlet.addEventListener('click', late);
    outlet.classList.add('wide');
    await follow(page, '/');
    await page.click('h1');
    outlet.removeEventListener('click', late);
    await follow(page, '/a');
    await page.click('h1');
    expect(heard).toEqual(['layout', 'view', 'layout', 'late', 'layout', 'view']);
    expect([outlet.textContent, page.document.querySelector('main').className]).toEqual(['A', 'wide']);
  });

  test("a whole page's title and styles apply while it shows, and its places are left for its lists", async () => {
    const { app, layout } = site();
    const whole = `<!doctype html><title>A</title><link rel="stylesheet" href="/a.css"><style>p{}</style><body><p>\${name}</p>`;
    let list;
    layout.view('/a', html(whole), ({ root }) => {
      list = new ElementList(root);
      list.addElement({ name: 'One' });
    });
    layout.view('/b', html('<link rel="stylesheet" href="/a.css">B'));
    const page = await visit(app, '/');
    const head = () => [...page.document.head.querySelectorAll('link, style')];
    await follow(page, '/a');
    list.addElement({ name: 'Two' });
    await page.settle();
    const [link] = head();
    expect([shown(page), head().length]).toEqual(['OneTwo', 2]);
    await follow(page, '/b');
    expect(head()).toEqual([link]);
    await follow(page, '/');
    expect(head()).toEqual([]);
  });

  test('timers, subscriptions and components end with their view', async () => {
    const { app, layout } = site();
    const [made, heard] = [{}, []];
    layout.view('/a', html('<p></p>'), async (view) => {
      made.view = view;
      made.timer = new Timer(view, {}, () => {}).start();
      made.pane = new WindowPane(view.root, { title: 'Pane' });
      view.on('connect', () => heard.push('connect'));
      await app.topic('news').subscribe((text) => heard.push(text), view);
    });
    const page = await visit(app, '/');
    await follow(page, '/a');
    await app.topic('news').publish('first');
    expect([made.timer.running, made.pane.signal.aborted]).toEqual([true, false]);
    expect(viewOf(made.pane.element)).toBe(made.view);
    await follow(page, '/');
    await app.topic('news').publish('second');
    await page.disconnect();
    await page.reconnect();
    expect([made.timer.running, made.pane.signal.aborted, heard]).toEqual([false, true, ['connect', 'first']]);
    await follow(page, '/a');
    await page.close();
    await vi.waitFor(() => expect(made.view.signal.aborted).toBe(true));
  });

  test("a mount's modal dialog opens with its view, and does not outlast it", async () => {
    const { app, layout } = site();
    layout.view('/a', html('<dialog></dialog>'), ({ root }) => root.firstChild.showModal());
    const page = await visit(app, '/');
    await follow(page, '/a');
    expect(page.document.querySelector('dialog:modal')).not.toBeNull();
    await page.back();
    await follow(page, '/a');
    expect(page.url.pathname).toBe('/a');
  });

  test("a view's question counts as no when the view is left", async () => {
    const { app, layout } = site();
    const answers = [];
    layout.view('/a', html('<button></button>'), (view) => {
      view.root.addEventListener('click', async () => answers.push(await confirm(view, 'Delete it?')));
    });
    const page = await visit(app, '/');
    await follow(page, '/a');
    await page.click('main button');
    expect(page.document.querySelector('dialog:modal')).not.toBeNull();
    await page.back();
    expect([answers, page.document.querySelector('dialog')]).toEqual([[false], null]);
  });

  test('a view that redirects is never shown, and a flash reaches the next view', async () => {
    const { app, layout, sessions } = site();
    layout.view('/a', html('Secret'), ({ session }) => session.redirect('/b', { flash: 'Not yours' }));
    layout.view('/b', html('<p data-domcast-flash></p>'), () => sleep(1));
    const page = await visit(app, '/');
    const outlet = page.document.querySelector('main');
    await follow(page, '/a');
    expect([outlet.textContent, shown(page)]).toEqual(['Home', 'Not yours']);
    await follow(page, '/');
    sessions.at(-1).navigate('/b', { flash: 'Saved' });
    await page.settle();
    expect(shown(page)).toBe('Saved');
  });

  test('a change of the query alone keeps the view', async () => {
    const { app, layout } = site();
    const mount = vi.fn(({ root, url, on, setQuery }) => {
      on('query', () => (root.querySelector('p').textContent = url.search));
      root.querySelector('button').addEventListener('click', () => {
        setQuery('q', 'a b');
        setQuery('page', null);
      });
    });
    layout.view('/a', html('<p></p><button></button><a href="?page=2"></a><a href="?"></a>'), mount);
    const page = await visit(app, '/a');
    await follow(page, '?page=2');
    expect(shown(page)).toBe('?page=2');
    expect([...page.document.querySelectorAll('main [aria-current]')].map(({ search }) => search)).toEqual(['?page=2']);
    await page.click('button');
    expect([shown(page), page.url.search]).toEqual(['?q=a+b', '?q=a+b']);
    expect(page.document.querySelector('nav [aria-current]').textContent).toBe('/a');
    await page.back();
    expect([shown(page), mount.mock.calls.length]).toEqual(['', 1]);
  });

  test('a nested layout stays among its own views, and ends when they are left', async () => {
    const { app, layout } = site();
    const signals = [];
    layout
      .layout(html('<title>Items</title><b></b><div data-domcast-outlet></div>'), (session, { signal, on }) => {
        const tab = session.document.querySelector('b');
        tab.textContent = session.params.id;
        on('navigate', () => (tab.textContent = session.params.id));
        signals.push(signal);
      })
      .view('/items/:id', html(' item'));
    const page = await visit(app, '/');
    await follow(page, '/items/1');
    await follow(page, '/items/2');
    expect([shown(page), page.document.title, signals.length]).toEqual(['2 item', 'Items', 1]);
    await follow(page, '/');
    expect([shown(page), signals[0].aborted]).toEqual(['Home', true]);
    await page.goto('/items/1');
    expect(shown(page)).toBe('1 item');
  });

  test('a link to another page, to a file, or with data-domcast-link="false" loads it', async () => {
    const { app, layout, sessions } = site();
    const folder = scratchFolder();
    writeFileSync(join(folder, '2'), '<main>File</main>');
    app.static('/items', folder).page('/b', html('<main>Page</main>'));
    layout.view('/items/:id', html('<a href="/a" data-domcast-link="false" id="out"></a>')).view('/a', html('A'));
    const page = await visit(app, '/items/1');
    await page.click('#out');
    expect([shown(page), sessions.length]).toEqual(['A', 2]);
    await follow(page, '/items/2');
    expect(shown(page)).toBe('File');
    await page.goto('/');
    await follow(page, '/b');
    expect(shown(page)).toBe('Page');
  });

  test('a *rest part takes what is left, after fixed and :name parts', async () => {
    const { app, layout } = site({ basePath: '/app' });
    const show = ({ root, params }) => root.append(JSON.stringify(params));
    layout.view('/f/*path', html(''), show).view('/f/:name', html(''), show);
    const page = await visit(app, '/app/f/a/b%20c');
    expect(shown(page)).toBe('{"path":"a/b c"}');
    await page.goto('/app/f/a');
    expect(shown(page)).toBe('{"name":"a"}');
    await page.goto('/app/f');
    expect(shown(page)).toBe('{"path":""}');
    for (const path of ['/*a/b', '/x*a', '/*', '/f/*other', '/:a/*a'])
      expect(() => layout.view(path, html(''))).toThrow(expect.objectContaining({ code: 'ROUTE_INVALID' }));
  });

  test('notFound is a live view with status 404', async () => {
    const { app, layout, sessions, errors } = site();
    let gone;
    layout.notFound(html('Missing')).view('/items/:id', html('Secret'), ({ params, notFound }) => {
      const item = { 1: {} }[params.id];
      if (!item) notFound();
      item.seen = true;
      gone = notFound;
    });
    app.layout(SHELL).view('/admin/users', html('')).notFound(html('No such setting'));
    for (const path of ['/nowhere', '/items/2']) {
      const page = await visit(app, path);
      expect([page.status, shown(page)]).toEqual([404, 'Missing']);
      await follow(page, '/items/1');
      await page.back();
      expect(shown(page)).toBe('Missing');
      await page.forward();
      gone();
      await page.settle();
      expect([shown(page), page.url.pathname]).toEqual(['Missing', '/items/1']);
    }
    expect([sessions.length, errors()]).toEqual([2, []]);
    expect(shown(await visit(app, '/admin/x'))).toBe('No such setting');
  });

  test('with no notFound view, notFound() is a plain 404', async () => {
    const { app, layout } = site();
    layout.view('/a', html('Secret'), ({ notFound }) => notFound());
    const page = await visit(app, '/');
    await follow(page, '/a');
    expect([page.status, page.document.body.textContent.trim()]).toEqual([404, '404 Not Found']);
  });

  test('a view that fails, or whose template has gone, is a 500 and an error', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.html'), 'A');
    const { app, layout, errors } = site({ templateDirs: [folder] });
    layout.view('/a', 'a.html').view('/b', html('B'), () => Promise.reject(new Error('Broken')));
    rmSync(join(folder, 'a.html'));
    for (const path of ['/a', '/b']) {
      const page = await visit(app, '/');
      await follow(page, path);
      expect([page.status, page.url.pathname]).toEqual([500, path]);
    }
    expect(new Set(errors())).toEqual(new Set(['TEMPLATE_NOT_FOUND', 'Broken']));
    expect(() => layout.view('/c', 'c.html')).toThrow(/no template "c.html"/);
    expect(() => app.layout(html('<main></main>'))).toThrow(/has 0 outlets/);
  });

  test('a mount that never finishes gives way at mountMs', async () => {
    const { app, layout, errors } = site({ limits: { mountMs: 200 } });
    layout.view('/a', html('A'), () => new Promise(() => {}));
    const page = await visit(app, '/');
    await follow(page, '/a');
    expect([page.status, errors()[0]]).toEqual([503, 'MOUNT_TIMEOUT']);
  });

  test("a watcher follows the owner's views", async () => {
    const { app, layout, sessions } = site();
    layout.view('/a', html('<h1>A</h1>'));
    const page = await visit(app, '/');
    const watcher = await visit(app, sessions[0].invite().path);
    await follow(page, '/a');
    await watcher.settle();
    expect(shown(watcher)).toBe('A');
    await page.back();
    await watcher.settle();
    expect(shown(watcher)).toBe('Home');
  });
});

describe('guards', () => {
  function guarded(guard, options) {
    const made = site({ identify: ({ headers }) => headers['x-user'], ...options });
    const mount = vi.fn();
    made.layout.view('/a', html('Sign in'));
    made.layout
      .layout(html('Secret <p data-domcast-outlet></p>'), mount)
      .view('/admin', html('Secret'), mount)
      .guard(guard);
    return { ...made, mount };
  }

  test('a first page is admitted, refused or redirected, and nothing of a refused one is mounted', async () => {
    const { app, mount, sessions } = guarded(async ({ user, url }) =>
      user ? user === 'ada' : `/a?to=${url.pathname}`,
    );
    const [stranger, other] = [await get(app, '/admin'), await get(app, '/admin', { 'x-user': 'bob' })];
    expect([stranger.status, stranger.headers.get('location'), other.status]).toEqual([302, '/a?to=/admin', 403]);
    expect(await other.text()).not.toMatch(/Secret|nav/);
    expect([mount.mock.calls, sessions]).toEqual([[], []]);
    expect(await (await get(app, '/admin', { 'x-user': 'ada' })).text()).toContain('Secret');
  });

  test('each live navigation asks again: a link, a change of the query, and Back', async () => {
    let answer = '/a';
    const { app, mount, sessions } = guarded(() => answer);
    const page = await visit(app, '/');
    await follow(page, '/admin');
    expect([shown(page), page.url.pathname, mount.mock.calls]).toEqual(['Sign in', '/a', []]);
    answer = true;
    await follow(page, '/admin');
    answer = '/a';
    sessions[0].navigate('?page=2');
    await page.settle();
    expect(shown(page)).toBe('Sign in');
    answer = false;
    await page.back();
    expect([page.status, mount.mock.calls.length]).toEqual([403, 2]);
  });

  test('a second mount asks again, for the view that the browser is at', async () => {
    let answer = true;
    const { app, sessions } = guarded(() => answer, { limits: { resumeMs: 50 } });
    const page = await visit(app, '/');
    await follow(page, '/admin');
    const comeBack = async () => {
      await page.disconnect();
      await vi.waitFor(() => expect(sessions.at(-1).signal.aborted).toBe(true));
      await page.reconnect();
    };
    sessions[0].state.kept = 1;
    await comeBack();
    expect([shown(page), sessions[1].state]).toEqual(['Secret Secret', { kept: 1 }]);
    answer = '/a';
    await comeBack();
    expect([shown(page), page.url.pathname]).toEqual(['Sign in', '/a']);
  });

  test.each([
    ['answers nothing', () => {}, 'GUARD_INVALID'],
    ['throws', () => Promise.reject(new Error('Down')), 'Down'],
    ['sends a view to itself', () => '/admin', 'REDIRECT_LOOP'],
    ['answers a script URL', () => 'javascript:alert(1)', 'URL_INVALID'],
  ])('a guard that %s admits nobody', async (_, guard, error) => {
    const { app, mount, errors } = guarded(guard);
    const page = await visit(app, '/');
    await follow(page, '/admin');
    expect([page.status, errors()[0], mount.mock.calls]).toEqual([500, error, []]);
  });

  test('views that redirect in a circle are stopped', async () => {
    const { app, layout, errors } = site();
    layout.view('/a', html(''), ({ session }) => session.navigate('/b'));
    layout.view('/b', html(''), ({ session }) => session.navigate('/a'));
    await expect(follow(await visit(app, '/'), '/a')).rejects.toThrow(/redirects more than/);
    expect(errors()).toEqual(['REDIRECT_LOOP']);
  });
});

describe('with the script off', () => {
  const FORM = html('<p data-domcast-flash></p><form><input name="text"><button>Send</button></form>');

  test("a post reaches its view's listener only past the guards, with cookies and a flash", async () => {
    let answer = true;
    const heard = [];
    const { app, layout } = site();
    layout.guard(({ url }) => url.pathname === '/' || answer);
    layout.view('/a', FORM, ({ root, session }) => {
      root.addEventListener('submit', async () => {
        heard.push([root.querySelector('input').value, /seen=yes/.test(session.headers.cookie)]);
        await session.setCookie('seen', 'yes');
        session.navigate('/a', { flash: 'Saved' });
      });
    });
    const page = await visit(app, '/a', { script: false });
    await page.fill('[name=text]', 'One');
    await page.submit('form');
    expect([shown(page), page.document.querySelector('[name=text]').value]).toEqual(['SavedSend', '']);
    await page.submit('form');
    answer = '/';
    await page.submit('form');
    expect(shown(page)).toBe('Home');
    answer = true;
    await page.goto('/a');
    answer = false;
    await page.submit('form');
    expect(page.status).toBe(403);
    expect(heard).toEqual([
      ['One', false],
      ['', true],
    ]);
  });

  test('a form works on the notFound view, and any other post there is a 404', async () => {
    const { app, layout } = site();
    layout.notFound(FORM, ({ root, session }) => root.addEventListener('submit', () => session.navigate('/')));
    const page = await visit(app, '/nowhere', { script: false });
    await page.submit('form');
    expect(shown(page)).toBe('Home');
    const body = new URLSearchParams({ text: 'x' });
    expect((await fetch(new URL('/nowhere', await app.listen()), { method: 'POST', body })).status).toBe(404);
  });
});
