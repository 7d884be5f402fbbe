import { redisBackplane } from 'domcast/redis';
import { onTestFinished } from 'vitest';
import { COUNTER, counter, serve } from '../session/support.ts';
import { testApp } from '../support/app.ts';
import { expectClicksThrough } from '../support/clicks.ts';
import { scratchFolder } from '../support/folder.ts';
import { expect, settled, test } from '../support/live.ts';
import { freePort } from '../support/port.ts';
import { startRedis } from '../support/redis.ts';
import { browserTree, dumpTree } from '../support/trees.ts';
import { runNginx, skip } from './nginx.ts';

/** Round robin, with nginx's own defaults, which pass no upgrade on. */
async function behindNginx(ports, more = '') {
  const port = await freePort();
  await runNginx(
    scratchFolder(),
    port,
    `access_log off;
    upstream nodes { ${ports.map((each) => `server 127.0.0.1:${each} max_fails=0;`).join(' ')} }
    server {
      listen 127.0.0.1:${port};
      location / { proxy_pass http://nodes; proxy_set_header Host $http_host; ${more} }
    }`,
  );
  return `http://127.0.0.1:${port}/`;
}

for (const [kind, more, last] of [
  ['streams', '', 'stream'],
  ['buffers', 'proxy_ignore_headers X-Accel-Buffering;', 'poll'],
]) {
  test(`behind an nginx that passes no upgrades and ${kind}, a page is live`, { skip }, async ({ visit }) => {
    const { url, sessions, logs } = await serve(COUNTER, counter);
    const downs = [];
    let trials = 0;
    const before = (page) =>
      page.on('request', (request) => {
        downs.push(...(request.url().match(/(poll|stream)$/g) ?? []));
        if (request.url().endsWith('trial')) trials++;
      });
    const page = await visit(await behindNginx([url.port], more), { before });
    const [session] = sessions;
    await expect.poll(() => session.flush().then(() => downs.includes('stream') || trials === 4)).toBe(true);
    await page.fill('input', 'typed');
    for (let click = 0; click < 3; click++) {
      await page.click('button');
      await settled(page);
    }
    session.document.body.append('large '.repeat(100_000));
    await session.flush();
    expect(await browserTree(page)).toEqual(dumpTree(session.document));
    expect([session.state, session.document.querySelector('input').value]).toEqual([{ count: 3 }, 'typed']);
    expect(downs.at(-1)).toBe(last);
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('falls back to HTTP')]);
  });

  test(`behind one that ${kind}, 200 clicks through a rolling restart of two nodes count 200`, { skip }, async ({
    visit,
  }) => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const ports = [await freePort(), await freePort()];
    async function start(port) {
      const { app } = testApp({ backplane: redisBackplane({ url: redis.url }) });
      app.page('/', { html: COUNTER }, (session) => counter(session, (name) => session.document.querySelector(name)));
      await app.listen(port);
      return { app, port };
    }
    const nodes = await Promise.all(ports.map(start));
    const page = await visit(await behindNginx(ports, more));
    // The node that has the page goes first, so that the page moves twice.
    if (nodes[1].app.stats().connected > 0) nodes.reverse();
    await expectClicksThrough(page, async (index) => {
      await nodes[index].app.close();
      await expect.poll(() => nodes[1 - index].app.stats().events).toBeGreaterThan(0);
      nodes[index] = await start(nodes[index].port);
    });
  });
}
