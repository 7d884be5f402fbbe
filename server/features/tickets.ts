// One-time permissions for an HTTP request to reach a session.

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AppContext } from '../session/context.ts';
import { newSecret } from '../session/ids.ts';
import type { Visit } from '../session/visit.ts';
import { isOriginAllowed } from '../transport/address.ts';
import { refuseBody, respondPlain } from '../transport/respond.ts';
import type { OwnRoute, Transport } from '../transport/transport.ts';
import { perApp } from './feature.ts';

type TicketKind = 'upload' | 'download' | 'cookie';

const PREFLIGHT = { 'access-control-allow-headers': 'content-type, domcast-ticket', 'access-control-max-age': '600' };

interface Ticket {
  kind: TicketKind;
  visit: Visit;
  /** Answers the request that holds the ticket. */
  serve(request: IncomingMessage, response: ServerResponse): void;
}

/** Whoever issues a ticket withdraws it, at the latest when its time is up or its visit ends. */
const ticketsOf = perApp(() => new Map<string, Ticket>());

export function issueTicket(ticket: Ticket): string {
  const secret = newSecret();
  ticketsOf(ticket.visit.live.context).set(secret, ticket);
  return secret;
}

export const withdrawTicket = ({ live }: Visit, secret: string): boolean => ticketsOf(live.context).delete(secret);

/** Another user's request does not use a file's ticket up. Cookies are how the user changes, so theirs name none. */
function redeemTicket(context: AppContext, kind: TicketKind, secret: string, user?: string): Ticket | undefined {
  const ticket = ticketsOf(context).get(secret);
  if (ticket?.kind !== kind || (kind !== 'cookie' && ticket.visit.user !== user)) return undefined;
  withdrawTicket(ticket.visit, secret);
  return ticket;
}

/** Lets in only what a page of an allowed origin sends, by one method, and declares to be no larger than `mostBytes`. */
export function admitting({ origins }: Transport, method: string, mostBytes: number): OwnRoute['admit'] {
  return (request, response, url) => {
    const { origin, 'content-length': length } = request.headers;
    if (origin && origins.has(origin)) {
      response.setHeader('access-control-allow-origin', origin).setHeader('access-control-allow-credentials', 'true');
    }
    if (!isOriginAllowed(request, url, origins))
      refuseBody(response, 403, 'This request came from a page of another origin.');
    else if (request.method === 'OPTIONS') response.writeHead(204, PREFLIGHT).end();
    else if (request.method !== method) respondPlain(response, 405, { allow: method });
    else if (Number(length) > mostBytes) refuseBody(response, 413);
    else return true;
    return false;
  };
}

/** A download's ticket is in its address. The others are in a header, which no link and no form can send. */
export function ticketRoute(transport: Transport, kind: TicketKind): OwnRoute {
  const { context } = transport.sessions;
  const isDownload = kind === 'download';
  // A HEAD, as link checkers send, must not use a download up.
  const method = isDownload ? 'GET' : 'POST';
  const path = isDownload ? 'download/' : kind;
  return {
    path,
    admit: admitting(transport, method, kind === 'upload' ? context.limits.uploadBytes : 0),
    serve(request, response, name, user) {
      // The browser gave up while `identify` ran, and no event would tell the session so.
      if (response.destroyed) return true;
      const secret = isDownload ? name.slice(path.length) : `${request.headers['domcast-ticket']}`;
      const ticket = redeemTicket(context, kind, secret, user);
      if (ticket) ticket.serve(request, response);
      else refuseBody(response, 404, `This ${kind} has been used, has expired, or belongs to another user.`);
      return true;
    },
  };
}
