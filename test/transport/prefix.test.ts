import { createServer, request as httpRequest } from 'node:http';
import { connect as connectTcp } from 'node:net';
import { pipeline } from 'node:stream';
import { listenOn, serve } from '../session/support.ts';
import { expect, test } from '../support/live.ts';

const PREFIX = '/tools/app';

/** Passes on only what is under the prefix, and notes every path in `seen`. */
function prefixProxy(port, strips, seen) {
  const pathOf = ({ url }) => {
    seen.push(url.split('?')[0]);
    return url.startsWith(`${PREFIX}/`) && url.slice(strips ? PREFIX.length : 0);
  };
  const server = createServer((request, response) => {
    const { method, headers } = request;
    const path = pathOf(request);
    if (!path) return response.writeHead(404).end();
    const onward = httpRequest({ host: '127.0.0.1', port, path, method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    pipeline(request, onward, () => {});
  });
  return server.on('upgrade', (request, socket) => {
    const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const onward = connectTcp(port, '127.0.0.1');
    onward.write(`GET ${pathOf(request)} HTTP/1.1\r\n${lines.join('')}\r\n`);
    pipeline(socket, onward, socket, () => {});
  });
}

for (const strips of [false, true]) {
  test(`behind a proxy that ${strips ? 'strips' : 'keeps'} the prefix, every URL has it once`, async ({ visit }) => {
    const mount = (session, $) =>
      $('input').addEventListener('change', async () => {
        const [file] = await session.upload($('input'));
        $('output').textContent = await file.text();
      });
    const markup = '<link rel="icon" href="data:,"><input type="file"><output></output>';
    const { url, sessions } = await serve(markup, mount, { basePath: `${PREFIX}/`, path: '/notes/:id' });
    const seen = [];
    const address = new URL(`${PREFIX}/notes/7`, await listenOn(prefixProxy(Number(url.port), strips, seen)));
    const page = await visit(address);
    await page.setInputFiles('input', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('uploaded') });
    await page.getByText('uploaded').waitFor();
    expect(sessions.map((session) => [session.url.href, session.params])).toEqual([[address.href, { id: '7' }]]);
    const own = ['client.js', 'socket', 'upload'].map((name) => `${PREFIX}/_domcast/${name}`);
    expect(seen).toEqual(expect.arrayContaining(own));
    expect(seen.filter((path) => path.lastIndexOf(PREFIX) !== 0)).toEqual([]);
  });
}
