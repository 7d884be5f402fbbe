import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A slow link passes bytes on in pieces of about four packets. */
const BURST = 6000;

/**
 * A TCP proxy on loopback that can delay, hold back and cut what passes through it. Its settings may be changed at any
 * time: `target` (a port, or ports to take in turn), `delay` (ms each way), `bitsPerSecond` (each way),
 * `down` (refuse connections), `socketDelay` (ms before a WebSocket
 * upgrade is passed on), and `drop` ('up', 'down' or 'both': swallow a link's traffic in that direction).
 * `received` counts the bytes that came down.
 */
export async function startProxy(settings) {
  const pairs = new Set();
  let turn = 0;
  /** When each direction will have sent all that it has been given. */
  const freeAt = { up: 0, down: 0 };
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    client.on('error', () => {});
    if (proxy.down) return client.destroy();
    const port = Array.isArray(proxy.target) ? proxy.target[turn++ % proxy.target.length] : proxy.target;
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true, allowHalfOpen: true });
    const pair = { client, upstream, isSocket: false };
    pairs.add(pair);
    upstream.on('error', () => {});
    relay(pair, client, upstream, 'up');
    relay(pair, upstream, client, 'down');
  });

  function relay(pair, from, to, direction) {
    let queue = Promise.resolve();
    const later = (ms, action) => {
      const due = new Promise((resolve) => (ms > 0 ? setTimeout(resolve, ms) : resolve()));
      queue = queue.then(() => due).then(action);
    };
    from.on('data', (chunk) => {
      const text = chunk.toString('latin1');
      const upgrades = !pair.isSocket && /^GET .*\r\nupgrade: websocket/is.test(text);
      pair.isSocket ||= upgrades;
      // Over HTTP, one connection carries all kinds of request in turn.
      if (/^(GET|POST) /.test(text)) pair.isFallback = /^POST \S*\/_domcast\/http\/(send|poll|stream)/.test(text);
      if ((pair.isSocket || pair.isFallback) && (proxy.drop === direction || proxy.drop === 'both')) return;
      if (direction === 'down') proxy.received += chunk.length;
      const delay = proxy.delay + (upgrades ? proxy.socketDelay : 0);
      if (!proxy.bitsPerSecond) return later(delay, () => to.write(chunk));
      for (let at = 0; at < chunk.length; at += BURST) {
        const [burst, now] = [chunk.subarray(at, at + BURST), performance.now()];
        freeAt[direction] = Math.max(freeAt[direction], now) + (burst.length * 8000) / proxy.bitsPerSecond;
        later(delay + freeAt[direction] - now, () => to.write(burst));
      }
    });
    from.on('end', () => later(proxy.delay, () => to.end()));
    from.on('close', () =>
      later(proxy.delay, () => {
        to.end(() => to.destroy());
        pairs.delete(pair);
      }),
    );
  }

  const proxy = {
    delay: 0,
    socketDelay: 0,
    received: 0,
    down: false,
    drop: undefined,
    ...settings,
    /** Breaks every connection, and loses what is in flight. */
    cut() {
      for (const { client, upstream } of pairs) {
        client.destroy();
        upstream.destroy();
      }
    },
    close() {
      proxy.cut();
      server.close();
    },
  };
  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.url = new URL(`http://127.0.0.1:${server.address().port}/`);
  return proxy;
}
