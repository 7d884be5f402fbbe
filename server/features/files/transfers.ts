// Uploads, downloads and assets: the requests that only one node can answer.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { Relay } from '../../cluster/relay.ts';
import { type Context, redeemTicket, type TicketKind } from '../../session/index.ts';
import { isOriginAllowed } from '../../transport/address.ts';
import type { Identify } from '../../transport/identify.ts';
import { respondPlain } from '../../transport/respond.ts';
import { serveAsset } from '../assets/serve.ts';

/** A HEAD, as link checkers send, must not use a download up. */
const METHODS = { upload: 'POST', download: 'GET' };

const isAsset = (name: string): boolean => name.startsWith('assets/');

function kindOf(name: string): TicketKind | undefined {
  if (name === 'upload') return 'upload';
  return name.startsWith('download/') ? 'download' : undefined;
}

/** Closing the connection spares reading a body that nobody wants. */
const refuse = (response: ServerResponse, status: number, detail = ''): void =>
  respondPlain(response, status, { connection: 'close' }, detail);

export class Transfers {
  readonly #context: Context;
  readonly #origins: Set<string>;
  readonly #identify: Identify;
  readonly #relay: Relay | undefined;

  constructor(context: Context, origins: Set<string>, identify: Identify) {
    this.#context = context;
    this.#origins = origins;
    this.#identify = identify;
    if (context.hub.shared) this.#relay = new Relay(context, (...request) => this.#serveRelayed(...request));
  }

  /** `name` is the path below `_domcast/`. Resolves to false if there is no such thing. */
  async serve(request: IncomingMessage, response: ServerResponse, name: string, url: URL): Promise<boolean> {
    const kind = kindOf(name);
    if (!kind && !isAsset(name)) return false;
    if (kind && !this.#admit(request, response, kind, url)) return true;
    const user = kind && (await this.#identify(request));
    const holder = this.#relay?.holderOf(url);
    if (!holder) return this.#serveHere(request, response, name, user);
    if (kind || request.method === 'GET' || request.method === 'HEAD')
      this.#relay!.forward(holder, request, response, name, user);
    else respondPlain(response, 405, { allow: 'GET, HEAD' });
    return true;
  }

  /** Answers the request itself, and returns false, unless it may go on to its session. */
  #admit(request: IncomingMessage, response: ServerResponse, kind: TicketKind, url: URL): boolean {
    const { origin, 'content-length': length } = request.headers;
    if (!isOriginAllowed(request, url, this.#origins)) {
      refuse(response, 403, 'This request came from a page of another origin.');
      return false;
    }
    if (origin && this.#origins.has(origin)) {
      response.setHeader('access-control-allow-origin', origin).setHeader('access-control-allow-credentials', 'true');
    }
    if (request.method === 'OPTIONS') {
      response.writeHead(204, { 'access-control-allow-headers': 'content-type, domcast-ticket' }).end();
    } else if (request.method !== METHODS[kind]) {
      respondPlain(response, 405, { allow: METHODS[kind] });
    } else if (Number(length) > (kind === 'upload' ? this.#context.limits.uploadBytes : 0)) {
      refuse(response, 413);
    } else {
      return true;
    }
    return false;
  }

  async #serveHere(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    user: string | undefined,
  ): Promise<boolean> {
    const kind = kindOf(name);
    if (!kind) return serveAsset(request, response, name.slice('assets/'.length));
    // The browser gave up while `identify` ran, and no event would tell the session so.
    if (response.destroyed) return true;
    const secret = kind === 'upload' ? `${request.headers['domcast-ticket']}` : name.slice('download/'.length);
    const ticket = redeemTicket(this.#context, kind, secret, user);
    if (ticket) ticket.serve(request, response);
    else refuse(response, 404, `This ${kind} has been used, has expired, or belongs to another user.`);
    return true;
  }

  async #serveRelayed(
    request: IncomingMessage,
    response: ServerResponse,
    name: string,
    user: string | undefined,
  ): Promise<void> {
    try {
      if (!(await this.#serveHere(request, response, name, user))) respondPlain(response, 404);
    } catch (error) {
      this.#context.counters.errors++;
      this.#context.log.error({ err: error }, 'A request failed.');
      respondPlain(response, 500);
    }
  }
}
