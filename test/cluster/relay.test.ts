import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Asset } from 'domcast';
import { redisBackplane } from 'domcast/redis';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { gate } from '../session/support.ts';
import { ask } from '../support/client.ts';
import { diskFile } from '../support/folder.ts';
import { expect, test, testApp } from '../support/live.ts';
import { describeWithRedis, poorLink, type RedisServer, startRedis } from '../support/redis.ts';

const MB = 1024 * 1024;

describeWithRedis('requests that reach another node than their session', () => {
  let redis: RedisServer;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  /** The page and its socket go to one node, and everything that names a node goes to the other. */
  async function cluster(visit, otherLink = redis) {
    const node = ({ url }) =>
      testApp({
        backplane: redisBackplane({ url }),
        basePath: '/app',
        identify: ({ headers }) => headers.cookie && `${headers.cookie} é`,
      }).app;
    const [home, other] = [node(redis), node(otherLink)];
    const live = { home, strays: [] };
    home.page('/', { html: '<input type="file">' }, (session) => {
      Object.assign(live, { session, input: session.document.querySelector('input') });
    });
    await Promise.all([home.listen(), other.listen()]);
    const balancer = createServer((request, response) => {
      const strays = request.url.includes('node=');
      if (strays) live.strays.push(request.url);
      (strays ? other : home).handle(request, response);
    });
    home.attach(balancer);
    await once(balancer.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void balancer.close().closeAllConnections());
    live.url = `http://127.0.0.1:${balancer.address().port}/app/`;
    const before = (page) => page.context().addCookies([{ name: 'user', value: 'ada', url: live.url }]);
    live.page = await visit(live.url, { before });
    live.upload = async (content, options) => {
      await live.page.setInputFiles('input', diskFile('a.bin', content));
      return (await live.session.upload(live.input, options))[0].stream();
    };
    live.offer = async (data) => {
      await live.page.evaluate('HTMLAnchorElement.prototype.click = function () { window.address = this.href; }');
      const done = live.session.download('a.bin', data);
      const address = await (await live.page.waitForFunction('window.address')).jsonValue();
      return [(user) => fetch(address, { headers: { cookie: `user=${user}` } }), done];
    };
    return live;
  }

  const bytesThroughRedis = () => Number(/total_net_input_bytes:(\d+)/.exec(redis.cli('info', 'stats'))[1]);

  test('an upload arrives whole, and waits for its reader', async ({ visit }) => {
    const { upload, strays, session, input } = await cluster(visit);
    const content = randomBytes(12 * MB);
    const before = bytesThroughRedis();
    const stream = await upload(content);
    await once(stream, 'readable');
    for (let trip = 0; trip < 20; trip++) await session.measure(input);
    expect(bytesThroughRedis() - before).toBeLessThan(MB);
    expect((await buffer(stream)).equals(content)).toBe(true);
    expect(strays).toEqual([expect.stringMatching(/^\/app\/_domcast\/upload\?node=[\w-]+$/)]);
  });

  test('a cancelled upload ends, and the next one works', async ({ visit }) => {
    const { upload, page } = await cluster(visit);
    const controller = new AbortController();
    const stream = await upload(Buffer.alloc(20 * MB), { signal: controller.signal });
    await once(stream, 'readable');
    const ended = Promise.any(['requestfailed', 'response'].map((name) => page.waitForEvent(name)));
    controller.abort();
    await ended;
    expect(`${await buffer(await upload(Buffer.from('next')))}`).toBe('next');
  });

  test('a download arrives whole', async ({ visit }) => {
    const { session, page, strays } = await cluster(visit);
    const content = randomBytes(5 * MB);
    const [saved] = await Promise.all([page.waitForEvent('download'), session.download('é.bin', content)]);
    expect((await buffer(await saved.createReadStream())).equals(content)).toBe(true);
    expect([saved.suggestedFilename(), strays.length]).toEqual(['é.bin', 1]);
  });

  test('a download is for its own user, and stops when its reader leaves', async ({ visit }) => {
    const { offer } = await cluster(visit);
    const endless = new Readable({ read: () => endless.push(Buffer.alloc(65_536)) });
    const [get, done] = await offer(endless);
    expect((await get('eve')).status).toBe(404);
    const reader = (await get('ada')).body.getReader();
    await reader.read();
    await reader.cancel();
    await expect(done).rejects.toMatchObject({ code: 'DOWNLOAD_FAILED' });
    expect([endless.destroyed, (await get('ada')).status]).toEqual([true, 404]);
  });

  test('a download that Redis interrupts fails on both nodes', async ({ visit }) => {
    const { offer } = await cluster(visit);
    const source = new Readable({ read() {} });
    source.push('start');
    const [get, done] = await offer(source);
    const response = await get('ada');
    await redis.kill();
    await expect(response.text()).rejects.toThrow();
    await expect(done).rejects.toMatchObject({ code: 'DOWNLOAD_FAILED' });
    await redis.restart();
  });

  test('200 large images that are asked for at once are all served', async ({ visit }) => {
    const { input, url } = await cluster(visit, await poorLink(redis, { rate: 20 * MB }));
    const content = randomBytes(150_000);
    // The bodies are ready together, and are many times what Redis will hold for a subscriber.
    redis.cli('CONFIG', 'SET', 'client-output-buffer-limit', 'pubsub 2mb 0 0');
    const { open, opened } = gate();
    let asked = 0;
    const asset = new Asset({
      type: 'image/png',
      body: () => {
        if (++asked === 200) open();
        return Readable.from([opened.then(() => content)]);
      },
    });
    onTestFinished(() => asset.dispose());
    const address = new URL(asset.urlFor(input), url);
    const answers = await Promise.all(Array.from({ length: 200 }, () => ask(address)));
    expect(answers.filter(({ bytes }) => bytes.equals(content)).length).toBe(200);
  });

  test('an asset comes from the node that made it, and is a 502 once that node has gone', async ({ visit }) => {
    const { home, input, url } = await cluster(visit);
    const asset = new Asset({ type: 'image/svg+xml', body: () => Readable.from(['<svg', '/>']) });
    onTestFinished(() => asset.dispose());
    const address = new URL(asset.urlFor(input), url);
    const response = await fetch(address);
    expect([await response.text(), response.headers.get('content-security-policy')]).toEqual(['<svg/>', 'sandbox']);
    expect((await fetch(address, { method: 'HEAD' })).headers.get('content-type')).toBe('image/svg+xml');
    expect((await fetch(`${url}_domcast/assets/none${address.search}`)).status).toBe(404);
    await home.close();
    expect((await fetch(address)).status).toBe(502);
  });
});
