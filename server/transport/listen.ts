import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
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

/** Starts a server of domcast's own, and gives its origin. */
export async function listen(transport: Transport, port: number, host: string): Promise<[Server, string]> {
  const server = createServer((request, response) => transport.handle(request, response));
  server.on('upgrade', (request, socket, head) => {
    if (!transport.upgrade(request, socket, head))
      refuseUpgrade(
        socket.on('error', () => {}),
        404,
      );
  });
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
