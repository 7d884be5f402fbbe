import { ElementList } from 'domcast';
import { confirm } from 'domcast/components';
import { visit } from 'domcast/testing';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.ts';
import { dumpTree } from '../support/trees.ts';

async function open(html, mount, options) {
  const { app, logs } = testApp(options?.app);
  const sessions = [];
  app.page(
    '/',
    { html },
    (session) => sessions.push(session) && mount?.(session, (selector) => session.document.querySelector(selector)),
  );
  const page = await visit(app, '/', options);
  return { app, logs, page, sessions, $: (selector) => page.document.querySelector(selector) };
}

const counter = (_, $) => $('button').addEventListener('click', () => $('button').append('!'));

test("a click runs the real listener, and the visitor's own copy follows", async () => {
  const { page, sessions, $ } = await open('<button>Go</button>', counter);
  await page.click('button');
  expect($('button').textContent).toBe('Go!');
  expect(page.document).not.toBe(sessions[0].document);
  expect(dumpTree(page.document)).toEqual(dumpTree(sessions[0].document));
});

test('typing, choosing and ticking reach an async submit listener, which is waited for', async () => {
  const html =
    '<form data-domcast-clear><input name="a"><select><option>x<option value="y">Why</select><input type="checkbox"><button>Add</button></form><ul><li></li></ul>';
  const { page, $ } = await open(html, (_, $) => {
    const list = new ElementList($('ul'));
    $('form').addEventListener('submit', async () => {
      const line = `${$('input').value} ${$('select').value} ${$('[type=checkbox]').checked}`;
      await new Promise((resolve) => setTimeout(resolve, 20));
      list.addElement(line);
    });
  });
  await page.type('input', 'he');
  await page.type('input', 'llo');
  await page.select('select', 'Why');
  await page.click('[type=checkbox]');
  await page.submit('form');
  await page.fill('input', 'again');
  await page.press('input', 'Enter');
  expect([...$('ul').children].map((item) => item.textContent)).toEqual(['hello y true', 'again x false']);
  expect($('input').value).toBe('');
});

test('a debounced listener and a field with none are not waited for in real time', async () => {
  const seen = [];
  const { page, sessions } = await open('<input id="a"><input id="b">', (_, $) =>
    $('#a').addEventListener('input', ({ target }) => seen.push(target.value), { debounce: 60_000 }),
  );
  await page.type('#a', 'abc');
  await page.type('#b', 'quiet');
  expect([seen, sessions[0].document.querySelector('#b').value]).toEqual([['abc'], 'quiet']);
});

test('options in markup hold as they do in a browser', async () => {
  const seen = [];
  const markup = '<input data-domcast-debounce="60000 input" data-domcast-keys="b" data-domcast-prevent="keydown">';
  const { page } = await open(markup, (_, $) => {
    $('input').oninput = ({ target }) => seen.push(target.value);
    $('input').onkeydown = ({ key }) => seen.push(key);
  });
  await page.type('input', 'abc');
  expect(seen).toEqual(['b', 'ac']);
});

test('keys come with their modifiers, and only those that are listened for', async () => {
  const keys = [];
  const { page } = await open('<input>', (_, $) =>
    $('input').addEventListener('keydown', ({ key, ctrlKey }) => keys.push([key, ctrlKey]), { keys: ['s', '+'] }),
  );
  for (const chord of ['a', 'Control+s', '+']) await page.press('input', chord);
  expect(keys).toEqual([
    ['s', true],
    ['+', false],
  ]);
});

test('events made while disconnected arrive once after a reconnect, through a snapshot too', async () => {
  const { page, app, sessions, $ } = await open('<button>Go</button><p></p>', counter, {
    app: { limits: { replayBytes: 100 } },
  });
  await page.disconnect();
  await page.click('button');
  expect([app.stats().disconnected, $('button').textContent]).toEqual([1, 'Go']);
  for (let turn = 0; turn < 5; turn++) {
    sessions[0].document.querySelector('p').append(`${turn}`);
    await page.settle();
  }
  await page.reconnect();
  expect([$('button').textContent, $('p').textContent]).toEqual(['Go!', '01234']);
  expect(app.stats()).toMatchObject({ resumes: 1, repairs: 1 });
});

test('several visitors meet, and one who closes has left', async () => {
  const { app } = testApp();
  app.sharedPage('/', { html: '<button>Go</button><p></p>' }, (room) => {
    counter(room, (selector) => room.document.querySelector(selector));
    const show = () => room.document.querySelector('p').replaceChildren(`${room.visitors.length}`);
    room.on('join', show).on('leave', show);
  });
  const [first, second] = [await visit(app, '/'), await visit(app, '/')];
  await first.click('button');
  expect(second.document.body.textContent).toBe('Go!2');
  await first.close();
  await second.settle();
  expect(second.document.body.textContent).toBe('Go!1');
});

test('redirects, links and cookies work as in a browser', async () => {
  const { app } = testApp({ basePath: '/admin', identify: ({ headers }) => /who=(\w+)/.exec(headers.cookie)?.[1] });
  app.page('/', { html: '<p></p><a href="https://example.com/out">Out</a>' }, (session) => {
    if (!session.user) return session.redirect('/admin/login');
    session.document.querySelector('p').append(session.user);
  });
  app.page('/login', { html: '<button>In</button>' }, (session) => {
    session.response.setCookie('who', 'ada');
    session.document.addEventListener('click', () => session.redirect('/admin/'));
  });
  const page = await visit(app, '/admin/');
  expect(page.url.pathname).toBe('/admin/login');
  await page.click('button');
  expect(page.document.querySelector('p').textContent).toBe('ada');
  await page.click('a');
  expect([page.url.href, page.status]).toEqual(['https://example.com/out', 0]);
  expect((await visit(app, '/admin/none')).status).toBe(404);
  expect((await visit(app, '/admin/', { headers: { Cookie: 'who=alan' } })).document.body.textContent).toBe('alanOut');
});

test('a marked link and Back fire navigate with no page load', async () => {
  const { page, sessions, $ } = await open('<a href="/?tab=2" data-domcast-link>Two</a><p></p>', (session, $) =>
    session.on('navigate', () => $('p').append(`[${session.url.search}]`)),
  );
  await page.click('a');
  await page.back();
  expect([$('p').textContent, sessions.length]).toEqual(['[?tab=2][]', 1]);
});

test('a declined confirmation sends nothing', async () => {
  const questions = [];
  const answer = (question) => questions.push(question) > 1;
  const { page, $ } = await open('<button data-domcast-confirm="Sure?">Go</button>', counter, { confirm: answer });
  await page.click('button');
  await page.click('button');
  expect([questions, $('button').textContent]).toEqual([['Sure?', 'Sure?'], 'Go!']);
});

test('a modal dialog blocks what is behind it until Escape closes it', async () => {
  const { page, sessions } = await open('<button>Go</button><dialog><input></dialog>', (_, $) =>
    $('dialog').showModal(),
  );
  await expect(page.click('button')).rejects.toThrow(/behind a modal/);
  await page.press('input', 'Escape');
  expect(sessions[0].document.querySelector('dialog').open).toBe(false);
});

test('what no user could do is a clear error', async () => {
  const html =
    '<form><input required name="n"><select><option>a</select></form><button disabled></button><a id="slow">x</a>';
  let finish = () => {};
  const mount = (_, $) => $('a').addEventListener('click', () => new Promise((resolve) => (finish = resolve)));
  const { page } = await open(html, mount, { timeoutMs: 1500 });
  await expect(page.click('#none')).rejects.toMatchObject({ code: 'TEST_NO_MATCH' });
  await expect(page.click('button')).rejects.toThrow(/it is disabled/);
  await expect(page.type('a', 'x')).rejects.toThrow(/takes no text/);
  await expect(page.select('select', 'b')).rejects.toThrow(/no option "b", only "a"/);
  await expect(page.press('input', 'Ctrl+s')).rejects.toThrow(/"Ctrl" .* is not one of Alt, Control/);
  await expect(page.submit('form')).rejects.toThrow(/field "n" is not valid/);
  await expect(page.click('a')).rejects.toThrow(/a listener of <a id="slow">/);
  finish();
});

test('an action whose listener waits for a confirmation settles with the dialog open', async () => {
  const { page, $ } = await open('<button id="go">Go</button>', (session, $) =>
    $('#go').addEventListener('click', async () => $('#go').append(` ${await confirm(session, 'Sure?')}`)),
  );
  await page.click('#go');
  await page.click('dialog [value=true]');
  expect($('#go').textContent).toBe('Go true');
});
