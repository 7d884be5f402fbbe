import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { serve } from '../session/support.ts';
import { makeCertificate } from '../support/certificate.ts';
import { connect } from '../support/client.ts';
import { expect, test, waitForStatus } from '../support/live.ts';
import { freePort } from '../support/port.ts';
import { startRedis } from '../support/redis.ts';
import { missing, runNginx, skip } from './nginx.ts';
import { listing, run } from './support.ts';

/** Runs the manual's configuration. */
async function startNginx(nodes) {
  const folder = makeCertificate();
  const port = await freePort();
  const site = listing('deployment.md', 'nginx')
    .replace(/:300([12]) /g, (_, number) => `:${nodes[number - 1].port} `)
    .replaceAll('listen 443', `listen 127.0.0.1:${port}`)
    .replaceAll('/etc/ssl/example.com', folder)
    .replace('example.com', 'localhost');
  await runNginx(folder, port, `log_format brief '$status $upstream_addr'; access_log access.log brief; ${site}`);
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return {
    port,
    ca: read('fullchain.pem'),
    nodesWithSockets: () => new Set(read('access.log').match(/^101 \S+$/gm)).size,
  };
}

test('behind the nginx of the manual, a page moves between two nodes and outlasts the restart of each', {
  skip,
  timeout: 300_000,
}, async ({ visit }) => {
  expect(missing, 'programs that CI must install').toBe('');
  const redis = await startRedis();
  onTestFinished(() => redis.stop());
  const startNode = (env) => run(listing('deployment.md', 'The nodes'), { REDIS_URL: redis.url, ...env });
  const nodes = await Promise.all([startNode(), startNode()]);
  const { port, ca, nodesWithSockets } = await startNginx(nodes);

  const page = await visit(`https://localhost:${port}/tools/app`, { ignoreHTTPSErrors: true });
  let count = 0;
  const add = async () => {
    await waitForStatus(page, 'live');
    await page.click('button');
    await expect.poll(() => page.textContent('output')).toBe(`${++count}`);
  };
  const reconnect = () =>
    page.evaluate(() => {
      for (const type of ['pagehide', 'pageshow']) dispatchEvent(new PageTransitionEvent(type, { persisted: true }));
    });
  for (let move = 0; move < 5; move++) {
    await add();
    await reconnect();
  }
  await expect.poll(nodesWithSockets).toBe(2);

  await add();
  expect(await nodes[0].stop()).toBe(0);
  await add();
  await startNode({ PORT: nodes[0].port });
  expect(await nodes[1].stop()).toBe(0);
  await add();

  const answerFor = async (host) => {
    const headers = { host, 'accept-encoding': 'gzip' };
    const options = { host: '127.0.0.1', port, path: '/tools/app/', servername: 'localhost', ca, headers };
    const [response] = await once(get({ ...options, agent: false }), 'response');
    return [response.resume().statusCode, response.headers['content-encoding']];
  };
  expect(await answerFor('localhost')).toEqual([200, 'gzip']);
  expect(await answerFor('other.test')).toEqual([421, undefined]);
});

test('behind that nginx, full nodes still take sockets and serve compressed files', { skip }, async () => {
  const options = { basePath: '/tools/app', limits: { sessions: 1 } };
  const nodes = [await serve('', undefined, options), await serve('', undefined, options)];
  for (const { app, url } of nodes) await connect(url).then(() => app.static('/', 'browser/components'));
  const { port, ca } = await startNginx(nodes.map(({ url }) => url));
  const address = `localhost:${port}/tools/app/`;
  const answerFor = async (path) => {
    const options = { ca, family: 4, agent: false, headers: { 'accept-encoding': 'gzip' } };
    const [response] = await once(get(`https://${address}${path}`, options), 'response');
    return [response.resume().statusCode, response.headers['content-encoding']];
  };
  for (let visitor = 0; visitor < 8; visitor++) expect((await answerFor(''))[0]).toBe(503);
  const socket = new WebSocket(`wss://${address}_domcast/socket`, { ca, family: 4 });
  await once(socket, 'open');
  socket.terminate();
  expect(await answerFor('components.css')).toEqual([200, 'gzip']);
});
