import { diskBackplane, sortable } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import { onTestFinished } from 'vitest';
import { COUNTER, counter, gate, serve } from '../session/support.ts';
import { expectClicksThrough } from '../support/clicks.ts';
import { scratchFolder } from '../support/folder.ts';
import { blockWebSockets, expect, settled, test, testApp, waitForStatus } from '../support/live.ts';
import { startProxy } from '../support/proxy.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';

const collectFaults = (page) =>
  page.addInitScript(() => {
    window.faults = [];
    document.addEventListener('domcast:error', ({ detail }) => window.faults.push(detail));
  });
const faultsOf = (page) => page.evaluate(() => window.faults);

/** A page whose app can be stopped, and started again with other markup. */
async function deployed(visit, markup, mount) {
  const folder = scratchFolder();
  const proxy = await startProxy({ delay: 10 });
  onTestFinished(proxy.close);
  const start = async (html) => {
    const node = await serve(html, mount, { backplane: diskBackplane(folder) });
    proxy.target = Number(node.url.port);
    return node;
  };
  const { app } = await start(markup);
  const page = await visit(proxy.url, { before: collectFaults });
  return {
    app,
    page,
    proxy,
    async stop() {
      await app.close();
      await waitForStatus(page, 'offline');
    },
    async resume(html = markup) {
      const { sessions } = await start(html);
      await waitForStatus(page, 'live');
      await settled(page);
      return sessions.at(-1);
    },
  };
}

const rows = (row) => (names) => names.map(row).join('');
const LISTS = {
  table: (names) => `<table>${rows((name) => `<tr data-name=${name}><td>${name}<td><button>Delete</button>`)(names)}`,
  'menus in rows': rows(
    (name) => `<article data-name=${name}>${name}<ul><li><button>Delete</button><li><a>Edit</a></ul></article>`,
  ),
  cards: rows((name) => `<div><div data-name>${name}</div><div>2 likes <button>Delete</button></div></div>`),
};

for (const [kind, list] of Object.entries(LISTS)) {
  test(`a click in the gap follows its row, and never reaches the row that took its place: ${kind}`, async ({
    visit,
  }) => {
    const deleted = [];
    const { page, stop, resume } = await deployed(visit, list(['Ada', 'Bob', 'Cy']), ({ document }) => {
      const names = [...document.querySelectorAll('[data-name]')].map((row) => row.textContent.match(/^.[a-z]+/)[0]);
      for (const [index, button] of [...document.querySelectorAll('button')].entries())
        button.addEventListener('click', () => deleted.push(names[index]));
    });
    await stop();
    await page.evaluate(() => [0, 1].map((index) => document.querySelectorAll('button')[index].click()));
    await resume(`<h1>New</h1>${list(['Cy', 'Di', 'Bob'])}`);
    expect([deleted, await faultsOf(page)]).toEqual([['Bob'], ['undelivered']]);
  });
}

test('a click on the only card is not given to another card', async ({ visit }) => {
  const card = (name) => `<div><b>${name}</b><p><button>Edit</button><button>Delete</button></div>`;
  const clicks = [];
  const { page, stop, resume } = await deployed(visit, card('Ada'), ({ document }) =>
    document.addEventListener('click', () => clicks.push(document.body.textContent)),
  );
  await stop();
  await page.evaluate(() => document.querySelector('button').click());
  await resume(card('Bob'));
  expect([clicks, await faultsOf(page)]).toEqual([[], ['undelivered']]);
});

test('each submit in the gap has its own button, and the values of its own moment', async ({ visit }) => {
  const form = `<form data-domcast-clear="[name=line]"><input name=to><input name=line><input type=checkbox name=loud>
    <select name=size><option>S<option>L</select><button value=a>A</button><button value=b>B</button></form>`;
  const sent = [];
  const { page, stop, resume } = await deployed(visit, form, (_, $) =>
    $('form').addEventListener('submit', ({ submitter, target: { elements } }) => {
      const { to, line, loud, size } = elements;
      sent.push([submitter.value, to.value, line.value, loud.checked, size.value]);
    }),
  );
  await page.fill('[name=to]', 'Ada');
  await page.check('[name=loud]');
  await page.selectOption('select', 'L');
  await page.click('[value=a]');
  await settled(page);
  await stop();
  await page.fill('[name=line]', 'one');
  await page.click('[value=b]');
  await page.fill('[name=to]', 'Bob');
  await page.uncheck('[name=loud]');
  await page.selectOption('select', 'S');
  await page.fill('[name=line]', 'two');
  await page.click('[value=a]');
  await page.fill('[name=to]', 'Cy');
  const session = await resume(`<p>Every <b>id</b> has moved.</p>${form}`);
  expect(sent).toEqual([
    ['a', 'Ada', '', true, 'L'],
    ['b', 'Ada', 'one', true, 'L'],
    ['a', 'Bob', 'two', false, 'S'],
  ]);
  await expect.poll(() => session.document.querySelector('[name=to]').value).toBe('Cy');
  expect([await page.inputValue('[name=line]'), await faultsOf(page)]).toEqual(['', []]);
});

test('a drop in the gap moves the item that was dragged', async ({ visit }) => {
  const list = '<ul><li>a<li>b<li>c</ul>';
  const { page, stop, resume } = await deployed(visit, list, (_, $) => void sortable($('ul'), () => {}));
  await page.focus('li');
  await stop();
  for (const key of ['Space', 'ArrowDown', 'Space']) await page.keyboard.press(key);
  const session = await resume(`<hr><hr>${list}`);
  expect(session.document.querySelector('ul').textContent).toBe('bac');
});

test('a click that a closing app was sent, and did not handle, goes to the next', async ({ visit }) => {
  const { opened, open } = gate();
  const { app, page, stop, resume } = await deployed(visit, COUNTER, (session, $) => {
    counter(session, $);
    $('input').addEventListener('click', () => opened);
  });
  await page.click('input');
  await expect.poll(() => app.stats().events).toBe(1);
  app.close();
  await page.click('button');
  open();
  await stop();
  expect([(await resume()).state, await faultsOf(page)]).toEqual([{ count: 1 }, []]);
});

test('with no farewell, a click that may have been handled is not repeated, but a later one goes on', async ({
  visit,
}) => {
  const { app, page, proxy, stop, resume } = await deployed(visit, COUNTER, ({ state }, $) =>
    $('button').addEventListener('click', () => {
      state.count = (state.count ?? 0) + 1;
      proxy.down = state.count === 1;
      if (proxy.down) proxy.cut();
    }),
  );
  await page.click('button');
  await expect.poll(() => app.stats().events).toBe(1);
  await stop();
  await page.click('button');
  proxy.down = false;
  expect([(await resume()).state, await faultsOf(page)]).toEqual([{ count: 2 }, ['undelivered']]);
});

describeWithRedis('200 clicks through a rolling restart of two nodes count 200', () => {
  for (const [kind, options, first, before] of [
    ['a joined session, whose own node stops first', undefined, 'home'],
    ['a joined session, whose socket loses its node first', undefined, 'edge'],
    ['a joined session with WebSockets blocked', undefined, 'home', blockWebSockets],
    ['a room on each node', {}, 'edge'],
    ['a room of the cluster', { scope: 'cluster' }, 'home'],
  ]) {
    test(`in ${kind}`, async ({ visit }) => {
      const redis = await startRedis();
      onTestFinished(() => redis.stop());
      async function start() {
        const { app } = testApp({ backplane: redisBackplane({ url: redis.url }) });
        const mount = (page) => counter(page, (selector) => page.document.querySelector(selector));
        if (options) app.sharedPage('/', { html: COUNTER }, mount, options);
        else app.page('/', { html: COUNTER }, mount);
        return { app, port: Number((await app.listen()).port) };
      }
      const [home, edge] = [await start(), await start()];
      // The page comes from one node, and its socket goes to the other.
      const proxy = await startProxy({ target: [home.port, ...Array(99).fill(edge.port)], delay: 20 });
      onTestFinished(proxy.close);
      const page = await visit(proxy.url, { before });

      const nodes = first === 'home' ? [home, edge] : [edge, home];
      await expectClicksThrough(page, async (index) => {
        proxy.target = nodes.map(({ port }) => port);
        await nodes[index].app.close();
        await expect.poll(() => nodes[1 - index].app.stats().events).toBeGreaterThan(0);
        nodes[index] = await start();
        proxy.target = nodes.map(({ port }) => port);
      });
    });
  }
});
