import { Asset, createApp } from 'domcast';
import { expect, test } from 'vitest';
import { testApp } from '../support/app.ts';
import { ask, connect } from '../support/client.ts';
import { COUNTER, counter, serve } from './support.ts';

const fault = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

test('a missing template is named when the page is added, and the path stays free', async () => {
  const { app } = testApp();
  expect(() => app.page('/', 'nowhere.html')).toThrow(fault('TEMPLATE_NOT_FOUND', 'nowhere.html'));
  app.page('/', { html: 'found' });
  expect((await ask(await app.listen())).text).toContain('found');
});

test('a port in use is named, and the app can still listen elsewhere', async () => {
  const { url } = await serve('first');
  const { app } = testApp();
  app.page('/', { html: 'second' });
  await expect(app.listen(Number(url.port))).rejects.toEqual(fault('PORT_IN_USE', url.port));
  await expect(app.listen(70_000)).rejects.toEqual(fault('LISTEN_FAILED', '70000'));
  expect((await ask(await app.listen())).text).toContain('second');
  expect((await ask(url)).text).toContain('first');
});

test('a closed app does not listen', async () => {
  const { app } = testApp();
  await app.close();
  await expect(app.listen()).rejects.toEqual(fault('APP_CLOSED', 'createApp'));
});

test('an app that is closed while it starts to listen leaves no server behind', async () => {
  const first = await serve('');
  await first.app.close();
  const { app } = testApp();
  const refused = expect(app.listen(Number(first.url.port))).rejects.toEqual(fault('APP_CLOSED', 'createApp'));
  await Promise.all([app.close(), refused]);
  await expect(ask(first.url)).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});

test('a mount that is no function is named when the page is added', () => {
  expect(() => testApp().app.page('/a', { html: '' }, {})).toThrow(fault('ARGUMENT_INVALID', '"/a"'));
});

test.each(['style.css', { type: 'text/plain', body: 'text' }, null])('new Asset(%j) says what it takes', (source) => {
  expect(() => new Asset(source)).toThrow(fault('ARGUMENT_INVALID', "a file's URL"));
});

test.each([
  [{ basepath: '/a' }, 'OPTION_INVALID', 'basepath'],
  [{ basePath: 'admin' }, 'ROUTE_INVALID', 'admin'],
  [{ origins: ['example.com'] }, 'OPTION_INVALID', 'example.com'],
  [{ origins: 'https://example.com' }, 'OPTION_INVALID', 'array'],
  [{ identify: 'ada' }, 'OPTION_INVALID', 'identify'],
  [{ limits: { session: 1 } }, 'OPTION_INVALID', 'session'],
  [{ limits: { resumeMs: Infinity } }, 'OPTION_INVALID', 'resumeMs'],
  [{ limits: { sessions: 0 } }, 'OPTION_INVALID', 'sessions'],
])('createApp(%j) names the bad option', (options, code, text) => {
  expect(() => createApp(options)).toThrow(fault(code, text));
});

for (const shared of [false, true]) {
  const kind = shared ? "a room's mount" : 'a mount';
  test(`${kind} that throws or rejects gives a bare 500, ends its page, and leaves the others running`, async () => {
    const { app, url, logs, sessions } = await serve(
      COUNTER,
      (page, $) => {
        page.state.count = 5;
        if (page.params.how === 'throws') throw new Error('a secret cause');
        return page.params.how === 'rejects' ? Promise.reject(new Error('a secret cause')) : counter(page, $);
      },
      { shared, path: '/:how' },
    );
    const other = await connect(`${url}works`);
    for (const how of ['throws', 'rejects']) {
      expect(await ask(`${url}${how}`)).toMatchObject({ status: 500, text: '500 Internal Server Error\n' });
      expect(sessions.at(-1).signal.aborted).toBe(true);
    }
    await other.click('button');
    expect(sessions[0].state.count).toBe(6);
    expect(logs).toMatchObject(Array(2).fill({ route: '/:how', err: { stack: expect.stringContaining('a secret') } }));
    expect(app.stats()).toMatchObject({ pending: 0, connected: 1, errors: 2, rooms: shared ? 1 : 0 });
  });
}

test('dev mode shows the stack of a failed mount', async () => {
  const { url } = await serve('', () => Promise.reject(new Error('the cause')), { dev: true });
  expect((await ask(url)).text).toMatch(/the cause[\s\S]*errors\.test\.ts/);
});

test('a listener that throws or rejects is logged with its route and event, and the session lives on', async () => {
  const { app, url, logs, sessions } = await serve(COUNTER, (session, $) => {
    session.on('connect', () => Promise.reject(new Error('on connect')));
    $('button').addEventListener('click', () => {
      throw new Error('thrown');
    });
    $('button').addEventListener('click', () => Promise.reject(new Error('rejected')));
    counter(session, $);
  });
  const client = await connect(url);
  await client.click('button');
  expect(logs.map(({ route, event, err }) => [route, event, err.message])).toEqual([
    ['/', 'connect', 'on connect'],
    ['/', 'click', 'thrown'],
    ['/', 'click', 'rejected'],
  ]);
  expect([sessions[0].state.count, app.stats().errors, logs[0].session]).toEqual([1, 3, sessions[0].id]);
});

test('an unknown session event is named', async () => {
  const { url, sessions } = await serve('');
  await ask(url);
  expect(() => sessions[0].on('closed', () => {})).toThrow(fault('ARGUMENT_INVALID', 'closed'));
});

test('a session that closes itself just after its mount leaves nothing behind', async () => {
  const { app, url, sessions } = await serve('', (session) => {
    let later = Promise.resolve();
    for (let tick = 0; tick < sessions.length; tick++) later = later.then();
    later.then(() => session.close());
  });
  for (let load = 0; load < 25; load++) await ask(url);
  expect(app.stats().pending).toBe(0);
});
