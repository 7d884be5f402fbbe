// Where WebSockets are blocked, a page's socket is made of HTTP requests. Only the first says who the user is, as an
// upgrade would. The others hold the secret that it was given, and are passed on to the node that gave it.

import type { IncomingMessage, ServerResponse } from 'node:http';
import { TRIAL_MS } from '../../../protocol/records.ts';
import { nodeQuery } from '../../cluster/relay.ts';
import { newSecret } from '../../session/ids.ts';
import { publicUrl } from '../../transport/address.ts';
import { respondPlain } from '../../transport/respond.ts';
import type { OwnRoute, Transport } from '../../transport/transport.ts';
import type { Feature } from '../feature.ts';
import { admitting } from '../tickets.ts';
import { HttpLink, refuseGone, UNBUFFERED } from './link.ts';

/** `count` is the number that follows the secret. What it counts depends on the request. */
type LinkAction = (link: HttpLink, count: number, response: ServerResponse, request: IncomingMessage) => unknown;

const ACTIONS: Record<string, LinkAction> = {
  send: (link, number, response, request) => link.receive(request, response, number),
  poll: (link, received, response) => link.listen(response, received, false),
  stream: (link, received, response) => link.listen(response, received, true),
  close(link, code, response) {
    response.writeHead(204).end();
    link.end(code);
  },
};

function trial(_request: IncomingMessage, response: ServerResponse): true {
  response.writeHead(200, UNBUFFERED).write('.');
  setTimeout(() => response.end('.'), TRIAL_MS).unref();
  return true;
}

function routesOf(transport: Transport, links: Map<string, HttpLink>): OwnRoute[] {
  const { context } = transport.sessions;

  async function open(request: IncomingMessage, response: ServerResponse): Promise<true> {
    const arrival = await transport.arrival(request, publicUrl(request, context.routes)!);
    if (context.closing) {
      respondPlain(response, 503);
      return true;
    }
    const [secret, link] = [newSecret(), new HttpLink(context)];
    links.set(secret, link);
    link.ended.then(() => links.delete(secret));
    link.endpoint = transport.accept(link, arrival);
    response.writeHead(200, UNBUFFERED).end(JSON.stringify([secret, nodeQuery(context)]));
    return true;
  }

  const onLink =
    (action: LinkAction): OwnRoute['serve'] =>
    async (request, response) => {
      const [, secret = '', count] = /^(\S+) (\d{1,15})$/.exec(`${request.headers['domcast-ticket']}`) ?? [];
      const link = links.get(secret);
      if (link) await action(link, Number(count), response, request);
      else refuseGone(response);
      return true;
    };

  const route = (name: string, serve: OwnRoute['serve']): OwnRoute => ({
    path: `http/${name}`,
    // A link bounds its posts itself, and closes at one that is too large.
    admit: admitting(transport, 'POST', name === 'send' ? Infinity : 0),
    isAnonymous: true,
    serve,
  });
  return [
    { ...route('open', open), staysHere: true },
    route('trial', trial),
    ...Object.entries(ACTIONS).map(([name, action]) => route(name, onLink(action))),
  ];
}

export const fallback: Feature = {
  start(transport) {
    const links = new Map<string, HttpLink>();
    return {
      routes: routesOf(transport, links),
      // This waits beside the cluster's own ending, so a slow browser keeps no other page from moving.
      async allEnded() {
        await Promise.all([...links.values()].filter(({ isClosed }) => isClosed).map(({ ended }) => ended));
      },
    };
  },
};
