import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { DomcastError } from '../errors.ts';
import { attach } from './attach.ts';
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

/** Longer than proxies and balancers commonly keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MS = 125_000;
const LONGEST_KEEP_ALIVE_MS = 24 * 60 * 60_000;

export function checkKeepAlive(ms = KEEP_ALIVE_MS): number {
  if (Number.isInteger(ms) && ms >= 1 && ms <= LONGEST_KEEP_ALIVE_MS) return ms;
  throw new DomcastError(
    'OPTION_INVALID',
    `keepAliveMs is ${ms}. Give a whole number from 1 to ${LONGEST_KEEP_ALIVE_MS}.`,
  );
}

/** Starts a server of domcast's own, and gives its origin. */
export async function listen(
  transport: Transport,
  port: number,
  host: string,
  keepAliveMs: number,
): Promise<[Server, string]> {
  const server = createServer((request, response) => transport.handle(request, response));
  server.keepAliveTimeout = keepAliveMs;
  // This is all that a connection gets which a balancer has opened ahead of need.
  server.headersTimeout = Math.min(Math.max(server.headersTimeout, keepAliveMs), server.requestTimeout);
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
