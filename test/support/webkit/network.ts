// Classic WebDriver cannot answer a request, run a script before the page's own, or hear of an error. This HTTP proxy
// does those for it, and lets the browser reach loopback and nothing else.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';

const SCRIPT = '/__webkit/first.js';
const ERRORS = '/__webkit/error';

/** Runs before the page's scripts, and leaves no node behind. The report is synchronous so that none comes too late. */
const PRELUDE = `document.currentScript.remove();
for (const type of ['error', 'unhandledrejection']) addEventListener(type, (event) => {
  const thrown = event.error ?? event.reason;
  const request = new XMLHttpRequest();
  request.open('POST', location.origin + '${ERRORS}', false);
  request.send(String(thrown?.message ?? event.message ?? thrown));
});`;

const isLoopback = ({ hostname }) => hostname === '127.0.0.1' || hostname === 'localhost';

/** Whether a URL fits a function, a regular expression, or a glob of `*` and `**`. */
export function matchesUrl(pattern, url) {
  if (typeof pattern === 'function') return pattern(new URL(url));
  if (pattern instanceof RegExp) return pattern.test(url);
  const source = `${pattern}`.replace(/\*\*|[^\w]/g, (sign) => ({ '**': '.*', '*': '[^/]*' })[sign] ?? `\\${sign}`);
  return new RegExp(`^${source}$`).test(url);
}

function addScript(start, url, headers) {
  const nonce = /'nonce-([^']+)'/.exec(headers['content-security-policy'])?.[1] ?? '';
  const tag = `<script src="${url.origin}${SCRIPT}" nonce="${nonce}"></script>`;
  const html = start.toString('latin1');
  const [before] = /^.*?<head(\s[^>]*)?>|^(\s*<!doctype[^>]*>)?/is.exec(html);
  return Buffer.from(before + tag + html.slice(before.length), 'latin1');
}

/**
 * `network.page` is whom it serves: an object with `scripts`, `routes`, `statuses` (a Map, by URL) and `emit`, or
 * nothing between two tests.
 */
export async function startNetwork() {
  const server = createServer({ noDelay: true }, async (request, response) => {
    const { page } = network;
    const url = new URL(request.url);
    if (!page) return response.destroy();
    if (url.pathname === ERRORS) {
      page.emit('pageerror', new Error(await text(request).catch(String)));
      return response.end();
    }
    if (url.pathname === SCRIPT) {
      response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8', 'cache-control': 'no-store' });
      return response.end([PRELUDE, ...page.scripts].join('\n'));
    }

    const isDocument = request.headers.accept?.startsWith('text/html');
    async function answer(status, { 'content-length': length, ...headers }, chunks) {
      let needsScript = isDocument && headers['content-type']?.startsWith('text/html');
      if (isDocument) page.statuses.set(url.href, status);
      response.writeHead(status, length && !needsScript ? { ...headers, 'content-length': length } : headers);
      for await (const chunk of chunks) {
        response.write(needsScript ? addScript(chunk, url, headers) : chunk);
        needsScript = false;
      }
      response.end();
    }
    const abort = () => void response.destroy();
    const route = {
      request: () => ({ url: () => url.href, method: () => request.method, headers: () => request.headers }),
      abort: async () => abort(),
      fulfill: ({ status = 200, headers, contentType, path, body = path ? readFileSync(path) : '' }) =>
        answer(status, { ...(contentType && { 'content-type': contentType }), ...headers }, [Buffer.from(body)]),
      async continue() {
        if (!isLoopback(url)) return abort();
        const headers = { ...request.headers, ...(isDocument && { 'accept-encoding': 'identity' }) };
        const onward = forward(url, { method: request.method, headers, agent: false }, (from) =>
          answer(from.statusCode, from.headers, from).catch(abort),
        );
        response.on('close', () => onward.destroy());
        request.pipe(onward.on('error', abort));
      },
    };
    const found = page.routes.findLast(({ pattern }) => matchesUrl(pattern, url.href));
    await (found ? found.handler(route, route.request()) : route.continue());
  });

  server.on('upgrade', (request, client, head) => {
    const url = new URL(request.url);
    if (!isLoopback(url)) return client.destroy();
    const upstream = connect({ host: url.hostname, port: url.port, noDelay: true });
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    upstream.write(`GET ${url.pathname}${url.search} HTTP/1.1\r\n${headers.join('')}\r\n`);
    upstream.write(head);
    client.on('error', () => upstream.destroy()).pipe(upstream);
    upstream.on('error', () => client.destroy()).pipe(client);
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  const network = {
    page: undefined,
    address: `127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  };
  return network;
}
