import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { serve } from '../session/support.ts';
import { ask } from '../support/client.ts';
import { scratchFolder } from '../support/folder.ts';

async function site(prefix, options) {
  const root = scratchFolder({
    'outside.txt': 'secret',
    'www/.env': 'secret',
    'www/a b.css': 'p {}',
    'www/docs/index.html': 'docs',
  });
  const served = await serve('page', undefined, options);
  served.app.static(prefix, join(root, 'www'));
  return { ...served, root, get: (path, headers) => ask(served.url, { path, headers }) };
}

test('a static file has its type, and answers conditional and range requests', async () => {
  const { get } = await site('/files', { basePath: '/app' });
  const path = '/app/files/a%20b.css';
  const { text, headers } = await get(path);
  expect([text, headers['content-type'], headers['x-content-type-options']]).toEqual([
    'p {}',
    'text/css; charset=utf-8',
    'nosniff',
  ]);
  expect((await get(path, { 'if-none-match': headers.etag })).status).toBe(304);
  expect(await get(path, { range: 'bytes=2-' })).toMatchObject({ status: 206, text: '{}' });
  expect((await get(path, { range: 'bytes=9-' })).status).toBe(416);
  expect((await get('/app/files/docs/')).text).toBe('docs');
});

test('nothing outside the folder, and no dot file or listing, is served', async () => {
  const { get, logs } = await site('/files');
  const tails = ['../outside.txt', '..%2foutside.txt', '%2e%2e/outside.txt', '..%5coutside.txt', '.env', '%2eenv'];
  for (const tail of [...tails, '', 'docs', '%00', '%E0%A4%A', 'a%20b.css/x', 'x'.repeat(5000)])
    expect((await get(`/files/${tail}`)).status, tail).toBe(404);
  expect(logs).toEqual([]);
});

test('a file comes before a page with named parts, and after a page with its very path', async () => {
  const { app, get } = await site('/', { path: '/:name' });
  app.page('/docs', { html: 'exact' });
  expect((await get('/a%20b.css')).text).toBe('p {}');
  expect((await get('/missing.css')).text).toContain('page');
  expect((await get('/docs/')).text).toContain('exact');
});

test('a folder that is not there is named', async () => {
  const { app, root } = await site('/');
  for (const name of ['absent', 'outside.txt'])
    expect(() => app.static('/x', join(root, name))).toThrow(expect.objectContaining({ code: 'DIRECTORY_MISSING' }));
});

async function script() {
  const { url } = await serve('');
  return new URL((await ask(url)).text.match(/<script src="([^"]+)"/)[1], url);
}

test('the script is cached for good only under its own version', async () => {
  const url = await script();
  const { headers } = await ask(url);
  expect(headers).toMatchObject({ 'content-type': 'text/javascript; charset=utf-8', vary: 'accept-encoding' });
  expect(headers['cache-control']).toContain('immutable');
  for (const search of ['', '?v=old'])
    expect((await ask(url, { path: url.pathname + search })).headers['cache-control']).toBe('no-cache');
  expect(await ask(url, { headers: { 'if-none-match': headers.etag } })).toMatchObject({ status: 304, text: '' });
  for (const name of ['absent.js', '..%2fserver%2findex.js', 'socket'])
    expect((await ask(new URL(name, url))).status).toBe(404);
});

test.each([
  ['gzip, deflate, br', 'br', brotliDecompressSync],
  ['gzip, br;q=0', 'gzip', gunzipSync],
  ['identity', undefined, (bytes) => bytes],
])('for Accept-Encoding "%s" the script comes as %s', async (accepted, encoding, decode) => {
  const url = await script();
  const { headers, bytes } = await ask(url, { headers: { 'accept-encoding': accepted } });
  expect([headers['content-encoding'], `${decode(bytes)}`]).toEqual([encoding, (await ask(url)).text]);
});
