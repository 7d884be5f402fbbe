// Takes an app's sockets on a server, and leaves the server's other requests as they would be without that.

import http, { type IncomingMessage, type Server } from 'node:http';
import type { Http2SecureServer, Http2Server, Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import type { Server as NetServer } from 'node:net';
import type { Duplex } from 'node:stream';
import { DomcastError } from '../errors.ts';
import { asRequest, isHttp2 } from './http2.ts';
import { refuseUpgrade } from './sockets.ts';
import type { Transport } from './transport.ts';

export type HostServer = Server | Http2Server | Http2SecureServer;

/** The listeners of all apps. Several may be attached to one server. */
const ours = new WeakSet<object>();
/** For each request, how many apps have not wanted it. */
const declined = new WeakMap<object, number>();
const asking = new WeakSet<NetServer>();

const ignore = (): void => {};

/** Counts one more app that does not want a request, and says whether that was the last. */
function isLastToDecline(request: object, server: NetServer, event: string): boolean {
  const count = (declined.get(request) ?? 0) + 1;
  declined.set(request, count);
  return count === server.listeners(event).filter((listener) => ours.has(listener)).length;
}

const hasOthers = (server: NetServer, event: string): boolean =>
  server.listeners(event).some((listener) => !ours.has(listener));

/** Java's clients and curl offer h2c or TLS with ordinary requests, and expect an ordinary answer. */
function isMereOffer({ headers: { upgrade = '' } }: IncomingMessage, server: NetServer): boolean {
  return !/websocket/i.test(upgrade) && (/^(h2c|TLS\/)/i.test(upgrade) || !hasOthers(server, 'upgrade'));
}

/** Once a server has an upgrade listener, Node gives it every request with an `Upgrade` header. Newer ones ask first. */
function passOverOffers(server: NetServer): void {
  if (asking.has(server) || !('shouldUpgradeCallback' in server)) return;
  const before = server.shouldUpgradeCallback;
  if (typeof before !== 'function') return;
  asking.add(server);
  server.shouldUpgradeCallback = (request: IncomingMessage): boolean =>
    !isMereOffer(request, server) && before.call(server, request);
}

/** An older Node has already let go of the connection, so it gets that back, with the request less its offer. */
function replay(server: NetServer, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  // One of the host's listeners has taken the offer.
  if (!socket.writable || socket.listenerCount('data') > 0) return;
  const { method, url, httpVersion, rawHeaders } = request;
  // Node keeps only so many headers, and one that it has dropped may be the body's length.
  if (rawHeaders.length >= 2 * (Reflect.get(server, 'maxHeadersCount') || 1000)) {
    refuseUpgrade(socket, 431);
    return;
  }
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 === 0 && name.toLowerCase() !== 'upgrade' ? `${name}:${rawHeaders[at + 1]}\r\n` : [],
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1'), head]),
  );
  // Emitting `connection` would run the host's listeners again, for each request.
  Reflect.get(http, '_connectionListener').call(server, socket.off('error', ignore));
}

/** Takes an app's sockets on a server, until the returned function is called. */
export function attach(transport: Transport, host: HostServer): () => void {
  // An Express or a Koa app has `on` too, and would never emit an upgrade.
  if (typeof host?.on !== 'function' || 'use' in host) {
    throw new DomcastError(
      'ARGUMENT_INVALID',
      "attach() takes a server of node:http, node:https or node:http2. Give it what your framework's listen() returns, or Fastify's `server`.",
    );
  }
  const server: NetServer = host;

  function onUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const isOffer = isMereOffer(request, server);
    if (!isOffer && transport.upgrade(request, socket, head)) return;
    if (!isLastToDecline(request, server, 'upgrade')) return;
    // Once a server has an upgrade listener, Node neither closes such a socket nor keeps its errors from being thrown.
    socket.on('error', ignore);
    if (isOffer) process.nextTick(replay, server, request, socket, head);
    else if (!hasOthers(server, 'upgrade')) refuseUpgrade(socket, 404);
  }

  /** Over HTTP/2, a socket is a CONNECT (RFC 8441). */
  function onConnect(request: IncomingMessage | Http2ServerRequest, answer: Duplex | Http2ServerResponse): void {
    const isSocket = isHttp2(request) && request.headers[':protocol'] === 'websocket';
    if (isSocket && transport.upgrade(asRequest(request), request.stream, Buffer.alloc(0))) return;
    if (!isLastToDecline(request, server, 'connect') || hasOthers(server, 'connect')) return;
    // As Node does when nobody listens.
    if ('writeHead' in answer) answer.writeHead(405).end();
    else answer.destroy();
  }

  ours.add(onUpgrade).add(onConnect);
  server.on('upgrade', onUpgrade);
  passOverOffers(server);
  if ('updateSettings' in host) {
    server.on('connect', onConnect);
    // Where HTTP/1 is there for sockets, this would only take the host's own sockets away from its upgrade listeners.
    const protocols = `${Reflect.get(host, 'ALPNProtocols')}`;
    if (!protocols.includes('http/1.1')) host.updateSettings({ enableConnectProtocol: true });
  }
  return () => server.off('upgrade', onUpgrade).off('connect', onConnect);
}
