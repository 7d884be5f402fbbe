import { ElementList } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import { onTestFinished } from 'vitest';
import { expect, lateStylesheet, settled, test, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { browserTree } from '../support/trees.ts';

const FORM = `<form><input id="name"><select><option>a<option>b</select><input type="checkbox"><button>Add</button></form><ol></ol>
  <div id="panel" style="height: 50px; overflow: auto"><p style="height: 500px">x</p></div><hr style="height: 3000px">`;

function adding({ document }, $) {
  $('form').addEventListener('submit', ({ visitor }) => {
    $('ol')
      .appendChild(document.createElement('li'))
      .append(`${$('#name').value} ${$('select').value} by ${visitor.user}`);
    $('#name').value = '';
  });
}

const identify = ({ headers }) => headers.cookie?.slice('who='.length);
const as = (name) => ({
  before: (page) => page.context().addCookies([{ name: 'who', value: name, domain: '127.0.0.1', path: '/' }]),
});

test('a watcher sees the document, what is typed and where it is scrolled to, from the start and live', async ({
  open,
  visit,
}) => {
  const { page, session, url, $ } = await open(FORM, adding);
  const read = () => [
    document.querySelector('#name').value,
    document.querySelector('[type=checkbox]').checked,
    document.querySelector('#panel').scrollTop,
    scrollY,
  ];
  await page.fill('#name', 'early');
  await page.evaluate(() => document.querySelector('#panel').scrollTo(0, 60));
  const watcher = await visit(new URL(session.invite().path, url));
  await expect.poll(() => watcher.evaluate(read)).toEqual(['early', false, 60, 0]);

  await page.click('button');
  await page.check('[type=checkbox]');
  await page.fill('#name', 'later');
  await page.evaluate(() => scrollTo(0, 400));
  await expect.poll(() => watcher.evaluate(read)).toEqual(['later', true, 60, 400]);
  $('li').textContent = 'edited';
  $('ol').before($('#panel'));
  await session.flush();
  await expect.poll(() => browserTree(watcher)).toEqual(await browserTree(page));
});

test('a watcher whose stylesheet comes late still starts where the owner has scrolled to', async ({ open, visit }) => {
  const before = lateStylesheet('p { height: 3000px }');
  const { page, session, url } = await open('<link rel="stylesheet" href="/late.css"><p></p>', undefined, { before });
  await page.evaluate(() => scrollTo(0, 400));
  const watcher = await visit(new URL(session.invite().path, url), { before });
  await expect.poll(() => watcher.evaluate(() => scrollY)).toBe(400);
});

test('without control, the server refuses what a watcher does', async ({ open, visit }) => {
  const { page, session, url, $, app } = await open(FORM, adding);
  const watcher = await visit(new URL(session.invite().path, url));
  await watcher.fill('#name', 'forged');
  await watcher.click('button');
  await expect.poll(() => watcher.inputValue('#name')).toBe('');
  expect([$('#name').value, $('li'), await page.inputValue('#name'), app.stats().events]).toEqual(['', null, '', 0]);
});

test("with control, a watcher's typing and events reach the owner's page, under the watcher's name", async ({
  open,
  visit,
}) => {
  const { page, session, url } = await open(FORM, adding, { app: { identify }, ...as('owner') });
  const watcher = await visit(new URL(session.invite({ control: true }).path, url), as('agent'));
  await watcher.locator('#name').pressSequentially('help', { delay: 60 });
  await watcher.selectOption('select', 'b');
  await expect
    .poll(async () => [await page.inputValue('#name'), await page.inputValue('select')])
    .toEqual(['help', 'b']);
  await watcher.click('button');
  for (const side of [page, watcher]) {
    await expect
      .poll(async () => [await side.textContent('ol'), await side.inputValue('#name')])
      .toEqual(['help b by agent', '']);
  }
});

test('passwords and private parts never reach a watcher, on the first page or later, and cannot be worked', async ({
  open,
  visit,
}) => {
  const markup = `<input id="pass" type="password" value="secret-0"><input type="hidden" value="secret-1"><p id="later">public</p>
    <section data-domcast-private title="secret-2"><b>secret-3</b><input id="card"><button>Pay</button></section><output></output>`;
  const clicks = [];
  const { page, session, url, $, document } = await open(markup, ({ document }) =>
    document.addEventListener('click', ({ target }) => clicks.push(target.localName)),
  );
  await page.fill('#pass', 'secret-4');
  await expect.poll(() => $('#pass').value).toBe('secret-4');
  const received = [];
  const before = (watcher) => {
    watcher.on('response', async (response) => received.push(await response.text().catch(() => '')));
    watcher.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => received.push(`${payload}`)));
  };
  const { path } = session.invite({ control: true });
  const watcher = await visit(new URL(path, url), { before });

  $('#pass').type = 'text';
  await page.fill('#pass', 'secret-5');
  await page.fill('#card', 'secret-6');
  await expect.poll(() => $('#card').value).toBe('secret-6');
  $('b').textContent = 'secret-7';
  $('section').append('secret-8', document.createElement('hr'));
  $('#later').textContent = 'secret-9';
  $('#later').toggleAttribute('data-domcast-private');
  $('output').innerHTML = '<i data-domcast-private>secret-10</i>done';
  await expect.poll(() => watcher.textContent('output')).toBe('done');
  await watcher.evaluate(() => ['section', 'output'].map((name) => document.querySelector(name).click()));
  await settled(watcher);
  await watcher.reload();
  await waitForStatus(watcher, 'live');
  expect(received.join()).toContain('done');
  expect(received.join()).not.toContain('secret-');
  expect(clicks).toEqual(['output']);
});

test('a password that is shown while out of the document stays secret', async ({ open }) => {
  const { page, session, url, $, document, flush } = await open('<input type="password">');
  const input = $('input');
  await page.fill('input', 'hunter2');
  await expect.poll(() => input.value).toBe('hunter2');
  input.remove();
  await flush();
  input.type = 'text';
  document.body.append(input);
  const markup = await (await fetch(new URL(session.invite().path, url))).text();
  expect([markup.includes('<input'), markup.includes('hunter2')]).toEqual([true, false]);
});

const SHOWINGS = {
  'written and shown while out of the document': (document) => {
    const input = Object.assign(document.createElement('input'), { type: 'PASSWORD', value: 'hunter2' });
    input.removeAttribute('type');
    document.body.append(input);
  },
  'known by an autocomplete attribute that is not well formed': (document) => {
    document.body.innerHTML = '<input autocomplete="off new-password" value="hunter2">';
  },
  'shown and then cloned': (document) => {
    const box = document.createElement('p');
    box.innerHTML = '<input type="password" value="hunter2">';
    box.firstChild.type = 'text';
    document.body.append(box.cloneNode(true));
  },
  'shown through a place in a lazy item': (document) => {
    document.body.innerHTML = '<ul><li><p><input type="${type}" value="${value}"></p></li></ul>';
    const list = new ElementList(document.querySelector('ul'));
    const item = list.addElement({ type: 'password', value: 'hunter2' });
    list.setElementValueAt(0, { type: 'text', value: 'hunter2' });
    item.after(item.cloneNode(true));
  },
};

for (const [how, show] of Object.entries(SHOWINGS)) {
  test(`a password stays secret when it is ${how}`, async ({ open }) => {
    const { page, session, url, document, flush } = await open('<hr>');
    show(document);
    await flush();
    expect(await page.getByRole('textbox').last().inputValue()).toBe('hunter2');
    const markup = await (await fetch(new URL(session.invite().path, url))).text();
    expect([markup.includes('<input'), markup.includes('hunter2')]).toEqual([true, false]);
  });
}

test('a field that changes between other types is still seen', async ({ open }) => {
  const { session, url, $ } = await open('<input value="Ada">');
  $('input').type = 'search';
  expect(await (await fetch(new URL(session.invite().path, url))).text()).toContain('value="Ada"');
});

test('the owner learns who watches, and a revoked, expired or orphaned invitation lets no one in', async ({
  open,
  visit,
}) => {
  const heard = [];
  const mount = (session) =>
    session.on('watchers', () => heard.push(session.watchers.map(({ user, control }) => `${user} ${control}`).join()));
  const { session, url } = await open('<p>x</p>', mount, { app: { identify } });
  const statusOf = async ({ path }) => (await fetch(new URL(path, url))).status;
  const [revoked, orphaned, expired] = [
    session.invite(),
    session.invite({ control: true }),
    session.invite({ expiresMs: 1 }),
  ];
  const first = await visit(new URL(revoked.path, url), as('one'));
  const second = await visit(new URL(orphaned.path, url), as('two'));
  revoked.revoke();
  await waitForStatus(first, 'closed');
  expect(heard).toEqual(['one false', 'one false,two true', 'two true']);
  session.close();
  await waitForStatus(second, 'closed');
  expect(await Promise.all([revoked, orphaned, expired, { path: '/?domcast-watch=guess' }].map(statusOf))).toEqual([
    404, 404, 404, 404,
  ]);
});

test('a modal dialog opens and closes for a watcher too', async ({ open, visit }) => {
  const { page, session, url } = await open('<dialog><input></dialog>', (_, $) => $('dialog').showModal());
  const watcher = await visit(new URL(session.invite().path, url));
  const isModal = () => watcher.evaluate(() => document.querySelector('dialog').matches(':modal'));
  await expect.poll(isModal).toBe(true);
  await page.keyboard.press('Escape');
  await expect.poll(isModal).toBe(false);
});

describeWithRedis('on two nodes', () => {
  test('a watcher who reaches the other node watches, acts and resumes through it', async ({ visit }) => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    let session = null;
    const [here, there] = await Promise.all(
      [1, 2].map(() => {
        const { app } = testApp({ backplane: redisBackplane({ url: redis.url }) });
        return app
          .page('/', { html: FORM }, (mounted) => {
            session = mounted;
            adding(mounted, (selector) => mounted.document.querySelector(selector));
          })
          .listen();
      }),
    );
    const proxy = await startProxy({ target: Number(there.port) });
    onTestFinished(proxy.close);
    const page = await visit(here);
    const invitation = session.invite({ control: true });
    const watcher = await visit(new URL(invitation.path, proxy.url));
    await page.fill('#name', 'across');
    await expect.poll(() => watcher.inputValue('#name')).toBe('across');
    proxy.cut();
    await watcher.click('button');
    await expect.poll(() => page.textContent('ol')).toBe('across a by undefined');
    invitation.revoke();
    await waitForStatus(watcher, 'closed');
  });
});
