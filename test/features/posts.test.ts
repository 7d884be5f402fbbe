import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import { readForm, validateForm } from 'domcast';
import { confirm } from 'domcast/components';
import { visit as visitHeadless } from 'domcast/testing';
import express from 'express';
import { describe, onTestFinished } from 'vitest';
import { z } from 'zod';
import { asTemplate } from '../support/app.ts';
import { diskFile } from '../support/folder.ts';
import { expect, test, testApp } from '../support/live.ts';

const OFF = { live: false, javaScriptEnabled: false };
const NOTE = '<form><input name="text"><button>Send</button></form>';

/** An app whose listener, on the document, is given the session and the event. */
function site(markup, listener = () => {}, { mount, shared, ...options } = {}) {
  const { app, logs } = testApp(options);
  const heard = [];
  app[shared ? 'sharedPage' : 'page']('/', asTemplate(markup), (session) => {
    session.document.addEventListener('submit', (event) => {
      heard.push(readForm(event.target));
      return listener(session, event);
    });
    return mount?.(session);
  });
  return { app, logs, heard };
}

const post = (url, fields, headers) =>
  fetch(url, { method: 'POST', body: new URLSearchParams(fields), headers, redirect: 'manual' });
const keyIn = async (url) => /"domcast-form" value="([^"]+)"/.exec(await (await fetch(url)).text())[1];

describe('in a browser', () => {
  const EVERY = `<form><input type="hidden" name="tags" value="fixed"><input name="tags"><input id="plain">
    <textarea name="body"></textarea><input type="checkbox" name="on" checked><input name="off" disabled value="x">
    <input type="radio" name="size" value="s" checked><input type="radio" name="size" value="l">
    <select name="one"><option>a<option>b</select><select name="many" multiple><option selected>a<option>b<option>c</select>
    <button>First</button><button id="second">Second</button></form><input name="outside" form="none">`;

  test('a listener gets the same with the script off as with it on', async ({ visit }) => {
    const submitters = [];
    const { app, heard } = site(EVERY, (_, { submitter }) => submitters.push(submitter.id));
    const url = await app.listen();
    for (const options of [{}, OFF]) {
      const page = await visit(url, options);
      await page.fill('input[name=tags]:not([type])', 'é & <b>');
      await page.fill('#plain', 'no name');
      await page.fill('textarea', 'two\nlines');
      await page.uncheck('[name=on]');
      await page.check('[value=l]');
      await page.selectOption('[name=one]', 'b');
      await page.selectOption('[name=many]', ['b', 'c']);
      await page.click('#second');
      await expect.poll(() => heard).toHaveLength(options === OFF ? 2 : 1);
      expect([page.url(), await page.inputValue('textarea')]).toEqual([url.href, 'two\nlines']);
    }
    expect(heard[0]).toMatchObject({ tags: ['fixed', 'é & <b>'], plain: 'no name', on: false, many: ['b', 'c'] });
    expect([heard[1], submitters]).toEqual([heard[0], ['second', 'second']]);
  });

  test("with the script on, the page is the server's own, with no repair", async ({ open }) => {
    const live = await open(EVERY, (_, $) => $('form').addEventListener('submit', () => {}));
    await live.expectMirrored();
    expect(live.app.stats().repairs).toBe(0);
  });

  test('messages come back in the page, and a login ends in a redirect with its cookie and flash', async ({
    visit,
  }) => {
    const markup = `<p data-domcast-flash hidden></p><h1></h1>
      <form><input name="name"><input name="word" type="password"><button>Go</button></form>`;
    const schema = z.object({ name: z.string(), word: z.string().min(8, 'Too short') });
    async function logIn(session, { target }) {
      await session.flush();
      const { value } = await validateForm(target, schema);
      if (!value) return void Object.assign(session.response, { status: 422 });
      await session.setCookie('login', value.name);
      session.navigate('/', { flash: 'Welcome' });
    }
    const { app } = site(markup, logIn, {
      identify: ({ headers }) => /login=(\w+)/.exec(headers.cookie ?? '')?.[1],
      mount({ document, user = '', response }) {
        document.querySelector('h1').append(user);
        response.setHeader('referrer-policy', 'no-referrer');
      },
    });
    const url = await app.listen();
    const page = await visit(url, OFF);
    await page.fill('[name=name]', 'ada');
    await page.fill('[name=word]', 'hush');
    await page.click('button');
    await page.getByText('Too short').waitFor();
    expect(await page.content()).not.toContain('hush');
    await page.fill('[name=word]', 'long enough');
    await page.click('button');
    await page.getByText('Welcome').waitFor();
    await page.reload();
    expect([page.url(), await page.textContent('h1'), await page.isHidden('p')]).toEqual([url.href, 'ada', true]);
  });

  test('upload gives the posted files', async ({ visit }) => {
    const { app } = site('<form><input type="file"><button>Go</button></form>', async (session, { target }) => {
      const [file] = await session.upload(target.querySelector('input'));
      target.append(file ? `${file.name}: ${await file.text()}` : 'No file');
    });
    const page = await visit(await app.listen(), OFF);
    await page.click('button');
    await page.getByText('No file').waitFor();
    await page.setInputFiles('[type=file]', diskFile('a.txt', 'héllo'));
    await page.click('button');
    await page.getByText('a.txt: héllo').waitFor();
  });
});

describe('which form', () => {
  test.each(['li', 'div'])('a post reaches its own <%s>, or none', async (tag) => {
    let items = ['Milk', 'Eggs', 'Tea'];
    const { app } = testApp();
    app.page('/', { html: '<main></main>' }, ({ document }) => {
      for (const item of items) {
        const row = document.querySelector('main').appendChild(document.createElement(tag));
        row.innerHTML = `${item}<form class="${item}"><button>Delete</button></form>`;
        row.addEventListener('submit', () => {
          items = items.filter((other) => other !== item);
          row.remove();
        });
      }
    });
    const [first, second, third] = await Promise.all([0, 1, 2].map(() => visitHeadless(app, '/', { script: false })));
    await first.click('.Milk button');
    await second.click('.Milk button');
    expect([second.status, items]).toEqual([409, ['Eggs', 'Tea']]);
    await third.click('.Eggs button');
    expect(items).toEqual(['Tea']);
  });

  test('forms that mean something else are left alone, and none other has its fields put in a URL', async () => {
    const markup = '<form method="get"></form><form method="dialog"></form><form action="/else"></form>';
    const { app } = site(markup, undefined, { mount: ({ response }) => Object.assign(response, { status: 401 }) });
    const html = await (await fetch(await app.listen())).text();
    expect(html).toContain(markup.replace('"/else"', '"/else" method="post"'));
    expect(html).not.toContain('<script');
  });

  test('a post with no key goes to the one form that has its names', async () => {
    const { app, heard } = site(`${NOTE}<form><input name="other"></form>`);
    const url = await app.listen();
    const statuses = [(await post(url, { other: 'x' })).status, (await post(url, { nothing: 'x' })).status];
    expect([statuses, heard]).toEqual([[200, 409], [{ other: 'x' }]]);
  });
});

describe('no listener runs', () => {
  test('for a post from another origin, past the limit, or malformed', async () => {
    const { app, heard } = site(NOTE, undefined, { limits: { messageBytes: 1000 } });
    const url = await app.listen();
    const headers = { 'content-type': 'multipart/form-data; boundary=x' };
    const answers = await Promise.all([
      post(url, { text: 'x' }, { origin: 'https://other.example' }),
      post(url, { text: 'x' }, { origin: 'null', 'sec-fetch-site': 'cross-site' }),
      post(url, { text: 'x'.repeat(1000) }),
      fetch(url, { method: 'POST', headers, body: new Blob(['x'.repeat(1001)]).stream(), duplex: 'half' }),
      fetch(url, { method: 'POST', headers, body: 'nonsense' }),
      fetch(url, { method: 'POST', body: '{}' }),
    ]);
    expect([answers.map(({ status }) => status), heard]).toEqual([[403, 403, 413, 413, 400, 405], []]);
  });

  test.each([
    [303, (session) => session.redirect('/login')],
    [403, (session) => session.close()],
    [401, ({ response }) => Object.assign(response, { status: 401 })],
    [200, ({ document }) => document.querySelector('form').setAttribute('inert', '')],
  ])('where the mount prevents it, with a %i', async (status, mount) => {
    const { app, heard } = site(NOTE, undefined, { mount });
    expect([(await post(await app.listen(), { text: 'x' })).status, heard]).toEqual([status, []]);
  });
});

test("a room's listener gets the values and the visitor, and nobody else sees the values", async () => {
  const listener = ({ document }, { visitor }) => document.body.append(`Heard ${visitor.url.search}`);
  const { app, heard } = site(NOTE, listener, { shared: true });
  const other = await visitHeadless(app, '/');
  const page = await visitHeadless(app, '/?me', { script: false });
  await page.fill('input', 'mine');
  await page.press('input', 'Enter');
  await other.settle();
  expect([heard, other.document.querySelector('input').value]).toEqual([[{ text: 'mine' }], '']);
  for (const { document } of [page, other]) expect(document.body.textContent).toContain('Heard ?me');
});

test('a question is refused at once, and counts as no', async () => {
  const answers = [];
  const { app } = site(NOTE, async (session) => answers.push(await confirm(session, 'Sure?')));
  const response = await post(await app.listen(), { text: 'x' });
  expect([response.status, await response.text(), answers]).toEqual([
    422,
    expect.stringMatching(/JavaScript/),
    [false],
  ]);
});

test('a post may come over HTTP/2, but not with fields without number', async () => {
  const { app, heard } = site(NOTE);
  const server = createServer(app.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => void client.close(() => server.close()));
  async function send(body) {
    const stream = client.request({ ':method': 'POST', 'content-type': 'application/x-www-form-urlencoded' });
    return (await once(stream.end(body).resume(), 'response'))[0][':status'];
  }
  expect([await send('text=two'), await send('text=&'.repeat(10_001)), heard]).toEqual([200, 413, [{ text: 'two' }]]);
});

test('a form that clears itself comes back empty', async () => {
  const { app, heard } = site(NOTE.replace('<form', '<form data-domcast-clear'));
  const page = await visitHeadless(app, '/', { script: false });
  await page.fill('input', 'Hello');
  await page.submit('form');
  expect([heard, page.document.querySelector('input').value]).toEqual([[{ text: 'Hello' }], '']);
});

test.each(['before', 'after'])("Express keeps its own posts, with a parser %s domcast's handler", async (order) => {
  const { app, heard } = site('<form><input name="text"><input type="checkbox" name="tags[]" value="a"></form>');
  const handlers = [express.urlencoded({ extended: true }), app.handle];
  const host = express().use(order === 'before' ? handlers : handlers.reverse());
  host.post('/', ({ body }, response) => response.send(`${body.text?.length}`));
  const server = host.listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;

  for (const size of [1, 90_000]) expect(await (await post(url, { text: 'x'.repeat(size) })).text()).toBe(`${size}`);
  expect(await (await post(url, {})).text()).toBe('undefined');
  await post(url, { text: 'ours', 'tags[]': 'a', 'domcast-form': await keyIn(url) });
  expect(heard).toEqual([{ text: 'ours', tags: ['a'] }]);
});
