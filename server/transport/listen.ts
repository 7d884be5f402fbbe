import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { DomcastError } from '../errors.ts';
import { refuseUpgrade } from './sockets.ts';
import type { Transport } from './transport.ts';

function explain(error: unknown, port: number, host: string): DomcastError {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  if (code === 'EADDRINUSE') {
    const message = `Port ${port} on ${host} is in use. Stop the program that has it, or listen on another port.`;
    return new DomcastError('PORT_IN_USE', message, { cause: error });
  }
  const reason = error instanceof Error ? error.message : error;
  return new DomcastError('LISTEN_FAILED', `Cannot listen on port ${port} of ${host}: ${reason}`, { cause: error });
}

/** For each upgrade, how many of its server's listeners have been apps that did not want it. */
const declined = new WeakMap<IncomingMessage, number>();

/** Takes an app's upgrades on a server, until the returned function is called. */
export function attach(transport: Transport, server: Server): () => void {
  const onUpgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void => {
    if (transport.upgrade(request, socket, head)) return;
    // Once a server has an upgrade listener, Node neither closes such a socket nor keeps its errors from being thrown.
    socket.on('error', () => {});
    const count = (declined.get(request) ?? 0) + 1;
    declined.set(request, count);
    if (count === server.listenerCount('upgrade')) refuseUpgrade(socket, 404);
  };
  server.on('upgrade', onUpgrade);
  return () => server.off('upgrade', onUpgrade);
}

/** Starts a server of domcast's own, and gives its origin. */
export async function listen(transport: Transport, port: number, host: string): Promise<[Server, string]> {
  const server = createServer((request, response) => transport.handle(request, response));
  attach(transport, server);
  try {
    await once(server.listen({ port, host, backlog: 4096 }), 'listening');
  } catch (error) {
    throw explain(error, port, host);
  }
  const address = server.address();
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return [server, `http://${name}:${typeof address === 'object' ? address?.port : port}`];
}

/** Stops a server, and gives responses that are under way `graceMs` to finish. */
export async function stop(server: Server, graceMs: number): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  // A browser keeps spare connections on which it has sent nothing, and Node does not count those as idle.
  const timer = setTimeout(() => server.closeAllConnections(), graceMs);
  await closed;
  clearTimeout(timer);
}
