import { expect, SLOW_LINK, test, waitForStatus } from '../support/live.ts';
import { COUNTER, count, expectLive, faultsIn, noteErrors, PATIENT } from './script-faults.ts';

const BOX = '<main><div id="w" data-domcast-widget="box" data-domcast-ignore data-n="1"></div><p></p></main>';

const DEFINITION = `
  window.steps = [];
  domcast.widget('box', {
    mount(element, send) {
      Object.assign(this, { element, send, count: 0 });
      element.textContent = 'drawn';
      steps.push('mount');
      send('ready', { n: element.dataset.n });
    },
    update(element) { steps.push('update ' + element.dataset.n); element.title = steps.length; },
    destroy() { steps.push('destroy'); },
    add(n) { return this.count += n; },
    async echo(...args) { return args; },
    read() { return this.element.dataset.n; },
    nothing() {},
    fail() { throw new Error('no ink'); },
    cycle() { return window; },
    large() { return 'x'.repeat(2e6); },
    never() { return new Promise(() => {}); },
  });`;
const PAGE = `<script>${DEFINITION}</script>${BOX}`;

const stepsOf = (page) => page.evaluate(() => window.steps);

test('a widget mounts without a repair, and what it sends as it mounts reaches the server', async ({ open }) => {
  const heard = [];
  const { page, app } = await open(PAGE, (session, $) => {
    $('main').addEventListener('ready', (event) => heard.push([event.detail, event.visitor === session]));
  });
  await expect.poll(() => heard).toEqual([[{ n: '1' }, true]]);
  expect(await page.textContent('#w')).toBe('drawn');
  expect(app.stats().repairs).toBe(0);
});

test('a widget is updated by the server alone, survives a move, and is destroyed once', async ({ open }) => {
  const { page, $, flush } = await open(PAGE);
  await expect.poll(() => stepsOf(page)).toEqual(['mount']);
  $('#w').dataset.n = '2';
  await flush();
  $('p').append($('#w'));
  await flush();
  expect(await page.textContent('p > #w')).toBe('drawn');
  $('p').remove();
  await flush();
  expect(await stepsOf(page)).toEqual(['mount', 'update 2', 'destroy']);
});

test('each element has a state of its own, and a call follows the changes before it', async ({ open }) => {
  const { session, $ } = await open(PAGE);
  const [first, second] = [$('#w'), $('#w').cloneNode()];
  $('p').append(second);
  const sums = [session.call(first, 'add', [2]), session.call(second, 'add', [5]), session.call(first, 'add', [1])];
  expect(await Promise.all(sums)).toEqual([2, 5, 3]);
  first.dataset.n = '7';
  const read = session.call(first, 'read');
  first.dataset.n = '8';
  expect(await read).toBe('7');
  expect(await session.call(first, 'echo', [{ a: ['</script>'] }, null])).toEqual([{ a: ['</script>'] }, null]);
  expect(await session.call(first, 'nothing')).toBeUndefined();
});

test('a call waits for a widget that is defined late, and for its async mount', async ({ open }) => {
  const { session, page, $, flush } = await open(BOX);
  const result = session.call($('#w'), 'state');
  await flush();
  await page.evaluate(`domcast.widget('box', {
    async mount() { this.value = await new Promise((resolve) => { window.finish = resolve; }); },
    state() { return this.value; },
  })`);
  await page.waitForFunction('window.finish');
  await page.evaluate('finish("loaded")');
  expect(await result).toBe('loaded');
});

test('each way for a call to fail has its own error', async ({ open }) => {
  const { session, $, document } = await open(PAGE);
  const codeOf = (...args) => session.call(...args).catch(({ code }) => code);
  await expect(session.call($('#w'), 'fail')).rejects.toMatchObject({
    code: 'WIDGET_FAILED',
    message: expect.stringContaining('no ink'),
  });
  for (const name of ['absent', 'mount', 'constructor', 'toString', '__proto__']) {
    expect(await codeOf($('#w'), name)).toBe('WIDGET_FUNCTION_MISSING');
  }
  expect(await codeOf($('#w'), 'cycle')).toBe('ANSWER_INVALID');
  expect(await codeOf($('#w'), 'large')).toBe('ANSWER_INVALID');
  expect(await codeOf($('#w'), 'never', [], { timeoutMs: 50 })).toBe('BROWSER_TIMEOUT');
  expect(await codeOf($('#w'), 'echo', [1n])).toBe('ARGUMENT_INVALID');
  expect(await codeOf($('#w'), 'echo', [], { timeoutMs: Infinity })).toBe('ARGUMENT_INVALID');
  expect(await codeOf($('p'), 'echo')).toBe('ARGUMENT_INVALID');
  expect(await codeOf(null, 'echo')).toBe('ARGUMENT_INVALID');
  expect(await codeOf(document.createElement('div'), 'echo')).toBe('ELEMENT_GONE');
  const waiting = codeOf($('#w'), 'never');
  session.call($('#w'), 'never');
  session.close();
  expect(await waiting).toBe('SESSION_CLOSED');
});

test('a call that waits for its widget fails as soon as the element goes', async ({ open }) => {
  const { session, $, flush } = await open(BOX);
  const result = session.call($('#w'), 'add', [1], { timeoutMs: 50_000 });
  await flush();
  $('#w').remove();
  await expect(result).rejects.toMatchObject({ code: 'ELEMENT_GONE' });
});

test('a mount that waits for the browser is told at once that it cannot', async ({ open }) => {
  const { codes } = await open(`${PAGE}<input type="file">`, async (session, $) => {
    const child = session.openWindow('/');
    const waits = [
      session.call($('#w'), 'read'),
      session.measure($('p')),
      session.upload($('input')),
      session.download('a', 'b'),
      child.opened,
    ];
    child.close();
    return { codes: await Promise.all(waits.map((wait) => wait.catch(({ code }) => code))) };
  });
  expect(codes).toEqual(Array(5).fill('BROWSER_NOT_READY'));
});

test('a call runs once, whether the link loses the question or the answer', async ({ open }) => {
  const { session, $, proxy, page } = await open(PAGE, undefined, { proxy: {} });
  proxy.drop = 'down';
  const first = session.call($('#w'), 'add', [1]);
  await new Promise(setImmediate);
  proxy.cut();
  proxy.drop = undefined;
  expect(await first).toBe(1);

  proxy.drop = 'up';
  const second = session.call($('#w'), 'add', [1]);
  $('p').textContent = 'asked';
  await page.waitForSelector('text=asked');
  proxy.cut();
  proxy.drop = undefined;
  expect(await second).toBe(2);
  expect(await session.call($('#w'), 'add', [0])).toBe(2);
});

test('a widget stays mounted through a second mount of its page', async ({ open }) => {
  const live = await open(PAGE, undefined, { ...SLOW_LINK, app: { limits: { resumeMs: 1 } } });
  await live.session.call(live.$('#w'), 'add', [4]);
  live.proxy.cut();
  await expect.poll(() => live.sessions[1]?.connected).toBe(true);
  await waitForStatus(live.page, 'live');
  expect(await live.session.call(live.$('#w'), 'add', [1])).toBe(5);
  expect(await live.page.textContent('#w')).toBe('drawn');
});

test("on a shared page, a call goes to one visitor's widget", async ({ open, visit }) => {
  const { session: room, $, url } = await open(PAGE, undefined, { shared: true });
  await visit(url);
  const [ada, alan] = room.visitors;
  expect(await ada.call($('#w'), 'add', [1])).toBe(1);
  expect(await alan.call($('#w'), 'add', [10])).toBe(10);
});

test('widgets and the other modules run under a strict policy and a base path', async ({ open }) => {
  const markup = `${BOX}<ul data-domcast-sort data-domcast-follow><li>a</li></ul><a href="?b" data-domcast-link>b</a><input type="file">`;
  const policy = "default-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
  const { session, page, $ } = await open(
    markup,
    (session) => void session.response.setHeader('content-security-policy', policy),
    {
      app: { basePath: '/tools/app' },
      before: (page) =>
        page.addInitScript(
          `addEventListener('securitypolicyviolation', (e) => reportError(new Error(e.violatedDirective)))`,
        ),
    },
  );
  await page.evaluate(DEFINITION);
  expect(await session.call($('#w'), 'add', [1])).toBe(1);
  expect((await session.measure($('p'), { lengths: ['2em'] })).lengths).toEqual({ '2em': 32 });
  expect(await page.locator('li').evaluate((item) => getComputedStyle(item).cursor)).toBe('grab');
  await page.click('a');
  await page.waitForURL('**/tools/app/?b');
  await page.setInputFiles('input', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('up') });
  expect(await (await session.upload($('input')))[0].text()).toBe('up');
  await session.download('b.txt', 'down');
});

test('each way in which a widget can fail is reported by its name, and the others go on', async ({ open }) => {
  const definitions = `
    const fail = () => { throw new Error('no ink'); };
    domcast.widget('throws', { mount: fail });
    domcast.widget('rejects', { mount: async () => fail() });
    domcast.widget('hangs', { mount: () => new Promise(() => {}) });
    domcast.widget('update', { update: async () => fail() });
    domcast.widget('destroy', { destroy: fail });
    domcast.widget('text', 'mount');
    domcast.widget('sound', { ping: () => 'pong' });`;
  const elements = ['throws', 'rejects', 'hangs', 'update', 'destroy', 'absent', 'sound']
    .map((name) => `<p id="${name}" data-domcast-widget="${name}"></p>`)
    .join('');
  const { page, $, session, logs } = await open(
    `<script>${definitions}</script>${elements}${COUNTER}`,
    (_, $) => count($),
    {
      before: noteErrors,
    },
  );
  expect(await session.call($('#sound'), 'ping')).toBe('pong');
  $('#update').title = 'new';
  $('#destroy').remove();
  await expectLive(page);
  await expect
    .poll(
      () =>
        faultsIn(logs)
          .map(({ fault }) => /"(\w+)"/.exec(fault)[1])
          .sort(),
      PATIENT,
    )
    .toEqual(['absent', 'destroy', 'hangs', 'rejects', 'text', 'throws', 'update']);
  const targets = ['absent', 'document', 'document', 'hangs', 'rejects', 'throws', 'update'];
  expect((await page.evaluate('errors')).sort()).toEqual(targets.map((id) => `script-failed ${id}`));
});
