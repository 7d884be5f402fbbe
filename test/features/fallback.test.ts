import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { LEFT, MALFORMED, RELOAD, RESTARTING, TOO_FAST } from '../../protocol/close-codes.ts';
import { EVENT, VALUES } from '../../protocol/messages.ts';
import { joinBytes, recordOf, recordReader } from '../../protocol/records.ts';
import { comeBack, useCluster } from '../cluster/support.ts';
import { as, COUNTER, counter, identify, listenOn, serve } from '../session/support.ts';
import { connect, encode, load } from '../support/client.ts';
import { blockWebSockets, expect, settled, test, waitForStatus } from '../support/live.ts';
import { describeWithRedis } from '../support/redis.ts';

const post = (url, name, init) => fetch(new URL(`_domcast/http/${name}`, url), { method: 'POST', ...init });

/** A served page whose link is open, and has been sent its hello. */
async function linked(url, { pageAs = {}, linkAs = pageAs } = {}) {
  const client = await load(url, pageAs);
  const [secret] = await (await post(url, 'open', linkAs)).json();
  const ask = (name, count, body) => post(url, name, { headers: { 'domcast-ticket': `${secret} ${count}` }, body });
  const send = async (number, ...messages) =>
    (await ask('send', number, joinBytes(messages.map((message) => recordOf(encode(message)))))).status;
  const poll = async (received) => new Uint8Array(await (await ask('poll', received)).arrayBuffer());
  await send(0, client.hello());
  return {
    ask,
    send,
    poll,
    click: [EVENT, 1, [], [client.idOf('button'), 'click', true, 0, 0, [], []]],
    closeCode: async () => recordReader()(await poll(0)).at(-1),
  };
}

test('records are read whole wherever their bytes are cut', () => {
  const items = [Uint8Array.of(1, 2, 3), new Uint8Array(), new Uint8Array(9).fill(255), 4100];
  const bytes = joinBytes(items.map(recordOf));
  for (let size = 1; size <= bytes.length; size++) {
    const read = recordReader();
    const found = [];
    for (let at = 0; at < bytes.length; at += size) found.push(...read(bytes.subarray(at, at + size)));
    expect(found).toEqual(items);
  }
});

test('a repeated post is handled once, one that skips is refused, and a repeated poll gets the same', async () => {
  const { url, sessions } = await serve(COUNTER, counter);
  const { send, poll, click, ask } = await linked(url);
  expect([await send(1, click, click), await send(1, click, click), await send(3, click)]).toEqual([204, 204, 410]);
  expect(sessions[0].state).toEqual({ count: 2 });
  expect(await poll(0)).toEqual(await poll(0));
  await ask('close', LEFT);
  expect([sessions[0].signal.aborted, await send(2, click)]).toEqual([true, 410]);
});

test('another origin, a GET and an unknown secret are refused', async () => {
  const { url } = await serve(COUNTER, counter);
  for (const name of ['open', 'trial', 'send', 'poll', 'stream', 'close']) {
    expect((await post(url, name, { headers: { origin: 'https://other.test' } })).status).toBe(403);
    expect((await post(url, name, { method: 'GET' })).status).toBe(405);
  }
  expect((await post(url, 'poll', { headers: { 'domcast-ticket': 'unknown 0' } })).status).toBe(410);
});

test("a link cannot take another user's page, and identify is asked once for it", async () => {
  let asked = 0;
  const { url } = await serve(COUNTER, counter, { identify: (request) => ++asked && identify(request) });
  const { closeCode } = await linked(url, { pageAs: as('ada'), linkAs: as('eve') });
  expect([await closeCode(), asked]).toEqual([RELOAD, 2]);
});

test.each([
  ['too large', ({ send }) => send(1, [VALUES, 1, [[1, 'x'.repeat(2000), true]]]), MALFORMED],
  ['cut short', ({ ask }) => ask('send', 1, recordOf(encode([VALUES, 1, []])).slice(0, -1)), MALFORMED],
  ['too fast', ({ send }) => send(1, ...Array(100).fill([VALUES, 1, []])), TOO_FAST],
])('a post that is %s closes the link', async (_, misuse, code) => {
  const { url } = await serve(COUNTER, counter, { limits: { messageBytes: 1500, eventsPerSecond: 2 } });
  const link = await linked(url);
  await misuse(link);
  expect(await link.closeCode()).toBe(code);
  await link.ask('close', code);
});

test('a link that is never polled ends long before its heartbeats are missed', async () => {
  const { url, app } = await serve(COUNTER, counter, { limits: { heartbeatMs: 600_000 } });
  await linked(url);
  await expect.poll(() => app.stats()).toMatchObject({ connected: 0, disconnected: 1 });
});

test('a closing app keeps its last frames for a browser that is slow to poll again', async () => {
  const { url, app } = await serve(COUNTER, counter);
  const { poll, ask } = await linked(url);
  const { length } = await poll(0);
  const closing = app.close();
  // The browser's slowness is what is tested. An open link would bear twice as much.
  await sleep(2500);
  expect(recordReader()(await poll(length)).at(-1)).toBe(RESTARTING);
  await ask('close', RESTARTING);
  await closing;
});

describeWithRedis('a node that stops', () => {
  const cluster = useCluster();

  test('lets other sessions move while it waits for a browser to poll', async () => {
    const [owner, other] = await cluster.nodes(2, COUNTER, counter);
    const { closeCode, ask } = await linked(owner.url);
    const client = await connect(owner.url);
    const closing = owner.app.close();
    await client.closed;
    await comeBack(client, other);
    expect([other.app.stats().remounts, await closeCode()]).toEqual([1, RESTARTING]);
    await ask('close', RESTARTING);
    await closing;
  });
});

test('a page whose upgrade hangs goes live over HTTP, and its leaving ends the session', async ({ open }) => {
  const { page, sessions } = await open(COUNTER, counter, { proxy: { socketDelay: 60_000, delay: 50 } });
  await page.click('button');
  await settled(page);
  expect(await page.textContent('output')).toBe('1');
  await page.evaluate(() => dispatchEvent(new PageTransitionEvent('pagehide')));
  await expect.poll(() => sessions[0].signal.aborted).toBe(true);
});

test('a page whose socket works never loads the module, even after a cut', async ({ open }) => {
  const requests = [];
  const before = async (page) => {
    page.on('request', (request) => requests.push(request.url()));
    // On a busy machine, an upgrade could take long enough to count as hanging.
    await page.addInitScript(() => {
      const { setTimeout } = window;
      window.setTimeout = (action, ms) => setTimeout(action, ms === 1500 ? 60_000 : ms);
    });
  };
  const { proxy, page, app } = await open(COUNTER, counter, { proxy: {}, before });
  proxy.cut();
  await expect.poll(() => app.stats().resumes).toBe(1);
  await waitForStatus(page, 'live');
  expect(requests.filter((address) => /_domcast\/http/.test(address))).toEqual([]);
});

test('a region in a page of another origin falls back too', async ({ visit }) => {
  let markup = '';
  const host = await listenOn(
    createServer((_, response) => response.setHeader('content-type', 'text/html').end(markup)),
  );
  const { url } = await serve(COUNTER, counter, { origins: [host.origin] });
  markup = `<!doctype html><div data-domcast-embed="${url}"></div><script src="${url}_domcast/client.js"></script>`;
  const page = await visit(host, { live: false, before: blockWebSockets });
  await page.click('button');
  await expect.poll(() => page.textContent('output')).toBe('1');
});
