// What every server under test shares: a loopback port, and answers to the benchmark's questions.

import { createServer } from 'node:http';
import { writeHeapSnapshot } from 'node:v8';
import { gzipSync } from 'node:zlib';

/** For the shaped link, each peer compresses its messages in the way that its library offers. */
export const perMessageDeflate = process.env.BENCH_COMPRESS === 'true';

/** Listens, and then runs the parent's calls, which may name any of `commands`. */
export function host(handle, commands = {}) {
  const server = createServer((request, response) => {
    // Only an isolated page gets a clock that is finer than 0.1 ms.
    response.setHeader('cross-origin-opener-policy', 'same-origin');
    response.setHeader('cross-origin-embedder-policy', 'require-corp');
    if (request.url === '/page.js')
      response.writeHead(200, { 'content-type': 'text/javascript', 'content-encoding': 'gzip' }).end(script);
    else handle(request, response);
  });
  let script = '';

  const all = {
    ...commands,
    setScript(text) {
      script = gzipSync(text);
    },
    cpuMs() {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1000;
    },
    mostResident: () => process.resourceUsage().maxRSS * 1024,
    async memory() {
      server.closeIdleConnections();
      // Finalisers and closing sockets release more between collections.
      for (let pass = 0; pass < 3; pass++) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        globalThis.gc();
      }
      return process.memoryUsage();
    },
    snapshot: (path) => writeHeapSnapshot(path),
  };

  process.on('message', async ([name, ...args]) => process.send({ result: await all[name](...args) }));
  // An orderly exit also writes the CPU profile.
  process.on('disconnect', () => process.exit());
  server.listen(0, '127.0.0.1', () => process.send({ result: server.address().port }));
  return server;
}

export const sendPage = (html) => (_request, response) => response.setHeader('content-type', 'text/html').end(html);
