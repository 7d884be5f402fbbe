// A request may reach any node. It is passed on to the node that has its file or its page, as HTTP inside a tunnel.

import { createServer, request as httpRequest, type IncomingMessage, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decodeData, encodeData } from '../backplane/index.ts';
import type { AppContext } from '../session/context.ts';
import type { Arrival } from '../session/visit.ts';
import { respondPlain } from '../transport/respond.ts';
import type { OwnRoute, Transport, TransportHooks } from '../transport/transport.ts';
import { Exchange } from './exchange.ts';
import { type PackedFields, packFields, unpackFields } from './fields.ts';
import { arrivalOf, type FindHome, type Home, type Introduction, pauseAfter } from './homes.ts';
import { LEASE_MS, type Lease } from './lease.ts';

/** Cookies stay on the node that took the request, which has already asked `identify` about them. */
const PASSED_ON = ['accept-encoding', 'content-length', 'domcast-ticket'];
const USER = 'domcast-user';
const OF_ONE_HOP = ['connection', 'keep-alive', 'transfer-encoding'];
/** The path of a request for a page, whose body says who asks. No route has an empty name. */
const PAGE = '/';
/** The header of an answer that says that the page is not, or no longer, on the node that was asked. */
const MOVED = 'domcast-moved';

/** The query that lets any node pass a request on to this one. */
export const nodeQuery = ({ hub, node }: AppContext): string => (hub.shared ? `?node=${node}` : '');

function passBack(answer: IncomingMessage, response: ServerResponse): void {
  for (const [key, value] of Object.entries(answer.headers)) {
    if (key === 'set-cookie') response.appendHeader(key, value!);
    else if (!OF_ONE_HOP.includes(key)) response.setHeader(key, value!);
  }
  response.writeHead(answer.statusCode!).flushHeaders();
  pipeline(answer, response, () => {});
}

export class Relay implements TransportHooks {
  readonly #transport: Transport;
  readonly #context: AppContext;
  readonly #lease: Lease;
  readonly #findHome: FindHome;
  readonly #exchange: Exchange;

  constructor(transport: Transport, lease: Lease, findHome: FindHome) {
    this.#transport = transport;
    this.#context = transport.sessions.context;
    this.#lease = lease;
    this.#findHome = findHome;
    // It listens on no port. Its only connections are tunnels.
    const server = createServer((request, response) => {
      const serving = request.url === PAGE ? this.#servePage(request, response) : this.#serveFile(request, response);
      serving.catch((error) => transport.fail(response, error));
    });
    this.#exchange = new Exchange(this.#context, 'relay', (tunnel) => server.emit('connection', tunnel));
  }

  forward(route: OwnRoute, url: URL): OwnRoute['serve'] | undefined {
    const node = url.searchParams.get('node') ?? '';
    if (!/^[\w-]{1,32}$/.test(node) || node === this.#context.node) return undefined;
    return (request, response, name, user) => {
      if (route.admit || request.method === 'GET' || request.method === 'HEAD')
        this.#askForFile(node, request, response, name, user);
      else respondPlain(response, 405, { allow: 'GET, HEAD' });
      return true;
    };
  }

  async forwardPage(response: ServerResponse, arrival: Arrival): Promise<boolean> {
    const deadline = performance.now() + this.#context.limits.mountMs + LEASE_MS;
    try {
      for (let attempt = 1; !response.destroyed && !this.#context.closing && performance.now() < deadline; attempt++) {
        const home = await this.#findHome(arrival);
        if (!home) return false;
        if (this.#exchange.isFull) break;
        if (await this.#askForPage(home, await packFields(arrival.fields), response)) return true;
        await pauseAfter(attempt);
      }
    } catch (error) {
      // The backplane logs its own outages.
      if (Object(error).code !== 'BACKPLANE_UNAVAILABLE') throw error;
    }
    respondPlain(response, 503);
    return true;
  }

  /** Resolves to false if the page must be looked for again. */
  #askForPage({ node, introduction }: Home, fields: PackedFields, response: ServerResponse): Promise<boolean> {
    const tunnel = this.#lease.watch(node, this.#exchange.open(node));
    const hangUp = (): void => void tunnel.destroy();
    response.on('close', hangUp);
    tunnel.on('close', () => response.off('close', hangUp));
    const body = encodeData([introduction, fields]);
    const headers = { 'content-length': body.length };
    return new Promise((resolve) => {
      httpRequest({ method: response.req.method, path: PAGE, headers, createConnection: () => tunnel })
        .on('response', (answer) => {
          if (answer.headers[MOVED]) hangUp();
          else passBack(answer, response);
          resolve(!answer.headers[MOVED]);
        })
        .on('error', () => {
          // A post may have been acted on.
          if (fields) respondPlain(response, 502);
          resolve(fields !== undefined);
        })
        .end(body);
    });
  }

  async #servePage(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [introduction, fields] = decodeData(await buffer(request)) as [Introduction, PackedFields];
    const arrival = { ...arrivalOf(introduction), fields: unpackFields(fields) };
    const match = this.#context.routes.match(arrival.url.pathname);
    const isElsewhere = await this.#findHome(arrival);
    if (isElsewhere || this.#context.closing) respondPlain(response, 503, { [MOVED]: '1' });
    else if (match) await this.#transport.answerHere(response, match, arrival);
    else respondPlain(response, 404);
  }

  #askForFile(node: string, request: IncomingMessage, response: ServerResponse, name: string, user?: string): void {
    if (this.#exchange.isFull) {
      respondPlain(response, 503);
      return;
    }
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([key]) => PASSED_ON.includes(key)));
    if (user !== undefined) headers[USER] = `=${Buffer.from(user, 'utf16le').toString('base64url')}`;
    const tunnel = this.#exchange.open(node);

    const onward = httpRequest({ method: request.method, path: `/${name}`, headers, createConnection: () => tunnel });
    onward.on('response', (answer) => {
      if (!request.complete) response.setHeader('connection', 'close');
      passBack(answer, response);
    });
    onward.on('error', (error) => {
      if (response.destroyed || response.headersSent) return;
      this.#context.log.warn(
        { node, reason: error.message },
        'A request could not be passed on to the node that it names.',
      );
      respondPlain(response, 502, { connection: 'close' });
    });
    response.on('close', () => tunnel.destroy());
    if (response.destroyed) tunnel.destroy();
    else if (request.method === 'POST') request.pipe(onward);
    else onward.end();
  }

  async #serveFile(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const name = request.url!.slice(1);
    const header = request.headers[USER];
    const user = header ? Buffer.from(`${header}`.slice(1), 'base64url').toString('utf16le') : undefined;
    if (!(await this.#transport.routeFor(name)?.serve(request, response, name, user))) respondPlain(response, 404);
  }
}
