// HTTP and WebSocket between a test and an app, through streams in memory.

import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type Server } from 'node:http';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parseSetCookie } from 'cookie';
import { WebSocket } from 'ws';
import type { App } from '../index.ts';
import { hasExpired } from '../pages/cookies.ts';

const servers = new WeakMap<App, Server>();

function serverFor(app: App): Server {
  const server = servers.get(app) ?? createServer(app.handle);
  servers.set(app, server);
  app.attach(server);
  return server;
}

function streamPair(onTraffic: () => void): [Duplex, Duplex] {
  const end = (other: () => Duplex): Duplex =>
    new Duplex({
      allowHalfOpen: false,
      read() {},
      write(chunk, _encoding, done) {
        onTraffic();
        // Never in the same tick, and as a copy, as on a real wire.
        const bytes = Buffer.from(chunk);
        setImmediate(() => other().push(bytes));
        done();
      },
      final(done) {
        setImmediate(() => other().push(null));
        done();
      },
      destroy(error, done) {
        onTraffic();
        setImmediate(() => other().push(null));
        done(error);
      },
    });
  const near: Duplex = end(() => far);
  const far: Duplex = end(() => near);
  return [near, far];
}

export interface Sent {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Fetched {
  status: number;
  headers: IncomingMessage['headers'];
  body: Buffer;
}

/** One visitor's way to an app, with that visitor's headers and cookies. */
export class Network {
  /** Grows with every write in either direction. */
  traffic = 0;
  readonly #server: Server;
  readonly #headers: Record<string, string>;
  readonly #cookies = new Map<string, { pair: string; httpOnly: boolean }>();

  constructor(app: App, headers: Record<string, string>) {
    const { cookie = '', ...others } = Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
    );
    this.#server = serverFor(app);
    this.#headers = others;
    for (const pair of cookie.split(';')) if (pair.trim()) this.keepCookie(pair.trim());
  }

  keepCookie(text: string): void {
    const cookie = parseSetCookie(text);
    const { name, httpOnly = false } = cookie;
    if (hasExpired(cookie)) this.#cookies.delete(name);
    else this.#cookies.set(name, { pair: text.split(';')[0]!, httpOnly });
  }

  cookies(reader: 'server' | 'script'): string {
    const seen = [...this.#cookies.values()].filter(({ httpOnly }) => reader === 'server' || !httpOnly);
    return seen.map(({ pair }) => pair).join('; ');
  }

  #options(more?: Record<string, string>): { headers: Record<string, string>; createConnection(): Duplex } {
    const cookie = this.cookies('server');
    return {
      headers: { ...this.#headers, ...more, ...(cookie && { cookie }) },
      createConnection: () => {
        const [near, far] = streamPair(() => this.traffic++);
        this.#server.emit('connection', far);
        return near;
      },
    };
  }

  async fetch(url: URL, { method = 'GET', headers, body }: Sent = {}): Promise<Fetched> {
    const outgoing = request(url, { ...this.#options(headers), method });
    const [response]: IncomingMessage[] = await once(outgoing.end(body), 'response');
    for (const text of response!.headers['set-cookie'] ?? []) this.keepCookie(text);
    return { status: response!.statusCode ?? 0, headers: response!.headers, body: await buffer(response!) };
  }

  socket(url: string, origin: string): WebSocket {
    // ws's types ask for a net.Socket, though any duplex stream serves.
    const options: object = { ...this.#options(), origin };
    const socket = new WebSocket(url, options);
    // As in a browser, a failure shows as a close.
    return socket.on('error', () => {});
  }
}
